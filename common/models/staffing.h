// Limits on how often places are staffed: --min, --max, --cost and --budget.
#ifndef COMMON_MODELS_STAFFING_H_
#define COMMON_MODELS_STAFFING_H_

#include <functional>
#include <string>
#include <vector>

#include "common/models/columns.h"

namespace saddle::models {

std::vector<Option> WithStaffingOptions(std::vector<Option> others);

// Gives one number for each place, from the column that the option names.
using PlaceNumbers = std::function<absl::StatusOr<std::vector<double>>(
    const std::string& option, Blanks blanks)>;

// Adds the limits to `picks`, a set that picks k of its labelled places. If
// they cannot be met, the error says which option to change.
absl::Status LimitStaffing(const Options& options, const PlaceNumbers& numbers,
                           v1::StrategySet& picks);

}  // namespace saddle::models

#endif  // COMMON_MODELS_STAFFING_H_
