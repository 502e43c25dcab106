// The calls on models and games that start no session.
#ifndef SERVER_API_MODEL_CALLS_H_
#define SERVER_API_MODEL_CALLS_H_

#include "saddle/v1/service.pb.h"
#include "server/sessions/work.h"

namespace saddle::server {

absl::StatusOr<v1::InspectModelResponse> AnswerInspect(
    Work& work, const v1::InspectModelRequest& request);
absl::StatusOr<v1::EvaluateResponse> AnswerEvaluate(
    Work& work, v1::EvaluateRequest& request);

}  // namespace saddle::server

#endif  // SERVER_API_MODEL_CALLS_H_
