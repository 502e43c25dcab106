// The paper's online learners: multiplicative weights and mirror descent.
//
// Each has a regulariser ω that is 0 at its first point, and at most D. With L
// the total loss so far, the lazy form of each plays the point that attains
//
//   F(L) = min over x of L·x + ω(x)/η.
//
// For steps η that never grow, the regret against u is at most ω(u)/η + Δ,
// where Δ adds up what the rounds cost. There are two rules for that cost.
//
// - Observed, the default. A round costs δ = l·x - (F(L + l) - F(L)), and the
//   step is D/Δ (de Rooij et al., "Follow the leader if you can, hedge if you
//   must"; Orabona and Pál, "Scale-free online learning").
// - Worst case, the paper's. A round costs η·q, where q is the squared size of
//   its loss in the learner's geometry. This serves steps that the caller
//   gives, and oracles that sample and so cannot give F. Its own adaptive step
//   is sqrt(D / (2·Σq)).
//
// The observed rule holds whatever is played. So it also serves an optimistic
// learner, which plays the point that attains F(L + m) for a guess m of the
// loss (Rakhlin and Sridharan, "Online learning with predictable sequences").
#ifndef CORE_LEARNING_NO_REGRET_H_
#define CORE_LEARNING_NO_REGRET_H_

#include <memory>
#include <optional>

#include "core/base/memory_ledger.h"
#include "core/learning/regret_meter.h"
#include "saddle/operations.h"
#include "saddle/solver.h"

namespace saddle {

// A round is Propose(), both halves of Measure(), Assess() and Commit().
// Only Commit() changes the state, and it cannot be interrupted.
class NoRegretLearner {
 public:
  virtual ~NoRegretLearner() = default;

  // Before the first round. The step in round t will be step / t^decay.
  void FixStep(double step, double decay = 0);
  // Makes the learner optimistic, with `guess` as its prediction of the next
  // loss. The first call must come before FixStep(), and needs an oracle that
  // is not approximate.
  void Expect(In guess);
  bool optimistic() const { return !guess_.empty(); }
  // Returns the best constant step for `rounds` losses with |loss[e]| <=
  // bounds[e].
  double StepForHorizon(double rounds, In bounds);

  // Computes this round's iterate.
  void Propose();
  const Vector& iterate() const { return iterate_; }
  // For a costly set, returns the iterate as weights over the pool. It is valid
  // only right after Propose().
  virtual In mixture() const { return {}; }
  // The two halves can run at once. The first makes the best responses that
  // measure the regret. Under the observed rule, the second finds F(L + l), and
  // with it the next iterate, unless the step then changes.
  void Measure(int half, In loss);
  // Works out what the round cost.
  void Assess(In loss);
  PlayerRound Commit(In loss);

  // Whether the iterate came from an approximate oracle.
  virtual bool approximate() const { return false; }
  // Draws a pure strategy whose mean is the iterate, if the learner has a
  // direct way. Returns false if not.
  virtual bool Sample(Random& /*random*/, Out /*vertex*/) { return false; }

  const RegretMeter& meter() const { return meter_; }
  virtual void Transfer(Archive& archive);

 protected:
  explicit NoRegretLearner(const StrategySet& set)
      : set_(set),
        meter_(set),
        iterate_(set.size()),
        next_total_(set.size()),
        next_(set.size()) {}

  // Writes the point that attains F(total), and returns F if it is known.
  virtual std::optional<double> Lead(double step, In total, Out point) = 0;
  // Whether the next iterate is a step from this one, which Descend() takes,
  // and not the lazy form's. The step may then be chosen after seeing the loss.
  virtual bool incremental() const { return false; }
  virtual void Descend(Out /*point*/) {}
  // Returns D, the bound on ω from which steps are chosen.
  virtual double Radius() = 0;
  // Returns the number to use for ω(u) in the regret bound, where u is
  // `leader`, the best strategy in hindsight.
  virtual double RadiusTo(In leader) = 0;
  // Whether there is a q that bounds a round's cost.
  virtual bool has_worst_case() const { return true; }
  // Returns sqrt(q) for `loss`, whose values over the set span `range`.
  virtual double LossSize(In loss, double range) = 0;
  // Ends a round under the worst-case rule. `report` already has the regret
  // bound, which this may adjust.
  virtual void Finish(In loss, PlayerRound& report) = 0;

  bool constant_step() const { return !adaptive_ && decay_ == 0; }

  const StrategySet& set_;
  RegretMeter meter_;
  Vector iterate_;
  // True under the observed rule, and false under the worst-case rule.
  bool observed_ = true;
  double step_ = 1;

 private:
  // What Measure() and Assess() have found.
  struct Outlook {
    double step = 0;
    double cost = 0;   // δ.
    double value = 0;  // F(L + l), or less.
    double head_start = 0;
    bool has_next = false;
  };

  // Returns the longest step that keeps step·total within the oracle's range.
  double LongestStep(In total) const;
  void CallOracle(double step, In loss);
  // Returns the step that FixStep() prescribes for the next round.
  double GivenStep() const;
  PlayerRound CommitObserved(In loss);
  PlayerRound CommitWorstCase(In loss);

  bool adaptive_ = true;
  double first_step_ = 0;
  double decay_ = 0;
  double radius_ = 0;
  double radius_to_leader_ = 0;
  double penalty_ = 0;     // Δ.
  double total_size_ = 0;  // sqrt(Σ q).

  // Under the observed rule the step is D / (head_start_ + Δ). `head_start_` is
  // the range of the first loss that differed between strategies, and is 0
  // until there has been one.
  double head_start_ = 0;
  double value_ = 0;          // F(L), under the last round's step.
  double iterate_value_ = 0;  // F(L), under this round's.
  Outlook outlook_;
  Vector guess_;  // Empty unless it is optimistic.
  Vector next_total_;
  // The next iterate and its F, if they are known.
  Vector next_;
  std::optional<double> next_value_;
  bool has_next_ = false;
};

// Hedge over the pure strategies, as a product distribution. Requires
// set.traits().counts. With `samples` > 0 the marginals are sampled.
std::unique_ptr<NoRegretLearner> NewHedge(const StrategySet& set, int samples,
                                          std::optional<uint64_t> seed);

// Returns a learner that runs online mirror descent. `map`, `pool` and `memory`
// are passed to NewProjection(). The Euclidean map begins at `start`, a point
// of the set, unless that is empty.
std::unique_ptr<NoRegretLearner> NewMirrorDescent(const StrategySet& set,
                                                  MirrorMap map,
                                                  VertexPool& pool,
                                                  MemoryLedger& memory,
                                                  In start = {});

// Returns an upper bound on ½‖u - v‖² over all points u and v of the set.
// `center` is the point nearest to 0.
double HalfSquaredDiameter(const Polymatroid& set, In center);

// Validates a caller's step_decay. `has_step` is whether a step_size came with
// it.
absl::Status CheckStepDecay(double decay, bool has_step);

}  // namespace saddle

#endif  // CORE_LEARNING_NO_REGRET_H_
