// Answers beside each other, and an answer beside a plan that is in use today.
#ifndef COMMON_ANSWERS_COMPARISONS_H_
#define COMMON_ANSWERS_COMPARISONS_H_

#include <string>

#include "absl/status/statusor.h"
#include "common/answers/description.h"
#include "common/answers/meter.h"
#include "saddle/v1/service.pb.h"

namespace saddle::answers {

using Answers = google::protobuf::RepeatedPtrField<v1::Answer>;

// These make a table with a row for each answer, of which there must be at
// least one. They read no game and no strategy.
v1::CompareAnswersResponse CompareSweep(const Answers& steps);
v1::CompareAnswersResponse CompareEngines(const Answers& runs);

// Compares the answer to a question with the answer once something is left out.
v1::CompareAnswersResponse CompareWhatIf(const v1::Answer& before,
                                         const v1::Answer& after, Detail detail,
                                         Meter& meter);

// Compares an answer with player p's `plan`, to which Evaluate gave this
// `score`.
absl::StatusOr<v1::CompareAnswersResponse> ComparePlan(
    const v1::Answer& answer, int p, const v1::Strategy& plan,
    const v1::EvaluateResponse& score, Detail detail, Meter& meter);
// Returns that comparison's sentence, for a plan with this `guarantee` whose
// owner `pays` the game's number or gains it.
std::string PlanComparison(double guarantee, bool pays,
                           const v1::Result& result);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_COMPARISONS_H_
