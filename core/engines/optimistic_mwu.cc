// Both players run optimistic MWU (Rakhlin and Sridharan, "Optimization,
// learning, and games with predictable sequences"): log-weights are -η·(Σl +
// the last l).
//
// With F as in no_regret.h, the regret against u is at most ω(u)/η plus what
// has been paid beyond F(Σl). The counter gives F at the forecast, which
// differs from Σl by the change in the loss. If ρ is half of that change's
// range over the set, Hoeffding's lemma says that F(Σl) is at most η·ρ²/2 below
// its tangent there.
//
// Once η <= 1/(√6·I), where I is the payoff's interaction, what the two players
// pay beyond F has a bounded sum, and the gap is O(1/T). I is only estimated,
// so the step is cut if that sum grows.
#include <algorithm>
#include <cmath>

#include "core/engines/both_learn.h"
#include "core/engines/engines.h"
#include "core/engines/interaction.h"
#include "core/learning/product_player.h"

namespace saddle {
namespace {

// The step is at most this many times `safe_step_`, which is safe for any loss
// of this size. Without a cap, a game with no interaction would have an
// infinite step.
constexpr double kMostBoldness = 1e7;

// Returns an upper bound on |x'Ly|: the smaller of the two that the players'
// CouplingBounds() give.
double PayoffBound(const Problem& problem) {
  double least = kInfinity;
  for (const int p : {0, 1}) {
    const Vector bounds = problem.CouplingBounds(p);
    Vector vertex(bounds.size());
    problem.set(p).NewResponder()(Negated(bounds), vertex);
    least = std::min(least, Dot(bounds, vertex));
  }
  return least;
}

class OptimisticMwu : public Engine {
 public:
  explicit OptimisticMwu(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        safe_step_(1 / (std::sqrt(6) * std::max(PayoffBound(problem_), 1e-3))),
        step_(arena.options.step_size
                  ? *arena.options.step_size * problem_.unit()
                  : std::min(1 / (std::sqrt(6) *
                                  EstimateInteraction(problem_).payoff),
                             kMostBoldness * safe_step_)),
        play_(arena),
        sides_{Side(arena, 0), Side(arena, 1)} {}

  void Step(Round& round) override {
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      Combine(1, play_.meter(p).total_loss(), 1, side.last_loss, side.forecast);
      const double longest = problem_.set(p).traits().max_log_weight /
                             std::max(MaxAbs(side.forecast), 1e-100);
      if (step_ > longest && !arena_.options.step_size) step_ = longest / 2;
    }
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      side.log_mean = side.player.Play(step_, side.forecast,
                                       2 * play_.rounds() + p, side.point);
    });
    problem_.Costs({sides_[0].point, sides_[1].point},
                   {sides_[0].loss, sides_[1].loss});
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      play_.Measure(p, side.loss);
      side.surprisal = side.player.Surprisal(play_.meter(p).leader());
      side.swing = side.Swing();
    });

    std::array<std::optional<double>, 2> bounds;
    double overpaid = 0;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      // `beyond` bounds what the player has paid beyond F(Σl). This round's
      // payment and the rise of F's tangent from the forecast cancel, except
      // for the term with the last loss.
      const double beyond =
          play_.meter(p).paid() + Dot(side.point, side.last_loss) +
          side.log_mean.value_or(NAN) / step_ +
          std::min(step_ * side.swing * side.swing / 2, 2 * side.swing);
      side.last_loss = side.loss;
      if (side.log_mean) bounds[p] = side.surprisal / step_ + beyond;
      overpaid += beyond;
    }
    play_.Commit({sides_[0].point, sides_[1].point},
                 {sides_[0].loss, sides_[1].loss}, bounds, step_, round);
    for (const int p : {0, 1})
      PlayerOf(round, p).approximate =
          sides_[p].player.accuracy() != Counter::Accuracy::kExact;
    round.method = "optimistic-mwu";
    if (bounds[0] && bounds[1] && !arena_.options.step_size) Review(overpaid);
  }

  void Transfer(Archive& archive) override {
    play_.Transfer(archive);
    archive.OptionalValue("optimistic.step", step_);
    archive.OptionalValue("optimistic.first_overpaid", first_overpaid_);
    for (const int p : {0, 1})
      archive.Array(std::string("optimistic.last_loss.") + PlayerName(p),
                    sides_[p].last_loss);
  }

 private:
  // Halves the step if `overpaid`, the two players' payments beyond F, has
  // grown too much since the first round. That round has no forecast, so it
  // only sets the baseline.
  void Review(double overpaid) {
    if (first_overpaid_ == kInfinity) first_overpaid_ = overpaid;
    const double radii =
        sides_[0].player.log_count() + sides_[1].player.log_count();
    if (overpaid - first_overpaid_ > radii / step_ && step_ > safe_step_)
      step_ = std::max(step_ / 2, safe_step_);
  }

  struct Side {
    Side(const Arena& arena, int p)
        : player(arena.problem.set(p), arena.options.oracle_samples,
                 arena.options.seed),
          respond(arena.problem.set(p).NewResponder()),
          point(arena.problem.size(p)),
          loss(point),
          last_loss(point),
          forecast(point),
          change(point),
          vertex(point) {}

    // Returns ρ: half the range, over the set, of the change in the loss.
    double Swing() {
      double range = 0;
      for (const double sign : {1.0, -1.0}) {
        for (size_t e = 0; e < loss.size(); ++e)
          change[e] = sign * (loss[e] - last_loss[e]);
        respond(change, vertex);
        range -= Dot(change, vertex);
      }
      return range / 2;
    }

    ProductPlayer player;
    Responder respond;
    Vector point;
    Vector loss;
    Vector last_loss;
    Vector forecast;  // The predicted total loss after this round.
    Vector change;
    Vector vertex;
    double surprisal = 0;
    double swing = 0;                // ρ.
    std::optional<double> log_mean;  // -η·F at the forecast, if it is exact.
  };

  Arena& arena_;
  const Problem& problem_;
  double safe_step_;
  double step_;
  double first_overpaid_ = kInfinity;
  BothLearn play_;
  std::array<Side, 2> sides_;
};

}  // namespace

std::unique_ptr<Engine> NewOptimisticMwu(Arena& arena) {
  return std::make_unique<OptimisticMwu>(arena);
}

}  // namespace saddle
