#include "core/submodular/bent_costs.h"

#include <algorithm>
#include <cmath>

namespace saddle {

double BentCosts::LengthBefore(int e) const {
  return std::clamp(bends_[e].at, box_.low, box_.high) - box_.low;
}

void BentCosts::Spread(std::span<const int> elements, double total, Out x) {
  const double width = box_.high - box_.low;
  const long double wanted =
      total - static_cast<long double>(box_.low) * Size(elements);
  const double tolerance = 1e-13 * width;
  // The total length of the segments whose slope is under the price.
  long double cheaper = 0;
  long double tied = 0;  // The total length of those whose slope equals it.
  const auto measure = [&](double price) {
    cheaper = tied = 0;
    for (const int e : elements) {
      const double before = LengthBefore(e);
      for (const auto [slope, length] :
           {Segment{bends_[e].slope_before, before},
            Segment{bends_[e].slope_after, width - before}}) {
        if (slope < price) cheaper += length;
        if (slope == price) tied += length;
      }
    }
  };

  // Where several prices would do, take the nearest to that of the piece that
  // this one came from. Prices then rise along the chain of tight sets.
  double price = prices_[elements[0]];
  measure(price);
  const bool too_low = cheaper + tied < wanted - tolerance;
  if (too_low || cheaper > wanted + tolerance) {
    segments_.clear();
    for (const int e : elements) {
      const double before = LengthBefore(e);
      if (before > 0) segments_.push_back({bends_[e].slope_before, before});
      if (before < width)
        segments_.push_back({bends_[e].slope_after, width - before});
    }
    if (!segments_.empty())
      price = SlopeReaching(too_low ? wanted - tolerance : wanted + tolerance);
    measure(price);
  }

  const double share =
      tied > 0
          ? std::clamp(static_cast<double>((wanted - cheaper) / tied), 0.0, 1.0)
          : 0;
  const auto filled = [&](double slope) {
    return slope < price ? 1 : slope == price ? share : 0;
  };
  for (const int e : elements) {
    const double before = LengthBefore(e);
    const double after = filled(bends_[e].slope_after);
    x[e] = after == 1 ? box_.high
                      : box_.low + filled(bends_[e].slope_before) * before +
                            after * (width - before);
    prices_[e] = price;
  }
}

// This finds a weighted median, by repeated selection.
double BentCosts::SlopeReaching(long double length) {
  std::span<Segment> rest = segments_;
  while (rest.size() > 1) {
    const size_t half = rest.size() / 2;
    std::ranges::nth_element(rest, rest.begin() + static_cast<ptrdiff_t>(half),
                             {}, &Segment::slope);
    long double first_half = 0;
    for (const Segment& segment : rest.first(half))
      first_half += segment.length;
    if (first_half >= length) {
      rest = rest.first(half);
    } else {
      length -= first_half;
      rest = rest.subspan(half);
    }
  }
  return rest[0].slope;
}

double BentCosts::SlopeOf(int e) const {
  const Bend& bend = bends_[e];
  if (bend.at < box_.low) return bend.slope_after;
  if (bend.at > box_.high) return bend.slope_before;
  return std::clamp(prices_[e], bend.slope_before, bend.slope_after);
}

}  // namespace saddle
