#include "client/cli/answer.h"

#include <algorithm>
#include <iostream>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "client/cli/files.h"
#include "client/cli/text.h"
#include "common/answers/answer_files.h"
#include "common/answers/checks.h"
#include "common/answers/comparisons.h"
#include "common/answers/wording.h"
#include "common/formats/json/json.h"
#include "common/models/figures.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

absl::Status AddMixtures(const Client& client, v1::Player player,
                         v1::Result& result) {
  v1::DecomposeSessionRequest request;
  request.set_player(player);
  request.set_id(result.session_id());
  ASSIGN_OR_RETURN(v1::DecomposeSessionResponse mixtures,
                   client.DecomposeSession(request));
  if (mixtures.has_column_guarantee())
    std::cerr
        << "saddle: the checkpoints' mixture, as listed, catches at least "
        << models::ChanceText(mixtures.column_guarantee())
        << " of trips. Their bound is for the plans of --samples and "
           "--plans.\n";
  result.mutable_row()->mutable_mixture()->Swap(mixtures.mutable_row());
  result.mutable_column()->mutable_mixture()->Swap(mixtures.mutable_column());
  return absl::OkStatus();
}

absl::StatusOr<v1::DescribeAnswerResponse> DescriptionOf(
    const Client& client, const v1::Answer& answer, int top) {
  v1::DescribeAnswerRequest request;
  *request.mutable_answer() = answer;
  request.set_top(std::max(top, 0));
  return client.DescribeAnswer(request);
}

Formats FormatsOf(const v1::DescribeAnswerResponse& description) {
  return {description.formats().begin(), description.formats().end()};
}

absl::Status WriteRota(const DrawFlags& draws, const Client& client,
                       const v1::Result& result,
                       const v1::SampleSessionResponse& plans) {
  const int p = answers::PlannerOf(result.report(), draws.player);
  const v1::Samples& days = p == 0 ? plans.row() : plans.column();
  const std::string format = RotaFormatOf(draws.rota);
  v1::ExportAnswerRequest request;
  *request.mutable_answer() = AnswerOf(result);
  ASSIGN_OR_RETURN(const auto description,
                   DescriptionOf(client, request.answer(), 0));
  RETURN_IF_ERROR(CheckRotaFormat(draws.rota, FormatsOf(description)));
  const v1::Side& side =
      description.sides(p == answers::PlannerOf(result.report()) ? 0 : 1);
  // A table with no coordinates needs no game, so the plans need not travel
  // back to the server.
  if (format == "csv" && side.rota_formats_size() == 1) {
    answers::Meter meter;
    return WriteOutput(
        "--plans", draws.rota,
        answers::RotaCsv(days.strategies(), result.report(), meter));
  }
  if (format == "gpx" && std::ranges::count(side.rota_formats(), format) == 0)
    return Invalid("--plans is ", draws.rota,
                   ", but GPX is for walks on a map in longitude and latitude. "
                   "Write a .csv or .geojson file.");
  if (std::ranges::count(side.rota_formats(), format) == 0)
    return Invalid("--plans is ", draws.rota, ", but the plans of ",
                   answers::PlayerText(result.report(), p),
                   " are not places on the network. Write a .csv file.");
  request.set_name("plans." + format);
  request.set_contents(v1::EXPORT_ROTA);
  request.set_player(side.player());
  *(p == 0 ? request.mutable_row() : request.mutable_column()) = days;
  ASSIGN_OR_RETURN(const auto exported, client.ExportAnswer(request));
  return WriteOutput("--plans", draws.rota, exported.file().contents());
}

absl::Status WriteStrategies(const Arguments& arguments,
                             const std::string& path, const Client& client,
                             v1::Answer answer, const Formats& formats) {
  RETURN_IF_ERROR(CheckOutputs(arguments, path, "", formats));
  v1::ExportAnswerRequest request;
  *request.mutable_answer() = std::move(answer);
  // A path need not be UTF-8, and only its extension matters to the server.
  request.set_name(path.substr(path.rfind('.')));
  ASSIGN_OR_RETURN(const auto exported, client.ExportAnswer(request));
  return WriteOutput("--output", path, exported.file().contents());
}

void PrintSide(const v1::Side& side) {
  std::cout << "\n" << Printable(side.heading()) << "\n";
  Rows rows;
  if (side.kind() == v1::LINE_KIND_RATING)
    rows.push_back({"", "SHARE", "RATING", ""});
  for (const v1::Line& line : side.lines()) {
    if (side.kind() == v1::LINE_KIND_CHOICE) {
      rows.push_back({"", line.label(), line.text()});
    } else if (side.kind() == v1::LINE_KIND_RATING) {
      rows.push_back({"", absl::StrFormat("%.4f", line.amount()),
                      absl::StrFormat("%g", line.rating()), line.label()});
    } else {
      std::cout << absl::StrFormat("  %8.4f  %s\n", line.amount(),
                                   Printable(line.label()));
    }
  }
  PrintTable(std::cout, rows);
}

void PrintSummary(const v1::DescribeAnswerResponse& description,
                  const v1::Result& result) {
  if (!description.title().empty())
    std::cout << Printable(description.title()) << "\n\n";
  if (!description.summary().empty())
    std::cout << Wrapped(description.summary()) << "\n";
  Rows facts;
  if (!result.report().understood().empty())
    facts.push_back({"Read", result.report().understood()});
  for (const v1::Fact& fact : description.facts())
    facts.push_back({fact.name(), fact.text()});
  if (!result.session_id().empty())
    facts.push_back({"Session", result.session_id()});
  PrintTable(std::cout, facts);
  if (!result.explanation().empty()) std::cout << "\n";
  for (const std::string& line : result.explanation())
    std::cout << Wrapped(line);
  if (!description.meaning().empty())
    std::cout << "\n" << Wrapped(description.meaning());
  for (const v1::Side& side : description.sides()) {
    if (!side.omitted()) PrintSide(side);
  }
}

// Prints the result's mixtures and then its draws, with the planner's first.
void PrintPureStrategies(const v1::Result& result) {
  const v1::Report& report = result.report();
  std::vector<int> players{answers::PlannerOf(report)};
  if (!report.one_sided()) players.push_back(1 - players[0]);
  for (const int p : players) {
    const Plans& mixture = answers::StrategyOf(result, p).mixture();
    if (!mixture.empty())
      std::cout << "\nThe mixture of "
                << Printable(answers::PlayerText(report, p)) << ":\n";
    for (const v1::PureStrategy& plan : mixture)
      std::cout << absl::StrFormat("  %8.4f  %s\n", plan.probability(),
                                   PlanText(plan));
  }
  for (const int p : players)
    PrintPlans(
        std::cout,
        "\n" + Printable(report.plan_word().empty()
                             ? "Plans for " + answers::PlayerText(report, p)
                             : "The " + report.plan_word() + "s drawn"),
        answers::StrategyOf(result, p).samples());
}

// Prints the what-if's sentence, and the planner's `top` largest changes.
absl::Status PrintWhatIf(const Client& client, const v1::Answer& before,
                         const v1::Answer& after, int top) {
  v1::CompareAnswersRequest request;
  request.set_comparison(v1::COMPARISON_WHAT_IF);
  *request.add_answers() = before;
  *request.add_answers() = after;
  request.set_top(std::max(top, 0));
  ASSIGN_OR_RETURN(const auto compared, client.CompareAnswers(request));
  std::cout << "\n" << Wrapped(compared.text());
  Rows rows{{"", "BEFORE", "AFTER"}};
  for (const v1::LineChange& line : compared.sides(0).lines()) {
    if (line.changed())
      rows.push_back({"", absl::StrFormat("%.4f", line.before()),
                      absl::StrFormat("%.4f", line.after()), line.label()});
  }
  if (rows.size() > 1) PrintTable(std::cout, rows);
  return absl::OkStatus();
}

}  // namespace

v1::Answer AnswerOf(const v1::Result& result, const std::string& label) {
  v1::Answer answer;
  answer.set_session_id(result.session_id());
  answer.set_label(label);
  v1::Result& brief = *answer.mutable_result() = result;
  brief.clear_what_if();
  brief.mutable_report()->clear_row_behaviour();
  brief.mutable_report()->clear_column_behaviour();
  for (v1::Strategy* strategy : {brief.mutable_row(), brief.mutable_column()}) {
    strategy->clear_samples();
    strategy->clear_mixture();
    // The marginals of a session that is still running may have moved on.
    if (result.status() != v1::STATUS_UNSPECIFIED) strategy->clear_marginals();
  }
  return answer;
}

absl::StatusOr<v1::SampleSessionResponse> DrawPlans(
    const DrawFlags& draws, std::optional<uint64_t> seed, const Client& client,
    const v1::Result& result) {
  v1::SampleSessionRequest request;
  request.set_id(result.session_id());
  request.set_count(draws.count);
  request.set_player(draws.player);
  if (seed) request.set_seed(*seed);
  ASSIGN_OR_RETURN(v1::SampleSessionResponse plans, client.Sample(request));
  if (const double error = std::max(plans.row().marginal_error(),
                                    plans.column().marginal_error());
      error > 1e-6) {
    std::cerr << "saddle: the plans' expected frequencies are within " << error
              << " of the marginals\n";
  }
  if (!draws.rota.empty())
    RETURN_IF_ERROR(WriteRota(draws, client, result, plans));
  return plans;
}

absl::Status PrintAnswer(const Arguments& arguments, const AnswerFlags& flags,
                         const Client& client, v1::Result result,
                         const std::string& without) {
  v1::Answer answer = AnswerOf(result);
  const v1::Answer changed = AnswerOf(result.what_if(), without);
  // The answer is worth printing even if its mixture is too large to list.
  absl::Status listed =
      flags.mixture ? AddMixtures(client, v1::PLAYER_UNSPECIFIED, result)
      : result.has_unrestricted_guarantee()
          ? AddMixtures(client, result.planner(), result)
          : absl::OkStatus();
  if (arguments.embedded) result.clear_session_id();
  if (arguments.embedded && result.has_what_if())
    result.mutable_what_if()->clear_session_id();
  if (arguments.json) std::cout << formats::ToJson(result) << "\n";
  if (arguments.json && flags.output.empty()) return listed;
  ASSIGN_OR_RETURN(const auto description,
                   DescriptionOf(client, answer, flags.top));
  if (!arguments.json) {
    PrintSummary(description, result);
    PrintPureStrategies(result);
    if (result.has_plan_guarantee())
      std::cout << "\n"
                << Wrapped(answers::PlanComparison(
                       result.plan_guarantee(),
                       /*pays=*/!description.sides(0).gains(), result));
    if (result.has_what_if())
      RETURN_IF_ERROR(PrintWhatIf(client, answer, changed, flags.top));
  }
  if (!flags.output.empty())
    RETURN_IF_ERROR(WriteStrategies(arguments, flags.output, client,
                                    std::move(answer), FormatsOf(description)));
  return listed;
}

}  // namespace saddle::cli
