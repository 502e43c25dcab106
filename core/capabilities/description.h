#ifndef CORE_CAPABILITIES_DESCRIPTION_H_
#define CORE_CAPABILITIES_DESCRIPTION_H_

#include <functional>
#include <vector>

#include "core/capabilities/vertex_pool.h"

namespace saddle {

class StrategySet;

// A set as the image of a small polyhedron: its points are Σ w_j·lift[j], for
// 0 <= w <= upper and one linear constraint for each entry of `bounds`. The LP
// solvers' tolerances are absolute, so w should be of about the size of 1.
struct Description {
  // An inequality over the elements.
  struct Limit {
    bool operator==(const Limit&) const = default;

    std::vector<SparseRows::Entry> row;
    double bound = 0;
  };

  Description(int num_elements, int num_constraints)
      : lift(num_elements),
        columns(num_constraints),
        bounds(num_constraints),
        is_equation(num_constraints, true) {}

  int num_variables() const { return Size(upper); }
  // Whether w meets the linear constraints, to rounding.
  bool Holds(In w) const;
  // Adds a constraint for each, scaled to a largest entry of about 1.
  void AddLimits(std::span<const Limit> limits);
  // After Add()ing its entries to `lift` and `columns`.
  void EndVariable(double upper_bound = kInfinity) {
    lift.EndRow();
    columns.EndRow();
    upper.push_back(upper_bound);
  }
  // Adds the flow on an arc, if constraint v says what vertex v sends.
  void AddFlow(int tail, int head, double upper_bound = kInfinity) {
    if (tail != head) {
      columns.Add(tail, 1);
      columns.Add(head, -1);
    }
    EndVariable(upper_bound);
  }

  SparseRows lift;
  SparseRows columns;  // Each variable's coefficients in the constraints.
  Vector upper;        // Infinite where the constraints imply it.
  Vector bounds;
  std::vector<bool> is_equation;  // Otherwise, at most the bound.

  // Whether the coefficients are the user's own. They may then differ so much
  // that Holds() does not show a point to be in the set.
  bool needs_membership_test = false;

  // Set if the constraints are only some of the set's. It gives others that a
  // point of these breaks, and none only if the point is in the set.
  std::function<std::vector<Limit>(In point)> separate;

  // For a set that needs non-negative costs, the polyhedron may be too large.
  // This then turns w into weights over the pool, of a mixture that uses no
  // element more.
  std::function<Vector(In w, VertexPool& pool)> to_mixture;
  // This makes w the variables of such a mixture, without listing it. With
  // `trim_mends`, w need only be within its bounds.
  std::function<void(Out w)> trim;
  bool trim_mends = false;
  // And this gives variables that use no element more than a point of the set.
  std::function<Vector(In point)> from_point;
};

// Writes the point that a description's variables give, and returns whether
// that is in the set.
bool ToPoint(const StrategySet& set, const Description& description,
             In variables, Vector& point);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_DESCRIPTION_H_
