// A vertex of {x >= 0 : a_ub·x <= b_ub, a_eq·x = b_eq}.
//
// The LP solver works in units in which each coordinate and each row is of
// about the size of 1. Several choices of units are tried, and the first is
// kept in which some trial vertices meet every row to that row's own precision.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/description.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/linear_rows.h"
#include "core/families/registry.h"
#include "core/linear/matrix.h"
#include "core/linear/vertex_finder.h"

namespace saddle {
namespace {

using Status = LinearProgram::Status;

absl::Status Untrusted() {
  return Invalid(
      "a_ub and a_eq are too ill-conditioned: the simplex method finds "
      "vertices that break them, so no answer could be trusted. Drop nearly "
      "redundant rows, and coefficients that are tiny beside the others.");
}

// The polytope in the variables x/units.
struct Scaled {
  Scaled(const Polyhedron& given, Vector chosen)
      : units(std::move(chosen)), polyhedron(given.InUnits(units)) {}

  Status Minimize(VertexFinder& finder, In cost, Out vertex) const {
    Vector scaled_cost(units.size());
    for (int e = 0; e < Size(units); ++e) scaled_cost[e] = cost[e] * units[e];
    const Status status = finder.Minimize(scaled_cost, vertex);
    for (int e = 0; e < Size(units); ++e) vertex[e] *= units[e];
    return status;
  }

  Vector units;
  Polyhedron polyhedron;
};

class Polytope : public StrategySet {
 public:
  Polytope(Polyhedron given, Scaled scaled, double largest)
      : StrategySet(given.rows.cols(),
                    {.amounts = {0, largest}, .zero_one = false}),
        given_(std::move(given)),
        scaled_(std::move(scaled)) {}

  Responder NewResponder() const override {
    return [this, finder = std::make_shared<VertexFinder>(scaled_.polyhedron)](
               In cost, Out vertex) {
      if (scaled_.Minimize(*finder, cost, vertex) != Status::kOptimal)
        throw Abort{InField("polytope", Untrusted())};
    };
  }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      for (int e = 0; e < size(); ++e) {
        if (point[e] >= -kNegligible * scaled_.units[e]) continue;
        return Breach{-point[e], absl::StrCat("element ", e, " has ", point[e],
                                              ", which is negative")};
      }
      for (int i = 0; i < Size(given_.bounds); ++i) {
        const auto [excess, terms] = given_.ResidualOf(i, point);
        if (excess <= kFeasibility * terms + kNegligible * LargestTerm(i))
          continue;
        return RowBreach(i, given_.inequalities, given_.rows.RowDot(i, point),
                         given_.bounds[i]);
      }
      return std::nullopt;
    };
  }

  std::unique_ptr<Description> Describe() const override {
    const Polyhedron& polyhedron = scaled_.polyhedron;
    auto description =
        std::make_unique<Description>(size(), Size(polyhedron.bounds));
    description->columns = polyhedron.rows.Transposed();
    description->lift = ToSparseRows({.form = Matrix::Form::kDiagonal,
                                      .rows = size(),
                                      .cols = size(),
                                      .values = scaled_.units});
    description->upper.assign(size(), kInfinity);
    description->bounds = polyhedron.bounds;
    std::fill_n(description->is_equation.begin(), polyhedron.inequalities,
                false);
    description->needs_membership_test = true;
    return description;
  }

  double EstimatedBytes() const override {
    return 600.0 * static_cast<double>(given_.rows.num_entries() +
                                       given_.bounds.size() + size());
  }

 private:
  // A coordinate that should be 0 may be left with this share of its unit by
  // rounding. The membership test allows for that, since a row whose terms are
  // all such traces cannot be judged relative to them.
  static constexpr double kNegligible = 1e-13;

  double LargestTerm(int i) const {
    double largest = 0;
    for (const auto [j, value] : given_.rows[i])
      largest = std::max(largest, std::abs(value) * scaled_.units[j]);
    return largest;
  }

  Polyhedron given_;
  Scaled scaled_;
};

// Tries out the units of `scaled` by finding three vertices: that with the
// least sum of coordinates, one in a random direction, and that with the
// greatest sum, which it writes to `largest`. Returns kOptimal if all are
// found.
Status TryVertices(const Scaled& scaled, double& largest) {
  if (!(MaxAbs(scaled.polyhedron.bounds) <= Polyhedron::kLargestBound))
    return Status::kFailed;
  VertexFinder finder(scaled.polyhedron);
  if (finder.empty()) return Status::kInfeasible;
  const int n = Size(scaled.units);
  Vector anywhere(n);
  Random random(1);
  for (int e = 0; e < n; ++e)
    anywhere[e] = (random.Uniform() - 0.5) / scaled.units[e];
  Vector vertex(n);
  for (const Vector& cost : {Vector(n, 1), anywhere, Vector(n, -1)}) {
    const Status status = scaled.Minimize(finder, cost, vertex);
    if (status != Status::kOptimal) return status;
  }
  largest = Sum(vertex);
  // If scaling capped a bound at kLargestBound, no vertex may come near that
  // cap.
  if (MaxAbs(scaled.polyhedron.bounds) == Polyhedron::kLargestBound &&
      (finder.Minimize(Vector(n, -1), vertex) != Status::kOptimal ||
       Sum(vertex) > Polyhedron::kLargestBound / 100))
    return Status::kFailed;
  return largest > kMaxAmount ? Status::kUnbounded : Status::kOptimal;
}

absl::StatusOr<Set> MakePolytope(const SetSpec& spec) {
  ASSIGN_OR_RETURN(Polyhedron given, ReadLinearRows(spec));
  if (given.rows.cols() == 0 || given.bounds.empty())
    return Invalid(
        "a_ub and a_eq are both empty. Give constraints that bound every "
        "coordinate.");
  Status verdict = Status::kFailed;
  for (Vector& units : given.CandidateUnits()) {
    Scaled scaled(given, std::move(units));
    double largest = 0;
    const Status status = TryVertices(scaled, largest);
    if (status == Status::kOptimal) {
      return std::make_shared<Polytope>(std::move(given), std::move(scaled),
                                        largest);
    }
    if (verdict == Status::kFailed || status == Status::kUnbounded)
      verdict = status;
    // The remaining units are not tried, since in them an unbounded direction
    // could look too small to matter.
    if (status == Status::kUnbounded) break;
  }
  if (verdict == Status::kInfeasible) {
    return Invalid(
        "b_ub and b_eq leave no point with x >= 0, so the polytope is empty. "
        "Loosen a constraint.");
  }
  if (verdict == Status::kUnbounded) {
    return Invalid(
        "a_ub and a_eq leave the polytope unbounded, or larger than ",
        kMaxAmount, ". Add an upper bound for each coordinate.");
  }
  return Untrusted();
}

// Returns packing constraints that a known point meets, and sometimes an
// equation that it meets too.
SetSpec PolytopeExample(int size, Random& random) {
  const int n = size <= 8 ? std::min(size, 4) : size;
  const int rows = std::min(2 + n / 2, 30);
  Vector a(size_t{1} * rows * n);
  for (double& entry : a) entry = 1 + random.Below(8);
  SetSpec spec{.a_ub = Matrix::Dense(rows, n, std::move(a)),
               .b_ub = Vector(rows, 8)};
  if (random.Below(2) == 0) {
    spec.a_eq = Matrix::Dense(1, n, Vector(n, 1));
    spec.b_eq = {1};
  }
  return spec;
}

}  // namespace

Family PolytopeFamily() { return {"polytope", MakePolytope, PolytopeExample}; }

}  // namespace saddle
