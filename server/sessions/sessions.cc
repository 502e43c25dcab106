#include "server/sessions/sessions.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "common/api/reasons.h"
#include "common/models/templates.h"
#include "common/views/network_view.h"
#include "common/views/tree_view.h"
#include "core/base/checks.h"
#include "server/base/digest.h"
#include "server/base/process.h"
#include "server/base/stopping.h"
#include "server/messages/footprint.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"
#include "server/sessions/crashes.h"

namespace saddle::server {
namespace {

bool IsShortAndPrintable(const std::string& text) {
  return text.size() <= 128 &&
         std::all_of(text.begin(), text.end(), absl::ascii_isprint);
}

// Stores the game as two parts, so that the sets can be read without the loss.
void StoreGame(v1::Game& game, Parts& parts) {
  v1::Game payoffs;
  const auto swap = [&] {
    payoffs.mutable_loss()->Swap(game.mutable_loss());
    payoffs.mutable_row_linear()->Swap(game.mutable_row_linear());
    payoffs.mutable_column_linear()->Swap(game.mutable_column_linear());
  };
  swap();
  game.clear_loss();
  game.clear_row_elements();
  game.clear_column_elements();
  parts[Part::kSets] = game.SerializeAsString();
  parts[Part::kPayoffs] = payoffs.SerializeAsString();
  swap();
}

v1::Session Describe(const v1::Game& message, const Game& game,
                     const v1::SolveOptions& options) {
  v1::Session session;
  session.set_id(NewSessionId());
  session.set_title(message.title());
  *session.mutable_options() = options;
  *session.mutable_create_time() =
      google::protobuf::util::TimeUtil::NanosecondsToTimestamp(
          std::chrono::nanoseconds(
              std::chrono::system_clock::now().time_since_epoch())
              .count());
  session.mutable_row()->set_family(FamilyOf(message.row()));
  session.mutable_row()->set_elements(NumElements(game.row));
  session.mutable_column()->set_family(FamilyOf(message.column()));
  session.mutable_column()->set_elements(NumElements(game.column));
  session.mutable_result()->set_engine(options.engine());
  session.mutable_result()->set_session_id(session.id());
  return session;
}

absl::Status CheckRequestId(const std::string& id) {
  if (IsShortAndPrintable(id)) return absl::OkStatus();
  return Invalid(
      "request_id must be at most 128 printable ASCII characters. A UUID will "
      "do.");
}

absl::Status CheckGap(const char* field, double gap) {
  if (std::isfinite(gap) && gap >= 0) return absl::OkStatus();
  return Invalid(field, " is ", gap, ". It must be finite and 0 or more.");
}

absl::StatusOr<double> TimeLimit(const Limits& limits, const char* field,
                                 bool given, double seconds) {
  const double most = limits.max_time_limit_seconds;
  if (!given) return std::min(SolveOptions().time_limit_seconds, most);
  if (!(std::isfinite(seconds) && seconds > 0))
    return Invalid(field, " is ", seconds, ". It must be finite and positive.");
  if (seconds <= most) return seconds;
  return WithReason(
      reason::kTooLarge,
      absl::ResourceExhaustedError(absl::StrCat(
          field, " is ", seconds, ", past this server's limit of ", most,
          ". Ask for less, or have the operator raise --max-time-limit.")));
}

// Prepares a session for an administrator to see. It adds the owner, and
// removes the report, which can give away the strategies.
void ShowToAdministrator(const std::string& owner, v1::Session& session) {
  session.set_owner(owner);
  session.mutable_result()->clear_report();
}

}  // namespace

absl::Status CheckOptions(v1::SolveOptions& options, const Limits& limits) {
  for (const auto& [field, player] : {std::pair{"learner", options.learner()},
                                      {"planner", options.planner()}}) {
    if (!v1::Player_IsValid(player))
      return Invalid("options.", field, " is ", player,
                     ". Use PLAYER_ROW or PLAYER_COLUMN.");
  }
  constexpr size_t kMostLabelBytes = 200;
  if (options.label().size() > kMostLabelBytes)
    return Invalid("options.label has ", options.label().size(),
                   " bytes. Shorten it to ", kMostLabelBytes, ".");
  if (options.engine().empty()) options.set_engine(SolveOptions().engine);
  ASSIGN_OR_RETURN(const double seconds,
                   TimeLimit(limits, "options.time_limit_seconds",
                             options.has_time_limit_seconds(),
                             options.time_limit_seconds()));
  options.set_time_limit_seconds(seconds);
  return absl::OkStatus();
}

models::ReadingLimits ReadingLimitsOf(Work& work) {
  return {[&work](double bytes) { return work.Reserve(bytes); },
          int64_t{work.limits().max_message_mb} << 20};
}

absl::StatusOr<v1::PoseModelResponse> PoseModel(Work& work,
                                                const v1::Model& model,
                                                std::string* stored) {
  work.Compute();
  // The reader's memory is free again once the game has been made.
  std::vector<Quota::Share> earlier = work.reservations();
  auto posed = models::Pose(model, ReadingLimitsOf(work), stored);
  work.ReplaceReservations(std::move(earlier));
  return posed;
}

absl::Status CheckId(const std::string& id) {
  if (!id.empty() && IsShortAndPrintable(id)) return absl::OkStatus();
  return Invalid("id is \"", absl::CHexEscape(id.substr(0, 40)),
                 "\". Give the id that creating the session returned.");
}

absl::Status CheckWatchOptions(const v1::WatchOptions& options) {
  if (options.latest_only() && (options.iterates() || options.stride() > 1)) {
    return Invalid(
        "watch.latest_only has no stride and no iterates. Leave out one or the "
        "other.");
  }
  return CheckCount("watch.stride", options.stride(), 0, INT64_MAX);
}

Sessions::Sessions(const Services& services,
                   std::vector<std::string> administrators)
    : services_(services),
      administrators_(std::move(administrators)),
      feeds_(services),
      scheduler_(services) {
  services_.store.Listen([this](Change change, const std::string& id) {
    scheduler_.OnChange(change);
    feeds_.Wake(id);
  });
}

Sessions::~Sessions() {
  Stop();
  services_.store.Listen(nullptr);
}

void Sessions::Stop() {
  scheduler_.Stop();
  feeds_.EndAll(ServerIsStopping());
}

Allowance Sessions::allowance() const {
  const Limits& limits = services_.resources.limits;
  return {limits.sessions, limits.booked_seconds};
}

bool Sessions::IsAdministrator(const std::string& caller) const {
  return !caller.empty() && std::ranges::count(administrators_, caller) > 0;
}

absl::StatusOr<v1::Session> Sessions::Create(Work& work,
                                             v1::CreateSessionRequest& request,
                                             bool iterates,
                                             const std::shared_ptr<Hold>& hold,
                                             std::optional<Lane> lane) {
  RETURN_IF_ERROR(CheckRequestId(request.request_id()));
  const Suspect suspect(RequestRecord(work.caller(), request.request_id()));
  const Job::Scope suspected(&suspect);
  const ThreadName name("new session");
  if (request.has_game() == request.has_model())
    return Invalid(
        request.has_game()
            ? "game and model are both set. Give one."
            : "game is not set. Give the game to solve, or a model.");
  v1::SolveOptions& options = *request.mutable_options();
  if (request.has_start() && request.start().row().marginals().empty() &&
      request.start().column().marginals().empty())
    return Invalid(
        "start has no marginals. Give those of an earlier answer, or leave it "
        "out.");
  NewSession fresh{.owner = work.caller(),
                   .request_id = request.request_id(),
                   .iterates = iterates || options.record_iterates(),
                   .lane = lane};
  std::optional<v1::Report> report;
  if (request.has_model()) {
    // The request may be barred because posing it crashed a server. Any other
    // outcome means nothing until the fingerprint is known, further down.
    if (!fresh.request_id.empty()) {
      absl::Status earlier = services_.store.FindRequest(fresh).status();
      if (absl::IsInternal(earlier)) return earlier;
    }
    ASSIGN_OR_RETURN(
        v1::PoseModelResponse posed,
        PoseModel(work, request.model(), &fresh.parts[Part::kModel]));
    if (posed.game().title().empty())
      posed.mutable_game()->set_title(request.model().file().name().size() <=
                                              200
                                          ? request.model().file().name()
                                          : "");
    request.clear_model();
    request.set_allocated_game(posed.release_game());
    report = posed.report();
  } else if (IsGameTree(request.game())) {
    report = TreeReport(request.game());
  }
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(request.game())));
  work.Compute();
  StoreGame(*request.mutable_game(), fresh.parts);
  const std::string start = request.start().SerializeAsString();
  if (!start.empty()) fresh.parts[Part::kStart] = start;
  if (options.engine().empty()) options.set_engine(SolveOptions().engine);
  if (!fresh.request_id.empty()) {
    fresh.fingerprint = Digest(Digest(fresh.parts[Part::kSets]) +
                               Digest(fresh.parts[Part::kPayoffs]) +
                               options.SerializeAsString() + start);
    work.Rest();
    ASSIGN_OR_RETURN(const auto earlier, services_.store.FindRequest(fresh));
    if (earlier) return *earlier;
    work.Compute();
  }
  RETURN_IF_ERROR(CheckOptions(options, services_.resources.limits));

  ASSIGN_OR_RETURN(Game game, ToGame(request.game()));
  fresh.session = Describe(request.game(), game, options);
  // Protobuf parses concatenated messages as one, so this adds the fields to
  // the stored game.
  DescribeElements(request.game(),
                   {NumElements(game.row), NumElements(game.column)})
      .AppendToString(&fresh.parts[Part::kSets]);
  if (report) *fresh.session.mutable_result()->mutable_report() = *report;
  RecordPlanner(game.row_maximizes, fresh.session);
  request.clear_game();
  ASSIGN_OR_RETURN(auto solver,
                   Solver::Create(std::move(game),
                                  ToOptions(fresh.session, request.start())));
  Record(solver->result(), fresh.session, fresh.parts);
  work.Rest();
  const Resources& resources = services_.resources;
  fresh.memory_mb =
      SessionMegabytes(solver->EstimatedBytes(), resources.limits);
  RETURN_IF_ERROR(CheckSessionMemory(fresh.memory_mb, resources));

  Scheduler::ReservationPtr reservation =
      scheduler_.Reserve(work.caller(), fresh.memory_mb, hold != nullptr);
  if (hold && !reservation) {
    return WithReason(reason::kBusy,
                      absl::ResourceExhaustedError(
                          "every_round needs the session to start at once, but "
                          "this server has no memory free for it. Try again "
                          "later, or leave every_round out."));
  }
  fresh.claimed = reservation != nullptr;
  absl::StatusOr<v1::Session> stored =
      services_.store.Create(fresh, allowance());
  const std::string& id = fresh.session.id();
  const bool created = stored.ok() && stored->id() == id;
  if (created)
    services_.observer.Requested("created", id, work.origin(),
                                 fresh.session.title());
  // The store may have taken the session and lost its reply. Then the session
  // is ours to run. If it has not, the runner finds that it has no lease.
  if (reservation && (created || absl::IsUnavailable(stored.status()))) {
    scheduler_.Start(std::move(reservation),
                     {{fresh.owner, id}, 1, fresh.memory_mb},
                     {std::move(solver), fresh.session, fresh.iterates,
                      created ? hold : nullptr, lane});
  }
  return stored;
}

absl::StatusOr<v1::GetSessionResponse> Sessions::Get(
    const std::string& caller, const v1::GetSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  std::vector<Part> wanted;
  if (request.include_strategies()) wanted.push_back(Part::kStrategies);
  if (request.include_sets() || request.include_game())
    wanted.push_back(Part::kSets);
  if (request.include_game()) wanted.push_back(Part::kPayoffs);
  if (request.include_model()) wanted.push_back(Part::kModel);
  ASSIGN_OR_RETURN(Snapshot snapshot,
                   services_.store.Read({caller, request.id()}, wanted));
  RETURN_IF_ERROR(AddStrategies(snapshot));
  if (request.include_strategies())
    RETURN_IF_ERROR(CompleteReport(services_.store, {caller, request.id()},
                                   snapshot.session));
  v1::GetSessionResponse response;
  for (const Part part : {Part::kSets, Part::kPayoffs}) {
    if (snapshot.parts.contains(part))
      response.mutable_game()->MergeFromString(snapshot.parts[part]);
  }
  // Sessions from before version 1.2 have no description of their elements.
  if (response.has_game() && !response.game().has_row_elements())
    response.mutable_game()->MergeFrom(DescribeElements(
        response.game(), {snapshot.session.row().elements(),
                          snapshot.session.column().elements()}));
  if (snapshot.parts.contains(Part::kModel))
    response.mutable_model()->ParseFromString(snapshot.parts[Part::kModel]);
  if (snapshot.session.state() == v1::STATE_RUNNING) {
    snapshot.session.mutable_result()->set_error(
        scheduler_.TroubleOf(request.id()));
  }
  *response.mutable_session() = std::move(snapshot.session);
  return response;
}

absl::StatusOr<v1::ListSessionsResponse> Sessions::List(
    const std::string& caller, const v1::ListSessionsRequest& request) {
  RETURN_IF_ERROR(CheckCount("page_size", request.page_size(), 0, INT32_MAX));
  int64_t from = 0;
  if (!request.page_token().empty() &&
      (!absl::SimpleAtoi(request.page_token(), &from) || from <= 0)) {
    return Invalid(
        "page_token is not one that this server gave. Leave it out to start "
        "again.");
  }
  if (request.all_owners() && !IsAdministrator(caller)) {
    return absl::PermissionDeniedError(
        "all_owners is set, but you are not an administrator. List your own "
        "sessions, or have the operator name you with --admin.");
  }
  const std::optional<std::string> owner =
      request.all_owners() ? std::nullopt : std::optional(caller);
  ASSIGN_OR_RETURN(Page page, services_.store.List(
                                  owner, from,
                                  request.page_size() == 0
                                      ? 100
                                      : std::min(request.page_size(), 1000)));
  v1::ListSessionsResponse response;
  for (size_t i = 0; i < page.sessions.size(); ++i) {
    if (request.all_owners())
      ShowToAdministrator(page.owners[i], page.sessions[i]);
    *response.add_sessions() = std::move(page.sessions[i]);
  }
  if (page.next > 0) response.set_next_page_token(absl::StrCat(page.next));
  return response;
}

absl::StatusOr<v1::GetHistoryResponse> Sessions::History(
    Work& work, const v1::GetHistoryRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  RETURN_IF_ERROR(
      CheckCount("after_round", request.after_round(), 0, INT64_MAX));
  const size_t most_bytes = size_t{1024} * work.limits().history_kb;
  // The history is in memory three times: as stored, as parsed and as sent.
  if (request.iterates())
    RETURN_IF_ERROR(work.Reserve(3.0 * static_cast<double>(most_bytes)));
  return Outline::Read(services_.store, {work.caller(), request.id()}, request,
                       most_bytes);
}

absl::StatusOr<v1::Session> Sessions::Cancel(const Caller& caller,
                                             const std::string& id) {
  RETURN_IF_ERROR(CheckId(id));
  Key key{caller.name, id};
  if (IsAdministrator(caller.name)) {
    ASSIGN_OR_RETURN(key.owner, services_.store.OwnerOf(id));
  }
  bool finished_it = false;
  ASSIGN_OR_RETURN(v1::Session session,
                   services_.store.Signal(key, {.cancel = true}, &finished_it));
  const bool is_own = key.owner == caller.name;
  services_.observer.Requested("cancelled", id, caller,
                               is_own ? "" : "it belongs to " + key.owner);
  if (finished_it) services_.observer.Finished(key.owner, EndingOf(session));
  if (!is_own) ShowToAdministrator(key.owner, session);
  return session;
}

absl::StatusOr<v1::Session> Sessions::Resume(
    const Caller& caller, const v1::ResumeSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  RETURN_IF_ERROR(CheckRequestId(request.request_id()));
  RETURN_IF_ERROR(CheckGap("gap", request.gap()));
  RETURN_IF_ERROR(CheckGap("relative_gap", request.relative_gap()));
  if (request.has_max_rounds())
    RETURN_IF_ERROR(
        CheckCount("max_rounds", request.max_rounds(), 1, INT64_MAX / 2));
  ASSIGN_OR_RETURN(const double seconds,
                   TimeLimit(services_.resources.limits, "time_limit_seconds",
                             request.has_time_limit_seconds(),
                             request.time_limit_seconds()));
  const auto edit = [&](v1::Session& session) {
    v1::SolveOptions& options = *session.mutable_options();
    if (request.has_relative_gap()) {
      options.clear_gap();
      options.set_relative_gap(request.relative_gap());
    }
    if (request.has_gap()) options.set_gap(request.gap());
    // A fixed step needs a horizon, even though it has been chosen already.
    options.clear_max_rounds();
    if (options.fixed_step()) options.set_max_rounds(INT64_MAX);
    if (request.has_max_rounds())
      options.set_max_rounds(session.result().rounds() + request.max_rounds());
    options.set_time_limit_seconds(session.result().elapsed_seconds() +
                                   seconds);
  };
  ASSIGN_OR_RETURN(
      v1::Session session,
      services_.store.Requeue({caller.name, request.id()}, request.request_id(),
                              allowance(), edit));
  services_.observer.Requested("resumed", request.id(), caller, "");
  return session;
}

absl::Status Sessions::Delete(const Caller& caller, const std::string& id) {
  RETURN_IF_ERROR(CheckId(id));
  RETURN_IF_ERROR(services_.store.Delete({caller.name, id}));
  services_.observer.Requested("deleted", id, caller, "");
  return absl::OkStatus();
}

absl::StatusOr<Cursor> Sessions::Watch(const std::string& caller,
                                       const v1::WatchSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  RETURN_IF_ERROR(CheckCount("from_round", request.from_round(), 0, INT64_MAX));
  RETURN_IF_ERROR(CheckWatchOptions(request.watch()));
  const Key key{caller, request.id()};
  if (request.watch().iterates())
    RETURN_IF_ERROR(services_.store.Signal(key, {.iterates = true}).status());
  return Cursor(key, request.from_round(), request.watch(),
                LaneFor(request.watch()));
}

}  // namespace saddle::server
