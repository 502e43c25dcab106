#include "common/views/labels.h"

#include "common/views/walk_view.h"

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
  return set.has_matching_matroid() || set.has_gammoid() || set.has_walks()
             ? nullptr
             : GraphOf(set);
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

ElementLabels::ElementLabels(const v1::StrategySet& set)
    : set_(set), graph_(GraphOfEdges(set)), tree_(set.sequence_form()) {
  if (set.has_walks()) first_implied_ = 0;
  const v1::IntegerProgram& program = set.integer_program();
  if (program.implied() == 0) return;
  int size = program.upper_size();
  for (const v1::Matrix* a : {&program.a_ub(), &program.a_eq()})
    size = std::max({size, a->dense().cols(), a->sparse().cols(),
                     a->diagonal().values_size()});
  first_implied_ = size - program.implied();
}

std::string ElementLabels::operator[](int element) const {
  const v1::StrategySet& set = set_;
  if (element < set.labels_size()) return set.labels(element);
  if (set.has_walks()) return WalkElementLabel(set.walks(), element);
  if (set.has_sequence_form()) return tree_.SequenceName(element);
  if (set.has_matching_matroid())
    return VertexLabel(set.matching_matroid().graph(), element);
  if (element < set.gammoid().targets_size())
    return VertexLabel(set.gammoid().graph(), set.gammoid().targets(element));
  const v1::Graph* graph = graph_;
  if (graph == nullptr ||
      element >= std::min(graph->tails_size(), graph->heads_size()))
    return std::to_string(element);
  return EdgeLabel(*graph, element);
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
