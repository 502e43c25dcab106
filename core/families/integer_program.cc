// A strategy is an integer vector x from 0 to `upper`, with a_ub·x <= b_ub and
// a_eq·x = b_eq.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/base/lazy.h"
#include "core/capabilities/description.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/linear_rows.h"
#include "core/families/registry.h"
#include "core/linear/tightening.h"
#include "core/rounding/mixtures.h"
#include "core/rounding/peeling.h"

namespace saddle {
namespace {

// The limit on an entry of `upper`. Past it, Cbc's tolerances would let wrong
// vectors through too often.
constexpr double kLargestUpper = 1e7;
// The limit on the ratio of a row's largest entry to its smallest. Past it, the
// smallest is lost in the rounding that a row is allowed.
constexpr double kWidestRow = 1e12;
// Making the set searches for a feasible vector with this much work, about a
// tenth of a second. If that finds neither a vector nor a proof that there is
// none, the search is repeated during the solve, within its time limit.
constexpr double kFirstLook = 1e8;

absl::Status NoIntegerVector() {
  return Invalid(
      "b_ub and b_eq leave no whole vector from 0 to upper, so the set is "
      "empty. Loosen a row.");
}

class IntegerProgramSet : public StrategySet {
 public:
  IntegerProgramSet(IntegerProgram program, int inequalities,
                    const Traits& traits, Findings first)
      : StrategySet(program.size(), traits),
        program_(std::move(program)),
        inequalities_(inequalities) {
    if (!first.vertices.empty()) known_.Get([&] { return first.vertices[0]; });
  }

  Searcher NewSearcher() const override {
    return [this](In cost, double effort) {
      return program_.Search(cost, effort, Known());
    };
  }
  Responder NewResponder() const override { return ResponderBySearch(); }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      const bool whole = std::ranges::all_of(
          point, [](double amount) { return amount == std::round(amount); });
      for (int e = 0; e < size(); ++e) {
        const double upper = program_.box[e].high;
        if (point[e] <= upper * (1 + kFeasibility) + kFeasibility) continue;
        return Breach{point[e] - upper,
                      absl::StrCat("element ", e, " has ", point[e],
                                   ", past its upper limit of ", upper)};
      }
      const std::optional<int> row =
          whole ? program_.BrokenRow(point) : program_.BrokenRow(point, 1e-6);
      if (row)
        return RowBreach(*row, inequalities_, program_.rows.RowDot(*row, point),
                         program_.limits[*row].high);
      return whole ? std::nullopt : MixtureBreach(*this, point);
    };
  }

  std::unique_ptr<Description> Relax() const override {
    auto relaxed = std::make_unique<Description>(size(), program_.rows.rows());
    // Clp's tolerances are absolute, so each row gets entries of about 1.
    Vector scales;
    for (int i = 0; i < program_.rows.rows(); ++i) {
      const double largest = SizesOf(program_.rows[i]).high;
      scales.push_back(largest > 1e-250 ? std::ldexp(1, -std::ilogb(largest))
                                        : 1);
      relaxed->bounds[i] = scales[i] * program_.limits[i].high;
      relaxed->is_equation[i] = i >= inequalities_;
    }
    const SparseRows columns = program_.rows.Transposed();
    for (int e = 0; e < size(); ++e) {
      relaxed->lift.Add(e, 1);
      for (const auto [i, value] : columns[e])
        relaxed->columns.Add(i, scales[i] * value);
      relaxed->EndVariable(program_.box[e].high);
    }
    relaxed->to_mixture = [this](In point, VertexPool& pool) {
      return PeelIntegerSolutions(program_, point, pool);
    };
    return relaxed;
  }

  Vector MixtureWithin(In point, VertexPool& pool) const override {
    Vector weights = PeelIntegerSolutions(program_, point, pool);
    if (Sum(weights) >= 1 - kFeasibility) return weights;
    return DecomposeInto(*this, point, pool);
  }

  void FillImplied(Out vertex) const override {
    IntegerProgram rest = program_;
    for (int e = 0; e < size() - traits().implied; ++e)
      rest.box[e] = {vertex[e], vertex[e]};
    const Findings found = rest.Search(Vector(size()), kInfinity);
    if (!found.vertices.empty()) Copy(found.vertices[0], vertex);
  }

  double EstimatedBytes() const override { return program_.SearchBytes(); }

 private:
  const Vector& Known() const {
    return known_.Get([&] {
      Findings found = program_.Search(Vector(size()), kInfinity);
      if (!found.vertices.empty()) return std::move(found.vertices[0]);
      throw Abort{InField(
          "integer_program",
          found.bound == kInfinity
              ? NoIntegerVector()
              : Invalid("a_ub and a_eq are too hard: Cbc finds no whole vector "
                        "that meets them, nor a proof that there is none. "
                        "Loosen a row, or round its entries."))};
    });
  }

  IntegerProgram program_;
  int inequalities_;
  Lazy<Vector> known_;
};

absl::Status CheckSpans(const IntegerProgram& program, int inequalities) {
  const auto refuse = [&](int i, double widest, const char* advice) {
    const auto [least, largest] = SizesOf(program.rows[i]);
    const bool equation = i >= inequalities;
    return Invalid(
        equation ? "a_eq" : "a_ub", " has entries of the sizes ", least,
        " and ", largest, " in row ", equation ? i - inequalities : i,
        ". Keep a row's entries within a factor of ", widest, advice);
  };
  for (int i = 0; i < program.rows.rows(); ++i) {
    const auto [least, largest] = SizesOf(program.rows[i]);
    if (largest > kWidestRow * least) return refuse(i, kWidestRow, ".");
  }
  if (const std::optional<int> row = program.UnprovableRow())
    return refuse(*row, kWidestTrustedRow,
                  ", past which a search can miss the best vector. Count in "
                  "larger units, or lower upper.");
  return absl::OkStatus();
}

absl::StatusOr<Set> MakeIntegerProgram(const SetSpec& spec) {
  ASSIGN_OR_RETURN(Polyhedron given, ReadLinearRows(spec));
  const int n = given.bounds.empty() ? Size(spec.upper) : given.rows.cols();
  if (n == 0)
    return Invalid("a_ub, a_eq and upper are all empty. Give one of them.");
  RETURN_IF_ERROR(CheckCount("upper's length", n, 1));
  const Vector upper = spec.upper.empty() ? Vector(n, 1) : spec.upper;
  RETURN_IF_ERROR(CheckLength("upper", upper.size(), n, "element, or none"));
  RETURN_IF_ERROR(CheckCount("implied", spec.implied, 0, n - 1));
  IntegerProgram program{given.bounds.empty() ? SparseRows(n)
                                              : std::move(given.rows)};
  for (int e = 0; e < n; ++e) {
    if (!(upper[e] >= 0 && upper[e] <= kLargestUpper) ||
        upper[e] != std::round(upper[e]))
      return Invalid("upper[", e, "] is ", upper[e],
                     ". Give a whole number from 0 to ", kLargestUpper, ".");
    program.box.push_back({0, upper[e]});
  }
  for (int i = 0; i < Size(given.bounds); ++i) {
    const double bound = given.bounds[i];
    program.limits.push_back(
        {i < given.inequalities ? -kInfinity : bound, bound});
  }
  RETURN_IF_ERROR(CheckSpans(program, given.inequalities));
  Findings first = FindIntegerSolution(program, kFirstLook);
  if (first.bound == kInfinity) return NoIntegerVector();
  const double largest = std::max(MaxAbs(upper), 1.0);
  return std::make_shared<IntegerProgramSet>(std::move(program),
                                             given.inequalities,
                                             Traits{.amounts = {0, largest},
                                                    .zero_one = largest == 1,
                                                    .costly = true,
                                                    .implied = spec.implied},
                                             std::move(first));
}

// Returns knapsack constraints that a random 0/1 vector meets, and sometimes an
// equation that it meets too.
SetSpec IntegerProgramExample(int size, Random& random) {
  const int rows = std::min(1 + size / 3, 4);
  const bool counts = size <= 5 && random.Below(2) == 0;
  SetSpec spec{.b_ub = Vector(rows, 3)};
  Vector a(size_t{1} * rows * size);
  Vector row(size);
  double through = 0;
  for (int e = 0; e < size; ++e) {
    const int amount = random.Below(2);
    for (int i = 0; i < rows; ++i)
      spec.b_ub[i] += amount * (a[i * size + e] = random.Below(9) - 1);
    through += amount * (row[e] = random.Below(3));
    if (counts) spec.upper.push_back(1 + random.Below(3));
  }
  spec.a_ub = Matrix::Dense(rows, size, std::move(a));
  if (random.Below(2) == 0) {
    spec.a_eq = Matrix::Dense(1, size, std::move(row));
    spec.b_eq = {through};
  }
  return spec;
}

}  // namespace

Family IntegerProgramFamily() {
  return {"integer_program", MakeIntegerProgram, IntegerProgramExample};
}

}  // namespace saddle
