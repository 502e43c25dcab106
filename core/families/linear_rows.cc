#include "core/families/linear_rows.h"

#include <algorithm>
#include <cmath>

#include "core/base/checks.h"
#include "core/capabilities/strategy_set.h"
#include "core/linear/matrix.h"

namespace saddle {
namespace {

// Appends the rows of a_ub or a_eq.
absl::Status AddConstraints(const std::string& kind, Matrix a, const Vector& b,
                            Polyhedron& to) {
  if (a.form == Matrix::Form::kUnset && b.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckExplicitMatrix("a_" + kind, a));
  RETURN_IF_ERROR(
      CheckLength("b_" + kind, b.size(), a.rows, "row of a_" + kind));
  RETURN_IF_ERROR(CheckNumbers("b_" + kind, b));
  if (to.bounds.empty()) to.rows = SparseRows(a.cols);
  if (a.cols != to.rows.cols())
    return Invalid("a_eq has ", a.cols, " columns. Give it ", to.rows.cols(),
                   ", as a_ub has.");
  const SparseRows given = ToSparseRows(a);
  for (int i = 0; i < a.rows; ++i) {
    double largest = 0;
    for (const auto [j, value] : given[i]) {
      largest = std::max(largest, std::abs(value));
      to.rows.Add(j, value);
    }
    to.rows.EndRow();
    to.bounds.push_back(b[i]);
    if (largest > 0 && std::abs(b[i]) > 2 * kMaxAmount * largest) {
      return Invalid(
          "b_", kind, "[", i, "] is ", b[i], ", past the limit of ", kMaxAmount,
          " times its row's largest entry. Rescale the coordinates.");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Polyhedron> ReadLinearRows(const SetSpec& spec) {
  Polyhedron given;
  RETURN_IF_ERROR(AddConstraints("ub", spec.a_ub, spec.b_ub, given));
  given.inequalities = Size(given.bounds);
  RETURN_IF_ERROR(AddConstraints("eq", spec.a_eq, spec.b_eq, given));
  return given;
}

Breach RowBreach(int i, int inequalities, double sum, double bound) {
  const bool equation = i >= inequalities;
  return {
      std::abs(sum - bound),
      absl::StrCat("row ", equation ? i - inequalities : i,
                   equation ? " of a_eq" : " of a_ub", " comes to ", sum,
                   equation ? ", and not " : ", past its limit of ", bound)};
}

}  // namespace saddle
