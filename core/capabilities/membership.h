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

using MembershipTest = std::function<std::optional<Breach>(In point)>;

// Parts of such tests.

// An entry that is outside `amounts`, or is not a number.
std::optional<Breach> RangeBreach(In point, Interval amounts);
// A vertex whose flow out, less its flow in, is not its supply.
std::optional<Breach> BalanceBreach(const Arcs& arcs, In flow,
                                    std::span<const int> supplies);

// The first few, as in "0, 3, 4, 7, 8 and 12 more".
std::string ListOf(std::span<const int> numbers);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_MEMBERSHIP_H_
