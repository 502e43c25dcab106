// The names of a set's elements, the same for the server and its clients.
#ifndef COMMON_VIEWS_LABELS_H_
#define COMMON_VIEWS_LABELS_H_

#include <string>
#include <vector>

#include "common/views/tree_view.h"
#include "saddle/v1/game.pb.h"

namespace saddle {

// The set's graph, or null if its family has none.
const v1::Graph* GraphOf(const v1::StrategySet& set);
// The same, but only if the set's elements are that graph's edges.
const v1::Graph* GraphOfEdges(const v1::StrategySet& set);

// These fall back on numbers, whatever the set holds.
std::string VertexLabel(const v1::Graph& graph, int vertex);
std::string EdgeLabel(const v1::Graph& graph, int edge);
// The labels of one set, which must outlive it.
class ElementLabels {
 public:
  explicit ElementLabels(const v1::StrategySet& set);
  std::string operator[](int element) const;
  // The elements from this one on follow from the others, and plans leave them
  // out.
  int first_implied() const { return first_implied_; }

 private:
  const v1::StrategySet& set_;
  const v1::Graph* graph_;
  TreeView tree_;
  int first_implied_ = INT32_MAX;
};

// The mixed strategy that player p plays. That is the result's marginals, but
// for the attacker of a security game. Its marginals only prove the bound, and
// the attack itself goes to the report's one target.
std::vector<double> PlayedMarginals(const v1::Game& game,
                                    const v1::Result& result, int p);

}  // namespace saddle

#endif  // COMMON_VIEWS_LABELS_H_
