// What a model's input holds, as it was understood, before any question is put.
#ifndef COMMON_MODELS_INSPECT_H_
#define COMMON_MODELS_INSPECT_H_

#include "common/models/templates.h"

namespace saddle::models {

// Describes the input as the template `used` reads it. For the template with no
// name, it tries every reading, and lists the templates that fit.
absl::StatusOr<v1::InspectModelResponse> DescribeInput(const Template& used,
                                                       Question& question);

}  // namespace saddle::models

#endif  // COMMON_MODELS_INSPECT_H_
