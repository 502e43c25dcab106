#include "core/capabilities/description_repair.h"

#include <algorithm>
#include <cmath>

namespace saddle {
namespace {

// A step stops at this share of the way to the nearest bound.
constexpr double kToBoundary = 0.9;
// Centring ends with a step that moves nothing by this share of its room.
constexpr double kNearTheMiddle = 0.5;
// Keeps the system definite where constraints are redundant, as a flow's are.
// It is a share of each constraint's own diagonal.
constexpr double kRegularization = 1e-12;

}  // namespace

DescriptionRepair::DescriptionRepair(const Description& description)
    : description_(description) {
  std::vector<int> weak(description.num_variables(), 0);
  weak.resize(weak.size() + description.bounds.size(), 1);
  if (auto fronts = Quasidefinite::Analyze(description.columns, weak))
    system_.emplace(description.columns, *std::move(fronts));
}

bool DescriptionRepair::Repair(Out w, int steps, bool centring) {
  const int n = Size(w);
  const int m = Size(description_.bounds);
  Vector diagonal(n + m);
  Vector b(n + m);
  for (int step = 0; system_ && step < steps; ++step) {
    if (!centring && description_.Holds(w)) return true;
    description_.columns.WeightedSum(w, Out(b).subspan(n));
    std::fill(diagonal.begin() + n, diagonal.end(), 1e-100);
    for (int j = 0; j < n; ++j) {
      const double below = std::max(w[j], 1e-100);
      const double above = std::max(description_.upper[j] - w[j], 1e-100);
      // Centring is Newton's method on the logarithmic barrier.
      diagonal[j] = centring ? -1 / (below * below) - 1 / (above * above)
                             : -1 / below - 1 / above;
      b[j] = centring ? 1 / above - 1 / below : 0;
      for (const auto [i, value] : description_.columns[j])
        diagonal[n + i] -= kRegularization * value * value / diagonal[j];
    }
    for (int i = 0; i < m; ++i) {
      const double room = b[n + i] = description_.bounds[i] - b[n + i];
      if (description_.is_equation[i] || room <= 0) continue;
      // An inequality that holds may use up its room, as a variable may.
      diagonal[n + i] += centring ? room * room : room;
      b[n + i] = centring ? -room : 0;
    }
    system_->Factor(diagonal);
    Vector change;
    system_->Solve(b, 1, change);
    double rate = 0;  // The largest move, as a share of its room.
    for (int j = 0; j < n; ++j) {
      const double room = change[j] < 0 ? w[j] : description_.upper[j] - w[j];
      if (room > 0)
        rate = std::max(rate, std::abs(change[j]) / (kToBoundary * room));
    }
    if (!std::isfinite(AbsSum(change))) return false;
    for (int j = 0; j < n; ++j)
      w[j] = std::clamp(w[j] + change[j] / std::max(rate, 1.0), 0.0,
                        description_.upper[j]);
    if (centring && rate < kNearTheMiddle) break;
  }
  return description_.Holds(w);
}

}  // namespace saddle
