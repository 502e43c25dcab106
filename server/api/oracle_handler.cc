// SolveWithOracle: a solve that asks its caller for best responses. It runs on
// the thread that read the first request, and holds no core while it waits.
#include <condition_variable>
#include <mutex>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/api/model_calls.h"
#include "server/base/clock.h"
#include "server/messages/fields.h"
#include "server/messages/footprint.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"

namespace saddle::server {
namespace {

// Rounds are held back until the next query is sent. Past this many, each new
// round replaces the last.
constexpr int kMostRoundsWaiting = 10'000;
// A reply is awaited for at least this long, so that a prompt caller does not
// get its result in the middle of an exchange.
constexpr double kLeastWaitSeconds = 1;
// A solve that is waiting for its caller checks this often whether to stop.
constexpr double kWaitPollSeconds = 0.05;

class OracleHandler : public Handler {
 public:
  OracleHandler(Resources& resources, Call& call)
      : resources_(resources), call_(call) {}

  void OnRead(std::optional<std::string> message) override {
    if (std::exchange(started_, true)) return Wake(std::move(message));
    const absl::Status status =
        Guarded([&] { return Solve(std::move(message)); });
    if (!status.ok()) return call_.Finish(status);
    // No result can follow a query that the caller has not taken.
    if (query_is_stuck_) return call_.Finish(given_up_);
    call_.WriteAndFinish(response_.SerializeAsString());
  }

  void OnWritten(bool ok) override {
    if (!ok) return Wake(std::nullopt);
    const std::lock_guard lock(mutex_);
    writing_ = false;
    if (given_up_.ok()) call_.Read();
  }

 private:
  void Wake(std::optional<std::string> message) {
    const std::lock_guard lock(mutex_);
    reply_ = std::move(message);
    waiting_ = false;
    replied_.notify_one();
  }

  absl::Status Solve(std::optional<std::string> message) {
    // The solve occupies a thread for as long as it lives.
    ASSIGN_OR_RETURN(const Quota::Share share,
                     resources_.oracle_solves.TakeFairly(call_.caller()));
    Work work(resources_, call_.caller(), call_.cancelled());
    v1::SolveWithOracleRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    if (!request.has_start())
      return Invalid("start is not set. Send it in the first request.");
    v1::OracleStart& start = *request.mutable_start();
    RETURN_IF_ERROR(InField(
        "start", CheckOptions(*start.mutable_options(), work.limits())));
    time_limit_ = start.options().time_limit_seconds();
    RETURN_IF_ERROR(work.Reserve(BytesToValidate(start.game())));
    work.Compute();
    const auto oracle = [&](v1::Player player) -> BestResponse {
      return [this, &work, player](In cost, Out vertex) {
        Ask(work, player, cost, vertex);
      };
    };
    ASSIGN_OR_RETURN(
        Game game, ToGame(start.game(),
                          {oracle(v1::PLAYER_ROW), oracle(v1::PLAYER_COLUMN)}));
    v1::Session session;
    *session.mutable_options() = start.options();
    RecordPlanner(game.row_maximizes, session);
    auto created =
        Solver::Create(std::move(game), ToOptions(session, start.start()));
    // Without the first replies there are no strategies to answer with.
    RETURN_IF_ERROR(given_up_);
    ASSIGN_OR_RETURN(const auto solver, std::move(created));
    const absl::Status ending =
        SolveWithin(work, *solver, [&](const Round& round) {
          Fill(round, start.options().record_iterates(),
               response_.rounds_size() < kMostRoundsWaiting
                   ? *response_.add_rounds()
                   : *response_.mutable_rounds()->rbegin());
        });
    // A bad reply leaves no bound to trust.
    if (absl::IsInvalidArgument(ending) || call_.cancelled()) {
      RETURN_IF_ERROR(ending);
    }
    return Report(*solver, ending, session);
  }

  absl::Status Report(const Solver& solver, const absl::Status& ending,
                      v1::Session& session) {
    const Result result = solver.result();
    RecordFigures(result, session);
    if (absl::IsDeadlineExceeded(ending)) {
      session.mutable_result()->set_status(v1::STATUS_TIME_LIMIT);
    } else if (!ending.ok()) {
      MarkStopped(ending, session);
    }
    v1::Result& answer = *response_.mutable_result() = session.result();
    answer.set_engine(session.options().engine());
    RecordStrategies(result, answer);
    Fill(result.row.mixture, *answer.mutable_row()->mutable_mixture());
    Fill(result.column.mixture, *answer.mutable_column()->mutable_mixture());
    return absl::OkStatus();
  }

  void Ask(Work& work, v1::Player player, In cost, Out vertex) {
    if (!given_up_.ok()) throw Abort{given_up_, /*interruption=*/true};
    response_.mutable_query()->set_player(player);
    Fill(cost, *response_.mutable_query()->mutable_costs());
    work.Rest();
    waiting_ = writing_ = true;
    call_.Write(response_.SerializeAsString());
    response_.Clear();
    AwaitReply();
    work.Compute();
    if (!given_up_.ok()) throw Abort{given_up_, /*interruption=*/true};
    if (const absl::Status read = ReadReply(work, vertex); !read.ok())
      throw Abort{read, /*interruption=*/true};
  }

  // Returns when the reply has come, or with `given_up_` set.
  void AwaitReply() {
    const double asked_at = Now();
    std::unique_lock lock(mutex_);
    while (!replied_.wait_for(lock, Duration(kWaitPollSeconds),
                              [this] { return !waiting_; })) {
      given_up_ = ReasonToGiveUp(Now() - asked_at);
      if (given_up_.ok()) continue;
      query_is_stuck_ = writing_;
      return;
    }
  }

  absl::Status ReasonToGiveUp(double waited) const {
    if (call_.cancelled())
      return absl::CancelledError("the call was cancelled");
    // The solver's own clock tells when the time is up. The last steps of a
    // solve have no clock, so no one wait may pass the limit either.
    const bool is_late = absl::IsDeadlineExceeded(InterruptScope::Poll()) ||
                         waited > time_limit_ + kLeastWaitSeconds;
    if (!is_late || waited < kLeastWaitSeconds) return absl::OkStatus();
    return absl::DeadlineExceededError(absl::StrCat(
        "start.options.time_limit_seconds is ", time_limit_,
        ", which has passed with a query unanswered. Reply sooner, or allow "
        "more time."));
  }

  absl::Status ReadReply(Work& work, Out vertex) {
    if (!reply_)
      return absl::CancelledError("the caller has stopped the solve");
    // The reply's memory is free again once it has been read.
    std::vector<Quota::Share> earlier = work.reservations();
    v1::SolveWithOracleRequest request;
    const absl::Status parsed = Parse(work, std::move(reply_), request);
    work.ReplaceReservations(std::move(earlier));
    RETURN_IF_ERROR(parsed);
    if (request.stop())
      return absl::CancelledError("the caller has stopped the solve");
    if (!request.has_reply())
      return Invalid("reply is not set. Send one for each query.");
    RETURN_IF_ERROR(CheckLength("reply.amounts", request.reply().amounts_size(),
                                vertex.size(), "element"));
    std::ranges::copy(request.reply().amounts(), vertex.begin());
    return absl::OkStatus();
  }

  Resources& resources_;
  Call& call_;
  bool started_ = false;
  v1::SolveWithOracleResponse response_;
  double time_limit_ = 0;
  bool query_is_stuck_ = false;
  std::mutex mutex_;
  std::condition_variable replied_;
  bool waiting_ = false;
  bool writing_ = false;
  absl::Status given_up_;  // Why no more replies are awaited.
  std::optional<std::string> reply_;
};

}  // namespace

std::unique_ptr<Handler> NewOracleHandler(Resources& resources, Call& call) {
  return std::make_unique<OracleHandler>(resources, call);
}

}  // namespace saddle::server
