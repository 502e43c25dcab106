#include "common/answers/checks.h"

#include <cmath>
#include <utility>

#include "core/base/checks.h"
#include "core/base/status.h"

namespace saddle::answers {
namespace {

// Checks a list that is either empty, or has a finite number for each of
// `count` elements.
absl::Status CheckAmounts(const char* field,
                          const google::protobuf::RepeatedField<double>& list,
                          int count) {
  if (list.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckLength(field, list.size(), count, "element, or none"));
  return CheckNumbers(field, std::span(list.data(), list.size()));
}

}  // namespace

absl::Status CheckPlayer(v1::Player player) {
  if (v1::Player_IsValid(player)) return absl::OkStatus();
  return Invalid("player is ", player,
                 ". Use PLAYER_ROW or PLAYER_COLUMN, or leave it out.");
}

absl::Status CheckFigures(const v1::Result& result) {
  if (!v1::Status_IsValid(result.status()))
    return Invalid("status is ", result.status(),
                   ". Give the result as the server gave it.");
  for (const auto& [field, number] :
       {std::pair{"lower_bound", result.lower_bound()},
        {"upper_bound", result.upper_bound()},
        {"unrestricted_guarantee", result.unrestricted_guarantee()},
        {"figures.lower_bound", result.figures().lower_bound()},
        {"figures.upper_bound", result.figures().upper_bound()},
        {"report.defender_value", result.report().defender_value()},
        {"report.capture_chance", result.report().capture_chance()}}) {
    if (!std::isfinite(number))
      return Invalid(field, " is ", number, ". Give a finite number.");
  }
  return absl::OkStatus();
}

absl::Status CheckMarginals(const v1::Strategy& strategy, int count) {
  RETURN_IF_ERROR(CheckAmounts("marginals", strategy.marginals(), count));
  return CheckAmounts("ratings", strategy.ratings(), strategy.marginals_size());
}

absl::Status CheckPlan(const v1::PureStrategy& plan, int count) {
  for (const int element : plan.elements())
    RETURN_IF_ERROR(CheckIndex("elements", element, count, "elements"));
  RETURN_IF_ERROR(
      CheckAmounts("amounts", plan.amounts(), plan.elements_size()));
  RETURN_IF_ERROR(CheckCount("labels' length", plan.labels_size(), 0,
                             plan.elements_size()));
  for (const v1::Walk& walk : plan.walks()) {
    for (const v1::Stop& stop : walk.stops())
      RETURN_IF_ERROR(CheckIndex("walks.stops.first_step", stop.first_step(),
                                 walk.vertices_size(), "steps"));
  }
  return absl::OkStatus();
}

}  // namespace saddle::answers
