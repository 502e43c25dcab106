#include "core/rounding/draws.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/abort.h"
#include "core/rounding/layered_picks.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

// Decomposing a point with this many fractional elements takes about a second.
constexpr int kMaxDecomposed = 500;
// Herding takes a few seconds' work, in this many steps at least and at most.
constexpr double kHerdingWork = 3e9;
constexpr Interval kHerdingSteps{1e3, 1e5};

double LargestDifference(Vector a, In b) {
  Axpy(-1, b, a);
  return MaxAbs(a);
}

// Draws `count` vertices from the herding sequence by their weights, and passes
// each to `take`. Their indices in the sequence are chosen first, so no other
// vertex is kept. Returns the herd's error.
double DrawFromHerd(const StrategySet& set, In point, int count, Random& random,
                    TakeVertex take) {
  Herd herd(set, point);
  const int64_t start = WorkDone();
  In vertex = herd.Next();
  const double step_work =
      std::max(static_cast<double>(WorkDone() - start), 10.0 * set.size());
  const auto steps = static_cast<int>(std::clamp(
      kHerdingWork / step_work, kHerdingSteps.low, kHerdingSteps.high));
  const double total = steps * (steps + 1.0) / 2;
  std::vector<int> places(count);
  std::map<int, PureStrategy> wanted;
  for (int& place : places) {
    place = std::clamp(
        static_cast<int>(
            std::ceil((std::sqrt(1 + 8 * total * random.Uniform()) - 1) / 2)),
        1, steps);
    wanted[place];
  }
  for (int t = 1; t <= steps; ++t) {
    if (t > 1) vertex = herd.Next();
    if (const auto found = wanted.find(t); found != wanted.end())
      found->second = ToPureStrategy(vertex, false);
  }
  Vector drawn(set.size());
  for (const int place : places) {
    ToVertex(wanted[place], drawn);
    take(drawn);
  }
  return herd.Error();
}

}  // namespace

Herd::Herd(const StrategySet& set, In point)
    : respond_(set.NewResponder()),
      point_(point),
      overshoot_(set.size()),
      vertex_(set.size()) {}

In Herd::Next() {
  CheckInterrupt();
  Axpy(-++steps_, point_, overshoot_);
  respond_(overshoot_, vertex_);
  Axpy(steps_, vertex_, overshoot_);
  return vertex_;
}

double Herd::Error() const {
  return MaxAbs(overshoot_) / (steps_ * (steps_ + 1.0) / 2);
}

Rounder NewMixtureRounder(Mixture mixture, int size) {
  Vector mean(size);
  Vector cumulative;
  double total = 0;
  for (const PureStrategy& strategy : mixture) {
    cumulative.push_back(total += strategy.probability);
    for (size_t i = 0; i < strategy.elements.size(); ++i) {
      mean[strategy.elements[i]] +=
          strategy.probability *
          (strategy.amounts.empty() ? 1 : strategy.amounts[i]);
    }
  }
  Scale(1 / total, mean, mean);
  const auto kept = std::make_shared<const Mixture>(std::move(mixture));
  auto draw = [kept, cumulative, total](Random& random, Out vertex) {
    const auto chosen = std::lower_bound(
        cumulative.begin(), cumulative.end() - 1, total * random.Uniform());
    ToVertex((*kept)[chosen - cumulative.begin()], vertex);
  };
  return {std::move(draw), std::move(mean), [kept] { return *kept; }};
}

Rounder NewExactRounder(const StrategySet& set, In point) {
  if (Rounder own = set.NewRounder(point)) return own;
  if (Size(FractionalElements(set, point)) > kMaxDecomposed) return {};
  VertexPool pool(set.size());
  const Vector weights = DecomposeInto(set, point, pool);
  return NewMixtureRounder(pool.ToMixture(weights, set.traits().zero_one),
                           set.size());
}

Rounder ChooseRounder(const StrategySet& set, Strategy& strategy,
                      const StrategySet* opponent) {
  const std::optional<int> k = set.traits().uniform_picks;
  if (k && opponent != nullptr && opponent->routes() != nullptr &&
      opponent->size() == set.size() &&
      !set.NewMembershipTest()(strategy.marginals)) {
    if (Rounder layered =
            NewLayeredRounder(*opponent->routes(), strategy.marginals, *k))
      return layered;
  }
  return strategy.mixture.empty()
             ? NewExactRounder(set, strategy.marginals)
             : NewMixtureRounder(std::move(strategy.mixture), set.size());
}

double DrawWithMean(const StrategySet& set, In point, const Rounder& rounder,
                    int count, Random& random, TakeVertex take) {
  if (!rounder) return DrawFromHerd(set, point, count, random, take);
  Vector vertex(set.size());
  for (int i = 0; i < count; ++i) {
    CheckInterrupt();
    rounder.draw(random, vertex);
    take(vertex);
  }
  return LargestDifference(rounder.mean, point);
}

}  // namespace saddle
