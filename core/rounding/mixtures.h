// From marginals to pure strategies, for any set whose best response takes
// costs of either sign.
#ifndef CORE_ROUNDING_MIXTURES_H_
#define CORE_ROUNDING_MIXTURES_H_

#include <vector>

#include "core/capabilities/strategy_set.h"
#include "core/capabilities/vertex_pool.h"

namespace saddle {

// The elements at which `point` is not at a bound of the set's amounts.
std::vector<int> ElementsInDoubt(const StrategySet& set, In point);

// Weights over `pool` of at most n + 1 vertices, whose mixture is `point` if
// that is in the set, and otherwise a point of the set near it. Costs about the
// cube of the number of elements in doubt.
Vector DecomposeInto(const StrategySet& set, In point, VertexPool& pool);

// A membership test for a set that has no better one. It compares the point
// with the nearest mixture of best responses.
std::optional<Breach> MixtureBreach(const StrategySet& set, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_MIXTURES_H_
