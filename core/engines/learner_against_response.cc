// The paper's scheme: the row player runs a no-regret learner, and the column
// player best-responds to each iterate. The two averages then have a gap of at
// most regret/T, plus the tolerance of an approximate adversary.
#include <cmath>
#include <utility>

#include "core/engines/engines.h"

namespace saddle {
namespace {

class LearnerAgainstResponse : public Engine {
 public:
  LearnerAgainstResponse(Arena& arena, const char* method,
                         std::unique_ptr<NoRegretLearner> learner)
      : arena_(arena),
        problem_(arena.problem),
        method_(method),
        learner_(std::move(learner)),
        tolerance_(arena.options.adversary_tolerance / problem_.unit()),
        sums_{RunningSum(problem_.size(0)), RunningSum(problem_.size(1))},
        column_costs_(problem_.size(1)),
        means_{Vector(problem_.size(0)), Vector(problem_.size(1))},
        costs_(means_),
        mean_cost_(problem_.size(1)),
        response_(problem_.size(1)) {
    const SolveOptions& options = arena.options;
    if (options.step_size) {
      learner_->FixStep(*options.step_size * problem_.unit());
    } else if (options.fixed_step) {
      Vector bounds = problem_.CouplingBounds(0);
      for (size_t e = 0; e < bounds.size(); ++e)
        bounds[e] += std::abs(problem_.linear(0)[e]);
      // The best constant step depends on a radius that the learner only uses
      // once it knows that its step is constant. So fix any step first.
      learner_->FixStep(1);
      learner_->FixStep(learner_->StepForHorizon(
          static_cast<double>(options.max_rounds.value_or(1)), bounds));
    }
    if (tolerance_ > 0) {
      adversary_ = problem_.set(1).NewResponder();
      rounded_cost_.resize(problem_.size(1));
      grid_ = tolerance_ / std::max(problem_.set(1).LargestNorm(), 1e-100);
    }
  }

  void Step(Round& round) override {
    Certificate& certificate = arena_.certificate;
    learner_->Propose();
    const Vector& x = learner_->iterate();
    problem_.Cost(1, x, costs_[1]);
    certificate.Offer(0, x, costs_[1]);
    Respond();
    problem_.Cost(0, response_, costs_[0]);
    arena_.Both(problem_.size(0), [&](int half) {
      learner_->Measure(half, costs_[0]);
      if (half == 0) return;
      sums_[0].MeanWith(x, means_[0]);
      column_costs_.MeanWith(costs_[1], mean_cost_);
      certificate.Offer(0, means_[0], mean_cost_);
    });
    // The meter's best responses also certify the response and their average.
    const RegretMeter& meter = learner_->meter();
    if (certificate.NeedsMixture(1)) {
      certificate.RecordVertex(1, response_,
                               Guarantee(response_, meter.loss_range().low));
      certificate.pool(1).AddWeight(response_, 1, counts_);
    } else {
      certificate.Record(1, response_,
                         Guarantee(response_, meter.loss_range().low));
    }

    round.row = learner_->Commit(costs_[0]);
    sums_[0].Add(x);
    sums_[1].Add(response_);
    column_costs_.Add(costs_[1]);
    sums_[1].Mean(means_[1]);
    certificate.Record(
        1, means_[1],
        Guarantee(means_[1], meter.leader_loss() / meter.rounds()), counts_);
    round.method = method_;
    round.column = {.approximate = tolerance_ > 0, .iterate = response_};
    if (round.row.regret_bound)
      round.gap_bound = *round.row.regret_bound / meter.rounds() + tolerance_;
  }

  void Transfer(Archive& archive) override {
    learner_->Transfer(archive);
    sums_[0].Transfer("average.row", archive);
    sums_[1].Transfer("average.column", archive);
    column_costs_.Transfer("average.column_cost", archive);
    archive.List("average.counts", counts_);
  }

 private:
  double Guarantee(In y, double least_row_cost) const {
    return Dot(problem_.linear(1), y) - least_row_cost;
  }

  // The approximate adversary sees costs rounded to a grid, as an approximation
  // scheme does. That moves any strategy's cost by at most half the tolerance.
  void Respond() {
    if (!adversary_) {
      Copy(arena_.certificate.response_to(0), response_);
      return;
    }
    for (size_t e = 0; e < rounded_cost_.size(); ++e) {
      rounded_cost_[e] =
          grid_ > 0 ? costs_[1][e] - std::remainder(costs_[1][e], grid_)
                    : costs_[1][e];
    }
    adversary_(rounded_cost_, response_);
  }

  Arena& arena_;
  const Problem& problem_;
  const char* method_;
  std::unique_ptr<NoRegretLearner> learner_;
  double tolerance_;
  double grid_ = 0;
  Responder adversary_;
  Vector rounded_cost_;
  std::array<RunningSum, 2> sums_;
  RunningSum column_costs_;
  Vector counts_;  // Of each response in the pool, if a mixture is needed.
  std::array<Vector, 2> means_;
  std::array<Vector, 2> costs_;
  Vector mean_cost_;
  Vector response_;
};

}  // namespace

std::unique_ptr<Engine> NewLearnerAgainstResponse(
    Arena& arena, const char* method,
    std::unique_ptr<NoRegretLearner> learner) {
  return std::make_unique<LearnerAgainstResponse>(arena, method,
                                                  std::move(learner));
}

}  // namespace saddle
