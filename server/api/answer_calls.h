// DescribeAnswer, ExportAnswer and CompareAnswers. These load and check the
// answers that a request names, and common/answers does the rest.
#ifndef SERVER_API_ANSWER_CALLS_H_
#define SERVER_API_ANSWER_CALLS_H_

#include "saddle/v1/service.pb.h"
#include "server/sessions/work.h"
#include "server/store/store.h"

namespace saddle::server {

absl::StatusOr<v1::DescribeAnswerResponse> DescribeAnswer(
    Work& work, Store& store, v1::DescribeAnswerRequest& request);
absl::StatusOr<v1::ExportAnswerResponse> ExportAnswer(
    Work& work, Store& store, v1::ExportAnswerRequest& request);
absl::StatusOr<v1::CompareAnswersResponse> CompareAnswers(
    Work& work, Store& store, v1::CompareAnswersRequest& request);

}  // namespace saddle::server

#endif  // SERVER_API_ANSWER_CALLS_H_
