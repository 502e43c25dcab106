#include "core/linear/quasidefinite.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/dense_factor.h"

namespace saddle {
namespace {

// Past these, a factorisation takes over a second or 500 MB.
constexpr double kMaxMultiplications = 3e10;
constexpr double kMaxEntries = 4e7;
// Refinement stops at this relative residual, or when a step gains less than
// this factor.
constexpr double kRefined = 1e-11;
constexpr double kLeastGain = 4;
// A front with fewer rows is assembled by one thread.
constexpr int kLeastSharedRows = 128;
// A leaf with fewer of A's columns treats them as dense.
constexpr int kLeastSparseColumns = 16;

// The row of `position` in the front's panel.
int RowIn(const PivotGroup& front, int position) {
  if (position < front.first + front.pivots) return position - front.first;
  return front.pivots +
         static_cast<int>(std::ranges::lower_bound(front.below, position) -
                          front.below.begin());
}

int Height(const PivotGroup& front) { return front.pivots + Size(front.below); }

// A leaf's first pivots are columns of A, which never meet each other. Each is
// in few of the constraints below the leaf. So they are eliminated at once, and
// only their part among the leaf's other pivots is dense. Returns how many
// there were.
int EliminateColumns(View<double> panel, In signs, View<double> update,
                     std::vector<Quasidefinite::Stray>& strays) {
  strays.clear();
  const auto count = static_cast<int>(std::ranges::count(signs, -1));
  if (count < kLeastSparseColumns) return 0;
  const int others = panel.cols - count;
  std::vector<int> below;
  for (int k = 0; k < count; ++k) {
    const double root = panel(k, k) = std::sqrt(-panel(k, k));
    const Out column = panel.Column(k);
    Scale(-1 / root, column.subspan(count), column.subspan(count));
    below.clear();
    for (int i = panel.cols; i < panel.rows; ++i) {
      if (column[i] == 0) continue;
      below.push_back(i);
      strays.push_back({i, k, column[i]});
      for (int j = count; j < panel.cols; ++j)
        panel(i, j) += column[i] * column[j];
      for (const int j : below)
        update(i - panel.cols, j - panel.cols) += column[i] * column[j];
    }
  }
  AddLowerGram(1, panel.Part(count, 0, others, count),
               panel.Part(count, count, others, others));
  return count;
}

}  // namespace

std::unique_ptr<Quasidefinite> Quasidefinite::Analyze(
    const SparseRows& columns, std::span<const int> weak, ThreadPair& threads,
    absl::FunctionRef<void(double)> charge) {
  std::optional<FrontTree> tree = AnalyzeFronts(columns, weak, kMaxEntries);
  if (!tree || tree->multiplications > kMaxMultiplications) return nullptr;
  // Each entry of the factor, and about as much again in updates.
  charge(20 * tree->entries);
  return std::make_unique<Quasidefinite>(columns, *std::move(tree), threads);
}

Quasidefinite::Quasidefinite(const SparseRows& columns, FrontTree tree,
                             ThreadPair& threads)
    : columns_(columns),
      tree_(std::move(tree)),
      threads_(threads),
      layouts_(tree_.fronts.size() + 1),
      entries_(columns.num_entries()),
      signs_(tree_.position.size()),
      pivots_(signs_.size()),
      updates_(tree_.fronts.size() - tree_.leaves) {
  const int n = columns.rows();
  const std::vector<PivotGroup>& fronts = tree_.fronts;
  for (int v = 0; v < Size(signs_); ++v)
    signs_[tree_.position[v]] = v < n ? -1 : 1;
  std::vector<int> front_of;
  for (int f = 0; f < Size(fronts); ++f)
    front_of.insert(front_of.end(), fronts[f].pivots, f);

  WorkMeter meter;
  const auto for_each_entry = [&](auto visit) {
    for (int j = 0; j < n; ++j) {
      meter.Add(10 * columns[j].size());
      for (const auto [i, value] : columns[j]) {
        const auto [low, high] =
            std::minmax(tree_.position[j], tree_.position[n + i]);
        visit(front_of[low], low, high, value);
      }
    }
  };
  for_each_entry([&](int f, int, int, double) { ++layouts_[f].entries; });
  for (int f = 0; f < Size(fronts); ++f) {
    const PivotGroup& front = fronts[f];
    Layout& next = layouts_[f + 1];
    next.entries += layouts_[f].entries;
    next.panel = layouts_[f].panel + size_t{1} * front.pivots * Height(front);
    next.update =
        layouts_[f].update +
        (f < tree_.leaves ? front.below.size() * front.below.size() : 0);
    next.places = layouts_[f].places + front.below.size();
    if (front.below.empty()) continue;
    const int parent = front_of[front.below[0]];
    layouts_[f].sibling = std::exchange(layouts_[parent].first_child, f);
    for (const int position : front.below)
      places_.push_back(RowIn(fronts[parent], position));
  }
  for_each_entry([&](int f, int low, int high, double value) {
    const int index =
        (low - fronts[f].first) * Height(fronts[f]) + RowIn(fronts[f], high);
    entries_[--layouts_[f].entries] = {index, value};
  });
  factor_.resize(layouts_.back().panel);
  leaf_updates_.resize(layouts_.back().update);
  while (2 * layouts_[first_of_second_half_].panel <
         layouts_[tree_.leaves].panel)
    ++first_of_second_half_;
}

View<double> Quasidefinite::PanelOf(int front) {
  const PivotGroup& group = tree_.fronts[front];
  return {factor_.data() + layouts_[front].panel, Height(group), group.pivots,
          Height(group)};
}

View<double> Quasidefinite::UpdateOf(int front) {
  const int size = Size(tree_.fronts[front].below);
  double* data = front < tree_.leaves
                     ? leaf_updates_.data() + layouts_[front].update
                     : updates_[front - tree_.leaves].data();
  return {data, size, size, size};
}

In Quasidefinite::SignsOf(int front) const {
  return In(signs_).subspan(tree_.fronts[front].first,
                            tree_.fronts[front].pivots);
}

template <class Visit>
void Quasidefinite::ForEachLeaf(Visit visit) {
  threads_.Run([&](int half) {
    WorkMeter meter;
    const int end = half == 0 ? first_of_second_half_ : tree_.leaves;
    for (int leaf = half * first_of_second_half_; leaf < end; ++leaf) {
      meter.Add(20 + layouts_[leaf + 1].panel - layouts_[leaf].panel);
      visit(half, leaf);
    }
  });
}

void Quasidefinite::Factor(In diagonal) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  for (int v = 0; v < Size(diagonal); ++v)
    pivots_[tree_.position[v]] = diagonal[v];
  ForEachLeaf([&](int /*half*/, int leaf) { FactorFront(leaf, nullptr); });
  WorkMeter meter;
  for (int front = tree_.leaves; front < Size(tree_.fronts); ++front) {
    const size_t below = tree_.fronts[front].below.size();
    meter.Add(50 + below * below);
    updates_[front - tree_.leaves].resize(below * below);
    FactorFront(front, &threads_);
  }
}

void Quasidefinite::FactorFront(int front, ThreadPair* threads) {
  const View<double> panel = PanelOf(front);
  const View<double> update = UpdateOf(front);
  for (const View<double>& part : {panel, update}) {
    for (int j = 0; j < part.cols; ++j)
      std::fill_n(&part(j, j), part.rows - j, 0.0);
  }
  for (size_t k = layouts_[front].entries; k < layouts_[front + 1].entries; ++k)
    panel.data[entries_[k].index] += entries_[k].value;
  for (int j = 0; j < panel.cols; ++j)
    panel(j, j) = pivots_[tree_.fronts[front].first + j];
  AbsorbChildren(front, threads);
  Layout& layout = layouts_[front];
  if (front < tree_.leaves)
    layout.sparse =
        EliminateColumns(panel, SignsOf(front), update, layout.strays);
  const int done = layout.sparse;
  const View<double> rest =
      panel.Part(done, done, panel.rows - done, panel.cols - done);
  const In signs = SignsOf(front).subspan(done);
  FactorPanel(rest, signs, threads);
  AddSignedGram(-1, rest.Part(rest.cols, 0, update.rows, rest.cols), signs,
                update, threads);
}

void Quasidefinite::AbsorbChildren(int front, ThreadPair* threads) {
  const auto for_each_child = [&](auto visit) {
    for (int child = layouts_[front].first_child; child >= 0;
         child = layouts_[child].sibling)
      visit(child);
  };
  const View<double> panel = PanelOf(front);
  const View<double> update = UpdateOf(front);
  const auto absorb = [&](int parity) {
    for_each_child([&](int child) { Absorb(child, parity, panel, update); });
  };
  if (threads != nullptr && panel.rows >= kLeastSharedRows) {
    threads->Run(absorb);
  } else {
    absorb(0);
    absorb(1);
  }
  for_each_child([&](int child) {
    if (child >= tree_.leaves) Vector().swap(updates_[child - tree_.leaves]);
  });
}

void Quasidefinite::Absorb(int child, int parity, View<double> panel,
                           View<double> update) {
  const View<double> from = UpdateOf(child);
  const int* places = &places_[layouts_[child].places];
  for (int j = 0; j < from.cols; ++j) {
    if (places[j] % 2 != parity) continue;
    const bool pivot = places[j] < panel.cols;
    double* to =
        pivot ? &panel(0, places[j]) : &update(0, places[j] - panel.cols);
    const int skipped = pivot ? 0 : panel.cols;
    for (int i = j; i < from.rows; ++i) to[places[i] - skipped] += from(i, j);
  }
}

// Adds what the front takes from later rows to `below`.
void Quasidefinite::Forward(int front, Out v, Out below, Vector& scratch) {
  const PivotGroup& group = tree_.fronts[front];
  scratch.assign(Height(group), 0);
  const Out own = v.subspan(group.first, group.pivots);
  Copy(own, scratch);
  const View<double> panel = PanelOf(front);
  const int done = layouts_[front].sparse;
  const Out others = Out(scratch).subspan(done, panel.cols - done);
  for (int k = 0; k < done; ++k)
    Axpy(-(scratch[k] /= panel(k, k)),
         panel.Column(k).subspan(done, others.size()), others);
  for (const auto [row, column, value] : layouts_[front].strays)
    scratch[row] -= value * scratch[column];
  SolveForward(panel.Part(done, done, panel.rows - done, panel.cols - done),
               Out(scratch).subspan(done));
  Copy(In(scratch).first(group.pivots), own);
  for (int i = 0; i < Size(group.below); ++i)
    below[group.below[i]] += scratch[group.pivots + i];
}

void Quasidefinite::Backward(int front, Out v, Vector& scratch) {
  const PivotGroup& group = tree_.fronts[front];
  const Out own = v.subspan(group.first, group.pivots);
  scratch.assign(own.begin(), own.end());
  for (const int position : group.below) scratch.push_back(v[position]);
  const View<double> panel = PanelOf(front);
  const int done = layouts_[front].sparse;
  SolveBackward(panel.Part(done, done, panel.rows - done, panel.cols - done),
                SignsOf(front).subspan(done), Out(scratch).subspan(done));
  // The sparse columns' signs are negative.
  const In others = In(scratch).subspan(done, panel.cols - done);
  for (const auto [row, column, value] : layouts_[front].strays)
    scratch[column] += value * scratch[row];
  for (int k = 0; k < done; ++k)
    scratch[k] = -(scratch[k] +
                   Dot(panel.Column(k).subspan(done, others.size()), others)) /
                 panel(k, k);
  Copy(In(scratch).first(group.pivots), own);
}

Vector Quasidefinite::Substitute(In b) {
  Vector v(b.size());
  for (size_t i = 0; i < b.size(); ++i) v[tree_.position[i]] = b[i];
  struct alignas(128) Scratch {
    Vector values;
  };
  std::array<Scratch, 2> scratch;
  Vector second_half(b.size());
  ForEachLeaf([&](int half, int leaf) {
    Forward(leaf, v, half == 0 ? v : second_half, scratch[half].values);
  });
  Axpy(1, second_half, v);
  const int count = Size(tree_.fronts);
  for (int front = tree_.leaves; front < count; ++front)
    Forward(front, v, v, scratch[0].values);
  for (int front = count - 1; front >= tree_.leaves; --front)
    Backward(front, v, scratch[0].values);
  CountWork(static_cast<double>(factor_.size() - layouts_[tree_.leaves].panel));
  ForEachLeaf(
      [&](int half, int leaf) { Backward(leaf, v, scratch[half].values); });
  Vector result(b.size());
  for (size_t i = 0; i < b.size(); ++i) result[i] = v[tree_.position[i]];
  return result;
}

Vector Quasidefinite::Residual(In b, In v) {
  const int n = columns_.rows();
  Vector residual(b.size());
  threads_.Run([&](int task) {
    if (task == 0)
      return columns_.WeightedSum(v.first(n), Out(residual).subspan(n));
    for (int j = 0; j < n; ++j) residual[j] = columns_.RowDot(j, v.subspan(n));
  });
  for (size_t i = 0; i < b.size(); ++i)
    residual[i] = b[i] - residual[i] - diagonal_[i] * v[i];
  return residual;
}

Vector Quasidefinite::Solve(In b, int refinements) {
  Vector v = Substitute(b);
  double before = kInfinity;
  for (int pass = 0; pass < refinements; ++pass) {
    CheckInterrupt();
    const Vector residual = Residual(b, v);
    const double size = MaxAbs(residual);
    if (size <= kRefined * MaxAbs(b) ||
        size > std::exchange(before, size) / kLeastGain)
      break;
    Axpy(1, Substitute(residual), v);
  }
  return v;
}

}  // namespace saddle
