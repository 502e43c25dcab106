// The base polytope of a submodular function f:
// {x : x(S) <= f(S) for every set S, with equality for the whole ground set}.
#ifndef CORE_SUBMODULAR_POLYMATROID_H_
#define CORE_SUBMODULAR_POLYMATROID_H_

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"

namespace saddle {

// Writes the point of the set that is nearest, in the map's Bregman divergence,
// to the point whose mirror image is `dual`: the point itself for the Euclidean
// map, and its logarithm for the entropy. `mirrored` gets the answer's mirror
// image, which stays finite where a tiny answer underflows.
using Projector = std::function<void(In dual, Out point, Out mirrored)>;

// Writes the point of the set that minimises Σ (point - target)²/ease. The
// positive vector `ease` is given when the projector is made. It holds the
// inverse weights of the norm, so an element with a larger entry moves further.
using WeightedProjector = std::function<void(In target, Out point)>;

// A minor of the polymatroid. Its elements are a range of Minors' order, and
// `rank` is what f gives them once all the pieces before it in the chain of
// tight sets are contracted.
struct Piece {
  int begin;
  int end;
  double rank;
};

// Cuts a polymatroid into ever smaller minors.
class Minors {
 public:
  virtual ~Minors() = default;

  // Starts afresh, adding pieces that cover the ground set.
  virtual void Start(std::vector<Piece>& pieces) = 0;
  // `x` adds up to the rank over the piece. If it is a base of that minor, does
  // nothing. Otherwise takes a set S that maximises x(S) - f(S), and adds
  // pieces that cover the restriction to S and the contraction of S.
  virtual void Split(Piece piece, In x, std::vector<Piece>& pieces) = 0;

  std::span<const int> elements(Piece piece) const {
    return std::span(order_).subspan(piece.begin, piece.end - piece.begin);
  }

 protected:
  std::vector<int> order_;
};

// The constraint x(elements) <= capacity.
struct Constraint {
  std::vector<int> elements;
  double capacity = 0;
};

// Moves from `from`, which breaks no constraint, straight toward `to` >=
// `from`. Returns the first constraint that blocks the way, or nothing if `to`
// is reached.
using LineSearch = std::function<std::optional<Constraint>(In from, In to)>;

// Returns the constraint that x >= 0 breaks by most, or nothing if it breaks
// none.
using Separator = std::function<std::optional<Constraint>(In x)>;

class Polymatroid : public StrategySet {
 public:
  const Polymatroid* polymatroid() const final { return this; }

  // Returns f of the ground set.
  double rank() const { return rank_; }
  // The kind of computation that a projection needs. Each costs many times as
  // much as the one before.
  enum class Effort { kSort, kFlows, kMinimumNormPoints };
  virtual Effort projection_effort() const { return Effort::kFlows; }

  virtual std::unique_ptr<Minors> NewMinors() const = 0;
  virtual Separator NewSeparator() const = 0;
  // By default the line search is Dinkelbach's discrete Newton method: back off
  // to where the most broken constraint is tight, until none is broken.
  virtual LineSearch NewLineSearch() const;
  // These project by the decomposition algorithm, unless a family has a faster
  // way. The entropy map needs traits().amounts.low >= 0.
  virtual Projector NewProjector(MirrorMap map) const;
  virtual WeightedProjector NewWeightedProjector(In ease) const;
  // Returns each element's connected component, named by one of its elements.
  // Bases choose in each component independently. By default this takes O(n log
  // n) best responses.
  virtual std::vector<int> Components() const;

 protected:
  Polymatroid(int size, const Traits& traits, double rank)
      : StrategySet(size, traits), rank_(rank) {}

  MembershipTest NewConstraintTest() const final;

  // Returns a smoother that evaluates the Euclidean projection of the scores.
  std::unique_ptr<Smoother> ProjectionSmoother() const;

 private:
  double rank_;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_POLYMATROID_H_
