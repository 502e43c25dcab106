#include "server/api/answer_calls.h"

#include <array>
#include <utility>
#include <vector>

#include "common/answers/answer_files.h"
#include "common/answers/checks.h"
#include "common/answers/comparisons.h"
#include "common/answers/description.h"
#include "common/answers/plan_files.h"
#include "common/answers/wording.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "core/base/checks.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/api/model_calls.h"
#include "server/api/one_shot.h"
#include "server/messages/from_core.h"
#include "server/messages/to_set.h"
#include "server/sessions/cursor.h"

namespace saddle::server {
namespace {

constexpr int kMostCompared = 10'000;
// Describing holds a few copies of each marginal, and of each place's total.
constexpr double kBytesPerAmount = 48;

// How much of an answer a call reads. Each includes those before it.
enum class Needs { kFigures, kStrategies, kPayoffs };

answers::Meter MeterOf(Work& work) {
  return answers::Meter([&work](double bytes) { return work.Reserve(bytes); });
}

// Fills in the answer's game and result from the caller's session. A result
// that the caller gave stays, and only gets the marginals that it lacks.
absl::Status LoadSession(Work& work, Store& store, Needs needs,
                         v1::Answer& answer) {
  RETURN_IF_ERROR(CheckId(answer.session_id()));
  const Key key{work.caller(), answer.session_id()};
  std::vector<Part> parts{Part::kStrategies};
  if (needs >= Needs::kStrategies) parts.push_back(Part::kSets);
  if (needs >= Needs::kPayoffs) parts.push_back(Part::kPayoffs);
  work.Rest();
  ASSIGN_OR_RETURN(Snapshot stored, store.Read(key, parts));
  v1::Session& session = stored.session;
  RETURN_IF_ERROR(work.Reserve(
      2 * static_cast<double>(stored.parts[Part::kStrategies].size())));
  RETURN_IF_ERROR(AddStrategies(stored));
  v1::Result& found = *session.mutable_result();
  if (answer.has_result()) {
    v1::Result& given = *answer.mutable_result();
    for (const auto& [from, to] :
         {std::pair{found.mutable_row(), given.mutable_row()},
          {found.mutable_column(), given.mutable_column()}}) {
      if (to->marginals().empty())
        to->mutable_marginals()->Swap(from->mutable_marginals());
    }
  } else {
    RETURN_IF_ERROR(CompleteReport(store, key, session));
    *answer.mutable_result() = std::move(found);
    *answer.mutable_latest_round() = session.latest_round();
  }
  if (needs == Needs::kFigures) return absl::OkStatus();
  work.Compute();
  // Messages that lie end to end are parsed as one.
  stored.parts[Part::kSets] += stored.parts[Part::kPayoffs];
  v1::Game& game = *answer.mutable_game();
  RETURN_IF_ERROR(Parse(work, std::move(stored.parts[Part::kSets]), game));
  // A session from before release 1.2 has no description of its elements.
  if (!game.has_row_elements())
    game.MergeFrom(DescribeElements(
        game, {session.row().elements(), session.column().elements()}));
  return absl::OkStatus();
}

// Validates a game that the caller has kept, and describes its elements.
absl::Status AdmitGame(Work& work, v1::Game& game) {
  std::array<int, 2> counts{};
  for (const int p : {0, 1}) {
    ASSIGN_OR_RETURN(const Set set,
                     AdmitSet(work, answers::PlayerKey(p), SetOf(game, p),
                              Purpose::kDrawing));
    counts[p] = NumElements(set);
  }
  if (game.has_layout())
    RETURN_IF_ERROR(
        InField("layout", CheckLayout(game.layout(), counts[0], counts[1])));
  v1::Game described = DescribeElements(game, counts);
  // Without the loss, items may be taken for edges. A game that came from a
  // session knows better.
  if (game.has_row_elements() && !game.row_elements().are_edges())
    described.mutable_row_elements()->clear_are_edges();
  if (game.has_column_elements() && !game.column_elements().are_edges())
    described.mutable_column_elements()->clear_are_edges();
  *game.mutable_row_elements() = described.row_elements();
  *game.mutable_column_elements() = described.column_elements();
  return absl::OkStatus();
}

// Makes an answer what common/answers expects: a valid game, and a result that
// fits it.
absl::Status LoadAnswer(Work& work, Store& store, Needs needs,
                        v1::Answer& answer) {
  const bool has_session = !answer.session_id().empty();
  const bool is_kept =
      needs == Needs::kFigures ? answer.has_result() : answer.has_game();
  if (has_session ? answer.has_game() : !is_kept)
    return Invalid("session_id is ",
                   has_session ? "set, and so is game" : "not set",
                   ". Give either a session's id, or a game and its result.");
  if (has_session) {
    RETURN_IF_ERROR(LoadSession(work, store, needs, answer));
  } else if (needs != Needs::kFigures) {
    RETURN_IF_ERROR(InField("game", AdmitGame(work, *answer.mutable_game())));
  }
  RETURN_IF_ERROR(InField("result", answers::CheckFigures(answer.result())));
  if (needs == Needs::kFigures) return absl::OkStatus();
  const v1::Game& game = answer.game();
  const v1::Graph& network = game.layout().graph();
  double amounts = 1.0 * network.num_vertices() + network.tails_size();
  for (const int p : {0, 1}) {
    const int count = answers::ElementCount(game, p);
    amounts += count;
    RETURN_IF_ERROR(
        InField("result",
                InField(answers::PlayerKey(p),
                        answers::CheckMarginals(
                            answers::StrategyOf(answer.result(), p), count))));
  }
  return work.Reserve(kBytesPerAmount * amounts);
}

absl::StatusOr<v1::CompareAnswersResponse> ScorePlan(
    Work& work, v1::CompareAnswersRequest& request) {
  RETURN_IF_ERROR(answers::CheckPlayer(request.player()));
  if (!request.has_plan())
    return Invalid("plan is not set. Give the file with today's plan.");
  v1::Answer& answer = *request.mutable_answers(0);
  const int p = answers::PlannerOf(answer.result().report(), request.player());
  answers::Meter meter = MeterOf(work);
  std::vector<std::string> notes;
  v1::EvaluateRequest evaluate;
  evaluate.set_player(p == 0 ? v1::PLAYER_ROW : v1::PLAYER_COLUMN);
  ASSIGN_OR_RETURN(
      *evaluate.mutable_strategy(),
      answers::ReadPlan(
          std::move(*request.mutable_plan()),
          {answer.game(), p, answers::ElementCount(answer.game(), p), meter},
          [&](const Message& note) { notes.push_back(note.Text()); }));
  evaluate.mutable_game()->Swap(answer.mutable_game());
  ASSIGN_OR_RETURN(const v1::EvaluateResponse score,
                   AnswerEvaluate(work, evaluate));
  evaluate.mutable_game()->Swap(answer.mutable_game());
  // A plan that was given as behaviour is shown by its marginals.
  ASSIGN_OR_RETURN(const Strategy scored,
                   ToStrategy(SetOf(answer.game(), p), evaluate.strategy()));
  v1::Strategy plan;
  Fill(scored.mixture, *plan.mutable_mixture());
  if (scored.mixture.empty()) Fill(scored.marginals, *plan.mutable_marginals());
  ASSIGN_OR_RETURN(v1::CompareAnswersResponse response,
                   answers::ComparePlan(answer, p, plan, score,
                                        answers::DetailOf(request), meter));
  for (const std::string& note : notes) response.add_notes(note);
  return response;
}

}  // namespace

absl::StatusOr<v1::DescribeAnswerResponse> DescribeAnswer(
    Work& work, Store& store, v1::DescribeAnswerRequest& request) {
  RETURN_IF_ERROR(
      LoadAnswer(work, store, Needs::kStrategies, *request.mutable_answer()));
  answers::Meter meter = MeterOf(work);
  return answers::Describe(request, meter);
}

absl::StatusOr<v1::ExportAnswerResponse> ExportAnswer(
    Work& work, Store& store, v1::ExportAnswerRequest& request) {
  RETURN_IF_ERROR(
      LoadAnswer(work, store, Needs::kStrategies, *request.mutable_answer()));
  answers::Meter meter = MeterOf(work);
  return answers::Export(request, meter);
}

absl::StatusOr<v1::CompareAnswersResponse> CompareAnswers(
    Work& work, Store& store, v1::CompareAnswersRequest& request) {
  RETURN_IF_ERROR(CheckCount("top", request.top(), 0, INT32_MAX));
  // Loads the answers, of which there must be from `least` to `most`.
  const auto load = [&](int least, int most, Needs needs) -> absl::Status {
    RETURN_IF_ERROR(CheckCount("the number of answers", request.answers_size(),
                               least, most));
    for (v1::Answer& answer : *request.mutable_answers()) {
      CheckInterrupt();
      RETURN_IF_ERROR(LoadAnswer(work, store, needs, answer));
    }
    work.Compute();
    return absl::OkStatus();
  };
  answers::Meter meter = MeterOf(work);
  switch (request.comparison()) {
    case v1::COMPARISON_SWEEP:
      RETURN_IF_ERROR(load(1, kMostCompared, Needs::kFigures));
      return answers::CompareSweep(request.answers());
    case v1::COMPARISON_ENGINES:
      RETURN_IF_ERROR(load(1, kMostCompared, Needs::kFigures));
      return answers::CompareEngines(request.answers());
    case v1::COMPARISON_WHAT_IF:
      RETURN_IF_ERROR(load(2, 2, Needs::kStrategies));
      return answers::CompareWhatIf(request.answers(0), request.answers(1),
                                    answers::DetailOf(request), meter);
    case v1::COMPARISON_PLAN:
      RETURN_IF_ERROR(load(1, 1, Needs::kPayoffs));
      return ScorePlan(work, request);
    default:
      return Invalid("comparison is ", request.comparison(),
                     ". Use COMPARISON_SWEEP, COMPARISON_ENGINES, "
                     "COMPARISON_WHAT_IF or COMPARISON_PLAN.");
  }
}

}  // namespace saddle::server
