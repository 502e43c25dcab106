// An answer as sentences, a table for each player and amounts on the network.
#ifndef COMMON_ANSWERS_DESCRIPTION_H_
#define COMMON_ANSWERS_DESCRIPTION_H_

#include "absl/status/statusor.h"
#include "common/answers/meter.h"
#include "saddle/v1/service.pb.h"

namespace saddle::answers {

// Throughout this folder, an Answer has been loaded and checked: its `game` is
// valid and has row_elements and column_elements, and its `result` fits that
// game. Functions that take a Meter may throw Abort.

// Answers DescribeAnswer.
absl::StatusOr<v1::DescribeAnswerResponse> Describe(
    const v1::DescribeAnswerRequest& request, Meter& meter);

// How much a side shows.
struct Detail {
  int top = 10;  // The most lines in its table.
  bool layer = false;
};

// Returns the detail that a request to describe or to compare asks for.
template <class Request>
Detail DetailOf(const Request& request) {
  return {request.has_top() ? request.top() : Detail().top,
          request.include_network()};
}

// Returns player p's strategy in the answer, with the marginals that it plays.
v1::Strategy PlayedStrategy(const v1::Answer& answer, int p);
// Returns a strategy that a caller gave for player p, checked and with its
// marginals. If it is a single plan, that has its labels and its family's form.
absl::StatusOr<v1::Strategy> GivenStrategy(const v1::Game& game, int p,
                                           const v1::Strategy& given,
                                           Meter& meter);
// Describes player p when it plays `strategy`, which one of those two returned.
v1::Side DescribeSide(const v1::Answer& answer, int p,
                      const v1::Strategy& strategy, Detail detail,
                      Meter& meter);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_DESCRIPTION_H_
