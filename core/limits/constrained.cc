// A set with limits on its marginals. Its best response is an LP over the set's
// description and the limits.
#include "core/limits/constrained.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/growing_description.h"
#include "core/limits/limits.h"
#include "core/linear/matrix.h"
#include "core/linear/vertex_finder.h"

namespace saddle {
namespace {

using Status = LinearProgram::Status;

// Returns the set's description, with a further constraint for each row of
// `limits`, and for each bound that is tighter than the set's own.
std::unique_ptr<Description> Limited(const StrategySet& set,
                                     const MarginalLimits& limits) {
  std::unique_ptr<Description> whole = set.Describe();

  std::vector<Description::Limit> added;
  for (int e = 0; e < set.size(); ++e) {
    if (limits.lower[e] > set.traits().amounts.low)
      added.push_back({{{e, -1}}, -limits.lower[e]});
    if (limits.upper[e] < set.traits().amounts.high)
      added.push_back({{{e, 1}}, limits.upper[e]});
  }
  for (int i = 0; i < limits.rows.rows(); ++i)
    added.push_back(
        {{limits.rows[i].begin(), limits.rows[i].end()}, limits.bounds[i]});
  whole->AddLimits(added);
  whole->trim_mends = false;
  return whole;
}

Polyhedron PolyhedronOf(const Description& description) {
  const SparseRows rows = description.columns.Transposed();
  Polyhedron polyhedron{SparseRows(description.num_variables())};
  for (int j = 0; j < description.num_variables(); ++j) {
    if (description.upper[j] == kInfinity) continue;
    polyhedron.rows.Add(j, 1);
    polyhedron.rows.EndRow();
    polyhedron.bounds.push_back(description.upper[j]);
  }
  for (const bool equations : {false, true}) {
    if (equations) polyhedron.inequalities = Size(polyhedron.bounds);
    for (int i = 0; i < rows.rows(); ++i) {
      if (description.is_equation[i] != equations) continue;
      for (const auto [j, value] : rows[i]) polyhedron.rows.Add(j, value);
      polyhedron.rows.EndRow();
      polyhedron.bounds.push_back(description.bounds[i]);
    }
  }
  return polyhedron;
}

// Minimises a linear cost over a description. If separation must add
// constraints, it starts afresh for each cost, so that equal costs give the
// same vertex.
class Minimiser {
 public:
  Minimiser(const StrategySet& set, Description description)
      : set_(set),
        description_(std::move(description)),
        polyhedron_(PolyhedronOf(description_)),
        finder_(polyhedron_) {}

  // Writes a point of least cost to `vertex`. Returns false if the set is
  // empty.
  bool Minimise(In cost, Out vertex) {
    Vector costs(description_.num_variables());
    description_.lift.RowDots(cost, costs);
    Vector variables(costs.size());
    if (!Solve(finder_, costs, variables)) return false;
    if (description_.separate) {
      GrowingDescription grown(set_, description_);
      for (Vector point; !grown.Admits(variables, point) && grown.can_grow();) {
        grown.Grow();
        const Polyhedron polyhedron = PolyhedronOf(*grown);
        VertexFinder finder(polyhedron);
        if (!Solve(finder, costs, variables)) return false;
      }
    }
    if (description_.trim) description_.trim(variables);
    description_.lift.WeightedSum(variables, vertex);
    return true;
  }

  [[noreturn]] static void GiveUp() {
    throw Abort{
        Invalid("constraints are too ill-conditioned for any answer to be "
                "trusted. Drop nearly redundant rows, and coefficients that "
                "are tiny beside the others.")};
  }

 private:
  static bool Solve(VertexFinder& finder, In costs, Out variables) {
    if (finder.empty()) return false;
    if (finder.Minimize(costs, variables) != Status::kOptimal) GiveUp();
    return true;
  }

  const StrategySet& set_;
  Description description_;
  Polyhedron polyhedron_;
  VertexFinder finder_;
};

class Constrained : public StrategySet {
 public:
  Constrained(Set whole, MarginalLimits limits)
      : StrategySet(whole->size(),
                    {.amounts = whole->traits().amounts,
                     .zero_one = false,
                     .needs_nonnegative_costs =
                         whole->traits().needs_nonnegative_costs}),
        unconstrained_(std::move(whole)),
        limits_(std::move(limits)) {}

  absl::Status CheckNotEmpty() const {
    if (const std::optional<int> k = SimplePicks())
      return CheckPicksFit(limits_, *k);
    Vector vertex(size());
    if (NewMinimiser()->Minimise(Vector(size()), vertex))
      return absl::OkStatus();
    return Invalid(
        "lower, upper and b_ub leave no mixed strategy. Loosen one.");
  }

  Responder NewResponder() const override {
    if (const std::optional<int> k = SimplePicks())
      return NewLimitedPicker(limits_, *k);
    return [minimiser = NewMinimiser()](In cost, Out vertex) {
      if (!minimiser->Minimise(cost, vertex)) Minimiser::GiveUp();
    };
  }

  std::unique_ptr<Description> Describe() const override {
    std::unique_ptr<Description> description =
        Limited(*unconstrained_, limits_);
    description->needs_membership_test = true;
    if (!description->to_mixture) return description;
    // The unconstrained set's mixture uses no element more than w does, so its
    // mean keeps to the limits.
    description->to_mixture = [whole = description->to_mixture, n = size()](
                                  In w, VertexPool& pool) {
      VertexPool strategies(n);
      Vector weights = whole(w, strategies);
      Vector single;
      if (Sum(weights) > 0) pool.AddWeight(strategies.Mean(weights), 1, single);
      return single;
    };
    return description;
  }

  Set unconstrained() const override { return unconstrained_; }
  const MarginalLimits* limits() const override { return &limits_; }
  double EstimatedBytes() const override {
    return unconstrained_->EstimatedBytes() +
           (SimplePicks() ? 100.0 : 1000.0) * size() +
           100.0 * static_cast<double>(limits_.rows.num_entries());
  }

 private:
  std::shared_ptr<Minimiser> NewMinimiser() const {
    return std::make_shared<Minimiser>(
        *this, std::move(*Limited(*unconstrained_, limits_)));
  }

  // Returns k if the set picks k elements under at most one row, which needs no
  // LP.
  std::optional<int> SimplePicks() const {
    return limits_.bounds.size() <= 1 ? unconstrained_->traits().uniform_picks
                                      : std::nullopt;
  }

  MembershipTest NewConstraintTest() const override {
    return [this, whole = unconstrained_->NewMembershipTest()](In point) {
      const std::optional<Breach> breach = limits_.BreachBy(point);
      return breach ? breach : whole(point);
    };
  }

  Set unconstrained_;
  MarginalLimits limits_;
};

// Checks and returns `given`, or returns n copies of `missing` if it is empty.
absl::StatusOr<Vector> Filled(const char* field, Vector given, int n,
                              double missing) {
  if (given.empty()) return Vector(n, missing);
  RETURN_IF_ERROR(CheckLength(field, given.size(), n, "element"));
  RETURN_IF_ERROR(CheckNumbers(field, given));
  return given;
}

absl::StatusOr<MarginalLimits> Checked(const StrategySet& set,
                                       Constraints given) {
  const auto [low, high] = set.traits().amounts;
  MarginalLimits limits{.rows = SparseRows(set.size()),
                        .bounds = std::move(given.b_ub)};
  ASSIGN_OR_RETURN(limits.lower,
                   Filled("lower", std::move(given.lower), set.size(), low));
  ASSIGN_OR_RETURN(limits.upper,
                   Filled("upper", std::move(given.upper), set.size(), high));
  if (given.a_ub.form != Matrix::Form::kUnset || !limits.bounds.empty()) {
    RETURN_IF_ERROR(CheckExplicitMatrix("a_ub", given.a_ub));
    if (given.a_ub.cols != set.size())
      return Invalid("a_ub has ", given.a_ub.cols, " columns. Give it ",
                     set.size(), ", one for each element.");
    RETURN_IF_ERROR(CheckLength("b_ub", limits.bounds.size(), given.a_ub.rows,
                                "row of a_ub"));
    RETURN_IF_ERROR(CheckNumbers("b_ub", limits.bounds, 1e30));
    RETURN_IF_ERROR(CheckNumbers("a_ub.values", given.a_ub.values, kMaxAmount));
    limits.rows = ToSparseRows(given.a_ub);
  }
  bool asks_for_use = std::ranges::any_of(
      given.a_ub.values, [](double value) { return value < 0; });
  for (int e = 0; e < set.size(); ++e) {
    limits.lower[e] = std::max(limits.lower[e], low);
    limits.upper[e] = std::min(limits.upper[e], high);
    asks_for_use = asks_for_use || limits.lower[e] > low;
    if (limits.lower[e] > limits.upper[e])
      return Invalid("lower[", e, "] is ", limits.lower[e],
                     ", but that element can have at most ", limits.upper[e],
                     ". Loosen one limit.");
  }
  if (asks_for_use && set.traits().needs_nonnegative_costs)
    return Invalid(
        "lower or a_ub asks for an element to be used, which is NP-hard for a "
        "cut, or a path in a graph with cycles. Give only upper limits, and no "
        "negative entry of a_ub.");
  return limits;
}

}  // namespace

absl::StatusOr<Set> Constrain(Set set, Constraints constraints) {
  if (!set) return Invalid("set is null. Give one from MakeSet().");
  absl::StatusOr<Set> made = Guarded([&]() -> absl::StatusOr<Set> {
    if (dynamic_cast<const Constrained*>(set.get()) != nullptr)
      return Invalid(
          "lower, upper and a_ub have been given for this set already. Give "
          "them all at once.");
    if (!set->Describe())
      return Invalid(
          "lower, upper and a_ub need a set with a compact description, which "
          "this one lacks. Leave them out.");
    ASSIGN_OR_RETURN(MarginalLimits limits,
                     Checked(*set, std::move(constraints)));
    auto constrained =
        std::make_shared<Constrained>(std::move(set), std::move(limits));
    RETURN_IF_ERROR(constrained->CheckNotEmpty());
    return constrained;
  });
  RETURN_IF_ERROR(InField("constraints", made.status()));
  return made;
}

Mixture PureMixtureWithin(const StrategySet& constrained, In point) {
  if (!constrained.traits().needs_nonnegative_costs) return {};
  VertexPool pool(constrained.size());
  const Vector weights =
      constrained.unconstrained()->MixtureWithin(point, pool);
  return pool.ToMixture(weights, true);
}

}  // namespace saddle
