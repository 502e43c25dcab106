// Guards who each take a beat, and cover every target on it.
#ifndef COMMON_MODELS_BEATS_H_
#define COMMON_MODELS_BEATS_H_

#include <string>
#include <vector>

#include "common/models/question.h"

namespace saddle::models {

// Returns the guards' strategies under --beats, --guards and --staff. There is
// an element for each beat, and then one for each target that says whether it
// is covered.
absl::StatusOr<v1::StrategySet> BeatsOf(
    Question& question, const std::vector<std::string>& targets);

}  // namespace saddle::models

#endif  // COMMON_MODELS_BEATS_H_
