// Guards who each take a beat, and cover every target on it.
#ifndef COMMON_MODELS_BEATS_H_
#define COMMON_MODELS_BEATS_H_

#include <string>
#include <vector>

#include "common/models/question.h"

namespace saddle::models {

// The guards' set for the options --beats, --guards and --staff. Its elements
// are the beats, and then whether each target is covered.
absl::StatusOr<v1::StrategySet> BeatsOf(
    Question& question, const std::vector<std::string>& targets);

}  // namespace saddle::models

#endif  // COMMON_MODELS_BEATS_H_
