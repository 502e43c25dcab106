#include "core/linear/quasidefinite.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Past these, a factorisation takes over a second or 500 MB.
constexpr double kMaxMultiplications = 2e10;
constexpr double kMaxEntries = 2e7;
constexpr double kMaxPairs = 6e7;
// An ordering cannot be interrupted, and past this takes about a second.
constexpr size_t kMaxOrdered = 1'200'000;
constexpr int kBlock = 32;

}  // namespace

std::unique_ptr<Quasidefinite> Quasidefinite::Analyze(
    const SparseRows& columns, std::span<const int> weak) {
  if (columns.num_entries() > kMaxOrdered) return nullptr;
  const int n = columns.rows();
  std::vector<Edge> edges;
  for (int j = 0; j < n; ++j) {
    for (const auto [i, value] : columns[j]) edges.push_back({0, j, n + i});
  }
  // Weak pivots are more accurate last. They are the constraints, which also
  // tend to tie together blocks that minimum degree alone would merge early.
  CheckInterrupt();
  Ordering order = OrderVertices(Size(weak), edges, weak);
  if (order.multiplications > 300.0 * Size(edges)) {
    CheckInterrupt();
    Ordering free = OrderVertices(Size(weak), edges);
    if (free.multiplications < order.multiplications) order = std::move(free);
  }
  if (edges.empty() || order.multiplications > kMaxMultiplications ||
      order.entries > kMaxEntries)
    return nullptr;
  std::optional<FillPattern> pattern = AnalyzeFill(order, edges, kMaxPairs);
  if (!pattern) return nullptr;
  return std::make_unique<Quasidefinite>(columns, std::move(order.position),
                                         *std::move(pattern));
}

Quasidefinite::Quasidefinite(const SparseRows& columns,
                             std::vector<int> position, FillPattern pattern)
    : columns_(columns),
      position_(std::move(position)),
      pattern_(std::move(pattern)),
      signs_(position_.size()),
      pivots_(position_.size()) {
  for (int v = 0; v < Size(position_); ++v)
    signs_[position_[v]] = v < columns.rows() ? -1 : 1;
}

void Quasidefinite::Factor(In diagonal) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  for (int v = 0; v < Size(diagonal); ++v) pivots_[position_[v]] = diagonal[v];
  slots_.assign(pattern_.num_slots, 0);
  const int* slot = pattern_.edge_slots.data();
  for (int j = 0; j < columns_.rows(); ++j) {
    for (const auto [i, value] : columns_[j]) slots_[*slot++] += value;
  }
  int first = 0;
  const int* neighbours = pattern_.neighbours.data();
  WorkMeter meter;
  for (const Supernode& node : pattern_.supernodes) {
    const int height = node.pivots + node.below;
    const View<double> panel{slots_.data() + node.offset, height, node.pivots,
                             height};
    FactorPanel(panel, first);
    const View<double> l = panel.Part(node.pivots, 0, node.below, node.pivots);
    const View<double> ld =
        View<double>{scaled_.data(), height, node.pivots, height}.Part(
            node.pivots, 0, node.below, node.pivots);
    const int* pair = pattern_.pairs.data() + node.first_pair;
    for (int left = 0; left < node.below; left += 4 * kBlock) {
      const int rows = node.below - left;
      const View<double> update =
          Zeros(update_, rows, std::min(4 * kBlock, rows));
      if (node.pivots == 1) {
        for (int j = 0; j < update.cols; ++j)
          Scale(ld(left + j, 0), l.Column(0).subspan(left), update.Column(j));
      } else {
        AddProduct(1, l.Part(left, 0, rows, l.cols), Op::kAsIs,
                   ld.Part(left, 0, update.cols, l.cols), Op::kTransposed,
                   update);
      }
      for (int j = 0; j < update.cols; ++j) {
        pivots_[neighbours[left + j]] -= update(j, j);
        for (int i = j + 1; i < rows; ++i) slots_[*pair++] -= update(i, j);
      }
      meter.Add(update_.size() + 20);
    }
    first += node.pivots;
    neighbours += node.below;
  }
}

void Quasidefinite::FactorPanel(View<double> panel, int first) {
  const View<double> ld = Zeros(scaled_, panel.rows, panel.cols);
  for (int left = 0; left < panel.cols; left += kBlock) {
    const int width = std::min(kBlock, panel.cols - left);
    const int rows = panel.rows - left;
    AddProduct(-1, panel.Part(left, 0, rows, left), Op::kAsIs,
               ld.Part(left, 0, width, left), Op::kTransposed,
               panel.Part(left, left, rows, width));
    for (int j = left; j < left + width; ++j) {
      const Out column = panel.Column(j).subspan(j);
      for (int k = left; k < j; ++k)
        Axpy(-ld(j, k), panel.Column(k).subspan(j), column);
      // Rounding can cost a pivot its sign. Refinement makes up for the repair.
      double& pivot = pivots_[first + j];
      pivot += column[0];
      if (!(pivot * signs_[first + j] > 1e-13))
        pivot = signs_[first + j] * std::max(1e-7, std::abs(pivot));
      Copy(column, ld.Column(j).subspan(j));
      Scale(1 / pivot, column, column);
    }
  }
}

Vector Quasidefinite::Substitute(In b) const {
  Vector v(b.size());
  for (size_t i = 0; i < b.size(); ++i) v[position_[i]] = b[i];
  int first = 0;
  const int* neighbours = pattern_.neighbours.data();
  const auto column_of = [&](const Supernode& node, int j) {
    return slots_.data() + node.offset + j * (node.pivots + node.below);
  };
  for (const Supernode& node : pattern_.supernodes) {
    for (int j = 0; j < node.pivots; ++j) {
      const double* l = column_of(node, j);
      const double value = v[first + j];
      for (int i = j + 1; i < node.pivots; ++i) v[first + i] -= l[i] * value;
      for (int i = 0; i < node.below; ++i)
        v[neighbours[i]] -= l[node.pivots + i] * value;
    }
    first += node.pivots;
    neighbours += node.below;
  }
  for (int s = Size(pattern_.supernodes) - 1; s >= 0; --s) {
    const Supernode& node = pattern_.supernodes[s];
    first -= node.pivots;
    neighbours -= node.below;
    for (int j = node.pivots - 1; j >= 0; --j) {
      const double* l = column_of(node, j);
      double value = v[first + j] / pivots_[first + j];
      for (int i = j + 1; i < node.pivots; ++i) value -= l[i] * v[first + i];
      for (int i = 0; i < node.below; ++i)
        value -= l[node.pivots + i] * v[neighbours[i]];
      v[first + j] = value;
    }
  }
  Vector result(b.size());
  for (size_t i = 0; i < b.size(); ++i) result[i] = v[position_[i]];
  return result;
}

Vector Quasidefinite::Solve(In b) const {
  const int n = columns_.rows();
  Vector v = Substitute(b);
  Vector residual(b.size());
  double before = kInfinity;
  for (int pass = 0; pass < 4; ++pass) {
    CheckInterrupt();
    columns_.WeightedSum(In(v).first(n), Out(residual).subspan(n));
    for (int j = 0; j < n; ++j)
      residual[j] = columns_.RowDot(j, In(v).subspan(n));
    for (size_t i = 0; i < b.size(); ++i)
      residual[i] = b[i] - residual[i] - diagonal_[i] * v[i];
    const double size = MaxAbs(residual);
    if (size <= 1e-11 * MaxAbs(b) || size > std::exchange(before, size) / 4)
      break;
    Axpy(1, Substitute(residual), v);
  }
  return v;
}

}  // namespace saddle
