// The parts of a game and of a result by player, and the names of a set's
// elements. Player 0 is the row player.
#ifndef COMMON_VIEWS_LABELS_H_
#define COMMON_VIEWS_LABELS_H_

#include <memory>
#include <string>
#include <vector>

#include "common/views/family_view.h"
#include "saddle/v1/session.pb.h"

namespace saddle {

inline const v1::StrategySet& SetOf(const v1::Game& game, int p) {
  return p == 0 ? game.row() : game.column();
}

// Returns the set's graph, or null if its family has none.
const v1::Graph* GraphOf(const v1::StrategySet& set);
// Returns that graph only if the set's elements are its edges.
const v1::Graph* GraphOfEdges(const v1::StrategySet& set);

// These use the vertices' numbers where the graph has no labels.
std::string VertexLabel(const v1::Graph& graph, int vertex);
std::string EdgeLabel(const v1::Graph& graph, int edge);

// The labels of one set's elements. The set must outlive this.
class ElementLabels {
 public:
  explicit ElementLabels(const v1::StrategySet& set) : view_(ViewOf(set)) {}
  std::string operator[](int element) const { return view_->Label(element); }

 private:
  std::unique_ptr<const FamilyView> view_;
};

// Returns the mixed strategy that player p plays. That is the result's
// marginals, except for the attacker of a security game. Its marginals only
// prove the bound, and the attack itself goes to the report's one target.
std::vector<double> PlayedMarginals(const v1::Game& game,
                                    const v1::Result& result, int p);

}  // namespace saddle

#endif  // COMMON_VIEWS_LABELS_H_
