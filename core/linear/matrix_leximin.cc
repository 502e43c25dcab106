#include "core/linear/matrix_leximin.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "core/linear/dense_simplex.h"

namespace saddle {
namespace {

// Finds the leximin mixture by a chain of LPs. Each LP minimises the worst loss
// among the free items, while an item that an earlier LP has held may lose no
// more than that LP's optimum, which is its level.
template <class Real>
class LevelChain {
 public:
  explicit LevelChain(int items) : levels_(items) {}

  int plans() const { return Size(losses_); }
  const Vector& weights() const { return weights_; }
  const Vector& duals() const { return duals_; }
  bool is_only_optimum() const { return is_only_optimum_; }

  void Add(std::vector<Real> losses) {
    for (const Real& loss : losses)
      largest_ = std::max(largest_, std::abs(ToDouble(loss)));
    losses_.push_back(std::move(losses));
    weights_.push_back(weights_.empty() ? 1 : 0);
  }

  // Solves the present LP. Returns false, and changes nothing, if rounding
  // errors have made it infeasible.
  bool Solve() {
    CountWork(10.0 * plans() * Size(levels_));
    std::vector<std::vector<Real>> rows(levels_.size());
    for (int j = 0; j < Size(rows); ++j) {
      const Real origin = levels_[j].value_or(-2 * largest_);
      for (const std::vector<Real>& losses : losses_)
        rows[j].push_back((losses[j] - origin) / largest_);
      rows[j].emplace_back(levels_[j] ? 0.0 : 1.0);
    }
    const DenseSimplex<Real> simplex(std::move(rows));
    // The free rows' entries are from 1 to 3, so a true optimum is at least
    // 1/3.
    if (simplex.optimum() < 0.3) return false;
    level_ = (1.0 / simplex.optimum() - 2.0) * largest_;
    weights_ = simplex.Variables();
    duals_ = simplex.Duals();
    is_only_optimum_ = simplex.IsOnlyOptimum();
    return true;
  }

  // Holds each free item that has a positive dual at the level just found.
  // Returns whether another LP is needed.
  bool Hold() {
    bool held_one = false;
    for (int j = 0; j < Size(levels_); ++j) {
      if (levels_[j] || duals_[j] == 0) continue;
      levels_[j] = level_;
      held_one = true;
    }
    return held_one && std::ranges::any_of(levels_, [](const auto& level) {
             return !level.has_value();
           });
  }

 private:
  std::vector<std::vector<Real>> losses_;
  double largest_ = 1e-200;
  std::vector<std::optional<Real>> levels_;
  Real level_ = 0.0;
  Vector weights_;
  Vector duals_;
  bool is_only_optimum_ = false;
};

}  // namespace

Vector LeximinOfMatrix(const std::vector<Vector>& losses) {
  // Items that every plan treats alike need only one row.
  std::set<Vector> items;
  for (int j = 0; j < Size(losses[0]); ++j) {
    Vector item;
    for (const Vector& plan : losses) item.push_back(plan[j]);
    items.insert(std::move(item));
  }
  CountWork(Size(losses[0]) * (100 + 10.0 * Size(losses)));
  LevelChain<double> chain(Size(items));
  for (int i = 0; i < Size(losses); ++i) {
    Vector plan;
    for (const Vector& item : items) plan.push_back(item[i]);
    chain.Add(std::move(plan));
  }
  while (chain.Solve() && !chain.is_only_optimum() && chain.Hold())
    CheckInterrupt();
  return chain.weights();
}

Vector LeximinPrecisely(const SparseRows& plans,
                        const std::vector<Vector>& losses, In fixed,
                        absl::FunctionRef<void(In, In)> generate) {
  LevelChain<qd_real> chain(Size(fixed));
  do {
    while (chain.plans() < plans.rows()) {
      std::vector<qd_real> sums(fixed.begin(), fixed.end());
      for (const auto [e, amount] : plans[chain.plans()]) {
        for (int j = 0; j < Size(sums); ++j)
          sums[j] += qd_real(losses[e][j]) * amount;
      }
      chain.Add(std::move(sums));
    }
    if (!chain.Solve()) break;
    generate(chain.weights(), chain.duals());
  } while (chain.plans() < plans.rows() || chain.Hold());
  return chain.weights();
}

}  // namespace saddle
