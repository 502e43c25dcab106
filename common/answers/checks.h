// Checks on the results and the plans that a caller hands back to be shown.
#ifndef COMMON_ANSWERS_CHECKS_H_
#define COMMON_ANSWERS_CHECKS_H_

#include <span>

#include "absl/status/status.h"
#include "saddle/v1/answer.pb.h"

namespace saddle::answers {

inline std::span<const double> MarginalsOf(const v1::Strategy& strategy) {
  return {strategy.marginals().data(),
          static_cast<size_t>(strategy.marginals_size())};
}
inline const v1::Strategy& StrategyOf(const v1::Result& result, int p) {
  return p == 0 ? result.row() : result.column();
}
// Returns player p's number of elements, in a game that has been described.
inline int ElementCount(const v1::Game& game, int p) {
  return (p == 0 ? game.row_elements() : game.column_elements()).count();
}

absl::Status CheckPlayer(v1::Player player);
// Checks that the result's numbers can be worded.
absl::Status CheckFigures(const v1::Result& result);
// Checks the marginals and the ratings of a player with `count` elements.
absl::Status CheckMarginals(const v1::Strategy& strategy, int count);
// Checks that each of the plan's indices is in range. It need not be a plan
// that the player can play.
absl::Status CheckPlan(const v1::PureStrategy& plan, int count);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_CHECKS_H_
