#include "common/models/figures.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

// Bounds that prove fewer digits than this say more as a range.
constexpr int kLeastDigits = 3;
// The rounding of doubles can reach the digits after these.
constexpr int kMostDigits = 12;
// A number that is smaller than this in magnitude is 0 to six decimals.
constexpr double kZero = 5e-7;
// Two solves of one game, each to the default gap, are closer than this share.
constexpr double kSameValue = 1e-5;

// Returns the longest rounding that all numbers from `low` to `high` share.
std::optional<std::string> ProvenDigits(double low, double high, int most) {
  // Adding 0 turns -0 into 0.
  for (int digits = most; digits >= kLeastDigits; --digits) {
    std::string text = absl::StrFormat("%.*g", digits, low + 0.0);
    if (text == absl::StrFormat("%.*g", digits, high + 0.0)) return text;
  }
  return std::nullopt;
}

// Returns how many leading digits the gap leaves settled, from 0.
int SettledDigits(double low, double high) {
  const double ratio = std::max(std::abs(low), std::abs(high)) / (high - low);
  return std::isfinite(ratio) && ratio > 0
             ? std::max(0, static_cast<int>(std::log10(ratio)))
             : kMostDigits;
}

std::string Outwards(double low, const char* joint, double high, int digits) {
  digits = std::min(digits, kMostDigits);
  return absl::StrCat(Figure(low, Rounding::kDown, digits), joint,
                      Figure(high, Rounding::kUp, digits));
}

std::string Between(double low, double high) {
  return "between " +
         Outwards(low, " and ", high, SettledDigits(low, high) + kLeastDigits);
}

// Returns the digits that hold for both values, unless the bounds show that
// the two differ, or leave room for them to differ by more than kSameValue.
std::optional<std::string> SharedValue(const v1::Figures& one,
                                       const v1::Figures& other) {
  if (one.value() == "0" && other.value() == "0") return "0";
  const double low = std::min(one.lower_bound(), other.lower_bound());
  const double high = std::max(one.upper_bound(), other.upper_bound());
  const double apart = std::max(one.lower_bound(), other.lower_bound()) -
                       std::min(one.upper_bound(), other.upper_bound());
  if (apart > std::pow(10, -kMostDigits) * std::abs(high) ||
      high - low > kSameValue * std::abs(high))
    return std::nullopt;
  return ProvenDigits(low, high, kBriefDigits);
}

std::string PlansText(const v1::Result& result, int max_plans, int plans_used) {
  if (!result.has_unrestricted_guarantee())
    return max_plans <= 0
               ? ""
               : absl::StrCat("this answer has not been cut down to ",
                              Counted(max_plans, "plan", "plans"));
  // Releases before 1.3 did not record which bound is the planner's.
  if (!result.has_planner_pays())
    return "the planner's bound is for few plans, and more may do better";
  const bool pays = result.planner_pays();
  return absl::StrCat(
      "a lottery over ", Counted(plans_used, "plan", "plans"), " guarantees ",
      GuaranteeText(pays ? result.upper_bound() : result.lower_bound(), pays),
      ", and one over any number ",
      GuaranteeText(result.unrestricted_guarantee(), pays),
      result.plan_search_cut_short()
          ? "; the time limit cut the search for plans short"
          : "");
}

}  // namespace

v1::Figures WordFigures(const v1::Result& result, int max_plans,
                        int plans_used) {
  double low = result.lower_bound();
  double high = result.upper_bound();
  if (result.has_unrestricted_guarantee() && result.has_planner_pays()) {
    if (result.planner_pays()) {
      high = std::min(high, result.unrestricted_guarantee());
    } else {
      low = std::max(low, result.unrestricted_guarantee());
    }
  }
  v1::Figures figures;
  figures.set_lower_bound(low);
  figures.set_upper_bound(high);
  // A fair game's bounds close in on 0 without ever sharing a digit.
  const bool is_fair = result.status() == v1::STATUS_CONVERGED && low <= 0 &&
                       high >= 0 && std::max(-low, high) < kZero;
  figures.set_value(
      is_fair
          ? "0"
          : ProvenDigits(low, high, kMostDigits).value_or(Between(low, high)));
  figures.set_bounds(
      Outwards(low, " to ", high, std::max(SettledDigits(low, high), 1) + 3));
  figures.set_plans(PlansText(result, max_plans, plans_used));
  if (const double chance = result.report().capture_chance(); chance > 0)
    figures.set_capture(absl::StrCat("these plans catch at least ",
                                     ChanceText(chance), " of trips"));
  return figures;
}

v1::Figures FiguresOf(const v1::Result& result) {
  return result.has_figures() ? result.figures() : WordFigures(result, 0, 0);
}

std::string BriefValue(const v1::Figures& figures) {
  return ProvenDigits(figures.lower_bound(), figures.upper_bound(),
                      kBriefDigits)
      .value_or(figures.value());
}

std::string ValueChange(const v1::Figures& before, const v1::Figures& after) {
  if (const auto shared = SharedValue(before, after))
    return "stays at " + *shared;
  const std::string was = BriefValue(before);
  const std::string is = BriefValue(after);
  if (was == is || was.starts_with("between") || is.starts_with("between"))
    return absl::StrCat("is ", is, ", where it was ", was);
  return absl::StrCat("goes from ", was, " to ", is);
}

std::string ValueGain(const v1::Figures& before, const v1::Figures& after) {
  if (SharedValue(before, after)) return "+0";
  const double low = after.lower_bound() - before.upper_bound();
  const double high = after.upper_bound() - before.lower_bound();
  const auto digits = ProvenDigits(low, high, kLeastDigits + 1);
  return digits ? (low >= 0 ? "+" : "") + *digits : Between(low, high);
}

std::string GuaranteeText(double guarantee, bool pays) {
  return Figure(guarantee, pays ? Rounding::kUp : Rounding::kDown,
                kBriefDigits);
}

std::string ChanceText(double chance) {
  return Figure(100 * chance, Rounding::kDown, kLeastDigits + 1) + "%";
}

}  // namespace saddle::models
