// A security game with one attack (Kiekintveld et al., "Computing optimal
// randomized resource allocations for massive security games"). In its strong
// Stackelberg equilibrium the guards hold the attacker's best payoff as low as
// they can, which is a zero-sum game. Of the targets that are then best for the
// attacker, the attack goes to the defender's favourite.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "common/formats/games/sets.h"
#include "common/models/closures.h"
#include "common/models/columns.h"
#include "common/models/templates.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

constexpr const char* kSecurity = "security";
constexpr const char* kSecurityMeaning =
    "The value is the attacker's expected payoff.";
// A share of a guard under this is taken for rounding in the sum of the covers.
constexpr double kCoverRounding = 1e-12;

struct Payoffs {
  double At(size_t i, double cover) const {
    return uncovered[i] + cover * (covered[i] - uncovered[i]);
  }
  // Returns the least cover of target i that holds the attacker to `level`
  // there.
  double CoverFor(size_t i, double level) const {
    return std::max(0.0, (uncovered[i] - level) / (uncovered[i] - covered[i]));
  }

  std::vector<double> covered;
  std::vector<double> uncovered;
};

absl::StatusOr<Payoffs> ReadPayoffs(const formats::Table& table,
                                    const Options& options,
                                    const std::string& player) {
  const Message needs(Flag("as"), " security needs");
  Payoffs payoffs;
  ASSIGN_OR_RETURN(payoffs.covered,
                   ColumnNumbers(table, options, needs, player + "_covered",
                                 Blanks::kRefused));
  ASSIGN_OR_RETURN(payoffs.uncovered,
                   ColumnNumbers(table, options, needs, player + "_uncovered",
                                 Blanks::kRefused));
  return payoffs;
}

// Returns the lowest payoff to which the guards can hold the attacker at every
// target. It is never under what an attack on a fully covered target earns.
double AttackerValue(const Payoffs& attacker, int guards) {
  // Whether that floor is reached is settled first, since the sums below lose
  // the last digits of the largest payoff.
  const double least = std::ranges::max(attacker.covered);
  long double needed = 0;
  for (size_t i = 0; i < attacker.covered.size(); ++i)
    needed += attacker.CoverFor(i, least);
  if (needed <= guards) return least;

  std::vector<size_t> order(attacker.covered.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(),
                    [&](size_t i) { return attacker.uncovered[i]; });
  const double top = attacker.uncovered[order[0]];
  long double rate = 0;  // The guards needed to lower the level by 1.
  // How far the level is under the top payoff.
  long double depth = 0;
  long double offset = 0;
  for (const size_t i : order) {
    const double below = top - attacker.uncovered[i];
    if (rate > 0 && depth <= below) break;
    const double drop = attacker.uncovered[i] - attacker.covered[i];
    rate += 1.0L / drop;
    offset += below / drop;
    depth = (guards + offset) / rate;
  }
  return std::max(static_cast<double>(top - depth), least);
}

// Returns the first column that holds no payoff, or else one past the last.
size_t ColumnOfNames(const formats::Table& table) {
  const auto header = table.rows[0].cells;
  return std::ranges::find_if(
             header,
             [](absl::string_view name) {
               return !formats::Simplified(name).ends_with("covered");
             }) -
         header.begin();
}

std::vector<std::string> NamesOf(const formats::Table& table) {
  const size_t column = ColumnOfNames(table);
  std::vector<std::string> names;
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1))
    names.emplace_back(row[column].text);
  formats::MakeDistinct(names);
  return names;
}

absl::StatusOr<v1::Game> PoseSecurity(Question& question) {
  ASSIGN_OR_RETURN(formats::Table table, question.ReadTable());
  RETURN_IF_ERROR(DropRows(question.options, table, 1, ColumnOfNames(table)));
  RETURN_IF_ERROR(table.CheckRows(table.rows[0].cells.size()));
  ASSIGN_OR_RETURN(const Payoffs defender,
                   ReadPayoffs(table, question.options, "defender"));
  ASSIGN_OR_RETURN(Payoffs attacker,
                   ReadPayoffs(table, question.options, "attacker"));
  std::vector<std::string> names = NamesOf(table);
  if (names.empty())
    return Invalid("there are no targets. Add a row for each.");
  for (size_t i = 0; i < names.size(); ++i) {
    if (defender.covered[i] < defender.uncovered[i] ||
        attacker.covered[i] >= attacker.uncovered[i])
      return formats::AtLine(
          table.rows[i + 1].line, "covering ", Quote(names[i]),
          " must hurt the attacker, and not hurt the defender. Check the order "
          "and the signs of its payoffs.");
  }
  question.report.set_understood(
      absl::StrCat(names.size(), " targets, each with four payoffs"));
  const int guards = question.options.Count("guards").value_or(1);
  if (guards < 0)
    return Invalid(Flag("guards"), " is ", guards, ". It must be 0 or more.");

  const double level = AttackerValue(attacker, guards);
  const double tie =
      1e-12 *
      std::max(std::abs(level), std::abs(std::ranges::max(attacker.uncovered)));
  long double needed = 0;
  v1::Report& report = question.report;
  for (size_t i = 0; i < names.size(); ++i) {
    if (attacker.uncovered[i] < level - tie) continue;
    const double cover = attacker.CoverFor(i, level);
    needed += cover;
    if (report.has_defender_value() &&
        defender.At(i, cover) <= report.defender_value())
      continue;
    report.set_defender_value(defender.At(i, cover));
    report.set_attacked_target(names[i]);
  }
  report.set_attacker_value(level);

  // Spare cover could drive the attack away from the defender's favourite. So
  // part of a guard may have to rest. A made-up target that needs just that
  // much cover makes the game's one solution the equilibrium's.
  const int on_duty =
      std::min(guards, static_cast<int>(std::ceil(needed - kCoverRounding)));
  if (const auto rest = static_cast<double>(on_duty - needed);
      rest > kCoverRounding && level == std::ranges::max(attacker.covered)) {
    const double drop = attacker.uncovered[0] - attacker.covered[0];
    names.emplace_back("(off duty)");
    attacker.uncovered.push_back(level + rest * drop);
    attacker.covered.push_back(attacker.uncovered.back() - drop);
  }
  v1::Game game;
  ASSIGN_OR_RETURN(*game.mutable_row(),
                   formats::Picks("guards", on_duty, names));
  ASSIGN_OR_RETURN(*game.mutable_column(), formats::Picks("", 1, names));
  for (size_t i = 0; i < names.size(); ++i) {
    game.mutable_loss()->mutable_diagonal()->add_values(attacker.covered[i] -
                                                        attacker.uncovered[i]);
    game.add_column_linear(attacker.uncovered[i]);
  }
  game.set_title(absl::StrCat("security, guards ", guards));
  game.mutable_defender()->mutable_covered()->Add(defender.covered.begin(),
                                                  defender.covered.end());
  game.mutable_defender()->mutable_uncovered()->Add(defender.uncovered.begin(),
                                                    defender.uncovered.end());
  question.Explain(
      "guards", "attacker", v1::PLAYER_ROW,
      absl::StrCat(kSecurityMeaning,
                   on_duty < guards
                       ? absl::StrFormat(
                             " Only %d of the guards can be of use.", on_duty)
                       : ""));
  return game;
}

// Returns the targets at which the attacker does best against the result's
// guards, given the attacker's payoff at each.
std::vector<int> BestTargets(const v1::Game& game, const v1::Result& result,
                             const std::vector<double>& payoffs) {
  const auto& changes = game.loss().diagonal().values();
  const auto largest_term = [&](int i) {
    return std::max(std::abs(game.column_linear(i)),
                    std::abs(changes[i] * result.row().marginals(i)));
  };
  const auto count = static_cast<int>(payoffs.size());
  const auto top =
      static_cast<int>(std::ranges::max_element(payoffs) - payoffs.begin());
  // Payoffs that tie in an equilibrium may differ in a result with a gap. The
  // attacker's strategy is spread over up to `count` targets, so one target's
  // payoff may be out by that many gaps, and by more if its probability is
  // small.
  const bool is_equilibrium = result.status() == v1::STATUS_CONVERGED &&
                              !result.has_unrestricted_guarantee();
  // The allowance beyond the gap itself is capped at 1e-5 of the best payoff's
  // terms.
  const double gap = result.upper_bound() - result.lower_bound();
  const double uncertainty =
      is_equilibrium
          ? std::min(100.0 * count * gap, gap + 1e-5 * largest_term(top))
          : 0;
  std::vector<int> best;
  for (int i = 0; i < count; ++i) {
    const double size = std::max(largest_term(top), largest_term(i));
    // However wide the gap, payoffs that differ in their fifth digit are no
    // tie. However narrow, those that differ by rounding are one.
    const double tie = std::clamp(uncertainty, 1e-12 * size, 1e-5 * size);
    if (payoffs[top] - payoffs[i] <= tie) best.push_back(i);
  }
  return best;
}

void ConcludeSecurity(const v1::Game& game, const v1::SolveOptions& /*options*/,
                      v1::Result& result) {
  const v1::DefenderPayoffs& defender = game.defender();
  // The made-up target, if there is one, comes after the real ones.
  const int count = defender.covered_size();
  if (count == 0 || count > result.row().marginals_size()) return;
  const auto defended = [&](int i) {
    return defender.uncovered(i) +
           result.row().marginals(i) *
               (defender.covered(i) - defender.uncovered(i));
  };
  std::vector<double> payoffs(count);
  for (int i = 0; i < count; ++i)
    payoffs[i] = game.column_linear(i) +
                 game.loss().diagonal().values(i) * result.row().marginals(i);
  const int target = std::ranges::max(BestTargets(game, result, payoffs),
                                      std::less(), defended);
  v1::Report& report = *result.mutable_report();
  report.set_attacked_target(game.column().labels(target));
  report.set_defender_value(defended(target));
  report.set_attacker_value(std::ranges::max(payoffs));
  report.set_headline(
      absl::StrCat("The attack goes to ", report.attacked_target(),
                   ", where you expect ", Figure(report.defender_value()),
                   " and the attacker ", Figure(report.attacker_value()), "."));
  // Releases before 1.3 stored a meaning that named a target before the solve.
  if (absl::StrContains(report.meaning(), "The attack goes to"))
    report.set_meaning(kSecurityMeaning);
}

}  // namespace

bool NamesAttack(const v1::Report& report) {
  return report.template_name() == kSecurity;
}

Template SecurityTemplate() {
  return {
      .name = kSecurity,
      .help = "Guards against one attack, with four payoffs for each target",
      .input = v1::INPUT_KIND_TABLE,
      .options = {{"guards", v1::OPTION_KIND_COUNT,
                   "the most targets that are guarded (default 1)"},
                  WithoutOption()},
      .pose = PoseSecurity,
      .example_options = {{"guards", "1"}},
      .example_file =
          "target,defender_covered,defender_uncovered,attacker_covered,"
          "attacker_uncovered\nnorth gate,4,-9,-3,8\nsouth gate,1,-2,-1,5\n",
      .conclude = ConcludeSecurity,
      .fits = [](const formats::Table& table) {
        return FindColumn(table, "", "attacker_covered").ok();
      }};
}

}  // namespace saddle::models
