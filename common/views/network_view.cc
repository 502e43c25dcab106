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
