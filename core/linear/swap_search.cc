// A tabu search from the rounded LP optimum. A move changes one or two amounts
// by 1, and may break rows at a penalty.
//
// Near an equilibrium most elements are worth just what they use of the rows.
// The LP's bound then prunes nothing, and a best response is a matter of
// filling the rows exactly. A move tries thousands of fillings in less time
// than branch and bound takes for one node.
#include "core/linear/swap_search.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/base/random.h"

namespace saddle {
namespace {

// Each pair of changes is tried against every row, so both are limited. The
// elements that may change are those with the smallest reduced costs.
constexpr int kMostSwapRows = 16;
constexpr int kMostSwapped = 96;
// A variable that has changed is tabu, and may not change again, for up to this
// many moves.
constexpr int kLongestSwapRest = 6;
// A broken row's penalty starts at this multiple of its dual price. At twice
// the price, a row costs as much when it is over its limit as when it is under.
// The penalty grows by kPenaltyGrowth with each move after which the row is
// broken.
constexpr double kPenaltyOverPrice = 2;
constexpr double kPenaltyGrowth = 1.2;
constexpr double kLargestPenalty = 1e100;
// A row that the LP leaves free starts with this share of the penalty at which
// its largest entry would cost as much as the dearest element.
constexpr double kLeastPenalty = 1e-3;
// A search returns at most this many solutions. More would slow a master LP by
// more than they save it in rounds.
constexpr size_t kMostSwapsKept = 3;

// Adds to each of `excess` how far sum + entries[k] is outside `limit`, times
// the penalty.
SADDLE_VECTORIZED void AddPenalties(const double* entries, int count,
                                    double sum, Interval limit, double penalty,
                                    double* excess) {
  for (int k = 0; k < count; ++k) {
    const double over = sum + entries[k] - limit.high;
    const double under = limit.low - sum - entries[k];
    const double outside = over > under ? over : under;
    excess[k] += penalty * (outside > 0 ? outside : 0);
  }
}

class SwapSearch {
 public:
  SwapSearch(const IntegerProgram& program, In cost,
             const Relaxation& relaxation)
      : program_(program),
        cost_(cost),
        x_(cost.size()),
        swapped_(cost.size()),
        rests_until_(cost.size()) {
    for (int j = 0; j < program.size(); ++j) {
      x_[j] = std::clamp(std::round(relaxation.point[j]), program.box[j].low,
                         program.box[j].high) +
              0.0;
    }
    std::iota(swapped_.begin(), swapped_.end(), 0);
    std::erase_if(swapped_, [&](int j) {
      return program.box[j].low == program.box[j].high;
    });
    std::ranges::stable_sort(swapped_, {}, [&](int j) {
      return std::abs(relaxation.reduced_costs[j]);
    });
    swapped_.resize(std::min(Size(swapped_), kMostSwapped));
    for (int i = 0; i < program.rows.rows(); ++i) {
      Row& row = rows_.emplace_back();
      row.entries.resize(cost.size());
      for (const auto [j, value] : program.rows[i]) row.entries[j] += value;
      row.sum = Dot(row.entries, x_);
      row.penalty = row.least_penalty = std::min(
          kLargestPenalty,
          std::max(kPenaltyOverPrice * std::abs(relaxation.prices[i]),
                   kLeastPenalty * std::max(MaxAbs(cost), 1.0) /
                       std::max(MaxAbs(row.entries), 1 / kLargestPenalty)));
    }
    total_ = Dot(cost, x_);
  }

  std::vector<Vector> Run(double effort) {
    // A small program has few vectors near its optimum.
    const int most_moves = Size(swapped_) * Size(swapped_);
    for (int move = 1; effort > 0 && move <= most_moves; ++move) {
      ListChanges(move);
      const size_t work =
          changes_.size() * (changes_.size() + 50) * (rows_.size() + 3) / 6;
      meter_.Add(work);
      effort -= static_cast<double>(work);
      Move(move);
    }
    std::vector<Vector> found;
    found.reserve(kept_.size());
    for (auto& [total, x] : kept_) found.push_back(std::move(x));
    return found;
  }

 private:
  struct Row {
    Vector entries;
    Vector changes;  // What each change adds to the sum.
    double sum = 0;
    double penalty = 0;
    double least_penalty = 0;
  };
  struct Change {
    int element;
    double step;
  };
  // Two indices into `changes_`, and the change in cost plus the penalties
  // after making both.
  struct Pair {
    double score = kInfinity;
    int first = 0;
    int second = 0;
  };

  // Lists in `changes_` the steps of +1 and -1 that are allowed at move `now`.
  // The first entry changes nothing, so that pairs include single changes.
  void ListChanges(int now) {
    changes_.assign(1, {0, 0});
    for (const int j : swapped_) {
      if (rests_until_[j] > now) continue;
      if (x_[j] > program_.box[j].low) changes_.push_back({j, -1});
      if (x_[j] < program_.box[j].high) changes_.push_back({j, 1});
    }
    const auto gather = [&](In values, Vector& changed) {
      changed.clear();
      for (const auto [j, step] : changes_) changed.push_back(step * values[j]);
    };
    gather(cost_, cost_changes_);
    for (Row& row : rows_) gather(row.entries, row.changes);
  }

  // Makes the pair of changes with the best score, penalties included. It also
  // records the solution given by the best pair that breaks no row.
  void Move(int now) {
    Pair best;
    Pair best_sound;
    for (int a = 0; a < Size(changes_); ++a) {
      // Staying put is the pair (0, 0), which only the first move looks at.
      const int count = a == 0 && now == 1 ? 1 : a;
      penalties_.assign(count, 0);
      for (int i = 0; i < Size(rows_); ++i) {
        const Row& row = rows_[i];
        AddPenalties(row.changes.data(), count, row.sum + row.changes[a],
                     program_.limits[i], row.penalty, penalties_.data());
      }
      for (int b = 0; b < count; ++b) {
        const double score =
            cost_changes_[a] + cost_changes_[b] + penalties_[b];
        if (score >= best_sound.score) continue;
        if (b > 0 && changes_[a].element == changes_[b].element) continue;
        if (score < best.score) best = {score, a, b};
        if (penalties_[b] == 0) best_sound = {score, a, b};
      }
    }
    if (best_sound.score < kInfinity) Keep(best_sound);
    for (const int place : {best.first, best.second}) {
      if (place == 0) continue;
      const auto [j, step] = changes_[place];
      x_[j] += step;
      total_ += cost_changes_[place];
      for (Row& row : rows_) row.sum += row.changes[place];
      rests_until_[j] = now + 2 + random_.Below(kLongestSwapRest);
    }
    for (int i = 0; i < Size(rows_); ++i) {
      Row& row = rows_[i];
      const auto [low, high] = program_.limits[i];
      row.penalty = std::clamp(row.sum < low || row.sum > high
                                   ? row.penalty * kPenaltyGrowth
                                   : row.penalty / kPenaltyGrowth,
                               row.least_penalty, kLargestPenalty);
    }
  }

  void Keep(Pair pair) {
    if (kept_.size() == kMostSwapsKept &&
        total_ + pair.score >= kept_.rbegin()->first)
      return;
    Vector x = x_;
    for (const int place : {pair.first, pair.second})
      x[changes_[place].element] += changes_[place].step;
    meter_.Add(2 * x.size());
    const double total = Dot(cost_, x);
    kept_.try_emplace(total, std::move(x));
    if (kept_.size() > kMostSwapsKept) kept_.erase(std::prev(kept_.end()));
  }

  const IntegerProgram& program_;
  In cost_;
  Vector x_;
  double total_ = 0;  // The cost of x.
  std::vector<Row> rows_;
  std::vector<int> swapped_;
  std::vector<int> rests_until_;
  std::map<double, Vector> kept_;  // By their cost.

  std::vector<Change> changes_;
  Vector cost_changes_;
  Vector penalties_;
  Random random_{1};
  WorkMeter meter_;
};

}  // namespace

std::vector<Vector> SearchBySwaps(const IntegerProgram& program, In cost,
                                  const Relaxation& relaxation, double effort) {
  if (program.rows.rows() > kMostSwapRows) return {};
  return SwapSearch(program, cost, relaxation).Run(effort);
}

}  // namespace saddle
