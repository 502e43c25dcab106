#ifndef COMMON_VIEWS_NETWORK_VIEW_H_
#define COMMON_VIEWS_NETWORK_VIEW_H_

#include <array>
#include <span>
#include <vector>

#include "saddle/v1/game.pb.h"

namespace saddle {

// Returns a game with only the fields row_elements and column_elements, for
// `game`, whose sets have these sizes. It is the one place that decides whether
// items are a graph's edges.
v1::Game DescribeElements(const v1::Game& game, std::array<int, 2> counts);

// Where a game's elements are on its network, if it has one. It reads a game
// that the server has described, which must outlive it. Player 0 is the row.
class NetworkView {
 public:
  explicit NetworkView(const v1::Game& game);

  // Returns the network, or null if neither player's elements are edges.
  const v1::Graph* graph() const { return graph_; }
  bool on_edges(int p) const { return on_edges_[p]; }
  bool on_vertices(int p) const {
    return p == 1 && !game_.layout().column_vertices().empty();
  }
  // Returns the edge or the vertex of a player's element, or -1 if it has none.
  // The player must be on edges or on vertices.
  int PlaceOf(int p, int element) const;
  // Returns the player's amounts, added up for each edge or for each vertex.
  std::vector<double> Totals(int p, std::span<const double> marginals) const;

 private:
  const v1::Game& game_;
  const v1::Graph* graph_ = nullptr;
  std::array<bool, 2> on_edges_{};
};

}  // namespace saddle

#endif  // COMMON_VIEWS_NETWORK_VIEW_H_
