// The commands that start sessions.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <mutex>
#include <span>

#include "absl/strings/str_join.h"
#include "client/cli/answer.h"
#include "client/cli/commands.h"
#include "client/cli/files.h"
#include "client/cli/models.h"
#include "client/cli/round_table.h"
#include "client/cli/solve_options.h"
#include "client/cli/terminal.h"
#include "client/cli/text.h"
#include "common/answers/answer_files.h"
#include "common/answers/wording.h"
#include "common/formats/json/json.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

// Cancels a session as soon as Ctrl-C has been pressed and the session's id has
// arrived, in whichever order.
class Canceller {
 public:
  explicit Canceller(const Client& client) : client_(client) {}

  void Want() {
    const std::lock_guard lock(mutex_);
    wanted_ = true;
    Try();
  }
  void Know(const std::string& id) {
    const std::lock_guard lock(mutex_);
    id_ = id;
    Try();
  }

 private:
  void Try() {
    if (wanted_ && !id_.empty()) client_.Cancel(id_).IgnoreError();
  }

  const Client& client_;
  std::mutex mutex_;
  bool wanted_ = false;
  std::string id_;
};

absl::Status WriteTrace(const v1::SessionUpdate& update,
                        const std::string& path, std::ofstream& file) {
  if (update.has_missed()) {
    return absl::DataLossError(absl::StrCat(
        "--trace lost rounds ", update.missed().first(), " to ",
        update.missed().last(),
        ", because the stream was broken or stalled. The session goes on."));
  }
  for (const v1::Round& round : update.rounds())
    file << formats::ToJson(round) << "\n";
  return file.flush() ? absl::OkStatus()
                      : absl::DataLossError("cannot write --trace " + path +
                                            ". Is the disk full?");
}

// Says whether --watch prints the round: 1, 3, 10, 30 and so on.
bool IsMilestone(int64_t round) {
  while (round > 0 && round % 10 == 0) round /= 10;
  return round == 1 || round == 3;
}

// Solves, and shows the rounds as the arguments ask. `last` gets the last
// round, if any was played.
absl::StatusOr<v1::Result> SolveLive(const SolveArguments& arguments,
                                     const Client& client,
                                     v1::SolveRequest request,
                                     v1::Round& last) {
  std::ofstream trace;
  if (!arguments.progress.trace.empty()) {
    trace.open(arguments.progress.trace);
    if (!trace)
      return Invalid("--trace is ", arguments.progress.trace,
                     ", which cannot be written. Check its folder.");
    request.mutable_watch()->set_iterates(arguments.solver.iterates);
    request.mutable_watch()->set_stride(arguments.progress.stride);
  }
  request.set_cancel_on_disconnect(arguments.progress.cancel_on_disconnect);
  request.set_every_round(trace.is_open() || arguments.progress.watch);
  request.mutable_watch()->set_latest_only(!request.every_round());
  Canceller canceller(client);
  const OnInterrupt interrupt([&] { canceller.Want(); });
  LiveLine line;
  RoundTable table(std::cout);
  auto result =
      client.Solve(std::move(request), [&](const v1::SessionUpdate& update) {
        if (update.has_session()) {
          canceller.Know(update.session().id());
          TellNotes(update.session().result().report());
          last = update.session().latest_round();
        }
        for (const v1::Round& round : update.rounds()) {
          if (!arguments.progress.watch || !IsMilestone(round.round()))
            continue;
          line.Erase();
          table.Print(round);
        }
        line.Show(update);
        return trace.is_open()
                   ? WriteTrace(update, arguments.progress.trace, trace)
                   : absl::OkStatus();
      });
  line.Erase();
  if (!table.started()) return result;
  if (result.ok() && !IsMilestone(last.round())) table.Print(last);
  std::cout << "\n";
  return result;
}

// Returns the request id for one of a command's `count` games, so that
// repeating the command makes no new session for any of them.
std::string RequestId(const SubmitArguments& arguments, size_t number,
                      size_t count) {
  return count > 1 && !arguments.solver.request_id.empty()
             ? absl::StrCat(arguments.solver.request_id, "/", number + 1)
             : arguments.solver.request_id;
}

absl::StatusOr<v1::Result> SolveModel(const SolveArguments& arguments,
                                      const Client& client, v1::Model model,
                                      const v1::SolveOptions& options,
                                      const std::string& request_id,
                                      v1::Round& last) {
  v1::SolveRequest request;
  if (!arguments.solver.start.empty()) {
    ASSIGN_OR_RETURN(*request.mutable_start(),
                     ReadStart(arguments.solver.start));
  }
  ASSIGN_OR_RETURN(const v1::Report reading,
                   SetQuestion(std::move(model), request));
  const std::string& output = arguments.answer.output;
  Formats formats = answers::AnswerFormats(request.game());
  if (request.has_model() && NeedsNetwork(output, arguments.draws.rota)) {
    ASSIGN_OR_RETURN(const v1::PoseModelResponse posed,
                     PoseHere(request.model()));
    formats = answers::AnswerFormats(posed.game());
  }
  RETURN_IF_ERROR(
      CheckOutputs(arguments, output, arguments.draws.rota, formats));
  WarnOfTraceFormat(arguments.progress.trace);
  *request.mutable_options() = options;
  request.set_request_id(request_id);
  ASSIGN_OR_RETURN(v1::Result result,
                   SolveLive(arguments, client, std::move(request), last));
  if (!reading.understood().empty() || !reading.notes().empty())
    result.mutable_report()->MergeFrom(reading);
  return result;
}

// Adds one of many solves to their comparison. With --json, prints its Result.
absl::Status ListResult(const Arguments& arguments, const Client& client,
                        v1::Result result, const std::string& label,
                        v1::CompareAnswersRequest& comparison) {
  if (arguments.embedded) {
    RETURN_IF_ERROR(client.Delete(result.session_id()));
    result.clear_session_id();
  }
  if (arguments.json)
    std::cout << formats::ToJson(result) << "\n" << std::flush;
  // A table needs only the figures, so the server need not read the session.
  result.clear_session_id();
  result.clear_row();
  result.clear_column();
  *comparison.add_answers() = AnswerOf(result, label);
  return absl::OkStatus();
}

absl::Status PrintComparison(const Arguments& arguments, const Client& client,
                             const v1::CompareAnswersRequest& comparison) {
  if (arguments.json) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto compared, client.CompareAnswers(comparison));
  PrintTable(std::cout, RowsOf(compared.table()));
  if (comparison.comparison() == v1::COMPARISON_SWEEP)
    std::cout << "\n" << Wrapped(compared.text());
  return absl::OkStatus();
}

// Says whether the arguments ask for something that only a single solve gives.
bool NeedsOneAnswer(const SolveArguments& arguments) {
  return !arguments.answer.output.empty() || arguments.answer.mixture ||
         arguments.draws.count > 0 || !arguments.plan.empty();
}

// Solves one game under each engine in turn. Each has a trace of its own.
absl::Status Compare(SolveArguments arguments, const Client& client,
                     const v1::Model& model,
                     const std::vector<v1::SolveOptions>& engines) {
  if (NeedsOneAnswer(arguments))
    return Invalid(
        "several engines print one table, and take no --output, --plan, "
        "--samples or "
        "--mixture. Give one engine for those.");
  // A refusal should not wait for the engines before it.
  for (v1::SolveOptions options : std::span(engines).subspan(1)) {
    v1::CreateSessionRequest trial;
    RETURN_IF_ERROR(SetQuestion(model, trial).status());
    options.set_time_limit_seconds(1e-9);
    *trial.mutable_options() = options;
    ASSIGN_OR_RETURN(const v1::Session session,
                     client.Submit(std::move(trial)));
    RETURN_IF_ERROR(client.Delete(session.id()));
  }
  const std::filesystem::path trace = arguments.progress.trace;
  v1::CompareAnswersRequest comparison;
  comparison.set_comparison(v1::COMPARISON_ENGINES);
  for (size_t i = 0; i < engines.size(); ++i) {
    const std::string& engine = engines[i].engine();
    if (!trace.empty())
      arguments.progress.trace = std::filesystem::path(trace).replace_extension(
          "." + engine + trace.extension().string());
    if (arguments.progress.watch) std::cout << engine << "\n";
    v1::Round last;
    ASSIGN_OR_RETURN(v1::Result result,
                     SolveModel(arguments, client, model, engines[i],
                                RequestId(arguments, i, engines.size()), last));
    const bool interrupted = result.status() == v1::STATUS_CANCELLED;
    RETURN_IF_ERROR(
        ListResult(arguments, client, std::move(result), engine, comparison));
    *comparison.mutable_answers()->rbegin()->mutable_latest_round() = last;
    if (interrupted) break;
  }
  return PrintComparison(arguments, client, comparison);
}

// Solves each step. It prints a table with their gains or, with --json, a
// Result on each line.
absl::Status Sweep(const SolveArguments& arguments, const Client& client,
                   v1::Model model, const std::vector<Step>& steps) {
  if (NeedsOneAnswer(arguments) || !arguments.progress.trace.empty())
    return Invalid(
        "a sweep prints one table, and takes no --output, --trace, --plan, "
        "--samples "
        "or --mixture. Give one count for those.");
  if (arguments.solver.engines.size() > 1)
    return Invalid(
        "a sweep takes one --engine. Give one count to compare several.");
  // The last step is the likeliest to be refused.
  SetOptions(steps.back(), model);
  RETURN_IF_ERROR(PoseHere(model).status());
  v1::CompareAnswersRequest comparison;
  comparison.set_comparison(v1::COMPARISON_SWEEP);
  for (size_t i = 0; i < steps.size(); ++i) {
    SetOptions(steps[i], model);
    v1::Round last;
    ASSIGN_OR_RETURN(
        v1::Result result,
        SolveModel(arguments, client, model,
                   OptionsOf(arguments.solver, arguments.draws.player)[0],
                   RequestId(arguments, i, steps.size()), last));
    const bool interrupted = result.status() == v1::STATUS_CANCELLED;
    RETURN_IF_ERROR(ListResult(arguments, client, std::move(result),
                               steps[i].label, comparison));
    if (interrupted) break;
  }
  return PrintComparison(arguments, client, comparison);
}

// Solves one question, and with --without then the changed one too. Whatever
// can be refused is tried before the first solve.
absl::Status SolveOne(SolveArguments arguments, const Client& client,
                      v1::Model model, Step step,
                      const v1::SolveOptions& options) {
  std::optional<v1::Model> changed;
  if (!PlacesWithout(arguments.model).empty()) {
    RETURN_IF_ERROR(PoseHere(changed.emplace(model)).status());
    std::erase_if(step.options,
                  [](const auto& option) { return option.first == "without"; });
    SetOptions(step, model);
  }
  std::optional<v1::EvaluateResponse> today;
  if (!arguments.plan.empty()) {
    ASSIGN_OR_RETURN(v1::PoseModelResponse posed, PoseHere(model));
    ASSIGN_OR_RETURN(
        const v1::EvaluateRequest request,
        ScoreRequest(arguments.plan, answers::PlannerOf(posed.report()),
                     std::move(*posed.mutable_game())));
    ASSIGN_OR_RETURN(today, client.Evaluate(request));
  }
  v1::Round last;
  ASSIGN_OR_RETURN(v1::Result result,
                   SolveModel(arguments, client, std::move(model), options,
                              arguments.solver.request_id, last));
  if (today) result.set_plan_guarantee(today->guarantee());
  if (changed && result.status() != v1::STATUS_CANCELLED) {
    arguments.progress.trace.clear();
    arguments.solver.start.clear();
    ASSIGN_OR_RETURN(*result.mutable_what_if(),
                     SolveModel(arguments, client, *std::move(changed), options,
                                RequestId(arguments, 1, 2), last));
  }
  if (arguments.draws.count > 0) {
    ASSIGN_OR_RETURN(auto plans,
                     DrawPlans(arguments.draws, arguments.solver.sampling.seed,
                               client, result));
    result.mutable_row()->mutable_samples()->Swap(
        plans.mutable_row()->mutable_strategies());
    result.mutable_column()->mutable_samples()->Swap(
        plans.mutable_column()->mutable_strategies());
  }
  return PrintAnswer(arguments, arguments.answer, client, std::move(result),
                     absl::StrJoin(PlacesWithout(arguments.model), " and "));
}

// Returns a request for each file, each step of a sweep and each engine. All
// the files are checked before any is sent.
absl::StatusOr<std::vector<v1::CreateSessionRequest>> Submissions(
    const SubmitArguments& arguments, std::vector<std::string>& titles) {
  ASSIGN_OR_RETURN(const std::vector<Step> steps, StepsOf(arguments.model));
  const std::vector<std::string> paths = PathsOf(arguments);
  std::vector<v1::CreateSessionRequest> requests;
  for (const std::string& path : paths) {
    ASSIGN_OR_RETURN(v1::Model model, LoadModel(arguments.model, path));
    const std::string file =
        std::filesystem::path(model.file().name()).filename();
    for (const Step& step : steps) {
      SetOptions(step, model);
      v1::CreateSessionRequest request;
      if (!arguments.solver.start.empty()) {
        ASSIGN_OR_RETURN(*request.mutable_start(),
                         ReadStart(arguments.solver.start));
      }
      RETURN_IF_ERROR(SetQuestion(model, request).status());
      if (request.has_model() && paths.size() * steps.size() > 1)
        RETURN_IF_ERROR(PoseHere(model).status());
      if (request.has_game() && request.game().title().empty() &&
          paths.size() > 1)
        request.mutable_game()->set_title(file);
      for (const v1::SolveOptions& options : OptionsOf(arguments.solver)) {
        *requests.emplace_back(request).mutable_options() = options;
        titles.push_back(absl::StrCat(
            file, file.empty() || step.label.empty() ? "" : ", ", step.label));
      }
    }
  }
  return requests;
}

}  // namespace

absl::Status Solve(const SolveArguments& arguments, const Client& client) {
  if (arguments.draws.count < 0)
    return Invalid("--samples is ", arguments.draws.count,
                   ". It must be 0 or more.");
  if (arguments.draws.player != v1::PLAYER_UNSPECIFIED &&
      arguments.draws.count == 0 && arguments.solver.max_plans == 0)
    return Invalid(
        "--player requires --samples or --max-plans. Give one, or leave it "
        "out.");
  ASSIGN_OR_RETURN(const std::vector<Step> steps, StepsOf(arguments.model));
  ASSIGN_OR_RETURN(v1::Model model,
                   LoadModel(arguments.model, PathsOf(arguments)[0]));
  if (!steps[0].label.empty())
    return Sweep(arguments, client, std::move(model), steps);
  SetOptions(steps[0], model);
  const std::vector<v1::SolveOptions> engines =
      OptionsOf(arguments.solver, arguments.draws.player);
  if (engines.size() > 1) return Compare(arguments, client, model, engines);
  return SolveOne(arguments, client, std::move(model), steps[0], engines[0]);
}

absl::Status Submit(const SubmitArguments& arguments, const Client& client) {
  std::vector<std::string> titles;
  ASSIGN_OR_RETURN(auto games, Submissions(arguments, titles));
  for (size_t i = 0; i < games.size(); ++i) {
    games[i].set_request_id(RequestId(arguments, i, games.size()));
    const absl::StatusOr<v1::Session> session =
        client.Submit(std::move(games[i]));
    if (!session.ok() && games.size() == 1) return session.status();
    if (!session.ok()) {
      return {session.status().code(),
              absl::StrCat("game ", i + 1, " of ", games.size(), " (",
                           titles[i], "): ", session.status().message(),
                           " Those before it were submitted.")};
    }
    TellNotes(session->result().report());
    std::cout << (arguments.json ? formats::ToJson(*session) : session->id())
              << "\n"
              << std::flush;
  }
  return absl::OkStatus();
}

}  // namespace saddle::cli
