#include "core/linear/vertex_finder.h"

#include <qd/dd_real.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/dense_simplex.h"

namespace saddle {
namespace {

using Status = LinearProgram::Status;

// Each pass carries a unit one row further. Longer chains are rare, and the
// check of each vertex catches them.
constexpr int kScalingPasses = 20;
// With this many rows times variables, a vertex to 62 digits takes some 50 ms.
constexpr double kMostPreciseVertexCells = 2500;
// With this many rows times variables, it takes about a millisecond.
constexpr double kMostQuickVertexCells = 300;
// If a row's entries span more than this, the rounding of its largest term can
// move a vertex by over 1e-10, though the row seems to hold.
constexpr double kWidestRowInDoubles = 1e6;
// In MinimizePrecisely(), breaking the rows by 1 costs this many times the
// largest cost.
constexpr double kBreachPenalty = 1e18;

double PowerOfTwoNear(double value) {
  return std::ldexp(1, std::clamp(std::ilogb(value), -900, 900));
}

// Returns a unit for each variable by Curtis and Reid's scaling ("On the
// automatic scaling of matrices for Gaussian elimination"), which takes
// alternating means of logarithms. It treats the bounds as a column whose unit
// is 1, so the variables come out near 1 too.
Vector BalancedUnits(const Polyhedron& polyhedron) {
  const SparseRows& rows = polyhedron.rows;
  const int n = rows.cols();
  Vector logs(n + 1);
  WorkMeter meter;
  for (int pass = 0; pass < kScalingPasses; ++pass) {
    Vector sums(n + 1);
    Vector counts(n + 1);
    std::vector<SparseRows::Entry> sizes;
    for (int i = 0; i < rows.rows(); ++i) {
      sizes.assign(rows[i].begin(), rows[i].end());
      if (polyhedron.bounds[i] != 0) sizes.push_back({n, polyhedron.bounds[i]});
      meter.Add(20 * sizes.size());
      double mean = 0;
      for (auto& [j, value] : sizes) {
        value = std::log2(std::abs(value));
        mean += (value + logs[j]) / Size(sizes);
      }
      for (const auto [j, value] : sizes) {
        sums[j] += mean - value;
        ++counts[j];
      }
    }
    for (int j = 0; j <= n; ++j) logs[j] = sums[j] / std::max(counts[j], 1.0);
  }
  Vector units(n);
  for (int j = 0; j < n; ++j)
    units[j] = PowerOfTwoNear(std::exp2(logs[j] - logs[n]));
  return units;
}

// Returns an upper bound on each variable, found by looking at one row at a
// time. It is infinite where none is found.
Vector ImpliedLimits(const Polyhedron& polyhedron) {
  const SparseRows& rows = polyhedron.rows;
  Vector limits(rows.cols(), kInfinity);
  const auto tighten = [&](int i, double sign) {
    double room = sign * polyhedron.bounds[i];
    for (const auto [j, value] : rows[i]) {
      if (sign * value < 0) room -= sign * value * limits[j];
    }
    for (const auto [j, value] : rows[i]) {
      if (sign * value > 0)
        limits[j] = std::min(limits[j], std::max(room, 0.0) / (sign * value));
    }
  };
  for (int pass = 0; pass < kScalingPasses; ++pass) {
    CheckInterrupt();
    for (int i = 0; i < rows.rows(); ++i) {
      tighten(i, 1);
      if (i >= polyhedron.inequalities) tighten(i, -1);
    }
  }
  return limits;
}

// Returns whether the polyhedron is small enough to solve quickly with 62
// digits, and has a row that needs them.
bool IsTinyAndWide(const Polyhedron& polyhedron) {
  const SparseRows& rows = polyhedron.rows;
  if (1.0 * rows.rows() * rows.cols() > kMostQuickVertexCells) return false;
  for (int i = 0; i < rows.rows(); ++i) {
    Interval sizes{kInfinity, 0};
    for (const auto [j, value] : rows[i])
      sizes = {std::min(sizes.low, std::abs(value)),
               std::max(sizes.high, std::abs(value))};
    if (sizes.high > kWidestRowInDoubles * sizes.low) return true;
  }
  return false;
}

// Returns whether some nonbasic variable is not 0, so that the solution is not
// quite a vertex.
bool StraysFromVertex(const LinearProgram& program) {
  const In values = program.values();
  for (int j = 0; j < Size(values); ++j) {
    if (values[j] != 0 && !program.IsBasic(j)) return true;
  }
  return false;
}

// Returns the most by which x breaks a row, as a share of that row's terms.
double WorstBreach(const Polyhedron& polyhedron, In x) {
  double worst = 0;
  for (int i = 0; i < Size(polyhedron.bounds); ++i) {
    const auto [excess, terms] = polyhedron.ResidualOf(i, x);
    if (!std::isfinite(excess)) return kInfinity;
    if (excess > 0) worst = std::max(worst, excess / terms);
  }
  return worst;
}

// Sets the tiny entries of `vertex` to 0 if the rows hold better that way,
// since rounding errors leave such entries at a degenerate vertex. Returns
// whether the rows then hold to within kTolerance.
bool HoldsWithoutTraces(const Polyhedron& polyhedron, Out vertex) {
  const double breach = WorstBreach(polyhedron, vertex);
  const double trace = 1e-11 * std::max(1.0, MaxAbs(vertex));
  Vector clean(vertex.begin(), vertex.end());
  for (double& amount : clean) amount = amount < trace ? 0 : amount;
  const double clean_breach = std::ranges::equal(clean, vertex)
                                  ? breach
                                  : WorstBreach(polyhedron, clean);
  if (clean_breach < breach) Copy(clean, vertex);
  return std::min(breach, clean_breach) <= VertexFinder::kTolerance;
}

// Writes a vertex of least cost by the simplex method with 62 digits. Returns
// false if there is no optimum, or the polyhedron is too large for this. It is
// a big-M method: every row starts out loosened so that 0 meets it, and one
// more variable earns a large reward for taking that back.
bool MinimizePrecisely(const Polyhedron& polyhedron, In cost, Out vertex) {
  const int n = Size(vertex);
  if (1.0 * n * Size(polyhedron.bounds) > kMostPreciseVertexCells) return false;
  std::vector<std::vector<qd_real>> rows;
  double loosening = 0;
  const auto add = [&](int i, double sign) {
    std::vector<qd_real>& row = rows.emplace_back(n + 2, 0.0);
    for (const auto [j, value] : polyhedron.rows[i]) row[j] += sign * value;
    row.back() = sign * polyhedron.bounds[i];
    loosening = std::max(loosening, -sign * polyhedron.bounds[i]);
  };
  for (int i = 0; i < Size(polyhedron.bounds); ++i) {
    add(i, 1);
    if (i >= polyhedron.inequalities) add(i, -1);
  }
  rows.emplace_back(n + 2, 0.0);
  for (std::vector<qd_real>& row : rows) {
    row[n] = 1.0;
    row.back() += loosening;
  }
  Vector gains(n);
  Scale(-1 / PowerOfTwoNear(MaxAbs(cost)), cost, gains);
  gains.push_back(kBreachPenalty);
  const DenseSimplex<qd_real> simplex(std::move(rows), gains);
  const Vector variables = simplex.Variables();
  Copy(In(variables).first(n), vertex);
  return simplex.IsOptimal();
}

}  // namespace

Polyhedron::Residual Polyhedron::ResidualOf(int i, In x) const {
  long double sum = -bounds[i];
  double terms = std::abs(bounds[i]);
  for (const auto [j, value] : rows[i]) {
    sum += static_cast<long double>(value) * x[j];
    terms += std::abs(value * x[j]);
  }
  return {static_cast<double>(i < inequalities ? sum : std::abs(sum)), terms};
}

Polyhedron Polyhedron::InUnits(In units) const {
  Polyhedron scaled{SparseRows(rows.cols()), bounds, inequalities};
  for (int i = 0; i < rows.rows(); ++i) {
    double largest = 0;
    for (const auto [j, value] : rows[i])
      largest = std::max(largest, std::abs(value * units[j]));
    if (largest == 0) largest = bounds[i] == 0 ? 1 : std::abs(bounds[i]);
    const double divisor = PowerOfTwoNear(largest);
    for (const auto [j, value] : rows[i])
      scaled.rows.Add(j, value * units[j] / divisor);
    scaled.rows.EndRow();
    scaled.bounds[i] /= divisor;
    if (i < inequalities)
      scaled.bounds[i] = std::min(scaled.bounds[i], kLargestBound);
  }
  return scaled;
}

std::vector<Vector> Polyhedron::CandidateUnits() const {
  const Vector balanced = BalancedUnits(*this);
  const Vector limits = ImpliedLimits(*this);
  Vector limited = balanced;
  for (int j = 0; j < Size(limits); ++j) {
    if (limits[j] > 0 && limits[j] < kInfinity)
      limited[j] = PowerOfTwoNear(limits[j]);
  }
  // A variable that must be 0 has no size of its own. Its unit is lowered until
  // it hides no other term of any row.
  for (int i = 0; i < rows.rows(); ++i) {
    double others = 0;
    for (const auto [j, value] : rows[i]) {
      if (limits[j] > 0)
        others = std::max(others, std::abs(value) * limited[j]);
    }
    for (const auto [j, value] : rows[i]) {
      if (limits[j] == 0 && others > 0)
        limited[j] =
            std::min(limited[j], PowerOfTwoNear(others / std::abs(value)));
    }
  }
  return {limited, balanced, Vector(rows.cols(), 1)};
}

VertexFinder::VertexFinder(const Polyhedron& polyhedron)
    : polyhedron_(polyhedron), columns_(polyhedron.rows.Transposed()) {
  // Each inequality gets a slack variable, so that all rows are equations. The
  // reduced costs then have the same minimisers as the costs, which Refine()
  // relies on.
  for (int i = 0; i < Size(polyhedron.bounds); ++i) {
    program_.AddRow({polyhedron.bounds[i], polyhedron.bounds[i]});
    if (i >= polyhedron.inequalities) continue;
    columns_.Add(i, 1);
    columns_.EndRow();
  }
  for (int j = 0; j < columns_.rows(); ++j)
    program_.AddColumn(0, {0, kInfinity}, columns_[j]);
  empty_ = program_.Solve(LinearProgram::Method::kDual) == Status::kInfeasible;
  start_ = program_.Basis();
}

Status VertexFinder::Minimize(In cost, Out vertex) {
  const auto solve_precisely = [&] {
    return MinimizePrecisely(polyhedron_, cost, vertex) &&
           HoldsWithoutTraces(polyhedron_, vertex);
  };
  if (IsTinyAndWide(polyhedron_) && solve_precisely()) return Status::kOptimal;
  const Status status = Refine(cost, vertex);
  if (status == Status::kOptimal && HoldsWithoutTraces(polyhedron_, vertex))
    return status;
  if (solve_precisely()) return Status::kOptimal;
  return status == Status::kOptimal ? Status::kFailed : status;
}

// The simplex method overlooks costs that are small beside the largest, so it
// is run again on the reduced costs, magnified (Gleixner, Steffy and Wolter,
// "Iterative refinement for linear programming").
Status VertexFinder::Refine(In cost, Out vertex) {
  // Each pass gains about nine of the 31 digits of a dd_real.
  constexpr int kPasses = 4;
  constexpr double kResolution = 1e-29;
  // A variable that costs this much more than the error stays out anyway.
  constexpr double kLargestCost = 1e6;
  // The basis is optimal once every other reduced cost is this far above the
  // basic ones, which should be 0.
  constexpr double kClearMargin = 1e4;

  program_.SetBasis(start_);
  std::vector<dd_real> reduced(columns_.rows(), 0.0);
  std::copy(cost.begin(), cost.end(), reduced.begin());
  Vector magnified(reduced.size());
  double error = MaxAbs(cost) > 0 ? MaxAbs(cost) : 1;
  for (int pass = 0; pass < kPasses; ++pass) {
    for (int j = 0; j < Size(reduced); ++j)
      magnified[j] = std::min(to_double(reduced[j]) / error, kLargestCost);
    program_.SetCosts(magnified);
    Status status = program_.Solve(LinearProgram::Method::kPrimal);
    // To escape a degenerate vertex, Clp's primal method steps about 1e-12 past
    // a bound. Its dual method puts such a variable back.
    if (status == Status::kOptimal && StraysFromVertex(program_))
      status = program_.Solve(LinearProgram::Method::kDual);
    if (status != Status::kOptimal)
      return pass == 0 ? status : Status::kOptimal;
    for (int e = 0; e < Size(vertex); ++e)
      vertex[e] = program_.IsBasic(e) ? std::max(program_.values()[e], 0.0) : 0;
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
    if (least >= kClearMargin * noise || error <= kResolution * MaxAbs(cost))
      break;
  }
  return Status::kOptimal;
}

}  // namespace saddle
