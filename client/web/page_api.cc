#include "client/web/page_api.h"

#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "client/formats/games.h"
#include "client/formats/json.h"
#include "core/base/json_quote.h"

namespace saddle::web {
namespace {

using formats::ToJson;

std::string Text(const PageRequest& request, const char* name) {
  const auto found = request.parameters.find(name);
  return found == request.parameters.end() ? "" : found->second;
}

absl::StatusOr<std::optional<double>> Number(const PageRequest& request,
                                             const char* name) {
  const std::string text = Text(request, name);
  if (text.empty()) return std::nullopt;
  if (const auto number = formats::PlainNumber(text))
    return static_cast<double>(*number);
  return Invalid(name, " is ", formats::Quoted(text), ". Give a number.");
}

absl::StatusOr<std::optional<int>> Count(const PageRequest& request,
                                         const char* name) {
  const std::string text = Text(request, name);
  if (const auto count = formats::WholeNumber(text); count || text.empty())
    return count;
  return Invalid(name, " is ", formats::Quoted(text), ". Give a whole number.");
}

template <class Message>
absl::Status SetStopping(const PageRequest& request, Message& message) {
  ASSIGN_OR_RETURN(const auto gap, Number(request, "relative_gap"));
  ASSIGN_OR_RETURN(const auto seconds, Number(request, "time_limit"));
  if (gap) message.set_relative_gap(*gap);
  if (seconds) message.set_time_limit_seconds(*seconds);
  return absl::OkStatus();
}

absl::StatusOr<std::string> Submit(const Client& client, PageRequest request) {
  formats::ReadOptions options{.as = Text(request, "as"),
                               .decimal = Text(request, "decimal"),
                               .weight = Text(request, "weight"),
                               .from = Text(request, "from"),
                               .to = Text(request, "to")};
  if (const std::string header = Text(request, "header"); !header.empty())
    options.header = header == "yes";
  ASSIGN_OR_RETURN(options.attacks, Count(request, "attacks"));
  ASSIGN_OR_RETURN(options.guards, Count(request, "guards"));
  v1::CreateSessionRequest create;
  std::vector<std::string> notes;
  const std::string name = Text(request, "name");
  ASSIGN_OR_RETURN(*create.mutable_game(),
                   formats::ReadGame(name, std::move(request.body), options,
                                     [&](const std::string& note) {
                                       notes.push_back(JsonQuote(note));
                                     }));
  if (create.game().title().empty()) create.mutable_game()->set_title(name);
  create.mutable_options()->set_engine(Text(request, "engine"));
  RETURN_IF_ERROR(SetStopping(request, *create.mutable_options()));
  ASSIGN_OR_RETURN(const v1::Session session, client.Submit(std::move(create)));
  return absl::StrCat(R"({"id":)", JsonQuote(session.id()), R"(,"notes":[)",
                      absl::StrJoin(notes, ","), "]}");
}

// The rounds so far after `after`, about one percent apart, which is all that a
// logarithmic axis shows.
absl::StatusOr<std::string> Rounds(const Client& client,
                                   const PageRequest& request) {
  v1::WatchSessionRequest watch;
  watch.set_id(Text(request, "id"));
  int64_t last = 0;
  if (!absl::SimpleAtoi(Text(request, "after"), &last) || last < 0 ||
      last > INT64_MAX / 2)
    return Invalid("after is not a round. Give a whole number.");
  watch.set_from_round(last + 1 + last / 100);
  v1::SessionUpdate thinned;
  int64_t played = -1;
  int64_t seen = watch.from_round() - 1;
  const absl::Status status =
      client
          .Watch(watch,
                 [&](const v1::SessionUpdate& update) {
                   if (played < 0) played = update.session().result().rounds();
                   seen = std::max(seen, update.missed().last());
                   for (const v1::Round& round : update.rounds()) {
                     seen = round.round();
                     if (seen <= last + last / 100) continue;
                     *thinned.add_rounds() = round;
                     last = seen;
                   }
                   return seen < played ? absl::OkStatus()
                                        : absl::AbortedError("caught up");
                 })
          .status();
  if (!absl::IsAborted(status)) RETURN_IF_ERROR(status);
  return ToJson(thinned);
}

}  // namespace

absl::StatusOr<std::string> AnswerPage(const Client& client,
                                       PageRequest request) {
  const std::string call = (request.post ? "POST " : "GET ") + request.action;
  if (call == "GET rounds") return Rounds(client, request);
  if (call == "POST submit") return Submit(client, std::move(request));
  if (call == "GET sessions") {
    ASSIGN_OR_RETURN(const auto sessions, client.List(200));
    v1::ListSessionsResponse all;
    all.mutable_sessions()->Add(sessions.begin(), sessions.end());
    return ToJson(all);
  }
  if (call == "GET session") {
    v1::GetSessionRequest get;
    get.set_id(Text(request, "id"));
    get.set_include_strategies(true);
    get.set_include_sets(!Text(request, "sets").empty());
    ASSIGN_OR_RETURN(const auto response, client.Get(get));
    return ToJson(response);
  }
  if (call == "POST cancel") {
    ASSIGN_OR_RETURN(const v1::Session session,
                     client.Cancel(Text(request, "id")));
    return ToJson(session);
  }
  if (call == "POST resume") {
    v1::ResumeSessionRequest resume;
    resume.set_id(Text(request, "id"));
    RETURN_IF_ERROR(SetStopping(request, resume));
    ASSIGN_OR_RETURN(const v1::Session session, client.Resume(resume));
    return ToJson(session);
  }
  return absl::NotFoundError("there is no such call.");
}

}  // namespace saddle::web
