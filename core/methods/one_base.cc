// A polymatroid against k elements, with a diagonal loss d of one sign that is
// constant unless k is 1. The lexicographically optimal base for the weights
// 1/|d| evens out the levels |d|·x as far as they can be, which is optimal. Its
// level sets are tight, so the opponent takes every element beyond the k-th
// level, and spreads what is left over that level in proportion to 1/|d|.
#include <cmath>

#include "core/base/sorter.h"
#include "core/methods/method.h"
#include "core/submodular/decomposition.h"
#include "core/submodular/objectives.h"

namespace saddle {
namespace {

bool Applies(const Problem& problem, int p) {
  const Vector* diagonal = problem.loss().diagonal();
  const std::optional<int> k = problem.set(1 - p).traits().uniform_picks;
  if (diagonal == nullptr || k.value_or(0) == 0 ||
      problem.set(p).polymatroid() == nullptr ||
      MaxAbs(problem.linear(0)) + MaxAbs(problem.linear(1)) > 0)
    return false;
  const auto [low, high] = RangeOf(*diagonal);
  const double least = low > 0 ? low : -high;
  return least > 1e-100 * problem.loss().max_entry() && (k == 1 || low == high);
}

class OneBase : public Engine {
 public:
  explicit OneBase(Arena& arena) : arena_(arena) {}

  void Step(Round& round) override {
    const Problem& problem = arena_.problem;
    const int p = Applies(problem, 0) ? 0 : 1;
    const int n = problem.size(p);
    const int k = problem.set(1 - p).traits().uniform_picks.value_or(1);
    Vector entries(n);
    Scale(problem.weight(p), *problem.loss().diagonal(), entries);
    Vector weights(n);
    for (int e = 0; e < n; ++e) weights[e] = 1 / std::abs(entries[e]);
    Vector& x = points_[p];
    x.resize(n);
    Decomposition(*problem.set(p).polymatroid())
        .Minimize(WeightedNorm(weights), x);

    Vector levels(n);
    for (int e = 0; e < n; ++e) levels[e] = entries[e] * x[e];
    const double threshold = levels[Sorter().Descending(levels)[k - 1]];
    Vector& y = points_[1 - p];
    y.assign(n, 0);
    double level_weight = 0;
    for (int e = 0; e < n; ++e) {
      if (std::abs(levels[e] - threshold) <= 1e-11 * std::abs(threshold)) {
        level_weight += weights[e];
      } else {
        weights[e] = 0;
        y[e] = levels[e] > threshold ? 1 : 0;
      }
    }
    Axpy((k - Sum(y)) / level_weight, weights, y);
    for (const int q : {0, 1}) {
      arena_.certificate.OfferPoint(q, points_[q]);
      PlayerOf(round, q).iterate = points_[q];
    }
    round.method = "lex-base";
    done_ = true;
  }

  bool finished() const override { return done_; }
  void Transfer(Archive& archive) override {
    archive.OptionalValue("lex_base.done", done_);
  }

 private:
  Arena& arena_;
  std::array<Vector, 2> points_;
  bool done_ = false;
};

const char* OneBaseLacks(Survey& survey) {
  return Applies(survey.problem(), 0) || Applies(survey.problem(), 1)
             ? nullptr
             : "a polymatroid against k elements, with no linear terms, and a "
               "diagonal loss of one sign that is constant unless k is 1";
}

std::optional<double> OneBaseOpening(Survey& /*survey*/) { return 1; }

}  // namespace

Method OneBaseMethod() {
  return {"lex-base", Lane::kDirect, OneBaseLacks, OneBaseOpening,
          MakeEngine<OneBase>};
}

}  // namespace saddle
