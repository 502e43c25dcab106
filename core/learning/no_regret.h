// The paper's online learners: multiplicative weights and mirror descent.
//
// All have a regret of at most D/η_t + Σ_s η_s·q_s at every round t, for steps
// that never grow. D is the size of the set, and q_s the squared size of loss
// s, each in the learner's own geometry. The adaptive step is sqrt(D / (2·Σ
// q_s)).
#ifndef CORE_LEARNING_NO_REGRET_H_
#define CORE_LEARNING_NO_REGRET_H_

#include <memory>
#include <optional>

#include "core/learning/regret_meter.h"
#include "saddle/operations.h"
#include "saddle/solver.h"

namespace saddle {

// A round is Propose(), both halves of Measure(), and Commit(). Only Commit()
// changes the state, and it cannot be interrupted.
class NoRegretLearner {
 public:
  virtual ~NoRegretLearner() = default;

  // Before the first round, makes the step constant.
  void FixStep(double step) {
    step_ = step;
    adaptive_ = false;
  }
  // The best constant step for `rounds` losses with |loss[e]| <= bounds[e].
  double StepForHorizon(double rounds, In bounds);

  // Computes this round's iterate.
  virtual void Propose() = 0;
  const Vector& iterate() const { return iterate_; }
  void Measure(int half, In loss);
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
      : set_(set), meter_(set), iterate_(set.size()) {}

  // D, for choosing steps.
  virtual double Radius() = 0;
  // D in the bound, against the strategy that is best in hindsight.
  virtual double RadiusTo(In /*leader*/) { return Radius(); }
  // sqrt(q), for a loss whose values over the set span `range`.
  virtual double LossSize(In loss, double range) = 0;
  // Whether the next iterate is a step from this one, in which case the step
  // may be chosen after seeing the loss. Otherwise it comes from the total
  // loss.
  virtual bool incremental() const { return false; }
  // Last, with the bound in `report`.
  virtual void Finish(In loss, PlayerRound& report) = 0;

  const StrategySet& set_;
  RegretMeter meter_;
  Vector iterate_;
  bool adaptive_ = true;
  double step_ = 1;

 private:
  double radius_ = 0;
  double radius_to_leader_ = 0;
  double total_size_ = 0;  // sqrt(Σ q).
  double penalty_ = 0;     // Σ η·q.
};

// Hedge over the pure strategies, as a product distribution. Requires
// set.traits().counts. With `samples` > 0 the marginals are sampled.
std::unique_ptr<NoRegretLearner> NewHedge(const StrategySet& set, int samples,
                                          std::optional<uint64_t> seed);

// Requires Projects(set, map).
std::unique_ptr<NoRegretLearner> NewMirrorDescent(const Polymatroid& set,
                                                  MirrorMap map);

// At least ½‖u - v‖² for all points u and v, given the point nearest to 0.
double HalfSquaredDiameter(const Polymatroid& set, In center);

}  // namespace saddle

#endif  // CORE_LEARNING_NO_REGRET_H_
