// The commands that start sessions.
#include <fstream>
#include <iostream>
#include <mutex>

#include "client/cli/answer.h"
#include "client/cli/commands.h"
#include "client/cli/files.h"
#include "client/cli/terminal.h"
#include "client/formats/json.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

v1::SolveOptions OptionsOf(const Arguments& arguments) {
  v1::SolveOptions options;
  options.set_engine(arguments.engine);
  SetStoppingRules(arguments, options);
  if (arguments.seed) options.set_seed(*arguments.seed);
  if (arguments.step_size) options.set_step_size(*arguments.step_size);
  options.set_fixed_step(arguments.fixed_step);
  options.set_oracle_samples(arguments.oracle_samples);
  options.set_adversary_tolerance(arguments.adversary_tolerance);
  options.set_record_iterates(arguments.iterates);
  return options;
}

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

absl::StatusOr<v1::Result> SolveLive(const Arguments& arguments,
                                     const Client& client,
                                     v1::SolveRequest request) {
  std::ofstream trace;
  if (arguments.trace.empty()) {
    request.mutable_watch()->set_latest_only(true);
  } else {
    trace.open(arguments.trace);
    if (!trace)
      return Invalid("--trace is ", arguments.trace,
                     ", which cannot be written. Check its folder.");
    request.set_every_round(true);
    request.mutable_watch()->set_iterates(arguments.iterates);
    request.mutable_watch()->set_stride(arguments.stride);
  }
  Canceller canceller(client);
  const OnInterrupt interrupt([&] { canceller.Want(); });
  LiveLine line;
  return client.Solve(std::move(request), [&](const v1::SessionUpdate& update) {
    if (update.has_session()) canceller.Know(update.session().id());
    line.Show(update);
    return trace.is_open() ? WriteTrace(update, arguments.trace, trace)
                           : absl::OkStatus();
  });
}

}  // namespace

absl::Status Solve(const Arguments& arguments, const Client& client) {
  if (arguments.samples < 0)
    return Invalid("--samples is ", arguments.samples,
                   ". It must be 0 or more.");
  v1::SolveRequest request;
  ASSIGN_OR_RETURN(*request.mutable_game(), LoadGame(arguments));
  RETURN_IF_ERROR(CheckOutput(arguments, &request.game()));
  *request.mutable_options() = OptionsOf(arguments);
  request.set_request_id(arguments.request_id);
  ASSIGN_OR_RETURN(v1::Result result,
                   SolveLive(arguments, client, std::move(request)));
  return PrintAnswer(arguments, client, std::move(result));
}

absl::Status Submit(const Arguments& arguments, const Client& client) {
  ASSIGN_OR_RETURN(std::vector<v1::Game> games, LoadGames(arguments));
  for (size_t i = 0; i < games.size(); ++i) {
    v1::CreateSessionRequest request;
    *request.mutable_game() = std::move(games[i]);
    *request.mutable_options() = OptionsOf(arguments);
    const std::string title = request.game().title();
    const bool numbered = games.size() > 1 && !arguments.request_id.empty();
    request.set_request_id(numbered
                               ? absl::StrCat(arguments.request_id, "/", i + 1)
                               : arguments.request_id);
    const absl::StatusOr<v1::Session> session =
        client.Submit(std::move(request));
    if (!session.ok() && games.size() == 1) return session.status();
    if (!session.ok()) {
      return {session.status().code(),
              absl::StrCat("game ", i + 1, " of ", games.size(), " (", title,
                           "): ", session.status().message(),
                           " Those before it were submitted.")};
    }
    std::cout << (arguments.json ? formats::ToJson(*session) : session->id())
              << "\n"
              << std::flush;
  }
  return absl::OkStatus();
}

}  // namespace saddle::cli
