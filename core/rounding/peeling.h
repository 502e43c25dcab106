// From a point of an integer program's relaxation to whole vectors.
#ifndef CORE_ROUNDING_PEELING_H_
#define CORE_ROUNDING_PEELING_H_

#include "core/capabilities/vertex_pool.h"
#include "core/linear/whole_program.h"

namespace saddle {

// Weights over `pool` of vectors of the program. `point` must meet the rows. If
// the weights add up to 1, their mixture is the point. They add up to less if
// no way on was found, as must happen when the point is no such mixture.
Vector PeelWhole(const WholeProgram& program, In point, VertexPool& pool);

// Any vector of the program, by a local search among those of 0 and 1 and then
// by Cbc with this much effort.
Findings FindAnyWhole(const WholeProgram& program, double effort);

}  // namespace saddle

#endif  // CORE_ROUNDING_PEELING_H_
