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
#include "core/linear/integer_program.h"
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

// Looks for a best response where that is NP-hard, with about `effort` units of
// work, and returns at least one vertex. Equal inputs give the same findings.
using Searcher = std::function<Findings(In cost, double effort)>;

// Draws a vertex whose mean is a given point.
struct Rounder {
  explicit operator bool() const { return draw != nullptr; }

  std::function<void(Random& random, Out vertex)> draw;
  // The true mean of the draws, which is the given point if that is in the set.
  Vector mean;
  // Returns every possible draw with its chance. It is null if they may be too
  // many.
  std::function<Mixture()> list;
};

// A symmetric matrix that is taken as zero outside some elements' rows and
// columns.
struct Covariance {
  std::vector<int> elements;
  Vector entries;  // Column by column. Only the lower triangle counts.
};

// Given the scores and the point that was last computed from them, writes the
// Jacobian of the point with respect to the scores. The caller fills in
// `covariance.elements`, and every other element's amount must be as good as 0
// or 1.
using Differentiator =
    std::function<void(In scores, In point, Covariance& covariance)>;

// A counting oracle for the product distribution, which gives vertex u a
// probability proportional to prior(u)·exp(log_weights·u). The prior is 1
// unless LogPrior() says otherwise. Z is the sum of those weights over all
// vertices.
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
  // Returns the accuracy of the last Marginals(). An exact counter returns
  // kExact even before the first call.
  virtual Accuracy accuracy() const { return Accuracy::kExact; }
  virtual bool uniform_prior() const { return true; }
  virtual double LogPrior(In /*vertex*/) { return 0; }
  // Returns a function that differentiates Marginals(), or null if there is
  // none. The function may use this counter, which must outlive it.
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
  // Returns a function that differentiates Evaluate(), or null if there is
  // none. The function may use this smoother, which must outlive it.
  virtual Differentiator NewDifferentiator() { return nullptr; }
};

struct Traits {
  // Every coordinate of every point is in this interval.
  Interval amounts{0, 1};
  bool zero_one = true;
  // If true, a best response to a negative cost is NP-hard, and is not
  // attempted.
  bool needs_nonnegative_costs = false;
  // Whether NewCounter() works, and up to what |log-weight|.
  bool counts = false;
  double max_log_weight = kMaxMagnitude;
  // This is k if the vertices are all the ways to pick k elements, and is
  // otherwise absent.
  std::optional<int> uniform_picks;
  // If true, a best response may take long. So the solver asks for few, and
  // keeps every point as a mixture, which it could not afford to find again.
  bool costly = false;
  // The number of elements, at the end, whose amounts follow from those of the
  // others.
  int implied = 0;
  // If true, `amounts` gives only a scale, and the real amounts may lie outside
  // it.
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
  // Returns null unless a best response is a search that can be cut short.
  virtual Searcher NewSearcher() const { return nullptr; }
  // Returns a test that accepts any numbers as input. For a set that needs
  // non-negative costs, exact membership is NP-hard. The test then also passes
  // a point that is at least as large in every element as some point of the
  // set, since it can only lose more.
  MembershipTest NewMembershipTest() const;
  // Returns a counter that is exact where the size allows, and otherwise
  // samples. Returns null unless traits().counts.
  virtual std::unique_ptr<Counter> NewCounter() const { return nullptr; }
  // Returns null unless the set has a smoother that is cheap and exactly
  // feasible.
  virtual std::unique_ptr<Smoother> NewSmoother() const { return nullptr; }
  // Returns the set as the image of a small polyhedron, or null if it has no
  // such description.
  virtual std::unique_ptr<Description> Describe() const;
  // Returns a description of a larger set, for a set that has no description of
  // its own, or null. The weights from its `to_mixture` add up to 1 only if the
  // point is shown to be in this set.
  virtual std::unique_ptr<Description> Relax() const;
  // Given a vertex's other elements, writes those that traits() calls implied.
  virtual void FillImplied(Out /*vertex*/) const {}
  // Returns a rounder whose mean is `point`, which must be in the set. The
  // rounder is empty unless the set has a direct way to round.
  virtual Rounder NewRounder(In /*point*/) const { return {}; }
  // Returns weights over `pool` for a mixture that uses no element more than
  // `point` does. It serves a set that is costly or needs non-negative costs,
  // and `point` must pass the membership test. By default the point itself is
  // added to the pool, as suits a constrained set.
  virtual Vector MixtureWithin(In point, VertexPool& pool) const;
  // Returns this set as a polymatroid, or null if it is not a base polytope.
  virtual const Polymatroid* polymatroid() const { return nullptr; }
  // Returns the routes whose simple paths are this set's vertices, or null for
  // any other kind of set.
  virtual const Routes* routes() const { return nullptr; }
  // Returns the tree whose plans are this set's points, or null for any other
  // kind of set.
  virtual std::shared_ptr<const DecisionTree> decisions() const {
    return nullptr;
  }

  // Returns the set from which Constrain() made this one, or null. That set's
  // vertices are then the pure strategies, and this set's own vertices are
  // mixtures of them.
  virtual Set unconstrained() const { return nullptr; }
  // Returns the limits that cut this set out of unconstrained(), or null.
  virtual const MarginalLimits* limits() const { return nullptr; }

  // Returns about the memory that the set and one oracle of each kind hold, not
  // counting a counter or a smoother.
  virtual double EstimatedBytes() const { return 100.0 * size_; }
  // Returns about the memory that a counter or a smoother adds. This may take
  // some analysis, but allocates far less than it returns.
  virtual double CountingBytes() const { return 50.0 * size_; }

  // Returns an upper bound on the 1-norm of every point.
  double LargestNorm() const;
  // Returns how far rounding errors may move a coordinate of about the size of
  // `amount`.
  double ToleranceAt(double amount) const {
    return kFeasibility * std::max(traits_.LargestAmount(), std::abs(amount));
  }

 protected:
  StrategySet(int size, const Traits& traits) : size_(size), traits_(traits) {}

  // Returns the part of the membership test that is particular to the set. The
  // test may assume that every entry is within traits().range().
  virtual MembershipTest NewConstraintTest() const = 0;

  // Returns a responder that runs NewSearcher() until the answer is exact. The
  // responder throws Abort if the search is too large for that.
  Responder ResponderBySearch() const;

  // Returns a smoother that evaluates the marginals of `counter`, which must be
  // exact.
  std::unique_ptr<Smoother> SmootherOf(std::unique_ptr<Counter> counter) const;

 private:
  int size_;
  Traits traits_;
};

// Returns a responder that zeroes the vertex and calls body(scratch, cost,
// vertex), with one Scratch that it keeps between calls.
template <class Scratch, class Body>
Responder ResponderWith(const Body& body) {
  return [scratch = std::make_shared<Scratch>(), body](In cost, Out vertex) {
    std::fill(vertex.begin(), vertex.end(), 0.0);
    body(*scratch, cost, vertex);
  };
}

}  // namespace saddle

#endif  // CORE_CAPABILITIES_STRATEGY_SET_H_
