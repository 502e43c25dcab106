#ifndef CORE_LINEAR_NEAREST_POINT_H_
#define CORE_LINEAR_NEAREST_POINT_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle {

// NearestPoint() holds three square matrices of the dimension, which is at most
// this.
inline constexpr int kMaxNearestPointSize = 5000;
double NearestPointBytes(int dimension);

// Affinely independent vertices, so at most n + 1, with positive weights.
struct Combination {
  Vector Point() const;

  std::vector<Vector> vertices;
  Vector weights;
};

// Returns the point nearest to `target` in a polytope, as a combination of
// vertices (Wolfe, "Finding the nearest point in a polytope"). The polytope is
// known only by cheapest(cost, vertex), which writes a vertex of least cost.
// That may return false, after writing its vertex, to stop the search early.
// `scale` is the size of a typical coordinate.
Combination NearestPoint(In target, double scale,
                         absl::FunctionRef<bool(In cost, Out vertex)> cheapest);

}  // namespace saddle

#endif  // CORE_LINEAR_NEAREST_POINT_H_
