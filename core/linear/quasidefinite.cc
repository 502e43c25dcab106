#include "core/linear/quasidefinite.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/linear/dense_factor.h"

namespace saddle {
namespace {

// Past these, a factorisation takes about ten seconds or 3 GB.
constexpr double kMaxFactorWork = 8e9;
constexpr double kMaxEntries = 1.5e8;
// Refinement stops at this relative residual, or when a step gains less than
// this factor.
constexpr double kRefined = 1e-11;
constexpr double kLeastGain = 4;
// A leaf with fewer of A's columns treats them as dense.
constexpr int kLeastSparseColumns = 16;

// Returns the row of the front's panel that belongs to the vertex at
// `position`.
int RowIn(const PivotGroup& front, int position) {
  if (position < front.first + front.pivots) return position - front.first;
  return front.pivots +
         static_cast<int>(std::ranges::lower_bound(front.below, position) -
                          front.below.begin());
}

int Height(const PivotGroup& front) { return front.pivots + Size(front.below); }

// Eliminates a leaf's first pivots, which are columns of A and so have no
// entries between them. Each is in few of the constraints below the leaf, so
// those entries are listed in `sparse_entries`. Only their part among the
// leaf's other pivots is dense. Returns how many pivots it eliminated, which is
// 0 if there are too few to gain by it.
int EliminateColumns(View<double> panel, In signs, View<double> update,
                     std::vector<Quasidefinite::SparseEntry>& sparse_entries) {
  sparse_entries.clear();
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
      sparse_entries.push_back({i, k, column[i]});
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

// Most fronts of a network's LP are leaves with one pivot and two or three
// neighbours. On those the general kernels take longer to call than to run.
constexpr size_t kMostPlainNeighbours = 8;

bool IsPlain(const FrontTree& tree, int front) {
  return front < tree.leaves && tree.fronts[front].pivots == 1 &&
         tree.fronts[front].below.size() <= kMostPlainNeighbours;
}

}  // namespace

std::optional<FrontTree> Quasidefinite::Analyze(const SparseRows& columns,
                                                std::span<const int> weak) {
  std::optional<FrontTree> tree = AnalyzeFronts(columns, weak, kMaxEntries);
  return tree && tree->work <= kMaxFactorWork ? std::move(tree) : std::nullopt;
}

Quasidefinite::Quasidefinite(const SparseRows& columns, FrontTree tree)
    : columns_(columns),
      tree_(std::move(tree)),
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
  std::vector<int> parents(fronts.size(), -1);
  Vector work;
  Vector absorbed(fronts.size());
  for (int f = 0; f < Size(fronts); ++f) {
    const PivotGroup& front = fronts[f];
    work.push_back(FrontWork(front.pivots, front.pivots, Size(front.below)));
    layouts_[f].pieces =
        PiecesFor(absorbed[f] + 0.5 * Height(front) * Height(front));
    Layout& next = layouts_[f + 1];
    next.entries += layouts_[f].entries;
    next.panel = layouts_[f].panel + size_t{1} * front.pivots * Height(front);
    next.update =
        layouts_[f].update +
        (f < tree_.leaves ? front.below.size() * front.below.size() : 0);
    next.places = layouts_[f].places + front.below.size();
    if (front.below.empty()) continue;
    const int parent = parents[f] = front_of[front.below[0]];
    // Every piece of the parent's assembly looks at every child, so a small
    // child is a reason for fewer pieces.
    absorbed[parent] += Size(front.below) * (Size(front.below) / 2.0 - 16);
    layouts_[f].sibling = std::exchange(layouts_[parent].first_child, f);
    for (const int position : front.below)
      rows_in_parent_.push_back(RowIn(fronts[parent], position));
  }
  for_each_entry([&](int f, int low, int high, double value) {
    const int index =
        (low - fronts[f].first) * Height(fronts[f]) + RowIn(fronts[f], high);
    entries_[--layouts_[f].entries] = {index, value};
  });
  factor_.resize(layouts_.back().panel);
  leaf_updates_.resize(layouts_.back().update);
  schedule_ = FrontSchedule(parents, work);
  schedule_.MakeCopies(front_of,
                       [&](int f) { return std::span(tree_.fronts[f].below); });
  values_.resize(schedule_.num_values());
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
                     : updates_[front - tree_.leaves].get();
  return {data, size, size, size};
}

In Quasidefinite::SignsOf(int front) const {
  return In(signs_).subspan(tree_.fronts[front].first,
                            tree_.fronts[front].pivots);
}

void Quasidefinite::Factor(In diagonal) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  for (int v = 0; v < Size(diagonal); ++v)
    pivots_[tree_.position[v]] = diagonal[v];
  schedule_.Up([&](int task) {
    WorkMeter meter;
    for (const int front : schedule_.fronts(task)) {
      meter.Add(30 + layouts_[front + 1].panel - layouts_[front].panel);
      FactorFront(front);
    }
  });
}

void Quasidefinite::FactorFront(int front) {
  const size_t below = tree_.fronts[front].below.size();
  if (IsPlain(tree_, front)) {
    const Layout& layout = layouts_[front];
    const int position = tree_.fronts[front].first;
    const double sign = signs_[position];
    double* column = factor_.data() + layout.panel;
    std::fill_n(column, below + 1, 0.0);
    column[0] = std::sqrt(std::abs(pivots_[position]));
    const double scale = sign / column[0];
    for (size_t k = layout.entries; k < layouts_[front + 1].entries; ++k)
      column[entries_[k].index] += scale * entries_[k].value;
    double* update = leaf_updates_.data() + layout.update;
    for (size_t j = 0; j < below; ++j) {
      for (size_t i = j; i < below; ++i)
        update[j * below + i] = -sign * column[i + 1] * column[j + 1];
    }
    return;
  }
  if (front >= tree_.leaves)
    updates_[front - tree_.leaves] =
        std::make_unique_for_overwrite<double[]>(below * below);  // NOLINT
  const int pieces = layouts_[front].pieces;
  ParallelFor(pieces, [&](int piece) { Assemble(front, piece, pieces); });
  for (int child = layouts_[front].first_child; child >= tree_.leaves;
       child = layouts_[child].sibling)
    updates_[child - tree_.leaves].reset();
  const View<double> panel = PanelOf(front);
  const View<double> update = UpdateOf(front);
  for (size_t k = layouts_[front].entries; k < layouts_[front + 1].entries; ++k)
    panel.data[entries_[k].index] += entries_[k].value;
  for (int j = 0; j < panel.cols; ++j)
    panel(j, j) += pivots_[tree_.fronts[front].first + j];
  Layout& layout = layouts_[front];
  if (front < tree_.leaves)
    layout.sparse =
        EliminateColumns(panel, SignsOf(front), update, layout.sparse_entries);
  const int done = layout.sparse;
  const View<double> rest =
      panel.Part(done, done, panel.rows - done, panel.cols - done);
  const In signs = SignsOf(front).subspan(done);
  FactorPanel(rest, signs);
  AddSignedGram(-1, rest.Part(rest.cols, 0, update.rows, rest.cols), signs,
                update);
}

void Quasidefinite::Assemble(int front, int piece, int pieces) {
  const View<double> panel = PanelOf(front);
  const View<double> update = UpdateOf(front);
  // This returns the address of diagonal entry j of the front, whose columns
  // are the panel's and then the update's.
  const auto diagonal_of = [&](int j) {
    return j < panel.cols ? &panel(j, j)
                          : &update(j - panel.cols, j - panel.cols);
  };
  for (int j = piece; j < panel.rows; j += pieces)
    std::fill_n(diagonal_of(j), panel.rows - j, 0.0);
  for (int child = layouts_[front].first_child; child >= 0;
       child = layouts_[child].sibling) {
    const View<double> from = UpdateOf(child);
    const int* places = &rows_in_parent_[layouts_[child].places];
    for (int j = 0; j < from.cols; ++j) {
      const int place = places[j];
      if ((place & (pieces - 1)) != piece) continue;
      double* to = diagonal_of(place);
      for (int i = j; i < from.rows; ++i) to[places[i] - place] += from(i, j);
    }
  }
}

void Quasidefinite::Forward(int front, Out v, Vector& scratch) {
  const PivotGroup& group = tree_.fronts[front];
  if (IsPlain(tree_, front)) {
    const double* column = factor_.data() + layouts_[front].panel;
    const double value = v[group.first] /= *column;
    for (const int position : group.below) v[position] -= *++column * value;
    return;
  }
  scratch.assign(Height(group), 0);
  const Out own = v.subspan(group.first, group.pivots);
  Copy(own, scratch);
  const View<double> panel = PanelOf(front);
  const int done = layouts_[front].sparse;
  const Out others = Out(scratch).subspan(done, panel.cols - done);
  for (int k = 0; k < done; ++k)
    Axpy(-(scratch[k] /= panel(k, k)),
         panel.Column(k).subspan(done, others.size()), others);
  for (const auto [row, column, value] : layouts_[front].sparse_entries)
    scratch[row] -= value * scratch[column];
  SolveForward(panel.Part(done, done, panel.rows - done, panel.cols - done),
               Out(scratch).subspan(done));
  Copy(In(scratch).first(group.pivots), own);
  for (int i = 0; i < Size(group.below); ++i)
    v[group.below[i]] += scratch[group.pivots + i];
}

void Quasidefinite::Backward(int front, Out v, Vector& scratch) {
  const PivotGroup& group = tree_.fronts[front];
  if (IsPlain(tree_, front)) {
    const double* column = factor_.data() + layouts_[front].panel;
    const double root = *column;
    double value = signs_[group.first] * v[group.first];
    for (const int position : group.below) value -= *++column * v[position];
    v[group.first] = value / root;
    return;
  }
  const Out own = v.subspan(group.first, group.pivots);
  scratch.assign(own.begin(), own.end());
  for (const int position : group.below) scratch.push_back(v[position]);
  const View<double> panel = PanelOf(front);
  const int done = layouts_[front].sparse;
  SolveBackward(panel.Part(done, done, panel.rows - done, panel.cols - done),
                SignsOf(front).subspan(done), Out(scratch).subspan(done));
  // The sparse columns' signs are negative.
  const In others = In(scratch).subspan(done, panel.cols - done);
  for (const auto [row, column, value] : layouts_[front].sparse_entries)
    scratch[column] += value * scratch[row];
  for (int k = 0; k < done; ++k)
    scratch[k] = -(scratch[k] +
                   Dot(panel.Column(k).subspan(done, others.size()), others)) /
                 panel(k, k);
  Copy(In(scratch).first(group.pivots), own);
}

void Quasidefinite::Substitute(In b, Out result) {
  ParallelRanges(Size(b), 1, [&](int first, int end) {
    for (int i = first; i < end; ++i) values_[tree_.position[i]] = b[i];
  });
  schedule_.Forward(values_, [&](int task) {
    Vector scratch;
    for (const int front : schedule_.fronts(task))
      Forward(front, values_, scratch);
  });
  schedule_.Backward(values_, [&](int task) {
    Vector scratch;
    const std::span<const int> fronts = schedule_.fronts(task);
    for (auto front = fronts.rbegin(); front != fronts.rend(); ++front)
      Backward(*front, values_, scratch);
  });
  CountWork(static_cast<double>(factor_.size() + 40 * tree_.fronts.size()));
  ParallelRanges(Size(b), 1, [&](int first, int end) {
    for (int i = first; i < end; ++i) result[i] = values_[tree_.position[i]];
  });
}

Vector Quasidefinite::Residual(In b, In v) {
  const int n = columns_.rows();
  Vector residual(b.size());
  ParallelFor(2, [&](int task) {
    task == 0 ? columns_.WeightedSum(v.first(n), Out(residual).subspan(n))
              : columns_.RowDots(v.subspan(n), residual);
  });
  for (size_t i = 0; i < b.size(); ++i)
    residual[i] = b[i] - residual[i] - diagonal_[i] * v[i];
  return residual;
}

void Quasidefinite::Solve(In b, int refinements, Vector& v) {
  v.resize(b.size());
  Substitute(b, v);
  double before = kInfinity;
  for (int pass = 0; pass < refinements; ++pass) {
    CheckInterrupt();
    Vector residual = Residual(b, v);
    const double size = MaxAbs(residual);
    if (size <= kRefined * MaxAbs(b) ||
        size > std::exchange(before, size) / kLeastGain)
      break;
    Substitute(residual, residual);
    Axpy(1, residual, v);
  }
}

}  // namespace saddle
