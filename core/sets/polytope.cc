// A vertex of {x >= 0 : a_ub·x <= b_ub, a_eq·x = b_eq}.
#include <qd/dd_real.h>

#include <algorithm>
#include <utility>

#include "core/base/abort.h"
#include "core/game/checks.h"
#include "core/game/matrix.h"
#include "core/lp/description.h"
#include "core/lp/linear_program.h"
#include "core/sets/registry.h"
#include "core/sets/strategy_set.h"

namespace saddle {
namespace {

using Status = LinearProgram::Status;

// Minimises over a description whose variables are its elements.
class Optimizer {
 public:
  explicit Optimizer(const Description& description)
      : columns_(description.columns) {
    // With a slack for each inequality, reduced costs are equivalent costs.
    for (int i = 0; i < Size(description.bounds); ++i) {
      program_.AddRow({description.bounds[i], description.bounds[i]});
      if (description.is_equation[i]) continue;
      columns_.Add(i, 1);
      columns_.EndRow();
    }
    for (int j = 0; j < columns_.rows(); ++j)
      program_.AddColumn(0, {0, kInfinity}, columns_[j]);
    feasibility_ = program_.Solve(LinearProgram::Method::kDual);
    start_ = program_.Basis();
  }

  Status feasibility() const { return feasibility_; }

  // The simplex method overlooks costs that are small beside the largest, so it
  // is run again on the reduced costs, magnified (Gleixner, Steffy and Wolter,
  // "Iterative refinement for linear programming").
  Status Minimize(In cost, Out vertex) {
    program_.SetBasis(start_);
    std::vector<dd_real> reduced(columns_.rows(), 0.0);
    std::copy(cost.begin(), cost.end(), reduced.begin());
    Vector magnified(reduced.size());
    double error = MaxAbs(cost) > 0 ? MaxAbs(cost) : 1;
    for (int pass = 0; pass < 4; ++pass) {
      for (int j = 0; j < Size(reduced); ++j)
        magnified[j] = std::min(to_double(reduced[j]) / error, 1e6);
      program_.SetCosts(magnified);
      const Status status = program_.Solve(LinearProgram::Method::kPrimal);
      if (status != Status::kOptimal)
        return pass == 0 ? status : Status::kOptimal;
      for (int e = 0; e < Size(vertex); ++e)
        vertex[e] =
            program_.IsBasic(e) ? std::max(program_.values()[e], 0.0) : 0;
      double noise = 0;
      double least = kInfinity;
      for (int j = 0; j < Size(reduced); ++j) {
        for (const auto [i, value] : columns_[j])
          reduced[j] -= dd_real::mul(value, error * program_.duals()[i]);
        if (program_.IsBasic(j)) {
          noise = std::max(noise, std::abs(to_double(reduced[j])));
        } else {
          least = std::min(least, to_double(reduced[j]));
        }
      }
      error = std::max(noise, -least);
      if (least >= 1e4 * noise || error <= 1e-29 * MaxAbs(cost)) break;
    }
    return Status::kOptimal;
  }

 private:
  SparseRows columns_;
  LinearProgram program_;
  Status feasibility_;
  Vector start_;
};

absl::Status TooHard() {
  return Invalid(
      "a_ub and a_eq are too ill-conditioned for the simplex method. Rescale "
      "the coordinates.");
}

class Polytope : public StrategySet {
 public:
  Polytope(Description description, double largest)
      : StrategySet(description.num_variables(),
                    {.amounts = {0, largest}, .zero_one = false}),
        description_(std::move(description)) {}

  Responder NewResponder() const override {
    return [optimizer = std::make_shared<Optimizer>(description_)](In cost,
                                                                   Out vertex) {
      if (optimizer->Minimize(cost, vertex) != Status::kOptimal)
        throw Abort{InField("polytope", TooHard())};
    };
  }
  std::unique_ptr<Description> Describe() const override {
    return std::make_unique<Description>(description_);
  }
  double EstimatedBytes() const override {
    return 600.0 * static_cast<double>(description_.columns.num_entries() +
                                       description_.bounds.size() + size());
  }

 private:
  Description description_;
};

// Appends the rows, each divided by a power of two near its largest entry.
absl::Status AddConstraints(const std::string& kind, Matrix a, const Vector& b,
                            std::optional<SparseRows>& rows, Vector& bounds) {
  if (a.form == Matrix::Form::kUnset && b.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckExplicitMatrix("a_" + kind, a));
  RETURN_IF_ERROR(
      CheckLength("b_" + kind, b.size(), a.rows, "row of a_" + kind));
  RETURN_IF_ERROR(CheckNumbers("b_" + kind, b));
  if (!rows) rows.emplace(a.cols);
  if (a.cols != rows->cols())
    return Invalid("a_eq has ", a.cols, " columns. Give it ", rows->cols(),
                   ", as a_ub has.");
  const SparseRows given = ToSparseRows(a);
  for (int i = 0; i < a.rows; ++i) {
    double largest = 0;
    for (const auto [j, value] : given[i])
      largest = std::max(largest, std::abs(value));
    if (largest == 0) largest = b[i] == 0 ? 1 : std::abs(b[i]);
    for (const auto [j, value] : given[i])
      rows->Add(j, std::ldexp(value, -std::ilogb(largest)));
    rows->EndRow();
    if (std::abs(bounds.emplace_back(std::ldexp(b[i], -std::ilogb(largest)))) >
        kMaxAmount) {
      return Invalid(
          "b_", kind, "[", i, "] is ", b[i], ", past the limit of ", kMaxAmount,
          " times its row's largest entry. Rescale the coordinates.");
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Set> Make(const SetSpec& spec) {
  std::optional<SparseRows> rows;
  Vector bounds;
  RETURN_IF_ERROR(AddConstraints("ub", spec.a_ub, spec.b_ub, rows, bounds));
  const int inequalities = Size(bounds);
  RETURN_IF_ERROR(AddConstraints("eq", spec.a_eq, spec.b_eq, rows, bounds));
  if (!rows || rows->cols() == 0 || bounds.empty())
    return Invalid(
        "a_ub and a_eq are both empty. Give constraints that bound every "
        "coordinate.");
  const int n = rows->cols();
  Description description(n, Size(bounds));
  description.columns = rows->Transposed();
  description.lift =
      ToSparseRows({.form = Matrix::Form::kIdentity, .rows = n, .cols = n});
  description.upper.assign(n, kInfinity);
  description.bounds = std::move(bounds);
  std::fill_n(description.is_equation.begin(), inequalities, false);

  Optimizer optimizer(description);
  if (optimizer.feasibility() == Status::kInfeasible) {
    return Invalid(
        "b_ub and b_eq leave no point with x >= 0, so the polytope is empty. "
        "Loosen a constraint.");
  }
  Vector farthest(n);
  const Status status = optimizer.Minimize(Vector(n, -1), farthest);
  if (status == Status::kUnbounded || Sum(farthest) > kMaxAmount) {
    return Invalid(
        "a_ub and a_eq leave the polytope unbounded, or larger than ",
        kMaxAmount, ". Add an upper bound for each coordinate.");
  }
  if (status != Status::kOptimal) return TooHard();
  return std::make_shared<Polytope>(std::move(description), Sum(farthest));
}

// Packing constraints around a known point, and an equation through it.
SetSpec Example(int size, Random& random) {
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

Family PolytopeFamily() { return {"polytope", Make, Example}; }

}  // namespace saddle
