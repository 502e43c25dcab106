#include "common/answers/description.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/answers/answer_files.h"
#include "common/answers/checks.h"
#include "common/answers/wording.h"
#include "common/models/figures.h"
#include "common/models/id_labels.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "core/base/checks.h"
#include "core/base/status.h"

namespace saddle::answers {
namespace {

constexpr int kMostPlays = 10'000;

void AddFacts(const v1::Result& result, v1::DescribeAnswerResponse& response) {
  const v1::Figures& figures = response.figures();
  const auto add = [&](const char* name, const std::string& text) {
    if (!text.empty()) *response.add_facts() = MakeFact(name, text);
  };
  add("Value", figures.value());
  add("Bounds",
      absl::StrCat(figures.bounds(), " (gap ", GapText(figures), ")"));
  add("Capture", figures.capture());
  add("Plans", figures.plans());
  add("Status", absl::StrFormat("%s after %d round%s and %.3g s",
                                StatusText(result.status()), result.rounds(),
                                result.rounds() == 1 ? "" : "s",
                                result.elapsed_seconds()));
  add("Engine",
      result.method() == result.engine()
          ? result.engine()
          : absl::StrCat(result.engine(), " (", result.method(), ")"));
  add("Error", result.error());
}

// Returns a rating with the six decimals that are shown, and never as -0.
double RoundedRating(const v1::Strategy& strategy, int element) {
  return std::round(1e6 * strategy.ratings(element)) / 1e6 + 0.0;
}

// Fills in a table of amounts, or of ratings if that is the side's kind. Only
// the lines that are shown get a label, since there may be millions.
void FillTable(const FamilyView& view, const v1::Strategy& strategy, int top,
               Meter& meter, v1::Side& side) {
  const std::vector<double> amounts = view.LineAmounts(MarginalsOf(strategy));
  const bool rated = side.kind() == v1::LINE_KIND_RATING;
  std::vector<int> lines;
  for (int i = 0; i < std::ssize(amounts); ++i) {
    const bool used = std::abs(amounts[i]) >= kLeastShown;
    if (used) side.set_used(side.used() + 1);
    if (used || rated) lines.push_back(i);
  }
  side.set_total(static_cast<int>(amounts.size()));
  // Lines are ranked by their numbers as shown, so ties keep the user's order.
  const auto rank = [&](int i) {
    const double rating = rated ? RoundedRating(strategy, i) : 0;
    return std::tuple(side.gains() ? -rating : rating,
                      -std::round(1e4 * amounts[i]), i);
  };
  const auto end = lines.begin() + std::min<ptrdiff_t>(top, std::ssize(lines));
  std::ranges::partial_sort(lines, end, {}, rank);
  for (const int i : std::span(lines.begin(), end)) {
    v1::Line& line = *side.add_lines() = view.LineAt(i);
    meter.Add(line.label().size());
    line.set_amount(amounts[i]);
    if (line.has_element() && i < strategy.ratings_size())
      line.set_rating(RoundedRating(strategy, i));
  }
}

// Returns the line above player p's table.
std::string HeadingOf(const v1::Answer& answer, int p, const v1::Side& side) {
  const v1::Report& report = answer.result().report();
  std::string heading = PlayerText(report, p);
  heading[0] = absl::ascii_toupper(heading[0]);
  if (side.kind() == v1::LINE_KIND_RATING)
    return heading + ", by payoff against the equilibrium:";
  // Unless a report explains the game, the heading has to say who pays.
  const bool explained = !report.meaning().empty();
  if (!explained && p == 0)
    heading += side.gains() ? " (who gains)" : " (who pays)";
  absl::StrAppend(&heading, explained ? ": " : " uses ", side.used(), " of ",
                  side.total());
  const bool of_choices = side.kind() == v1::LINE_KIND_CHOICE;
  if (of_choices) {
    absl::StrAppend(&heading, " information sets", explained ? " reached" : "");
  } else if (explained) {
    heading += " in use";
  } else {
    heading += GraphOfEdges(SetOf(answer.game(), p)) != nullptr ? " edges"
                                                                : " elements";
  }
  if (side.lines().empty()) return heading;
  const int listable = of_choices ? side.total() : side.used();
  return heading + (side.lines_size() < listable ? ", most often:" : ":");
}

// Returns the network that a map shows, or null. A graph that a template has
// made up, as for Blotto, names only its edges and is not worth drawing.
const v1::Graph* DrawnGraph(const v1::Game& game) {
  const v1::Graph* graph = NetworkView(game).graph();
  const bool made_up = !game.has_layout() && graph != nullptr &&
                       !graph->edge_labels().empty() &&
                       graph->vertex_labels().empty() && graph->x().empty();
  return made_up ? nullptr : graph;
}

void AddLayer(const v1::Game& game, int p, const FamilyView& view,
              const v1::Strategy& strategy, v1::Side& side) {
  const std::vector<PlaceTotals> placed = view.OnNetwork(MarginalsOf(strategy));
  if (placed.empty() || DrawnGraph(game) == nullptr) return;
  const std::vector<double>& totals = placed[0].totals;
  v1::Layer& layer = *side.mutable_layer();
  layer.set_on_vertices(placed[0].on_vertices);
  for (int place = 0; place < std::ssize(totals); ++place) {
    if (totals[place] < kLeastShown) continue;
    layer.add_places(place);
    layer.add_amounts(totals[place]);
  }
  view.Style(layer);
  if (p == 0 || !layer.on_vertices()) return;
  const std::vector<PlaceTotals> opposing = ViewOf(game, 0)->OnNetwork({});
  if (!opposing.empty() && opposing[0].on_vertices)
    layer.set_mark(v1::MARK_RING);
}

void AddNetwork(const v1::Game& game, bool with_graph, Meter& meter,
                v1::DescribeAnswerResponse& response) {
  const v1::Graph* graph = DrawnGraph(game);
  if (graph == nullptr) return;
  v1::NetworkDescription& network = *response.mutable_network();
  *network.mutable_starts() = game.layout().starts();
  *network.mutable_ends() = game.layout().ends();
  ViewOf(game, 0)->AddTerminals(network);
  if (network.starts().empty()) ViewOf(game, 1)->AddTerminals(network);
  if (!with_graph) return;
  meter.Add(graph->ByteSizeLong());
  v1::Graph& drawn = *network.mutable_graph() = *graph;
  models::KeepOnlyIds(drawn);
  drawn.clear_edge_labels();
  for (int e = 0; e < graph->tails_size(); ++e) {
    drawn.add_edge_labels(EdgeLabel(*graph, e));
    meter.Add(drawn.edge_labels(e).size());
  }
}

v1::ElementList ListElements(const v1::Game& game, int p, Meter& meter) {
  const auto view = ViewOf(game, p);
  const int count = ElementCount(game, p);
  v1::ElementList list;
  for (int e = 0; e < count; ++e) {
    list.add_labels(view->Label(e));
    meter.Add(list.labels(e).size());
  }
  list.set_first_shown(view->FirstShown());
  list.set_end_shown(std::min(count, view->EndOfShown()));
  view->AddTimes(count, list);
  return list;
}

absl::Status DescribePlay(const v1::Answer& answer, const v1::Play& play,
                          Detail detail, Meter& meter,
                          v1::PlayDescription& description) {
  const int planner = PlannerOf(answer.result().report());
  for (const int p : {planner, 1 - planner}) {
    const absl::StatusOr<v1::Strategy> strategy =
        (p == 0 ? play.has_row() : play.has_column())
            ? GivenStrategy(answer.game(), p,
                            p == 0 ? play.row() : play.column(), meter)
            : PlayedStrategy(answer, p);
    RETURN_IF_ERROR(InField(PlayerKey(p), strategy.status()));
    *description.add_sides() =
        DescribeSide(answer, p, *strategy, detail, meter);
  }
  return absl::OkStatus();
}

}  // namespace

v1::Strategy PlayedStrategy(const v1::Answer& answer, int p) {
  const v1::Strategy& found = StrategyOf(answer.result(), p);
  const std::vector<double> marginals =
      PlayedMarginals(answer.game(), answer.result(), p);
  v1::Strategy played;
  played.mutable_marginals()->Add(marginals.begin(), marginals.end());
  *played.mutable_avoided_sets() = found.avoided_sets();
  *played.mutable_ratings() = found.ratings();
  return played;
}

absl::StatusOr<v1::Strategy> GivenStrategy(const v1::Game& game, int p,
                                           const v1::Strategy& given,
                                           Meter& meter) {
  const int count = ElementCount(game, p);
  v1::Strategy strategy;
  auto& marginals = *strategy.mutable_marginals() = given.marginals();
  marginals.Resize(marginals.empty() ? count : marginals.size(), 0);
  for (const v1::PureStrategy& plan : given.mixture()) {
    RETURN_IF_ERROR(InField("mixture", CheckPlan(plan, count)));
    const double weight = given.mixture_size() == 1 ? 1 : plan.probability();
    for (int i = 0; given.marginals().empty() && i < plan.elements_size(); ++i)
      marginals[plan.elements(i)] +=
          weight * (plan.amounts().empty() ? 1 : plan.amounts(i));
  }
  RETURN_IF_ERROR(CheckMarginals(strategy, count));
  if (given.mixture_size() != 1) return strategy;
  const auto view = ViewOf(game, p);
  v1::PureStrategy& plan = *strategy.add_mixture();
  *plan.mutable_elements() = given.mixture(0).elements();
  *plan.mutable_amounts() = given.mixture(0).amounts();
  for (const int e : plan.elements()) {
    if (e >= view->EndOfLabelled()) break;
    plan.add_labels(view->Label(e));
    meter.Add(plan.labels().rbegin()->size());
  }
  RETURN_IF_ERROR(
      view->CompletePlans(*strategy.mutable_mixture(),
                          [&](double bytes) { return meter.Reserve(bytes); }));
  return strategy;
}

v1::Side DescribeSide(const v1::Answer& answer, int p,
                      const v1::Strategy& strategy, Detail detail,
                      Meter& meter) {
  CheckInterrupt();
  const v1::Game& game = answer.game();
  const v1::Report& report = answer.result().report();
  const auto view = ViewOf(game, p);
  v1::Side side;
  side.set_player(p == 0 ? v1::PLAYER_ROW : v1::PLAYER_COLUMN);
  side.set_name(PlayerName(report, p));
  side.set_gains((p == 0) == game.row_maximizes());
  side.set_choice(view->ChoiceText());
  side.set_omitted((report.one_sided() && p != PlannerOf(report)) ||
                   (report.has_attacked_target() && p == 1));
  if (!view->FillOwnTable(strategy, detail.top, side)) {
    // Items are ranked by their ratings only if both players' are rated.
    const bool rated = !answer.result().row().ratings().empty() &&
                       !strategy.ratings().empty() &&
                       !strategy.marginals().empty();
    side.set_kind(rated ? v1::LINE_KIND_RATING : v1::LINE_KIND_AMOUNT);
    FillTable(*view, strategy, detail.top, meter, side);
  }
  side.set_heading(HeadingOf(answer, p, side));
  if (detail.layer) AddLayer(game, p, *view, strategy, side);
  for (const v1::PureStrategy& plan : strategy.mixture()) {
    for (v1::Fact& line : PlanLines(plan)) *side.add_plan() = std::move(line);
    view->AddTracks(plan, side);
  }
  meter.Add(side.ByteSizeLong());
  return side;
}

absl::StatusOr<v1::DescribeAnswerResponse> Describe(
    const v1::DescribeAnswerRequest& request, Meter& meter) {
  RETURN_IF_ERROR(CheckCount("top", request.top(), 0, INT32_MAX));
  RETURN_IF_ERROR(
      CheckCount("the number of plays", request.plays_size(), 0, kMostPlays));
  const v1::Answer& answer = request.answer();
  const v1::Game& game = answer.game();
  const v1::Report& report = answer.result().report();
  v1::DescribeAnswerResponse response;
  response.set_title(game.title());
  if (!report.headline().empty())
    response.set_summary(absl::StrCat(report.headline(),
                                      report.findings().empty() ? "" : " ",
                                      absl::StrJoin(report.findings(), " ")));
  *response.mutable_figures() = models::FiguresOf(answer.result());
  AddFacts(answer.result(), response);
  response.set_meaning(report.meaning());
  response.set_plan_word(PlanWord(report));
  for (const std::string& format : AnswerFormats(game))
    response.add_formats(format);
  if (request.include_network())
    AddNetwork(game, !request.omit_graph(), meter, response);
  const Detail detail = DetailOf(request);
  for (const int p : {PlannerOf(report), 1 - PlannerOf(report)}) {
    v1::Side& side = *response.add_sides() =
        DescribeSide(answer, p, PlayedStrategy(answer, p), detail, meter);
    for (const std::string& format : RotaFormats(game, p))
      side.add_rota_formats(format);
    if (request.include_elements())
      *side.mutable_elements() = ListElements(game, p, meter);
  }
  for (const v1::Play& play : request.plays())
    RETURN_IF_ERROR(InField("plays", DescribePlay(answer, play, detail, meter,
                                                  *response.add_plays())));
  return response;
}

}  // namespace saddle::answers
