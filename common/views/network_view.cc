#include "common/views/network_view.h"

#include <algorithm>

#include "common/views/labels.h"

namespace saddle {

namespace {

const v1::Graph* NetworkOf(const v1::Game& game) {
  const v1::Graph* graph = GraphOfEdges(game.row());
  return graph != nullptr ? graph : GraphOfEdges(game.column());
}

// Says whether the `count` elements of `set` are the edges of the game's
// network. Equal numbers are not enough: the set must have the same graph, or
// the loss must pair items with edges one to one, or the items must have the
// edges' names.
bool AreTheEdges(const v1::Game& game, const v1::StrategySet& set, int count) {
  const v1::Graph* graph = NetworkOf(game);
  if (game.has_layout() || graph == nullptr || count != graph->tails_size())
    return false;
  if (const v1::Graph* own = GraphOfEdges(set))
    return std::ranges::equal(own->tails(), graph->tails()) &&
           std::ranges::equal(own->heads(), graph->heads());
  const v1::Matrix& loss = game.loss();
  if (loss.has_identity() || loss.has_diagonal() ||
      loss.form_case() == v1::Matrix::FORM_NOT_SET)
    return GraphOf(set) == nullptr && !set.has_sequence_form();
  bool named = set.labels_size() == count;
  for (int e = 0; named && e < count; ++e)
    named = set.labels(e) == EdgeLabel(*graph, e);
  return named;
}

}  // namespace

v1::Game DescribeElements(const v1::Game& game, std::array<int, 2> counts) {
  v1::Game described;
  for (const int p : {0, 1}) {
    v1::Elements& elements = p == 0 ? *described.mutable_row_elements()
                                    : *described.mutable_column_elements();
    elements.set_count(counts[p]);
    elements.set_are_edges(
        AreTheEdges(game, p == 0 ? game.row() : game.column(), counts[p]));
  }
  return described;
}

void SpellOut(v1::Game& game) {
  const v1::Graph* graph = NetworkOf(game);
  // A graph that a template has made up, as for Blotto, names only its edges.
  const bool drawn = !game.has_layout() && graph != nullptr &&
                     (graph->edge_labels().empty() ||
                      !graph->vertex_labels().empty() || !graph->x().empty());
  if (drawn) *game.mutable_layout()->mutable_graph() = *graph;
  for (const int p : {0, 1}) {
    v1::StrategySet& set =
        p == 0 ? *game.mutable_row() : *game.mutable_column();
    const v1::Elements& elements =
        p == 0 ? game.row_elements() : game.column_elements();
    const ElementLabels labels(set);
    for (int e = set.labels_size();
         !set.has_sequence_form() && !set.has_walks() && e < elements.count();
         ++e)
      set.add_labels(labels[e]);
    if (!drawn || !elements.are_edges()) continue;
    v1::Layout& layout = *game.mutable_layout();
    for (int e = 0; e < elements.count(); ++e)
      p == 0 ? layout.add_row_edges(e) : layout.add_column_edges(e);
    if (layout.starts().empty() && (set.has_path() || set.has_cut())) {
      layout.add_starts(set.has_path() ? set.path().source()
                                       : set.cut().source());
      layout.add_ends(set.has_path() ? set.path().target()
                                     : set.cut().target());
    }
  }
  if (!game.has_layout()) return;
  v1::Graph& network = *game.mutable_layout()->mutable_graph();
  for (int e = 0; e < network.tails_size(); ++e) {
    const std::string label = EdgeLabel(network, e);
    e < network.edge_labels_size() ? network.set_edge_labels(e, label)
                                   : network.add_edge_labels(label);
  }
}

NetworkView::NetworkView(const v1::Game& game) : game_(game) {
  if (game.has_layout()) {
    graph_ = &game.layout().graph();
    on_edges_ = {!game.layout().row_edges().empty(),
                 !game.layout().column_edges().empty()};
    return;
  }
  graph_ = NetworkOf(game);
  // A set with a graph of its own is checked, since a caller's game may come
  // with no description or with a false one.
  for (int p = 0; graph_ != nullptr && p < 2; ++p)
    on_edges_[p] = GraphOfEdges(SetOf(game, p)) != nullptr
                       ? AreTheEdges(game, SetOf(game, p), graph_->tails_size())
                       : (p == 0 ? game.row_elements() : game.column_elements())
                             .are_edges();
}

int NetworkView::PlaceOf(int p, int element) const {
  if (!game_.has_layout()) return element;
  const v1::Layout& layout = game_.layout();
  return (p == 0        ? layout.row_edges()
          : on_edges(p) ? layout.column_edges()
                        : layout.column_vertices())[element];
}

std::vector<double> NetworkView::Totals(
    int p, std::span<const double> marginals) const {
  std::vector<double> totals(on_edges(p) ? graph_->tails_size()
                                         : graph_->num_vertices());
  for (int e = 0; e < std::ssize(marginals); ++e) {
    if (const int place = PlaceOf(p, e);
        place >= 0 && place < std::ssize(totals))
      totals[place] += marginals[e];
  }
  return totals;
}

}  // namespace saddle
