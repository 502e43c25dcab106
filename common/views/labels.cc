#include "common/views/labels.h"

namespace saddle {

const v1::Graph* GraphOf(const v1::StrategySet& set) {
  const auto* field =
      v1::StrategySet::descriptor()->FindFieldByNumber(set.family_case());
  if (field == nullptr) return nullptr;
  const auto& family = v1::StrategySet::GetReflection()->GetMessage(set, field);
  const auto* graph = family.GetDescriptor()->FindFieldByName("graph");
  if (graph == nullptr) return nullptr;
  return &static_cast<const v1::Graph&>(
      family.GetReflection()->GetMessage(family, graph));
}

const v1::Graph* GraphOfEdges(const v1::StrategySet& set) {
  return ElementsAreEdges(set) ? GraphOf(set) : nullptr;
}

std::string VertexLabel(const v1::Graph& graph, int vertex) {
  const bool named = vertex >= 0 && vertex < graph.vertex_labels_size() &&
                     !graph.vertex_labels(vertex).empty();
  return named ? graph.vertex_labels(vertex) : std::to_string(vertex);
}

std::string EdgeLabel(const v1::Graph& graph, int edge) {
  if (edge < graph.edge_labels_size() && !graph.edge_labels(edge).empty())
    return graph.edge_labels(edge);
  return VertexLabel(graph, graph.tails(edge)) +
         (graph.directed() ? " -> " : " -- ") +
         VertexLabel(graph, graph.heads(edge));
}

std::vector<double> PlayedMarginals(const v1::Game& game,
                                    const v1::Result& result, int p) {
  const auto& given = (p == 0 ? result.row() : result.column()).marginals();
  if (p == 0 || !result.report().has_attacked_target())
    return {given.begin(), given.end()};
  std::vector<double> attack;
  for (const std::string& label : game.column().labels())
    attack.push_back(label == result.report().attacked_target() ? 1 : 0);
  return attack;
}

}  // namespace saddle
