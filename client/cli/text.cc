#include "client/cli/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/models/figures.h"
#include "common/models/wording.h"
#include "common/views/labels.h"
#include "common/views/walk_view.h"

namespace saddle::cli {
namespace {

// Amounts are printed with four decimals.
constexpr double kLeastShown = 5e-5;

std::string Words(const std::string& enum_name) {
  return absl::StrReplaceAll(
      absl::AsciiStrToLower(enum_name.substr(enum_name.find('_') + 1)),
      {{"_", " "}});
}

size_t Width(const std::string& text) {
  return std::count_if(text.begin(), text.end(),
                       [](char c) { return (c & 0xc0) != 0x80; });
}

// As in "check 0.6667, bet 0.3333", without the actions that round to 0.
std::string ChancesText(const v1::Choice& choice) {
  std::vector<std::string> parts;
  for (int a = 0; a < choice.chances_size(); ++a) {
    if (choice.chances(a) >= kLeastShown)
      parts.push_back(
          absl::StrFormat("%s %.4f", choice.actions(a), choice.chances(a)));
  }
  return absl::StrJoin(parts, ", ");
}

void PrintBehaviour(std::ostream& out, const std::string& heading,
                    const v1::SequenceForm& form, const v1::Strategy& strategy,
                    int top) {
  const TreeView tree(form);
  const TreeView::Plan& plan = strategy.marginals();
  if (!tree.Fits(plan)) return;
  int reached = 0;
  for (int set = 0; set < tree.num_sets(); ++set)
    reached += plan[tree.parent(set)] > 0 ? 1 : 0;
  std::vector<std::vector<std::string>> rows;
  for (const int set : tree.MostReached(plan, top)) {
    const v1::Choice choice = tree.ChoiceAt(set, strategy);
    std::string play = choice.unreached() ? "" : ChancesText(choice) + " ";
    if (*Remark(choice) != '\0')
      absl::StrAppend(&play, "(", Remark(choice), ")");
    rows.push_back({"", choice.name(), play});
  }
  out << "\n"
      << heading << " " << reached << " of " << tree.num_sets()
      << " information sets" << (heading.ends_with(':') ? " reached" : "")
      << (rows.empty()            ? ""
          : top < tree.num_sets() ? ", most often:"
                                  : ":")
      << "\n";
  PrintTable(out, rows);
}

// The best rated first, for a player who `gains` the game's number or pays it.
void PrintRatings(std::ostream& out, const std::string& heading,
                  const v1::StrategySet& set, const v1::Strategy& strategy,
                  bool gains, int top) {
  const ElementLabels labels(set);
  const auto rating = [&](int e) {
    return std::round(1e6 * strategy.ratings(e)) / 1e6 + 0.0;
  };
  std::vector<int> order(strategy.ratings_size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int e) {
    return std::pair(gains ? rating(e) : -rating(e),
                     std::round(1e4 * strategy.marginals(e)));
  });
  out << "\n" << heading << ", by payoff against the equilibrium:\n";
  std::vector<std::vector<std::string>> rows{{"", "SHARE", "RATING", ""}};
  for (const int e :
       std::span(order).first(std::clamp<size_t>(top, 0, order.size())))
    rows.push_back({"", absl::StrFormat("%.4f", strategy.marginals(e)),
                    absl::StrFormat("%g", rating(e)), labels[e]});
  PrintTable(out, rows);
}

void PrintSide(std::ostream& out, const std::string& heading,
               const v1::Game& game, const v1::Result& result, int p, int top) {
  const v1::StrategySet& set = p == 0 ? game.row() : game.column();
  if (set.has_sequence_form())
    return PrintBehaviour(out, heading, set.sequence_form(),
                          p == 0 ? result.row() : result.column(), top);
  int all = 0;
  auto used = ShownAmounts(game, result, p, &all);
  // By the amount as printed, so that ties keep the user's order.
  std::ranges::stable_sort(used, std::greater(), [](const auto& item) {
    return std::round(1e4 * item.second);
  });
  const int count = static_cast<int>(used.size());
  out << "\n"
      << heading << " " << count << " of " << all
      << (heading.ends_with(':')         ? " in use"
          : GraphOfEdges(set) != nullptr ? " edges"
                                         : " elements")
      << (count > top && top > 0 ? ", most often" : "")
      << (count > 0 && top > 0 ? ":" : "") << "\n";
  for (int i = 0; i < std::min(count, top); ++i)
    out << absl::StrFormat("  %8.4f  %s\n", used[i].second,
                           Printable(used[i].first));
}

// As in "Camp at 0 > Ford at 1-2 > Camp at 3".
std::string WalkText(const v1::Walk& walk) {
  return absl::StrJoin(
      walk.stops(), " > ", [&](std::string* text, const v1::Stop& stop) {
        absl::StrAppend(text, Printable(walk.vertices(stop.first_step())),
                        " at ", stop.arrive(),
                        stop.leave() > stop.arrive()
                            ? absl::StrCat("-", stop.leave())
                            : "");
      });
}

}  // namespace

std::vector<std::pair<std::string, double>> ShownAmounts(
    const v1::Game& game, const v1::Result& result, int p, int* all) {
  const v1::StrategySet& set = p == 0 ? game.row() : game.column();
  const auto& marginals = (p == 0 ? result.row() : result.column()).marginals();
  const ElementLabels labels(set);
  std::vector<double> amounts(marginals.begin(), marginals.end());
  if (set.has_walks()) {
    amounts = WalkView(game, p).Cover(amounts);
  } else {
    amounts.resize(std::min(marginals.size(), labels.first_implied()));
  }
  // Edges that the game gives one name, as Blotto does, are shown as one.
  if (const v1::Graph* graph = GraphOfEdges(set);
      set.has_path() && graph->directed() && set.labels().empty() &&
      graph->edge_labels_size() == marginals.size()) {
    std::map<std::string, int> first;
    for (int e = 0; e < marginals.size(); ++e) {
      const int kept = first.emplace(labels[e], e).first->second;
      if (kept != e) amounts[kept] += std::exchange(amounts[e], 0);
    }
  }
  if (all != nullptr) *all = static_cast<int>(amounts.size());
  std::vector<std::pair<std::string, double>> shown;
  for (int e = 0; e < std::ssize(amounts); ++e) {
    if (std::abs(amounts[e]) >= kLeastShown)
      shown.emplace_back(
          set.has_walks() ? VertexLabel(set.walks().graph(), e) : labels[e],
          amounts[e]);
  }
  return shown;
}

std::string Printable(std::string text) {
  for (size_t i = 0; i < text.size(); ++i) {
    if (absl::ascii_iscntrl(text[i])) text[i] = ' ';
    // The C1 controls, in UTF-8.
    if (text[i] == '\xc2' && (text[i + 1] & 0xe0) == 0x80)
      text.replace(i, 2, " ");
  }
  return text;
}

void PrintTable(std::ostream& out,
                const std::vector<std::vector<std::string>>& rows) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], Width(row[i]));
  }
  for (const auto& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i)
      line +=
          Printable(row[i]) + std::string(widths[i] - Width(row[i]) + 2, ' ');
    out << absl::StripTrailingAsciiWhitespace(line) << "\n";
  }
}

std::string StatusText(v1::Status status) {
  return status == v1::STATUS_UNSPECIFIED ? "still running"
                                          : Words(v1::Status_Name(status));
}

std::string StatusText(const v1::Session& session) {
  if (session.state() == v1::STATE_UNSPECIFIED) return "damaged";
  return session.state() == v1::STATE_FINISHED
             ? StatusText(session.result().status())
             : Words(v1::State_Name(session.state()));
}

std::string GapText(const v1::Figures& figures) {
  return absl::StrFormat("%.2g", figures.upper_bound() - figures.lower_bound());
}

std::string RoundText(const v1::Round& round) {
  constexpr int kDigits = 8;
  return absl::StrFormat("round %d  [%s, %s]  gap %.2e  %.1f s  %s",
                         round.round(),
                         models::Figure(round.lower_bound(),
                                        models::Rounding::kDown, kDigits),
                         models::Figure(round.upper_bound(),
                                        models::Rounding::kUp, kDigits),
                         round.upper_bound() - round.lower_bound(),
                         round.elapsed_seconds(), Printable(round.method())) +
         (round.has_iterate_gap()
              ? absl::StrFormat("  iterate gap %.2e", round.iterate_gap())
              : "") +
         (round.has_average_gap()
              ? absl::StrFormat("  average gap %.2e", round.average_gap())
              : "");
}

namespace {

void PrintFacts(std::ostream& out, const v1::Result& result) {
  const v1::Figures figures = models::FiguresOf(result);
  std::vector<std::vector<std::string>> rows = {
      {"Value", figures.value()},
      {"Bounds",
       absl::StrCat(figures.bounds(), " (gap ", GapText(figures), ")")},
      {"Status", absl::StrFormat("%s after %d round%s and %.3g s",
                                 StatusText(result.status()), result.rounds(),
                                 result.rounds() == 1 ? "" : "s",
                                 result.elapsed_seconds())},
      {"Engine", result.engine() + (result.method() == result.engine()
                                        ? ""
                                        : " (" + result.method() + ")")}};
  if (!result.report().understood().empty())
    rows.insert(rows.begin(), {"Read", result.report().understood()});
  if (!figures.capture().empty())
    rows.insert(rows.end() - 2, {"Capture", figures.capture()});
  if (!figures.plans().empty())
    rows.insert(rows.end() - 2, {"Plans", figures.plans()});
  if (!result.error().empty()) rows.push_back({"Error", result.error()});
  if (!result.session_id().empty())
    rows.push_back({"Session", result.session_id()});
  PrintTable(out, rows);
}

}  // namespace

void PrintSummary(std::ostream& out, const v1::Game& game,
                  const v1::Result& result, int top) {
  const v1::Report& report = result.report();
  if (!game.title().empty()) out << Printable(game.title()) << "\n\n";
  if (!report.headline().empty())
    out << Wrapped(Printable(absl::StrCat(
               report.headline(), " ", absl::StrJoin(report.findings(), " "))))
        << "\n";
  PrintFacts(out, result);
  if (!result.explanation().empty()) out << "\n";
  for (const std::string& line : result.explanation())
    out << Wrapped(Printable(line));
  if (!report.meaning().empty())
    out << "\n" << Wrapped(Printable(report.meaning()));
  // The planner's side comes first.
  const int first = report.planner() == v1::PLAYER_COLUMN ? 1 : 0;
  const std::vector<int> shown =
      report.one_sided() ? std::vector{first} : std::vector{first, 1 - first};
  const auto side = [&](int p) -> const v1::Strategy& {
    return p == 0 ? result.row() : result.column();
  };
  for (const int p : shown) {
    // Once the attack is known, that side's marginals are only the proof.
    if (p == 1 && report.has_attacked_target()) continue;
    const char* role = p == 1                 ? " uses"
                       : game.row_maximizes() ? " (who gains) uses"
                                              : " (who pays) uses";
    std::string player = PlayerText(report, p);
    player[0] = absl::ascii_toupper(player[0]);
    if (!result.row().ratings().empty() && !side(p).ratings().empty()) {
      PrintRatings(out, player, p == 0 ? game.row() : game.column(), side(p),
                   (p == 0) == game.row_maximizes(), top);
      continue;
    }
    PrintSide(out, player + (!report.meaning().empty() ? ":" : role), game,
              result, p, top);
  }
  for (const int p : shown) {
    if (!side(p).mixture().empty())
      out << "\nThe mixture of " << PlayerText(report, p) << ":\n";
    for (const v1::PureStrategy& plan : side(p).mixture())
      out << absl::StrFormat("  %8.4f  %s\n", plan.probability(),
                             PlanText(plan));
  }
  for (const int p : shown)
    PrintPlans(out,
               report.plan_word().empty()
                   ? "\nPlans for " + PlayerText(report, p)
                   : "\nThe " + Printable(report.plan_word()) + "s drawn",
               side(p).samples());
}

std::string PlayerText(const v1::Report& report, int p) {
  const std::string& name =
      p == 0 ? report.row_player() : report.column_player();
  if (name.empty()) return p == 0 ? "the row player" : "the column player";
  return (report.players_are_named() ? "" : "the ") + Printable(name);
}

std::string Wrapped(const std::string& text) {
  constexpr size_t kColumns = 78;
  std::string lines;
  std::string line;
  for (const absl::string_view word : absl::StrSplit(text, ' ')) {
    if (!line.empty() && line.size() + word.size() >= kColumns)
      lines += std::exchange(line, "") + "\n";
    absl::StrAppend(&line, line.empty() ? "" : " ", word);
  }
  return absl::StrCat(lines, absl::StripTrailingAsciiWhitespace(line), "\n");
}

void PrintPoint(std::ostream& out, const v1::StrategySet& set,
                const google::protobuf::RepeatedField<double>& point) {
  const ElementLabels labels(set);
  for (int e = 0; e < point.size(); ++e)
    out << absl::StrFormat("%16.10g  %s\n", point[e], Printable(labels[e]));
}

std::string PlanText(const v1::PureStrategy& plan) {
  if (plan.has_route()) return Printable(plan.route());
  if (!plan.walks().empty())
    return absl::StrJoin(plan.walks(), "\n      and ",
                         [](std::string* text, const v1::Walk& walk) {
                           *text += WalkText(walk);
                         });
  std::string text;
  for (int i = 0; i < plan.labels_size(); ++i) {
    if (i == 0 && plan.labels(i) == TreeView::kStartName) continue;
    text += (text.empty() ? "" : "; ") + Printable(plan.labels(i));
    if (i < plan.amounts_size())
      text += absl::StrFormat(" = %g", plan.amounts(i));
  }
  return text.empty() ? "(nothing)" : text;
}

void PrintPlans(
    std::ostream& out, const std::string& heading,
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans) {
  if (!plans.empty()) out << heading << ":\n";
  for (int i = 0; i < plans.size(); ++i)
    out << absl::StrFormat("%4d. %s\n", i + 1, PlanText(plans[i]));
}

}  // namespace saddle::cli
