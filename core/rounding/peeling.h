// Decomposes a point of an integer program's LP relaxation into integer
// solutions.
#ifndef CORE_ROUNDING_PEELING_H_
#define CORE_ROUNDING_PEELING_H_

#include "core/capabilities/vertex_pool.h"
#include "core/linear/integer_program.h"

namespace saddle {

// Returns weights over `pool` for solutions of the program. `point` must meet
// the rows. If the weights add up to 1, their mixture is the point. They add up
// to less if the search found no next solution, as must happen when the point
// is no such mixture.
Vector PeelIntegerSolutions(const IntegerProgram& program, In point,
                            VertexPool& pool);

// Looks for any solution of the program, first by a local search among the 0/1
// vectors, and then by IntegerProgram::Search() with `effort` units of work.
Findings FindIntegerSolution(const IntegerProgram& program, double effort);

}  // namespace saddle

#endif  // CORE_ROUNDING_PEELING_H_
