#include "core/trees/tree_system.h"

#include <algorithm>
#include <cmath>

#include "core/base/abort.h"
#include "core/linear/dense_factor.h"

namespace saddle {
namespace {

// Adds t·w' + w·t' to a lower triangle, where t is `sign` at `row` and 0
// elsewhere.
inline void AddCross(View<double> matrix, int row, double sign,
                     const double* w) {
  for (int j = 0; j <= row; ++j) matrix(row, j) += sign * w[j];
  double* column = &matrix(0, row);
  for (int i = row; i < matrix.rows; ++i) column[i] += sign * w[i];
}

// Replaces a decision's basic move by the move before it, less the other moves.
// With t that combination and b the basic row, the matrix gains t·w' + w·t' for
// w = (column b) + ½·(diagonal b)·t. Returns b, whose row is then meaningless.
SADDLE_VECTORIZED int Substitute(View<double> matrix,
                                 TreeFronts::Decision decision, double* w) {
  const int end = decision.first + decision.count;
  int basic = decision.first;
  for (int row = basic + 1; row < end; ++row) {
    if (std::abs(matrix(row, row)) < std::abs(matrix(basic, basic)))
      basic = row;
  }
  for (int j = 0; j < basic; ++j) w[j] = matrix(basic, j);
  for (int i = basic; i < matrix.rows; ++i) w[i] = matrix(i, basic);
  const double half = w[basic] / 2;
  for (int row = decision.first; row < end; ++row) w[row] -= half;
  if (decision.parent >= 0) {
    w[decision.parent] += half;
    AddCross(matrix, decision.parent, 1, w);
  }
  for (int row = decision.first; row < end; ++row) {
    if (row != basic) AddCross(matrix, row, -1, w);
  }
  return basic;
}

}  // namespace

TreeSystem::Scratch::Scratch(int size)
    : matrix(size_t{1} * size * size),
      reduced(size_t{1} * PaddedRows(size) * size),
      column(size),
      signs(size),
      kept_rows(size) {}

TreeSystem::TreeSystem(const TreeFronts& plan)
    : plan_(plan),
      num_row_moves_(plan.trees[0]->num_moves()),
      updates_(plan.update_sizes.begin(), plan.update_sizes.end()),
      panels_(plan.panel_size),
      kept_(plan.variables),
      basics_(plan.decisions.size()) {}

View<double> TreeSystem::PanelOf(const Front& front) {
  const int rows = front.pivots() + front.boundary();
  return {panels_.data() + front.panel, rows, front.pivots(), rows};
}

std::span<int> TreeSystem::KeptOf(const Front& front) {
  return front.variables.Of(kept_).subspan(front.decisions.size());
}

double* TreeSystem::UpdateOf(int front) {
  return updates_[plan_.schedule.task_of(front)].data() +
         plan_.fronts[front].update;
}

void TreeSystem::Factor(In diagonal) {
  plan_.schedule.Up([&](int task) {
    WorkMeter meter;
    Scratch scratch(plan_.largest_fronts[task]);
    for (const int index : plan_.schedule.fronts(task)) {
      const Front& front = plan_.fronts[index];
      meter.Add(static_cast<size_t>(
          FrontWork(front.own, front.pivots(), front.boundary())));
      Eliminate(index, Assemble(front, diagonal, scratch), scratch);
    }
  });
}

View<double> TreeSystem::Assemble(const Front& front, In diagonal,
                                  Scratch& scratch) {
  const int size = front.size();
  const View<double> matrix{scratch.matrix.data(), size, size, size};
  std::fill_n(matrix.data, size_t{1} * size * size, 0.0);
  for (const auto [index, value] : front.entries.Of(plan_.entries))
    matrix.data[index] = value;
  const auto variables = front.variables.Of(plan_.variables);
  for (int row = 0; row < front.own; ++row)
    matrix(row, row) = SignOf(variables[row]) * diagonal[variables[row]];
  for (const int index : front.children.Of(plan_.children)) {
    const Front& child = plan_.fronts[index];
    const auto rows =
        child.variables.Of(plan_.rows_in_parent).subspan(child.own);
    const double* update = UpdateOf(index);
    for (size_t j = 0; j < rows.size(); ++j) {
      double* column = &matrix(0, rows[j]);
      for (size_t i = j; i < rows.size(); ++i) column[rows[i]] += *update++;
    }
  }
  return matrix;
}

void TreeSystem::Eliminate(int index, View<double> matrix, Scratch& scratch) {
  const Front& front = plan_.fronts[index];
  const auto variables = front.variables.Of(plan_.variables);
  const std::span<int> kept = KeptOf(front);
  int* const rows = scratch.kept_rows.data();
  int pivots = 0;
  for (size_t d = front.decisions.begin; d < front.decisions.end; ++d) {
    const TreeFronts::Decision decision = plan_.decisions[d];
    basics_[d] = Substitute(matrix, decision, scratch.column.data());
    for (int row = decision.first; row < decision.first + decision.count;
         ++row) {
      if (row == basics_[d]) continue;
      kept[pivots] = variables[row];
      scratch.signs[pivots] = SignOf(variables[row]);
      rows[pivots++] = row;
    }
  }
  const int size = Size(kept);
  for (int i = pivots; i < size; ++i) rows[i] = front.own + i - pivots;

  const View<double> reduced{scratch.reduced.data(), size, size,
                             PaddedRows(size)};
  for (int j = 0; j < size; ++j) {
    const double* column = &matrix(0, rows[j]);
    for (int i = j; i < size; ++i) reduced(i, j) = column[rows[i]];
  }
  FactorFront(reduced, In(scratch.signs).first(pivots));
  const View<double> panel = PanelOf(front);
  double* update = UpdateOf(index);
  for (int j = 0; j < pivots; ++j) {
    for (int i = j; i < size; ++i) panel(i, j) = reduced(i, j);
  }
  for (int j = pivots; j < size; ++j) {
    for (int i = j; i < size; ++i) *update++ = reduced(i, j);
  }
}

void TreeSystem::Solve(Vector& values) {
  // The column player's equations are negated, to make the matrix symmetric.
  const Out columns = Out(values).subspan(num_row_moves_);
  Scale(-1, columns, columns);
  values.resize(plan_.schedule.num_values());
  plan_.schedule.Forward(values, [&](int task) { Forward(task, values); });
  plan_.schedule.Backward(values, [&](int task) { Backward(task, values); });
  values.resize(plan_.num_variables());
  values[0] = values[num_row_moves_] = 0;
  CountWork(static_cast<double>(panels_.size()) + 20.0 * Size(values));
}

void TreeSystem::Forward(int task, Out values) {
  Vector column(plan_.largest_fronts[task]);
  for (const int index : plan_.schedule.fronts(task)) {
    const Front& front = plan_.fronts[index];
    const auto variables = front.variables.Of(plan_.variables);
    for (size_t d = front.decisions.begin; d < front.decisions.end; ++d) {
      const auto [first, count, parent] = plan_.decisions[d];
      const double basic = values[variables[basics_[d]]];
      for (double& value : values.subspan(variables[first], count))
        value -= basic;
      if (parent >= 0) values[variables[parent]] += basic;
    }
    const std::span<int> kept = KeptOf(front);
    for (size_t i = 0; i < kept.size(); ++i) column[i] = values[kept[i]];
    SolveForward(PanelOf(front), Out(column).first(kept.size()));
    for (size_t i = 0; i < kept.size(); ++i) values[kept[i]] = column[i];
  }
}

void TreeSystem::Backward(int task, Out values) {
  Vector column(plan_.largest_fronts[task]);
  Vector signs(column.size());
  const std::span<const int> fronts = plan_.schedule.fronts(task);
  for (auto index = fronts.rbegin(); index != fronts.rend(); ++index) {
    const Front* front = &plan_.fronts[*index];
    const std::span<int> kept = KeptOf(*front);
    for (size_t i = 0; i < kept.size(); ++i) {
      column[i] = values[kept[i]];
      signs[i] = SignOf(kept[i]);
    }
    SolveBackward(PanelOf(*front), signs, Out(column).first(kept.size()));
    for (int i = 0; i < front->pivots(); ++i) values[kept[i]] = column[i];
    const auto variables = front->variables.Of(plan_.variables);
    for (size_t d = front->decisions.end; d-- > front->decisions.begin;) {
      const auto [first, count, parent] = plan_.decisions[d];
      // Forward() left the basic move's value at 0.
      double rest = parent >= 0 ? values[variables[parent]] : 0;
      for (const double value : values.subspan(variables[first], count))
        rest -= value;
      values[variables[basics_[d]]] = rest;
    }
  }
}

}  // namespace saddle
