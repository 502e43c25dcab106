// What a strategy set can do. Engines ask for these capabilities, and never for
// a family by name.
//
// A set is immutable. Each New...() makes an oracle with scratch memory of its
// own, for one thread at a time, which the set must outlive. Oracles trust
// their arguments to have size() finite entries, and may throw Abort.
#ifndef CORE_CAPABILITIES_STRATEGY_SET_H_
#define CORE_CAPABILITIES_STRATEGY_SET_H_

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>

#include "core/base/kernels.h"
#include "core/base/random.h"
#include "core/capabilities/membership.h"
#include "core/linear/whole_program.h"
#include "saddle/game.h"

namespace saddle {

class Polymatroid;
class VertexPool;
struct DecisionTree;
struct Description;
struct MarginalLimits;
struct Routes;

// The limit on a coordinate of a pure strategy.
inline constexpr double kMaxAmount = 1e15;

absl::Status CheckAmounts(Interval amounts);

// Writes a vertex that minimises cost·vertex. Equal inputs give the same
// vertex, ties included.
using Responder = std::function<void(In cost, Out vertex)>;

// For a best response that is NP-hard: looks for it with about `effort` units
// of work, and finds at least one vertex. Equal inputs give the same findings.
using Searcher = std::function<Findings(In cost, double effort)>;

// Draws a vertex whose mean is a given point.
struct Rounder {
  explicit operator bool() const { return draw != nullptr; }

  std::function<void(Random& random, Out vertex)> draw;
  Vector mean;  // What it really is: the point, if that is in the set.
  // Lists the draws with their chances. Null if they may be too many.
  std::function<Mixture()> list;
};

// A symmetric matrix that is taken as zero outside some elements' rows and
// columns.
struct Covariance {
  std::vector<int> elements;
  Vector entries;  // Column by column. Only the lower triangle counts.
};

// Given the scores and the point that was last computed from them, writes the
// derivative of the point by the scores. `covariance.elements` comes filled in:
// every other element's amount is as good as 0 or 1.
using Differentiator =
    std::function<void(In scores, In point, Covariance& covariance)>;

// The product distribution, which gives vertex u a probability proportional to
// prior(u)·exp(log_weights·u). The prior is 1 unless LogPrior() says otherwise.
class Counter {
 public:
  enum class Accuracy {
    kExact,
    kIndependentSamples,  // An average of exact, independent draws.
    kMarkovChain,         // An average along a chain, with no proven error.
  };

  virtual ~Counter() = default;

  // Writes the marginals, which lie in the set whatever the accuracy. Returns
  // log Z if they are exact. Only the approximate ones use `random`.
  virtual std::optional<double> Marginals(In log_weights, Random& random,
                                          Out marginals) = 0;
  // Draws a vertex, and returns whether its law is exactly the distribution.
  virtual bool Sample(In log_weights, Random& random, Out vertex) = 0;
  // Of the last Marginals(). An exact counter says so from the start.
  virtual Accuracy accuracy() const { return Accuracy::kExact; }
  virtual bool uniform_prior() const { return true; }
  virtual double LogPrior(In /*vertex*/) { return 0; }
  // Of Marginals(). Null if there is none. It may use the counter.
  virtual Differentiator NewDifferentiator() { return nullptr; }
};

// A smoothed best response: the gradient of a smooth convex function whose
// range is the set. Marginals are one such map, but `auto` may take any that is
// cheap.
class Smoother {
 public:
  virtual ~Smoother() = default;

  // Writes a point of the set, which favours the elements with high scores.
  virtual void Evaluate(In scores, Out point) = 0;
  // Of Evaluate(). Null if there is none. It may use the smoother.
  virtual Differentiator NewDifferentiator() { return nullptr; }
};

struct Traits {
  // Every coordinate of every point is in this interval.
  Interval amounts{0, 1};
  bool zero_one = true;
  // A best response is NP-hard, and not attempted, if a cost is negative.
  bool needs_nonnegative_costs = false;
  // Whether NewCounter() works, and up to what |log-weight|.
  bool counts = false;
  double max_log_weight = kMaxMagnitude;
  // k, if the vertices are all the ways to pick k elements.
  std::optional<int> uniform_picks;
  // A best response may take long. So the solver asks for few, and keeps every
  // point as a mixture, which it could not afford to find again.
  bool costly = false;
  // The last so many elements follow from the others.
  int implied = 0;
  // `amounts` is only a scale, and the real ones may be anything.
  bool amounts_are_a_guess = false;

  Interval range() const {
    return amounts_are_a_guess ? Interval{-kMaxAmount, kMaxAmount} : amounts;
  }
  double LargestAmount() const {
    return std::max(std::abs(amounts.low), std::abs(amounts.high));
  }
};

class StrategySet {
 public:
  virtual ~StrategySet() = default;

  int size() const { return size_; }
  const Traits& traits() const { return traits_; }

  virtual Responder NewResponder() const = 0;
  // Null unless a best response is a search that can be cut short.
  virtual Searcher NewSearcher() const { return nullptr; }
  // It takes any numbers. For a set that needs non-negative costs, the exact
  // question is NP-hard. The test then also passes a point that is larger than
  // one of the set, which can only lose more.
  MembershipTest NewMembershipTest() const;
  // Exact where the size allows, and otherwise by sampling. Null unless
  // traits().counts.
  virtual std::unique_ptr<Counter> NewCounter() const { return nullptr; }
  // Null if the set has none that is cheap and exactly feasible.
  virtual std::unique_ptr<Smoother> NewSmoother() const { return nullptr; }
  // Null if the set has no small description.
  virtual std::unique_ptr<Description> Describe() const;
  // For a set with none: a description of a larger set, or null. The weights of
  // its `to_mixture` add up to 1 only if the point is shown to be in this set.
  virtual std::unique_ptr<Description> Relax() const;
  // Given a vertex's other elements, writes those that traits() calls implied.
  virtual void FillImplied(Out /*vertex*/) const {}
  // Empty unless the set has a direct way to round `point`, which is in it.
  virtual Rounder NewRounder(In /*point*/) const { return {}; }
  // For a set that is costly or needs non-negative costs, and a point that
  // passes its membership test: weights over `pool` of a mixture that uses no
  // element more. By default the point itself is pooled, as suits a constrained
  // set.
  virtual Vector MixtureWithin(In point, VertexPool& pool) const;
  // Null unless the set is a base polytope.
  virtual const Polymatroid* polymatroid() const { return nullptr; }
  // Null unless the vertices are the simple paths along these routes.
  virtual const Routes* routes() const { return nullptr; }
  // Null unless the points are the plans of this tree.
  virtual std::shared_ptr<const DecisionTree> decisions() const {
    return nullptr;
  }

  // Null unless this is a part of another set, whose vertices are then the pure
  // strategies. This set's own vertices are mixtures of them.
  virtual Set unconstrained() const { return nullptr; }
  // What cuts it out of that set, if there is one.
  virtual const MarginalLimits* limits() const { return nullptr; }

  // About the memory that the set and one oracle of each kind hold, but for a
  // counter or a smoother.
  virtual double EstimatedBytes() const { return 100.0 * size_; }
  // What one of those adds. This may take some analysis, but allocates far less
  // than it returns.
  virtual double CountingBytes() const { return 50.0 * size_; }

  // At least the 1-norm of every point.
  double LargestNorm() const;
  // How far rounding may move a coordinate of about this size.
  double ToleranceAt(double amount) const {
    return kFeasibility * std::max(traits_.LargestAmount(), std::abs(amount));
  }

 protected:
  StrategySet(int size, const Traits& traits) : size_(size), traits_(traits) {}

  // The membership test for points whose entries are within traits().amounts.
  virtual MembershipTest NewConstraintTest() const = 0;

  // Searches for as long as it takes.
  Responder ResponderBySearch() const;

  // The smoother that an exact counter's marginals are.
  std::unique_ptr<Smoother> SmootherOf(std::unique_ptr<Counter> counter) const;

 private:
  int size_;
  Traits traits_;
};

// A Responder from a lambda that owns scratch memory.
template <class Scratch, class Body>
Responder ResponderWith(const Body& body) {
  return [scratch = std::make_shared<Scratch>(), body](In cost, Out vertex) {
    std::fill(vertex.begin(), vertex.end(), 0.0);
    body(*scratch, cost, vertex);
  };
}

}  // namespace saddle

#endif  // CORE_CAPABILITIES_STRATEGY_SET_H_
