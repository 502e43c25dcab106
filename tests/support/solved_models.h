// Models that a test solves or inspects in process. These throw on an error.
#ifndef TESTS_SUPPORT_SOLVED_MODELS_H_
#define TESTS_SUPPORT_SOLVED_MODELS_H_

#include <string>

#include "absl/strings/str_join.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "tests/support/assertions.h"
#include "tests/support/models.h"

namespace saddle::testing {

inline v1::Model WithNodes(v1::Model model, const std::string& name,
                           const std::string& contents) {
  model.mutable_nodes()->set_name(name);
  model.mutable_nodes()->set_contents(contents);
  return model;
}

inline v1::InspectModelResponse Inspection(const v1::Model& model) {
  return Must(models::Inspect(model, {}));
}

// Returns the result, with its strategies and its report's conclusion.
inline v1::Result SolveModel(const v1::Model& model) {
  const v1::PoseModelResponse posed = Must(models::Pose(model, {}));
  SolveOptions options;
  options.find_capture_chance = posed.report().has_capture_chance();
  const auto solver =
      Must(Solver::Create(Must(server::ToGame(posed.game())), options));
  while (Must(solver->Step()) != nullptr) {
  }
  v1::Session session;
  v1::Result& result = *session.mutable_result();
  *result.mutable_report() = posed.report();
  server::RecordFigures(solver->result(), session);
  server::RecordStrategies(solver->result(), result);
  if (const models::Conclude conclude = models::ConclusionOf(posed.report()))
    conclude(posed.game(), session.options(), result);
  return result;
}

// Succeeds if one of `texts` holds `words`.
template <class Texts>
::testing::AssertionResult Mentions(const Texts& texts,
                                    const std::string& words) {
  const std::string all = absl::StrJoin(texts, "\n");
  if (all.find(words) != std::string::npos)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << words << " is not in: " << all;
}

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_SOLVED_MODELS_H_
