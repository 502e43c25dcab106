// The commands that start sessions.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <mutex>
#include <span>

#include "absl/strings/str_format.h"
#include "client/cli/answer.h"
#include "client/cli/commands.h"
#include "client/cli/files.h"
#include "client/cli/models.h"
#include "client/cli/plan_files.h"
#include "client/cli/round_table.h"
#include "client/cli/solve_options.h"
#include "client/cli/terminal.h"
#include "client/cli/text.h"
#include "common/formats/json/json.h"
#include "common/models/figures.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

// Cancels the session once it is both wanted and known.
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

// Whether --watch prints the round: 1, 3, 10, 30 and so on.
bool IsMilestone(int64_t round) {
  while (round > 0 && round % 10 == 0) round /= 10;
  return round == 1 || round == 3;
}

// `last` gets the last round, if any was played.
absl::StatusOr<v1::Result> SolveLive(const Arguments& arguments,
                                     const Client& client,
                                     v1::SolveRequest request,
                                     v1::Round& last) {
  std::ofstream trace;
  if (!arguments.trace.empty()) {
    trace.open(arguments.trace);
    if (!trace)
      return Invalid("--trace is ", arguments.trace,
                     ", which cannot be written. Check its folder.");
    request.mutable_watch()->set_iterates(arguments.iterates);
    request.mutable_watch()->set_stride(arguments.stride);
  }
  request.set_cancel_on_disconnect(arguments.cancel_on_disconnect);
  request.set_every_round(trace.is_open() || arguments.watch);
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
          if (!arguments.watch || !IsMilestone(round.round())) continue;
          line.Erase();
          table.Print(round);
        }
        line.Show(update);
        return trace.is_open() ? WriteTrace(update, arguments.trace, trace)
                               : absl::OkStatus();
      });
  line.Erase();
  if (!table.started()) return result;
  if (result.ok() && !IsMilestone(last.round())) table.Print(last);
  std::cout << "\n";
  return result;
}

// Repeating a command with one id repeats each of its games.
std::string RequestId(const Arguments& arguments, size_t number, size_t count) {
  return count > 1 && !arguments.request_id.empty()
             ? absl::StrCat(arguments.request_id, "/", number + 1)
             : arguments.request_id;
}

absl::StatusOr<v1::Result> SolveModel(const Arguments& arguments,
                                      const Client& client, v1::Model model,
                                      const v1::SolveOptions& options,
                                      const std::string& request_id,
                                      v1::Round& last) {
  v1::SolveRequest request;
  if (!arguments.start.empty()) {
    ASSIGN_OR_RETURN(*request.mutable_start(), ReadStart(arguments.start));
  }
  ASSIGN_OR_RETURN(const v1::Report reading,
                   SetQuestion(std::move(model), request));
  if (request.has_model() && NeedsNetwork(arguments)) {
    ASSIGN_OR_RETURN(const v1::PoseModelResponse posed,
                     PoseHere(request.model()));
    RETURN_IF_ERROR(CheckOutputs(arguments, &posed.game()));
  } else {
    RETURN_IF_ERROR(CheckOutputs(arguments, &request.game()));
  }
  *request.mutable_options() = options;
  request.set_request_id(request_id);
  ASSIGN_OR_RETURN(v1::Result result,
                   SolveLive(arguments, client, std::move(request), last));
  if (!reading.understood().empty() || !reading.notes().empty())
    result.mutable_report()->MergeFrom(reading);
  return result;
}

// For one of many solves that give a table or, with --json, a Result each.
absl::Status ListResult(const Arguments& arguments, const Client& client,
                        v1::Result& result) {
  if (arguments.server.empty()) {
    RETURN_IF_ERROR(client.Delete(result.session_id()));
    result.clear_session_id();
  }
  if (arguments.json)
    std::cout << formats::ToJson(result) << "\n" << std::flush;
  return absl::OkStatus();
}

// Adds a cell to the table's last row, and its heading if that is new. An empty
// text adds neither.
void AddCell(const char* heading, const std::string& text,
             std::vector<std::vector<std::string>>& rows) {
  if (text.empty()) return;
  rows.back().push_back(text);
  if (rows.back().size() > rows[0].size()) rows[0].emplace_back(heading);
}

// Returns the number that a sweep follows. In a security game that is what the
// plan earns the defender, which is known exactly.
v1::Figures SweptFigures(const v1::Result& result) {
  if (!result.report().has_defender_value()) return models::FiguresOf(result);
  v1::Result earned;
  earned.set_lower_bound(result.report().defender_value());
  earned.set_upper_bound(result.report().defender_value());
  return models::FiguresOf(earned);
}

// One game under each engine in turn. Each has a trace of its own.
absl::Status Compare(Arguments arguments, const Client& client,
                     const v1::Model& model,
                     const std::vector<v1::SolveOptions>& engines) {
  if (!arguments.output.empty() || arguments.samples > 0 || arguments.mixture ||
      !arguments.plan.empty())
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
  const std::filesystem::path trace = arguments.trace;
  std::vector<std::vector<std::string>> rows{{"ENGINE", "VALUE", "GAP",
                                              "ROUNDS", "SECONDS", "REGRET",
                                              "PROVEN BOUND", "STATUS"}};
  for (size_t i = 0; i < engines.size(); ++i) {
    const std::string& engine = engines[i].engine();
    if (!trace.empty())
      arguments.trace = std::filesystem::path(trace).replace_extension(
          "." + engine + trace.extension().string());
    if (arguments.watch) std::cout << engine << "\n";
    v1::Round last;
    ASSIGN_OR_RETURN(v1::Result result,
                     SolveModel(arguments, client, model, engines[i],
                                RequestId(arguments, i, engines.size()), last));
    RETURN_IF_ERROR(ListResult(arguments, client, result));
    const v1::Figures figures = models::FiguresOf(result);
    rows.push_back({engine, figures.value(), GapText(figures),
                    absl::StrCat(result.rounds()),
                    absl::StrFormat("%.3g", result.elapsed_seconds()),
                    RegretText(last), RegretBoundText(last),
                    StatusText(result.status())});
    AddCell("PLANS", figures.plans(), rows);
    if (result.status() == v1::STATUS_CANCELLED) break;  // Ctrl-C.
  }
  if (!arguments.json) PrintTable(std::cout, rows);
  return absl::OkStatus();
}

// A table with the gain of each step or, with --json, a Result on each line.
absl::Status Sweep(const Arguments& arguments, const Client& client,
                   v1::Model model, const std::vector<Step>& steps) {
  if (!(arguments.output + arguments.trace + arguments.plan).empty() ||
      arguments.samples > 0 || arguments.mixture)
    return Invalid(
        "a sweep prints one table, and takes no --output, --trace, --plan, "
        "--samples "
        "or --mixture. Give one count for those.");
  if (arguments.engines.size() > 1)
    return Invalid(
        "a sweep takes one --engine. Give one count to compare several.");
  // The last step is the likeliest to be refused.
  SetOptions(steps.back(), model);
  RETURN_IF_ERROR(PoseHere(model).status());
  std::vector<std::vector<std::string>> rows{
      {"WITH", "VALUE", "GAIN", "GAP", "STATUS"}};
  v1::Report report;
  v1::Figures before;
  for (size_t i = 0; i < steps.size(); ++i) {
    SetOptions(steps[i], model);
    v1::Round last;
    ASSIGN_OR_RETURN(
        v1::Result result,
        SolveModel(arguments, client, model, OptionsOf(arguments)[0],
                   RequestId(arguments, i, steps.size()), last));
    RETURN_IF_ERROR(ListResult(arguments, client, result));
    report = result.report();
    const v1::Figures figures = models::FiguresOf(result);
    const v1::Figures value = SweptFigures(result);
    // In a sweep of two counts, only the second has just gone up by one.
    const auto stem = [](const Step& step) {
      return step.label.substr(0, step.label.rfind(' '));
    };
    const bool follows = i > 0 && stem(steps[i]) == stem(steps[i - 1]);
    rows.push_back({steps[i].label, models::BriefValue(value),
                    follows ? models::ValueGain(before, value) : "",
                    GapText(figures), StatusText(result.status())});
    if (report.has_capture_chance())
      AddCell("CAPTURE AT LEAST", models::ChanceText(report.capture_chance()),
              rows);
    AddCell("PLANS", figures.plans(), rows);
    before = value;
    if (result.status() == v1::STATUS_CANCELLED) break;  // Ctrl-C.
  }
  if (arguments.json) return absl::OkStatus();
  if (report.has_defender_value()) rows[0][1] = "DEFENDER'S VALUE";
  PrintTable(std::cout, rows);
  std::cout << "\n"
            << Wrapped(report.has_defender_value()
                           ? "The value is the defender's expected payoff "
                             "under each step's plan."
                           : Printable(report.meaning()));
  return absl::OkStatus();
}

// With --without, the question as it stands and then the changed one. Whatever
// can be refused is tried before the first solve.
absl::Status SolveOne(Arguments arguments, const Client& client,
                      v1::Model model, Step step,
                      const v1::SolveOptions& options) {
  std::optional<v1::Model> changed;
  if (!PlacesWithout(arguments).empty()) {
    RETURN_IF_ERROR(PoseHere(changed.emplace(model)).status());
    std::erase_if(step.options,
                  [](const auto& option) { return option.first == "without"; });
    SetOptions(step, model);
  }
  std::optional<v1::EvaluateResponse> today;
  if (!arguments.plan.empty()) {
    ASSIGN_OR_RETURN(v1::PoseModelResponse posed, PoseHere(model));
    if (posed.report().planner() == v1::PLAYER_UNSPECIFIED)
      posed.mutable_report()->set_planner(v1::PLAYER_ROW);
    ASSIGN_OR_RETURN(std::string plan, formats::ReadFile(arguments.plan));
    ASSIGN_OR_RETURN(
        const v1::EvaluateRequest request,
        ScoreRequest(arguments.plan, std::move(plan), "", std::move(posed)));
    ASSIGN_OR_RETURN(today, client.Evaluate(request));
  }
  v1::Round last;
  ASSIGN_OR_RETURN(v1::Result result,
                   SolveModel(arguments, client, std::move(model), options,
                              arguments.request_id, last));
  if (today) result.set_plan_guarantee(today->guarantee());
  if (changed && result.status() != v1::STATUS_CANCELLED) {
    arguments.trace.clear();
    arguments.start.clear();
    ASSIGN_OR_RETURN(*result.mutable_what_if(),
                     SolveModel(arguments, client, *std::move(changed), options,
                                RequestId(arguments, 1, 2), last));
  }
  return PrintAnswer(arguments, client, std::move(result));
}

// One for each file, each step of a sweep and each engine. All the files are
// checked before any is sent.
absl::StatusOr<std::vector<v1::CreateSessionRequest>> Submissions(
    const Arguments& arguments, std::vector<std::string>& titles) {
  ASSIGN_OR_RETURN(const std::vector<Step> steps, StepsOf(arguments));
  const std::vector<std::string> paths = PathsOf(arguments);
  std::vector<v1::CreateSessionRequest> requests;
  for (const std::string& path : paths) {
    ASSIGN_OR_RETURN(v1::Model model, LoadModel(arguments, path));
    const std::string file =
        std::filesystem::path(model.file().name()).filename();
    for (const Step& step : steps) {
      SetOptions(step, model);
      v1::CreateSessionRequest request;
      if (!arguments.start.empty()) {
        ASSIGN_OR_RETURN(*request.mutable_start(), ReadStart(arguments.start));
      }
      RETURN_IF_ERROR(SetQuestion(model, request).status());
      if (request.has_model() && paths.size() * steps.size() > 1)
        RETURN_IF_ERROR(PoseHere(model).status());
      if (request.has_game() && request.game().title().empty() &&
          paths.size() > 1)
        request.mutable_game()->set_title(file);
      for (const v1::SolveOptions& options : OptionsOf(arguments)) {
        *requests.emplace_back(request).mutable_options() = options;
        titles.push_back(absl::StrCat(
            file, file.empty() || step.label.empty() ? "" : ", ", step.label));
      }
    }
  }
  return requests;
}

}  // namespace

absl::Status Solve(const Arguments& arguments, const Client& client) {
  if (arguments.samples < 0)
    return Invalid("--samples is ", arguments.samples,
                   ". It must be 0 or more.");
  if (!arguments.player.empty() && arguments.samples == 0 &&
      arguments.max_plans == 0)
    return Invalid(
        "--player requires --samples or --max-plans. Give one, or leave it "
        "out.");
  ASSIGN_OR_RETURN(const std::vector<Step> steps, StepsOf(arguments));
  ASSIGN_OR_RETURN(v1::Model model,
                   LoadModel(arguments, PathsOf(arguments)[0]));
  if (!steps[0].label.empty())
    return Sweep(arguments, client, std::move(model), steps);
  SetOptions(steps[0], model);
  const std::vector<v1::SolveOptions> engines = OptionsOf(arguments);
  if (engines.size() > 1) return Compare(arguments, client, model, engines);
  return SolveOne(arguments, client, std::move(model), steps[0], engines[0]);
}

absl::Status Submit(const Arguments& arguments, const Client& client) {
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
