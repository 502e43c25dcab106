#include "client/web/page_api.h"

#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/answers/comparisons.h"
#include "common/answers/plan_files.h"
#include "common/formats/json/json.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/utf8.h"
#include "common/models/figures.h"
#include "common/views/family_view.h"
#include "common/views/network_view.h"
#include "core/base/json_quote.h"

namespace saddle::web {
namespace {

using formats::ToJson;

std::string Text(const PageRequest& request, const char* name) {
  const auto found = request.parameters.find(name);
  return found == request.parameters.end() ? "" : found->second;
}

v1::GetSessionRequest SessionOf(const PageRequest& request) {
  v1::GetSessionRequest get;
  get.set_id(Text(request, "id"));
  return get;
}

absl::StatusOr<std::optional<double>> Number(const PageRequest& request,
                                             const char* name) {
  const std::string text = Text(request, name);
  if (text.empty()) return std::nullopt;
  if (const auto number = formats::PlainNumber(text))
    return static_cast<double>(*number);
  return Invalid(name, " is ", formats::Quoted(text), ". Give a number.");
}

template <class Message>
absl::Status SetStopping(const PageRequest& request, Message& message) {
  ASSIGN_OR_RETURN(const auto gap, Number(request, "relative_gap"));
  ASSIGN_OR_RETURN(const auto seconds, Number(request, "time_limit"));
  if (gap) message.set_relative_gap(*gap);
  if (seconds) message.set_time_limit_seconds(*seconds);
  return absl::OkStatus();
}

template <class Response>
absl::StatusOr<std::string> AsJson(const absl::StatusOr<Response>& response) {
  RETURN_IF_ERROR(response.status());
  return ToJson(*response);
}

// Moves a file from the front of the body to the model. `part` is
// OPTION:BYTES:NAME, where the option may also be "nodes".
absl::Status TakeFile(const std::string& part, std::string& body,
                      v1::Model& model) {
  const std::vector<std::string> pieces =
      absl::StrSplit(part, absl::MaxSplits(':', 2));
  size_t bytes = 0;
  if (pieces.size() != 3 || !absl::SimpleAtoi(pieces[1], &bytes) ||
      bytes > body.size())
    return Invalid("part is ", formats::Quoted(part),
                   ", which is not in the body. Send it again.");
  v1::ModelOption* option =
      pieces[0] == "nodes" ? nullptr : model.add_options();
  if (option != nullptr) option->set_name(pieces[0]);
  v1::File& file =
      option != nullptr ? *option->mutable_file() : *model.mutable_nodes();
  file.set_name(pieces[2]);
  file.set_contents(body.substr(0, bytes));
  body.erase(0, bytes);
  return absl::OkStatus();
}

// Each parameter "option" is NAME=VALUE. The body has a file for each parameter
// "part", and then the main file.
absl::StatusOr<v1::Model> ModelOf(PageRequest& request) {
  v1::Model model;
  model.set_template_name(Text(request, "as"));
  for (const auto& [key, text] : request.parameters) {
    if (key == "part") RETURN_IF_ERROR(TakeFile(text, request.body, model));
    if (key != "option") continue;
    v1::ModelOption& option = *model.add_options();
    option.set_name(text.substr(0, text.find('=')));
    option.set_value(
        text.substr(std::min(text.size(), option.name().size() + 1)));
  }
  if (const std::string name = Text(request, "name"); !name.empty()) {
    model.mutable_file()->set_name(name);
    model.mutable_file()->set_contents(std::move(request.body));
  }
  return model;
}

absl::StatusOr<std::string> Submit(const Client& client, PageRequest request) {
  v1::CreateSessionRequest create;
  ASSIGN_OR_RETURN(*create.mutable_model(), ModelOf(request));
  v1::SolveOptions& options = *create.mutable_options();
  options.set_engine(Text(request, "engine"));
  RETURN_IF_ERROR(SetStopping(request, options));
  if (Text(request, "learner") == "column")
    options.set_learner(v1::PLAYER_COLUMN);
  ASSIGN_OR_RETURN(const auto step, Number(request, "step_size"));
  ASSIGN_OR_RETURN(const auto decay, Number(request, "step_decay"));
  if (step) options.set_step_size(*step);
  options.set_step_decay(decay.value_or(0));
  options.set_select(Text(request, "select"));
  if (const std::string most = Text(request, "max_plans"); !most.empty()) {
    const std::optional<int> count = formats::WholeNumber(most);
    if (!count)
      return Invalid("the most plans is ", formats::Quoted(most),
                     ". Give a whole number.");
    options.set_max_plans(*count);
  }
  return AsJson(client.Submit(std::move(create)));
}

// A new session for a session's question, with one more place left out.
absl::StatusOr<std::string> SubmitWithout(const Client& client,
                                          const PageRequest& request) {
  v1::GetSessionRequest get = SessionOf(request);
  get.set_include_model(true);
  ASSIGN_OR_RETURN(v1::GetSessionResponse stored, client.Get(get));
  v1::CreateSessionRequest create;
  create.set_allocated_model(stored.release_model());
  create.mutable_model()->clear_spelling();
  *create.mutable_options() = stored.session().options();
  v1::ModelOption& option = *create.mutable_model()->add_options();
  option.set_name("without");
  option.set_value(Text(request, "place"));
  return AsJson(client.Submit(std::move(create)));
}

// The body is a plan for the planner of a session's game. The answer has that
// plan as a strategy, and its score.
absl::StatusOr<std::string> Score(const Client& client, PageRequest request) {
  v1::GetSessionRequest get = SessionOf(request);
  get.set_include_game(true);
  ASSIGN_OR_RETURN(v1::GetSessionResponse stored, client.Get(get));
  const int p = Text(request, "player") == "column" ? 1 : 0;
  v1::EvaluateRequest evaluate;
  evaluate.set_allocated_game(stored.release_game());
  evaluate.set_player(p == 0 ? v1::PLAYER_ROW : v1::PLAYER_COLUMN);
  v1::File file;
  file.set_name(Text(request, "name"));
  file.set_contents(std::move(request.body));
  answers::Meter meter;
  const int elements =
      (p == 0 ? stored.session().row() : stored.session().column()).elements();
  ASSIGN_OR_RETURN(
      *evaluate.mutable_strategy(),
      answers::ReadPlan(std::move(file), {evaluate.game(), p, elements, meter},
                        formats::Notes()));
  ASSIGN_OR_RETURN(const v1::EvaluateResponse score, client.Evaluate(evaluate));
  for (v1::PureStrategy& plan :
       *evaluate.mutable_strategy()->mutable_mixture()) {
    if (plan.elements().empty() && !plan.walks().empty())
      RETURN_IF_ERROR(ViewOf(evaluate.game(), p)->AddElements(plan));
  }
  const bool pays =
      (evaluate.player() == v1::PLAYER_ROW) != evaluate.game().row_maximizes();
  return absl::StrCat(R"({"strategy":)", ToJson(evaluate.strategy()),
                      R"(,"score":)", ToJson(score), R"(,"text":)",
                      JsonQuote(answers::PlanComparison(
                          score.guarantee(), pays, stored.session().result())),
                      "}");
}

// Says how the session "changed" differs from the session "id", in a JSON
// string.
absl::StatusOr<std::string> Change(const Client& client,
                                   const PageRequest& request) {
  v1::CompareAnswersRequest compare;
  compare.set_comparison(v1::COMPARISON_WHAT_IF);
  compare.add_answers()->set_session_id(Text(request, "id"));
  compare.add_answers()->set_session_id(Text(request, "changed"));
  ASSIGN_OR_RETURN(const auto compared, client.CompareAnswers(compare));
  return JsonQuote(compared.text().substr(compared.text().find("the value ")));
}

// The page shows only a result's figures, which an earlier release left out.
void AddFigures(v1::Session& session) {
  const v1::Figures figures = models::FiguresOf(session.result());
  *session.mutable_result()->mutable_figures() = figures;
}

absl::StatusOr<v1::SampleSessionResponse> Plans(const Client& client,
                                                const PageRequest& request) {
  const std::optional<int> count = formats::WholeNumber(Text(request, "count"));
  if (!count) return Invalid("count is not a whole number. Give one.");
  v1::SampleSessionRequest sample;
  sample.set_id(Text(request, "id"));
  sample.set_count(*count);
  return client.Sample(sample);
}

// The file that `--output NAME` would write, as a JSON string.
absl::StatusOr<std::string> Download(const Client& client,
                                     const PageRequest& request) {
  v1::ExportAnswerRequest file;
  file.mutable_answer()->set_session_id(Text(request, "id"));
  file.set_name(Text(request, "name"));
  ASSIGN_OR_RETURN(const auto exported, client.ExportAnswer(file));
  return JsonQuote(exported.file().contents());
}

// Both players' plans, and the planner's in each file that `--plans` could
// write.
absl::StatusOr<std::string> Rota(const Client& client,
                                 const PageRequest& request) {
  ASSIGN_OR_RETURN(const auto plans, Plans(client, request));
  v1::ExportAnswerRequest rota;
  rota.mutable_answer()->set_session_id(Text(request, "id"));
  rota.set_contents(v1::EXPORT_ROTA);
  *rota.mutable_row() = plans.row();
  *rota.mutable_column() = plans.column();
  std::string files;
  for (const char* name : {"plans.csv", "plans.geojson"}) {
    rota.set_name(name);
    const auto exported = client.ExportAnswer(rota);
    if (files.empty()) RETURN_IF_ERROR(exported.status());
    if (exported.ok())
      absl::StrAppend(&files, files.empty() ? "" : ",", JsonQuote(name), ":",
                      JsonQuote(exported->file().contents()));
  }
  return absl::StrCat(R"({"plans":)", ToJson(plans), R"(,"files":{)", files,
                      "}}");
}

absl::StatusOr<std::string> PageHistory(const Client& client,
                                        const PageRequest& request) {
  v1::GetHistoryRequest history;
  history.set_id(Text(request, "id"));
  int64_t after = 0;
  if (!absl::SimpleAtoi(Text(request, "after"), &after))
    return Invalid("after is not a round. Give a whole number.");
  history.set_after_round(after);
  history.set_iterates(!Text(request, "iterates").empty());
  return AsJson(client.History(history));
}

}  // namespace

absl::StatusOr<std::string> AnswerPage(const Client& client,
                                       PageRequest request) {
  for (const auto& [key, text] : request.parameters) {
    if (!formats::IsUtf8(key) || !formats::IsUtf8(text))
      return Invalid("a parameter is not UTF-8. Correct it.");
  }
  const std::string call = (request.post ? "POST " : "GET ") + request.action;
  if (call == "GET history") return PageHistory(client, request);
  if (call == "POST submit") return Submit(client, std::move(request));
  if (call == "POST without") return SubmitWithout(client, request);
  if (call == "POST score") return Score(client, std::move(request));
  if (call == "GET templates") return AsJson(client.ListTemplates({}));
  if (call == "GET change") return Change(client, request);
  if (call == "GET download") return Download(client, request);
  if (call == "POST plans") return Rota(client, request);
  if (call == "POST inspect") {
    v1::InspectModelRequest inspect;
    ASSIGN_OR_RETURN(*inspect.mutable_model(), ModelOf(request));
    return AsJson(client.InspectModel(inspect));
  }
  if (call == "GET sessions") {
    ASSIGN_OR_RETURN(const auto sessions, client.List(200));
    v1::ListSessionsResponse all;
    all.mutable_sessions()->Add(sessions.begin(), sessions.end());
    for (v1::Session& session : *all.mutable_sessions()) AddFigures(session);
    return ToJson(all);
  }
  if (call == "GET session") {
    v1::GetSessionRequest get = SessionOf(request);
    get.set_include_strategies(true);
    get.set_include_sets(!Text(request, "sets").empty());
    ASSIGN_OR_RETURN(auto response, client.Get(get));
    AddFigures(*response.mutable_session());
    if (response.has_game()) SpellOut(*response.mutable_game());
    if (response.game().has_layout())
      response.mutable_game()
          ->mutable_layout()
          ->mutable_graph()
          ->clear_edge_properties();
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
