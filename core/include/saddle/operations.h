// One-shot computations on a strategy set. Each validates its arguments, names
// the one at fault, and can be cancelled through an InterruptScope.
#ifndef SADDLE_OPERATIONS_H_
#define SADDLE_OPERATIONS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "saddle/game.h"
#include "saddle/solver.h"

namespace saddle {

// Returns about the most memory that one of these calls, or a learner, holds
// for `set`, besides its answer. Set `decomposing` for Decompose() and for
// sampling, which can take more than the others.
absl::StatusOr<double> EstimatedBytes(const Set& set, bool decomposing = false);

// The draws of one call may list this many elements in all.
inline constexpr int kMaxSampledElements = 20'000'000;

struct MarginalsOptions {
  // If positive, average this many draws even where exact counting is possible.
  int oracle_samples = 0;
  // How many pure strategies to draw.
  int samples = 0;
  std::optional<uint64_t> seed;
};

struct ProductMarginals {
  Vector marginals;
  // The logarithm of the total weight of all pure strategies. It is absent when
  // the marginals are an average of draws, which is still a point of the set.
  std::optional<double> log_partition;
  Mixture samples;
};

// Returns the marginals of the distribution that gives pure strategy u a
// probability proportional to exp(log_weights·u), and any draws that `options`
// asks for.
absl::StatusOr<ProductMarginals> Marginals(
    const Set& set, std::span<const double> log_weights,
    const MarginalsOptions& options = {});

enum class MirrorMap { kEuclidean, kEntropy };

// Returns the Bregman projection of `point` onto `set`, which may be any set
// but a cut or a path with cycles. The entropy map needs a set that omd-entropy
// serves, and a positive `point`.
absl::StatusOr<Vector> Project(const Set& set, std::span<const double> point,
                               MirrorMap map);

// Returns the base x of the polymatroid `set` whose ratios x/weights, sorted
// ascending, are lexicographically largest. The weights must be positive.
absl::StatusOr<Vector> LexBase(const Set& set, std::span<const double> weights);

struct SymmetricEquilibrium {
  bool exists = false;
  Vector point;
  double value = 0;
  bool unique = false;  // False means not known.
  std::string reason;   // Why there is none, or why it is unique.
};

// Looks for an equilibrium in which both players play the same point. Both must
// have the same Set, a polymatroid's base polytope; the loss must be symmetric,
// and the linear terms equal.
absl::StatusOr<SymmetricEquilibrium> FindSymmetricEquilibrium(Game game);

// Returns the diagonal of a loss for which `point` is the only symmetric
// equilibrium. `point` must be a base that is positive except at loops.
absl::StatusOr<Vector> SymmetricLoss(const Set& set,
                                     std::span<const double> point);

// Returns OK if `point` is in the set, to within 1e-9 times the size of the
// set's amounts. Otherwise the error says which constraint it breaks, and by
// how much. For a cut, or a path in a graph with cycles, a point also passes if
// it is at least as large in every element as some point of the set.
absl::Status CheckMembership(const Set& set, std::span<const double> point);

// Returns at most n + 1 pure strategies that average to `point`. The point must
// be in the set to within 1e-8, with at most 5,000 elements that are not at 0
// or 1.
absl::StatusOr<Mixture> Decompose(const Set& set,
                                  std::span<const double> point);

struct Evaluation {
  // The payoff when the opponent plays `best_reply`. If the search for that
  // reply was cut short, this is the search's bound, which no reply can beat.
  double guarantee = 0;
  // The opponent's best response. If the opponent has constraints, it holds
  // marginals and not a pure strategy.
  PureStrategy best_reply;
};

// Scores a strategy of `player`, given by its mixture or else by its marginals.
absl::StatusOr<Evaluation> Evaluate(Game game, Player player,
                                    Strategy strategy);

struct Samples {
  Mixture strategies;
  // The largest difference between an element's expected amount and its
  // marginal.
  double marginal_error = 0;
};

// Draws from a strategy again and again, with the set-up done once.
// Thread-safe.
class Sampler {
 public:
  // `opponent` may be null. If `set` picks k edges and `opponent` is a set of
  // paths on the same edges, then edges that one path can meet are seldom drawn
  // together. Under Objective::kCapture pass no opponent, so that the draws
  // follow the strategy's own mixture.
  static absl::StatusOr<std::unique_ptr<const Sampler>> Create(
      Set set, Strategy strategy, const Set& opponent = nullptr);
  virtual ~Sampler() = default;

  // Returns `count` independent draws, as Sample() below does.
  virtual absl::StatusOr<Samples> Draw(
      int count, std::optional<uint64_t> seed = std::nullopt) const = 0;
};

// Returns `count` independent draws from a solve's strategy. Without a seed
// they come from system entropy.
absl::StatusOr<Samples> Sample(const Set& set, const Strategy& strategy,
                               int count,
                               std::optional<uint64_t> seed = std::nullopt);

}  // namespace saddle

#endif  // SADDLE_OPERATIONS_H_
