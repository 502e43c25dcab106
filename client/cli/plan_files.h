// The files that `saddle evaluate --plan` reads.
#ifndef CLIENT_CLI_PLAN_FILES_H_
#define CLIENT_CLI_PLAN_FILES_H_

#include <string>

#include "absl/status/statusor.h"
#include "saddle/v1/game.pb.h"
#include "saddle/v1/service.pb.h"

namespace saddle::cli {

// The strategy of the "row" or the "column" player. It may be JSON, of a
// Strategy or of a whole Result, CSV as --output or --plans writes it, or the
// GeoJSON of --plans.
absl::StatusOr<v1::Strategy> ReadPlan(std::string bytes, const v1::Game& game,
                                      const std::string& player);

// The request that scores the file with this name and these bytes. `player` is
// "row" or "column", or empty for the planner.
absl::StatusOr<v1::EvaluateRequest> ScoreRequest(const std::string& name,
                                                 std::string bytes,
                                                 const std::string& player,
                                                 v1::PoseModelResponse posed);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_PLAN_FILES_H_
