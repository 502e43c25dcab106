#include "core/linear/linear_program.h"

#include <coin/ClpEventHandler.hpp>
#include <coin/ClpSimplex.hpp>
#include <coin/CoinError.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/abort.h"
#include "core/linear/blas.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

// Clp's default of 1e-7 is too coarse for a relative gap of 1e-6.
constexpr double kTolerance = 1e-9;
// Starting again costs about as much as this many pivots, so a solve is not
// paused before it has made them.
constexpr int kLeastPivots = 200;

// Clp asserts that costs are under 1e25, bounds under 1e30 and the objective
// under 1e50. This leaves room for its scaling and its sums.
constexpr double kLargestForClp = 1e18;

// Counts Clp's work, and stops it when the budget is spent or on an
// interruption. An exception must not pass through Clp, so the interruption's
// status is kept for the caller to throw.
class Stopper : public ClpEventHandler {
 public:
  Stopper(double pivot_work, double budget, absl::Status& interruption)
      : pivot_work_(pivot_work),
        budget_(std::max(budget, kLeastPivots * pivot_work)),
        interruption_(&interruption) {}

  int event(Event which) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (which != endOfIteration) return kGoOn;
    CountWork(pivot_work_);
    budget_ -= pivot_work_;
    interruption_->Update(InterruptScope::Poll());
    return interruption_->ok() && budget_ > 0 ? kGoOn : kStop;
  }
  ClpEventHandler* clone() const override { return new Stopper(*this); }

 private:
  double pivot_work_;
  double budget_;
  absl::Status* interruption_;
};

}  // namespace

double LinearProgram::Admit(double number) {
  if (std::abs(number) <= kLargestForClp) return number;
  unfit_ = true;
  return 0;
}

Interval LinearProgram::Admit(Interval bounds) {
  return {bounds.low < -kLargestForClp ? -COIN_DBL_MAX : Admit(bounds.low),
          bounds.high > kLargestForClp ? COIN_DBL_MAX : Admit(bounds.high)};
}

void LinearProgram::AddLine(Interval bounds, Entries entries, int crossing,
                            Batch& batch) {
  for (const auto [index, value] : entries) {
    SADDLE_ASSERT(index >= 0 && index < crossing);
    batch.indices.push_back(index);
    batch.values.push_back(Admit(value));
  }
  batch.starts.push_back(Size(batch.indices));
  const auto [low, high] = Admit(bounds);
  batch.lower.push_back(low);
  batch.upper.push_back(high);
}

LinearProgram::LinearProgram() : model_(std::make_unique<ClpSimplex>()) {
  SetUpBlas();
  model_->setLogLevel(0);
  model_->setPrimalTolerance(kTolerance);
  model_->setDualTolerance(kTolerance);
}

LinearProgram::~LinearProgram() = default;

int LinearProgram::AddColumn(double cost, Interval bounds, Entries entries) {
  FlushRows();
  AddLine(bounds, entries, model_->numberRows(), columns_);
  columns_.costs.push_back(Admit(cost));
  return model_->numberColumns() + Size(columns_.costs) - 1;
}

int LinearProgram::AddRow(Interval bounds, Entries entries) {
  FlushColumns();
  AddLine(bounds, entries, model_->numberColumns(), rows_);
  return model_->numberRows() + Size(rows_.lower) - 1;
}

void LinearProgram::FlushRows() {
  if (rows_.lower.empty()) return;
  model_->addRows(Size(rows_.lower), rows_.lower.data(), rows_.upper.data(),
                  rows_.starts.data(), rows_.indices.data(),
                  rows_.values.data());
  rows_ = {};
}

void LinearProgram::FlushColumns() {
  if (columns_.lower.empty()) return;
  model_->addColumns(Size(columns_.lower), columns_.lower.data(),
                     columns_.upper.data(), columns_.costs.data(),
                     columns_.starts.data(), columns_.indices.data(),
                     columns_.values.data());
  columns_ = {};
}

void LinearProgram::SetCosts(In costs) {
  FlushColumns();
  SADDLE_ASSERT(Size(costs) == model_->numberColumns());
  Vector admitted;
  for (const double cost : costs) admitted.push_back(Admit(cost));
  model_->chgObjCoefficients(admitted.data());
}

void LinearProgram::Fix(int column, double value) {
  FlushColumns();
  model_->setColumnBounds(column, Admit(value), Admit(value));
}

void LinearProgram::SetCost(int column, double cost) {
  FlushColumns();
  model_->setObjectiveCoefficient(column, Admit(cost));
}

void LinearProgram::KeepToOptimalFace(double least) {
  // In a minimisation, a positive dual belongs to the lower bound, and a
  // negative one to the upper.
  const auto pressed = [least](double dual, double low, double high) {
    const double bound = dual > 0 ? low : high;
    return std::abs(dual) >= least && std::abs(bound) < 1e30
               ? std::optional(bound)
               : std::nullopt;
  };
  for (int j = 0; j < model_->numberColumns(); ++j) {
    if (const auto bound =
            pressed(model_->getReducedCost()[j], model_->getColLower()[j],
                    model_->getColUpper()[j]))
      model_->setColumnBounds(j, *bound, *bound);
  }
  for (int i = 0; i < model_->numberRows(); ++i) {
    if (const auto bound =
            pressed(model_->getRowPrice()[i], model_->getRowLower()[i],
                    model_->getRowUpper()[i]))
      model_->setRowBounds(i, *bound, *bound);
  }
}

LinearProgram::Status LinearProgram::Solve(Method method, double budget) {
  FlushRows();
  FlushColumns();
  if (unfit_) return Status::kFailed;
  absl::Status interruption;
  // A pivot reads about half of the matrix, and every row and column's status.
  const double lines = model_->numberRows() + model_->numberColumns();
  const double entries =
      model_->matrix() == nullptr ? 0 : model_->getNumElements();
  const Stopper stopper(2000 + 4 * lines + entries / 2, budget, interruption);
  model_->passInEventHandler(&stopper);
  model_->setRandomSeed(1);
  // The cap on pivots is generous, and only guards against cycling.
  model_->setMaximumIterations(
      static_cast<int>(std::min(2e9, 1e4 + 200 * lines)));
  try {
    method == Method::kPrimal ? model_->primal() : model_->dual();
    // Clp solves a scaled program, whose optimum may not be optimal in the
    // given one. cleanup() mends that.
    if (model_->status() == 0) model_->cleanup(3);
  } catch (const CoinError&) {
    return Status::kFailed;
  }
  if (!interruption.ok()) throw Abort{interruption, /*interruption=*/true};
  switch (model_->status()) {
    case 0:
      return std::isfinite(AbsSum(values()) + AbsSum(duals()))
                 ? Status::kOptimal
                 : Status::kFailed;
    case 1:
      return Status::kInfeasible;
    case 2:
      return Status::kUnbounded;
    case 5:
      return Status::kUnfinished;
    default:
      return Status::kFailed;
  }
}

ProgramData LinearProgram::Export() {
  FlushRows();
  FlushColumns();
  ProgramData data{.columns = SparseRows(model_->numberRows())};
  const auto add_bounds = [&](double low, double high) {
    data.bounds.push_back(
        {low < -1e30 ? -kInfinity : low, high > 1e30 ? kInfinity : high});
  };
  for (int j = 0; j < model_->numberColumns(); ++j) {
    const CoinShallowPackedVector column = model_->matrix()->getVector(j);
    for (int k = 0; k < column.getNumElements(); ++k)
      data.columns.Add(column.getIndices()[k], column.getElements()[k]);
    data.columns.EndRow();
    data.costs.push_back(model_->getObjCoefficients()[j]);
    add_bounds(model_->getColLower()[j], model_->getColUpper()[j]);
  }
  for (int i = 0; i < model_->numberRows(); ++i)
    add_bounds(model_->getRowLower()[i], model_->getRowUpper()[i]);
  return data;
}

In LinearProgram::values() const {
  return {model_->getColSolution(),
          static_cast<size_t>(model_->numberColumns())};
}

In LinearProgram::duals() const {
  return {model_->getRowPrice(), static_cast<size_t>(model_->numberRows())};
}

bool LinearProgram::IsBasic(int column) const {
  return model_->getColumnStatus(column) == ClpSimplex::basic;
}

Vector LinearProgram::Basis() {
  FlushRows();
  FlushColumns();
  if (!model_->statusExists()) return {};
  Vector basis(model_->numberColumns() + model_->numberRows());
  for (int i = 0; i < Size(basis); ++i) basis[i] = model_->getStatus(i);
  return basis;
}

void LinearProgram::SetBasis(In basis) {
  FlushRows();
  FlushColumns();
  if (Size(basis) != model_->numberColumns() + model_->numberRows()) return;
  model_->createStatus();
  std::fill_n(model_->primalColumnSolution(), model_->numberColumns(), 0.0);
  for (int i = 0; i < Size(basis); ++i)
    model_->setStatus(i, static_cast<ClpSimplex::Status>(basis[i]));
}

Vector LinearProgram::Bounds() {
  Vector bounds;
  for (const auto [low, high] : Export().bounds)
    bounds.insert(bounds.end(), {low, high});
  return bounds;
}

void LinearProgram::SetBounds(In bounds) {
  FlushRows();
  FlushColumns();
  const int columns = model_->numberColumns();
  if (Size(bounds) != 2 * (columns + model_->numberRows())) return;
  for (int i = 0; 2 * i < Size(bounds); ++i) {
    const In pair = bounds.subspan(size_t{2} * i, 2);
    const auto [low, high] = Admit(Interval{pair[0], pair[1]});
    i < columns ? model_->setColumnBounds(i, low, high)
                : model_->setRowBounds(i - columns, low, high);
  }
}

}  // namespace saddle
