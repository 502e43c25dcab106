// Whether a point is in a set and, if it is not, why.
#ifndef CORE_CAPABILITIES_MEMBERSHIP_H_
#define CORE_CAPABILITIES_MEMBERSHIP_H_

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "core/base/kernels.h"
#include "core/graphs/solvers.h"

namespace saddle {

// A point counts as in its set if it breaks no constraint by more than this,
// times the size of the set's amounts.
inline constexpr double kFeasibility = 1e-9;

// A constraint that a point breaks.
struct Breach {
  double amount;     // By how much.
  std::string what;  // As in "vertex 3 sends 0.5, and not 1".
};

// Returns a constraint that `point` breaks, or nothing if the point is in the
// set.
using MembershipTest = std::function<std::optional<Breach>(In point)>;

// The functions below are building blocks for such tests.

// Returns a breach for the first entry of `point` that is outside `amounts` or
// is not a number, if there is one.
std::optional<Breach> RangeBreach(In point, Interval amounts);
// Returns a breach for the first vertex whose outflow less its inflow is not
// its supply, if there is one.
std::optional<Breach> BalanceBreach(const Arcs& arcs, In flow,
                                    std::span<const int> supplies);

// Returns the first few of `numbers` as text, as in "0, 3, 4, 7, 8 and 12
// more".
std::string ListOf(std::span<const int> numbers);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_MEMBERSHIP_H_
