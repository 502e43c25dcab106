// The commands on sessions that exist.
#include <atomic>
#include <iostream>

#include "absl/strings/str_format.h"
#include "absl/time/time.h"
#include "client/cli/answer.h"
#include "client/cli/commands.h"
#include "client/cli/files.h"
#include "client/cli/round_table.h"
#include "client/cli/solve_options.h"
#include "client/cli/terminal.h"
#include "client/cli/text.h"
#include "common/answers/answer_files.h"
#include "common/answers/wording.h"
#include "common/formats/json/json.h"
#include "common/models/figures.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

// Watches a session to its end. Ctrl-C gives the best answer so far, and leaves
// the session running.
absl::StatusOr<v1::Result> Follow(const Client& client,
                                  const v1::WatchSessionRequest& request,
                                  const Client::OnUpdate& on_update) {
  std::atomic<bool> interrupted = false;
  absl::StatusOr<v1::Result> result;
  {
    const OnInterrupt interrupt([&] {
      interrupted = true;
      client.Interrupt();
    });
    result = client.Watch(request, on_update);
  }
  if (result.ok() || !interrupted) return result;
  v1::GetSessionRequest get;
  get.set_id(request.id());
  get.set_include_strategies(true);
  ASSIGN_OR_RETURN(const v1::GetSessionResponse now, client.Get(get));
  return now.session().result();
}

absl::StatusOr<v1::Result> Await(const Client& client, const std::string& id) {
  v1::WatchSessionRequest request;
  request.set_id(id);
  request.mutable_watch()->set_latest_only(true);
  LiveLine line;
  return Follow(client, request, [&](const v1::SessionUpdate& update) {
    line.Show(update);
    return absl::OkStatus();
  });
}

void PrintSessions(const std::vector<v1::Session>& sessions,
                   bool with_owners = false) {
  Rows rows = {{"ID", "CREATED", "STATUS", "VALUE", "GAP", "ROUNDS", "SECONDS",
                "ENGINE", "GAME"}};
  const bool with_labels =
      std::ranges::any_of(sessions, [](const v1::Session& session) {
        return !session.options().label().empty();
      });
  if (with_labels) rows.front().insert(rows.front().end() - 1, "LABEL");
  for (const v1::Session& session : sessions) {
    const v1::Result& result = session.result();
    const v1::Figures figures = models::FiguresOf(result);
    rows.push_back(
        {session.id(),
         absl::FormatTime(
             "%Y-%m-%d %H:%M",
             absl::FromUnixSeconds(session.create_time().seconds()),
             absl::LocalTimeZone()),
         answers::StatusText(session), figures.value(),
         answers::GapText(figures), absl::StrCat(result.rounds()),
         absl::StrFormat("%.2f", result.elapsed_seconds()), result.engine(),
         session.title().empty()
             ? session.row().family() + " against " + session.column().family()
             : session.title()});
    if (with_labels)
      rows.back().insert(rows.back().end() - 1, session.options().label());
    if (with_owners)
      rows.back().insert(rows.back().begin() + 1, session.owner());
  }
  if (with_owners) rows.front().insert(rows.front().begin() + 1, "OWNER");
  PrintTable(std::cout, rows);
}

// Prints a table of several sessions or, with --json, a Result on each line.
absl::Status ShowResults(const ResultArguments& arguments,
                         const Client& client) {
  if (!arguments.answer.output.empty())
    return Invalid("--output takes one session. Give one id.");
  // A wrong id is reported before any waiting.
  std::vector<v1::Session> sessions;
  for (const std::string& id : arguments.operands) {
    v1::GetSessionRequest get;
    get.set_id(id);
    ASSIGN_OR_RETURN(const v1::GetSessionResponse found, client.Get(get));
    sessions.push_back(found.session());
  }
  for (v1::Session& session : sessions) {
    ASSIGN_OR_RETURN(v1::Result result, Await(client, session.id()));
    if (arguments.json) std::cout << formats::ToJson(result) << "\n";
    if (result.status() == v1::STATUS_UNSPECIFIED) break;  // Ctrl-C.
    result.clear_row();
    result.clear_column();
    *session.mutable_result() = std::move(result);
    session.set_state(v1::STATE_FINISHED);
  }
  if (!arguments.json) PrintSessions(sessions);
  return absl::OkStatus();
}

}  // namespace

absl::Status Watch(const WatchArguments& arguments, const Client& client) {
  v1::WatchSessionRequest request;
  request.set_id(arguments.operands.front());
  request.set_from_round(arguments.from_round);
  request.mutable_watch()->set_stride(arguments.stride);
  request.mutable_watch()->set_iterates(arguments.iterates);
  const auto print = [&](const v1::SessionUpdate& update) {
    if (update.has_missed()) {
      std::cerr << "saddle: rounds " << update.missed().first() << " to "
                << update.missed().last() << " are no longer in the history\n";
    }
    for (const v1::Round& round : update.rounds())
      std::cout << (arguments.json ? formats::ToJson(round) : RoundText(round))
                << "\n";
    return std::cout.flush()
               ? absl::OkStatus()
               : absl::DataLossError("cannot write to standard output.");
  };
  ASSIGN_OR_RETURN(v1::Result result, Follow(client, request, print));
  // With --json every line is a Round.
  if (arguments.json) {
    return arguments.answer.output.empty()
               ? absl::OkStatus()
               : Invalid(
                     "--output is not written with --json. Use saddle result.");
  }
  std::cout << "\n";
  return PrintAnswer(arguments, arguments.answer, client, std::move(result));
}

absl::Status History(const HistoryArguments& arguments, const Client& client) {
  v1::GetHistoryRequest request;
  request.set_id(arguments.operands.front());
  request.set_iterates(arguments.iterates);
  ASSIGN_OR_RETURN(const v1::GetHistoryResponse history,
                   client.History(request));
  if (!history.note().empty())
    std::cerr << "saddle: " << history.note() << "\n";
  if (arguments.json) {
    std::cout << formats::ToJson(history) << "\n";
    return absl::OkStatus();
  }
  RoundTable table(std::cout);
  for (const v1::Round& round : history.rounds()) table.Print(round);
  return absl::OkStatus();
}

absl::Status ShowResult(const ResultArguments& arguments,
                        const Client& client) {
  if (arguments.operands.size() > 1) return ShowResults(arguments, client);
  ASSIGN_OR_RETURN(v1::Result result,
                   Await(client, arguments.operands.front()));
  return PrintAnswer(arguments, arguments.answer, client, std::move(result));
}

absl::Status Cancel(const Arguments& arguments, const Client& client) {
  ASSIGN_OR_RETURN(const v1::Session session,
                   client.Cancel(arguments.operands.front()));
  // An administrator cannot watch another's session, and so cannot wait for it.
  if (!session.owner().empty()) {
    const bool stopped = session.state() == v1::STATE_FINISHED;
    std::cout << (arguments.json ? formats::ToJson(session.result())
                                 : session.id() + " " +
                                       (stopped ? answers::StatusText(session)
                                                : "stopping"))
              << "\n";
    return absl::OkStatus();
  }
  // Wait, so that a command after this one finds it stopped.
  ASSIGN_OR_RETURN(const v1::Result result, Await(client, session.id()));
  std::cout << (arguments.json
                    ? formats::ToJson(result)
                    : session.id() + " " + answers::StatusText(result.status()))
            << "\n";
  return absl::OkStatus();
}

absl::Status Resume(const ResumeArguments& arguments, const Client& client) {
  v1::ResumeSessionRequest request;
  request.set_id(arguments.operands.front());
  SetStoppingRules(arguments.stopping, request);
  ASSIGN_OR_RETURN(const v1::Session session, client.Resume(request));
  std::cout << (arguments.json ? formats::ToJson(session) : session.id())
            << "\n";
  return absl::OkStatus();
}

absl::Status Delete(const Arguments& arguments, const Client& client) {
  RETURN_IF_ERROR(client.Delete(arguments.operands.front()));
  if (arguments.json) std::cout << "{}\n";
  return absl::OkStatus();
}

absl::Status List(const ListArguments& arguments, const Client& client) {
  if (arguments.limit < 1)
    return Invalid("--limit is ", arguments.limit, ". It must be at least 1.");
  ASSIGN_OR_RETURN(const std::vector<v1::Session> sessions,
                   arguments.all_owners ? client.ListAll(arguments.limit)
                                        : client.List(arguments.limit));
  if (std::ssize(sessions) == arguments.limit)
    std::cerr << "saddle: there may be more; raise --limit to see them\n";
  if (arguments.json) {
    v1::ListSessionsResponse all;
    all.mutable_sessions()->Add(sessions.begin(), sessions.end());
    std::cout << formats::ToJson(all) << "\n";
  } else {
    PrintSessions(sessions, arguments.all_owners);
  }
  return absl::OkStatus();
}

absl::Status Sample(const SampleArguments& arguments, const Client& client) {
  if (arguments.draws.count < 1)
    return Invalid("--count is ", arguments.draws.count,
                   ". It must be at least 1.");
  RETURN_IF_ERROR(
      CheckOutputs(arguments, arguments.output, arguments.draws.rota, {}));
  ASSIGN_OR_RETURN(const v1::Result result,
                   Await(client, arguments.operands.front()));
  ASSIGN_OR_RETURN(const auto plans,
                   DrawPlans(arguments.draws, arguments.seed, client, result));
  if (arguments.json) {
    std::cout << formats::ToJson(plans) << "\n";
  } else {
    PrintPlans(
        std::cout,
        "Plans for " + Printable(answers::PlayerText(result.report(), 0)),
        plans.row().strategies());
    PrintPlans(
        std::cout,
        "\nPlans for " + Printable(answers::PlayerText(result.report(), 1)),
        plans.column().strategies());
  }
  if (arguments.output.empty()) return absl::OkStatus();
  answers::Meter meter;
  return WriteOutput("--output", arguments.output,
                     answers::PlanListCsv(plans.row().strategies(),
                                          plans.column().strategies(), meter));
}

}  // namespace saddle::cli
