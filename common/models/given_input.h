// Converts a network or a table that came as a message to the form that a
// file's reader gives. The result refers to the message, which must outlive it.
#ifndef COMMON_MODELS_GIVEN_INPUT_H_
#define COMMON_MODELS_GIVEN_INPUT_H_

#include <functional>

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"
#include "saddle/v1/model.pb.h"

namespace saddle::models {

absl::StatusOr<formats::Table> FromMessage(
    const v1::Table& message,
    const std::function<absl::Status(double)>& reserve);
absl::StatusOr<formats::Network> FromMessage(
    const v1::Network& message,
    const std::function<absl::Status(double)>& reserve);

}  // namespace saddle::models

#endif  // COMMON_MODELS_GIVEN_INPUT_H_
