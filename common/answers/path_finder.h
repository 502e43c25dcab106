// Finds a path's elements from the words that a rota has for it.
#ifndef COMMON_ANSWERS_PATH_FINDER_H_
#define COMMON_ANSWERS_PATH_FINDER_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "saddle/v1/game.pb.h"

namespace saddle::answers {

// Player p's set must be a path, and the game must outlive the finder. Words
// that fit no path, or more than one, are refused.
class PathFinder {
 public:
  // If the set is not `valid`, no path is found.
  PathFinder(const v1::Game& game, int p, bool valid);

  // Returns the path that passes these vertices of the network, in this order.
  absl::StatusOr<std::vector<int>> Through(
      const std::vector<std::string>& vertices) const;
  // Returns the path whose edges have these labels, in this order.
  absl::StatusOr<std::vector<int>> Labelled(
      const std::vector<std::string>& labels) const;

 private:
  // Says how many of the words an edge uses up, after `used` of them: 0 or 1,
  // or -1 if the edge does not fit there.
  using Fit = absl::FunctionRef<int(int edge, int used)>;
  absl::StatusOr<std::vector<int>> Find(int words, Fit fit) const;

  struct Arc {
    int edge;
    int head;
  };
  const v1::Game& game_;
  const v1::StrategySet& set_;
  int p_;
  std::vector<std::vector<Arc>> onward_;  // For each vertex of the set's graph.
};

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_PATH_FINDER_H_
