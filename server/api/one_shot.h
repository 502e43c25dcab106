// The calls that compute an answer and keep nothing.
#ifndef SERVER_API_ONE_SHOT_H_
#define SERVER_API_ONE_SHOT_H_

#include <functional>

#include "saddle/game.h"
#include "saddle/v1/service.pb.h"
#include "server/sessions/work.h"

namespace saddle::server {

enum class Purpose { kComputing, kDecomposing, kDrawing };

// Validates and builds a set. It first takes a processor core for the call, and
// it reserves the memory that this `purpose` will need.
absl::StatusOr<Set> AdmitSet(Work& work, const char* field,
                             const v1::StrategySet& set,
                             Purpose purpose = Purpose::kComputing);

// Returns a memory gate that reserves each increase. `work` must outlive its
// use.
std::function<absl::Status(double bytes)> ReservingGate(Work& work);

absl::StatusOr<v1::MarginalsResponse> AnswerMarginals(
    Work& work, const v1::MarginalsRequest& request);
absl::StatusOr<v1::ProjectResponse> AnswerProject(
    Work& work, const v1::ProjectRequest& request);

absl::StatusOr<v1::LexBaseResponse> AnswerLexBase(
    Work& work, const v1::LexBaseRequest& request);
absl::StatusOr<v1::SymmetricResponse> AnswerSymmetric(
    Work& work, const v1::SymmetricRequest& request);
absl::StatusOr<v1::SymmetricLossResponse> AnswerSymmetricLoss(
    Work& work, const v1::SymmetricLossRequest& request);
absl::StatusOr<v1::DecomposeResponse> AnswerDecompose(
    Work& work, const v1::DecomposeRequest& request);

}  // namespace saddle::server

#endif  // SERVER_API_ONE_SHOT_H_
