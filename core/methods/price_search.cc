#include "core/methods/price_search.h"

#include <algorithm>
#include <cmath>

namespace saddle {
namespace {

// The search tries two prices at once, and usually takes 4 to 10 such pairs.
constexpr int kMostPairs = 40;
// The two prices stand on either side of the guess, by this share of the
// bracket.
constexpr double kPairSpread = 0.06;
// If a trial keeps this share of the slope before it, the value is taken to be
// straight up to a corner.
constexpr double kStraight = 0.9;

}  // namespace

void PriceTrial::Transfer(const std::string& name, Archive& archive) {
  archive.List(name + ".y", staffing);
  archive.Value(name + ".extra", overspend);
  archive.Value(name + ".price", price);
  archive.Value(name + ".value", value);
  archive.Value(name + ".slope", slope);
}

void PriceSearch::Add(std::span<const PriceTrial> trials) {
  curved_ = false;
  for (const PriceTrial& trial : trials) {
    PriceTrial& replaced = trial.overspend > 0 ? over_ : under_;
    curved_ = curved_ || !replaced.exists() ||
              trial.slope / replaced.slope < kStraight;
    replaced = trial;
    // A higher price that also keeps to the budget would widen the bracket.
    if (&replaced == &under_) return;
  }
}

std::optional<Interval> PriceSearch::NextPrices(double freeing_price) {
  if (!over_.exists() || ++pairs_ >= kMostPairs) return std::nullopt;
  Interval prices;
  if (under_.exists()) {
    prices = PricesInBracket();
  } else if (over_.price < freeing_price) {
    prices = {(over_.price + freeing_price) / 2, freeing_price};
  } else {
    // Many places become free soon after the first, so the steps start small.
    const double beyond = over_.price - freeing_price + 1e-5 * freeing_price;
    prices = {freeing_price + 8 * beyond, freeing_price + 64 * beyond};
  }
  return prices.low < prices.high ? std::optional(prices) : std::nullopt;
}

// The guess is the lowest point of the cubic through the two trials or, if the
// value is straight, the point where their tangents meet.
Interval PriceSearch::PricesInBracket() const {
  const double width = under_.price - over_.price;
  const double chord = (under_.value - over_.value) / width;
  const double bend = over_.slope + under_.slope - 3 * chord;
  const double root = std::sqrt(bend * bend - over_.slope * under_.slope);
  const double turn = under_.slope - over_.slope;
  const double share = curved_ ? (root + bend - over_.slope) / (turn + 2 * root)
                               : (under_.slope - chord) / turn;
  const double guess =
      std::isfinite(share)
          ? std::clamp(share, 1.5 * kPairSpread, 1 - 1.5 * kPairSpread)
          : 0.5;
  return {over_.price + width * (guess - kPairSpread),
          over_.price + width * (guess + kPairSpread)};
}

Vector PriceSearch::Staffing() const {
  Vector staffing = under_.exists() ? under_.staffing : over_.staffing;
  if (over_.exists() && under_.exists()) {
    const double share = over_.overspend / (over_.overspend - under_.overspend);
    Combine(1 - share, over_.staffing, share, under_.staffing, staffing);
  }
  return staffing;
}

void PriceSearch::Transfer(bool has_budget, Archive& archive) {
  archive.OptionalValue("flow.pairs", pairs_);
  if (!has_budget) return;
  over_.Transfer("flow.over", archive);
  under_.Transfer("flow.under", archive);
}

}  // namespace saddle
