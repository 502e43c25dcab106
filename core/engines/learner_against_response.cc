// The paper's scheme: one player runs a no-regret learner, and the other
// best-responds to each iterate. The two averages then have a gap of at most
// regret/T, plus the tolerance of an approximate adversary.
//
// Below, player p learns and plays x, and player q responds with y.
#include <cmath>
#include <utility>

#include "core/engines/engines.h"
#include "core/game/screen.h"

namespace saddle {
namespace {

// The averages in which round t weighs t² forget the first, wild rounds, and
// usually earn better bounds. Certifying them takes two best responses, so it
// is done only this often.
constexpr int kLateAverageEvery = 8;

class LearnerAgainstResponse : public Engine {
 public:
  LearnerAgainstResponse(Arena& arena, const char* method,
                         std::unique_ptr<NoRegretLearner> learner)
      : arena_(arena),
        problem_(arena.problem),
        p_(arena.survey.learner()),
        q_(1 - p_),
        method_(method),
        learner_(std::move(learner)),
        tolerance_(arena.options.adversary_tolerance / problem_.unit()),
        screen_(problem_, q_, tolerance_ == 0),
        sums_{RunningSum(problem_.size(0)), RunningSum(problem_.size(1))},
        late_sums_(sums_),
        late_costs_(sums_),
        response_costs_(problem_.size(q_)),
        means_{Vector(problem_.size(0)), Vector(problem_.size(1))},
        costs_(means_),
        mean_cost_(problem_.size(q_)),
        response_(problem_.size(q_)) {
    const SolveOptions& options = arena.options;
    if (options.step_size) {
      learner_->FixStep(*options.step_size * problem_.unit(),
                        options.step_decay);
    } else if (options.fixed_step) {
      Vector bounds = problem_.CouplingBounds(p_);
      for (size_t e = 0; e < bounds.size(); ++e)
        bounds[e] += std::abs(problem_.linear(p_)[e]);
      // The best constant step depends on a radius that the learner only uses
      // once it knows that its step is constant. So fix any step first.
      learner_->FixStep(1);
      learner_->FixStep(learner_->StepForHorizon(
          static_cast<double>(options.max_rounds.value_or(1)), bounds));
    }
    if (tolerance_ > 0) {
      adversary_ = problem_.set(q_).NewResponder();
      rounded_cost_.resize(problem_.size(q_));
      grid_ = tolerance_ / std::max(problem_.set(q_).LargestNorm(), 1e-100);
    }
  }

  void Step(Round& round) override {
    Certificate& certificate = arena_.certificate;
    const RegretMeter& meter = learner_->meter();
    if (screen_.spent()) {
      RestateCosts(q_, sums_[p_], response_costs_);
      RestateCosts(q_, late_sums_[p_], late_costs_[q_]);
      screen_.Stop();
    }
    if (late_sums_[0].weight() > 0 &&
        std::fmod(meter.rounds(), kLateAverageEvery) == 0)
      OfferLateAverages();
    learner_->Propose();
    const Vector& x = learner_->iterate();
    const Vector mixture(learner_->mixture().begin(),
                         learner_->mixture().end());
    screen_.Cost(x, costs_[q_]);
    certificate.Offer(p_, x, costs_[q_], mixture);
    Vector mixture_sum = counts_[p_];
    Accumulate(mixture, 1, mixture_sum);
    Respond();
    problem_.Cost(p_, response_, costs_[p_]);
    arena_.Both(problem_.size(p_), [&](int half) {
      learner_->Measure(half, costs_[p_]);
      if (half == 1) return;
      sums_[p_].MeanWith(x, means_[p_]);
      response_costs_.MeanWith(costs_[q_], mean_cost_);
      screen_.Sharpen(means_[p_], mean_cost_);
      certificate.Offer(p_, means_[p_], mean_cost_, mixture_sum);
    });
    learner_->Assess(costs_[p_]);
    const double late_weight = std::pow(meter.rounds() + 1, 2);
    // The meter's best responses also certify the response and their average.
    const double guarantee = Guarantee(response_, meter.loss_range().low);
    if (certificate.NeedsMixture(q_)) {
      certificate.RecordVertex(q_, response_, guarantee);
      certificate.pool(q_).AddWeight(response_, 1, counts_[q_]);
      certificate.pool(q_).AddWeight(response_, late_weight, late_counts_[q_]);
    } else {
      certificate.Record(q_, response_, guarantee);
    }

    const PlayerRound& learning = PlayerOf(round, p_) =
        learner_->Commit(costs_[p_]);
    for (const int player : {0, 1}) {
      const In played = player == p_ ? x : response_;
      sums_[player].Add(played);
      late_sums_[player].Add(played, late_weight);
      late_costs_[player].Add(costs_[player], late_weight);
    }
    counts_[p_] = std::move(mixture_sum);
    Accumulate(mixture, late_weight, late_counts_[p_]);
    response_costs_.Add(costs_[q_]);
    screen_.Commit();
    sums_[q_].Mean(means_[q_]);
    certificate.Record(
        q_, means_[q_],
        Guarantee(means_[q_], meter.leader_loss() / meter.rounds()),
        counts_[q_]);
    round.method = method_;
    PlayerOf(round, q_) = {.approximate = tolerance_ > 0, .iterate = response_};
    if (learning.regret_bound)
      round.gap_bound = *learning.regret_bound / meter.rounds() + tolerance_;
  }

  void Transfer(Archive& archive) override {
    int learner = archive.loading() ? 0 : p_;
    archive.OptionalValue("learner.player", learner);
    if (learner != p_) Archive::Damaged("the other player learns in it");
    learner_->Transfer(archive);
    for (const int player : {0, 1})
      sums_[player].Transfer(std::string("average.") + PlayerName(player),
                             archive);
    response_costs_.Transfer(std::string("average.") + PlayerName(q_) + "_cost",
                             archive);
    screen_.Transfer(archive);
    archive.List("average.counts", counts_[q_]);
    if (problem_.set(p_).traits().costly) {
      archive.List("average.learner_counts", counts_[p_]);
      archive.List("late.learner_counts", late_counts_[p_]);
    }
    if (archive.loading() && !archive.Has("late.counts")) return;
    archive.List("late.counts", late_counts_[q_]);
    for (const int player : {0, 1})
      late_sums_[player].Transfer(std::string("late.") + PlayerName(player),
                                  archive);
    for (const int player : {0, 1}) TransferLateCosts(player, archive);
  }

 private:
  // Returns the most that the responder can lose with `y`, given the learner's
  // least cost against it.
  double Guarantee(In y, double least_learner_cost) const {
    return Dot(problem_.linear(q_), y) - least_learner_cost;
  }

  // Saves or loads late_costs_[player]. Checkpoints before version 1.3 lack it,
  // so it is then computed from the opponent's late average.
  void TransferLateCosts(int player, Archive& archive) {
    const std::string name = std::string("late_cost.") + PlayerName(player);
    if (!archive.loading() || archive.Has(name + ".sum"))
      return late_costs_[player].Transfer(name, archive);
    RestateCosts(player, late_sums_[1 - player], late_costs_[player]);
  }

  // Makes `costs` the sum of what the `opposing` points have cost the player.
  void RestateCosts(int player, const RunningSum& opposing, RunningSum& costs) {
    if (opposing.weight() == 0) return;
    opposing.Mean(means_[1 - player]);
    problem_.Cost(player, means_[1 - player], costs_[player]);
    costs.Clear();
    costs.Add(costs_[player], opposing.weight());
  }

  void OfferLateAverages() {
    arena_.Both(problem_.size(p_), [&](int player) {
      late_sums_[player].Mean(means_[player]);
      late_costs_[1 - player].Mean(costs_[1 - player]);
      if (player == p_) screen_.Sharpen(means_[p_], costs_[q_]);
      arena_.certificate.Offer(player, means_[player], costs_[1 - player],
                               late_counts_[player]);
    });
  }

  // The approximate adversary sees costs rounded to a grid, as an approximation
  // scheme does. That moves any strategy's cost by at most half the tolerance.
  void Respond() {
    if (!adversary_) {
      Copy(arena_.certificate.response_to(p_), response_);
      return;
    }
    const Vector& cost = costs_[q_];
    for (size_t e = 0; e < cost.size(); ++e)
      rounded_cost_[e] =
          grid_ > 0 ? cost[e] - std::remainder(cost[e], grid_) : cost[e];
    adversary_(rounded_cost_, response_);
  }

  Arena& arena_;
  const Problem& problem_;
  int p_;
  int q_;
  const char* method_;
  std::unique_ptr<NoRegretLearner> learner_;
  double tolerance_;
  Screen screen_;  // Computes the costs of player q.
  double grid_ = 0;
  Responder adversary_;
  Vector rounded_cost_;
  std::array<RunningSum, 2> sums_;
  std::array<RunningSum, 2> late_sums_;
  // What each player pays against the other's late average.
  std::array<RunningSum, 2> late_costs_;
  RunningSum response_costs_;  // What the iterates have cost player q.
  // Each pooled strategy's weight in the two averages, where mixtures are kept.
  std::array<Vector, 2> counts_;
  std::array<Vector, 2> late_counts_;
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
