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
  // Returns whether w meets the linear constraints, up to rounding errors.
  bool Holds(In w) const;
  // Adds a constraint for each of `limits`, scaled to a largest entry of about
  // 1.
  void AddLimits(std::span<const Limit> limits);
  // Completes a variable whose entries have been added to `lift` and `columns`
  // by Add().
  void EndVariable(double upper_bound = kInfinity) {
    lift.EndRow();
    columns.EndRow();
    upper.push_back(upper_bound);
  }
  // Completes a variable that is the flow on an arc, in a description whose
  // constraint v is the flow balance at vertex v.
  void AddFlow(int tail, int head, double upper_bound = kInfinity) {
    if (tail != head) {
      columns.Add(tail, 1);
      columns.Add(head, -1);
    }
    EndVariable(upper_bound);
  }

  // Each variable's contribution to the elements.
  SparseRows lift;
  SparseRows columns;  // Each variable's coefficients in the constraints.
  Vector upper;        // Infinite where the constraints imply it.
  Vector bounds;
  // A constraint that is not an equation says that its sum is at most its
  // bound.
  std::vector<bool> is_equation;

  // Whether the coefficients are the user's own. They may then differ so much
  // that Holds() does not show a point to be in the set.
  bool needs_membership_test = false;

  // A separation oracle, which is set if the constraints above are only some of
  // the set's. Given a point that meets them, it returns further constraints
  // that the point breaks. It returns none only if the point is in the set.
  std::function<std::vector<Limit>(In point)> separate;

  // For a set that needs non-negative costs, the polyhedron may hold points
  // that are no mixture of pure strategies, such as flows with cycles. This
  // function then returns weights over `pool` for a mixture that uses no
  // element more than w does.
  std::function<Vector(In w, VertexPool& pool)> to_mixture;
  // This function replaces w by the variables of such a mixture, without
  // listing the mixture. If `trim_mends` is true, it accepts any w within its
  // bounds, even one that breaks the linear constraints.
  std::function<void(Out w)> trim;
  bool trim_mends = false;
  // This function returns variables that use no element more than `point` does,
  // which must be in the set.
  std::function<Vector(In point)> from_point;
};

// Writes the point that a description's variables give, and returns whether
// that is in the set.
bool ToPoint(const StrategySet& set, const Description& description,
             In variables, Vector& point);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_DESCRIPTION_H_
