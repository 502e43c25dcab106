// From marginals to pure strategies, for any set whose best response takes
// costs of either sign.
#ifndef CORE_ROUNDING_MIXTURES_H_
#define CORE_ROUNDING_MIXTURES_H_

#include <vector>

#include "core/capabilities/strategy_set.h"
#include "core/capabilities/vertex_pool.h"

namespace saddle {

// Returns the elements whose amounts in `point` are strictly between 0 and 1.
// For a set whose vertices are not 0/1 vectors, it returns every element.
std::vector<int> FractionalElements(const StrategySet& set, In point);

// Returns weights over `pool` for at most n + 1 vertices. Their mixture is
// `point` if that is in the set, and otherwise a point of the set near it. It
// costs about the cube of the number of fractional elements.
Vector DecomposeInto(const StrategySet& set, In point, VertexPool& pool);

// Tests membership for a set that has no better way, by comparing `point` with
// the nearest mixture of best responses. Returns the first element in which
// they differ, or nothing.
std::optional<Breach> MixtureBreach(const StrategySet& set, In point);

}  // namespace saddle

#endif  // CORE_ROUNDING_MIXTURES_H_
