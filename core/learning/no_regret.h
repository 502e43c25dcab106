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
  // Makes the next iterate allow for this loss. The first call must come before
  // FixStep(), and needs an oracle that is not approximate.
  void Expect(In guess);
  bool optimistic() const { return !guess_.empty(); }
  // The best constant step for `rounds` losses with |loss[e]| <= bounds[e].
  double StepForHorizon(double rounds, In bounds);

  // Computes this round's iterate.
  void Propose();
  const Vector& iterate() const { return iterate_; }
  // Right after Propose(), for a costly set: the iterate's weights over the
  // pool.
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
  // D, for choosing steps.
  virtual double Radius() = 0;
  // What stands for ω(u) in the bound, where u is best in hindsight.
  virtual double RadiusTo(In leader) = 0;
  // Whether there is a q that bounds a round's cost.
  virtual bool has_worst_case() const { return true; }
  // sqrt(q), for a loss whose values over the set span `range`.
  virtual double LossSize(In loss, double range) = 0;
  // Last, with the bound in `report`, under the worst-case rule.
  virtual void Finish(In loss, PlayerRound& report) = 0;

  bool constant_step() const { return !adaptive_ && decay_ == 0; }

  const StrategySet& set_;
  RegretMeter meter_;
  Vector iterate_;
  bool observed_ = true;  // Which rule applies.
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

  // The longest step for which the oracle can take this total loss.
  double LongestStep(In total) const;
  void CallOracle(double step, In loss);
  // The caller's step for the round after those that the meter has had.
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

  // For the observed rule. The step is D / (head_start_ + Δ), where the first
  // is the range of the first loss that told strategies apart, and 0 till then.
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

// As for NewProjection(). The Euclidean map begins at `start`, a point of the
// set, unless that is empty.
std::unique_ptr<NoRegretLearner> NewMirrorDescent(const StrategySet& set,
                                                  MirrorMap map,
                                                  VertexPool& pool,
                                                  MemoryLedger& memory,
                                                  In start = {});

// At least ½‖u - v‖² for all points u and v, given the point nearest to 0.
double HalfSquaredDiameter(const Polymatroid& set, In center);

// For a caller's step_decay, and whether a step_size came with it.
absl::Status CheckStepDecay(double decay, bool has_step);

}  // namespace saddle

#endif  // CORE_LEARNING_NO_REGRET_H_
