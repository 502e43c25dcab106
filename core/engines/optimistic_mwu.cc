// Both players run optimistic MWU (Rakhlin and Sridharan, "Optimization,
// learning, and games with predictable sequences"): log-weights are -η·(Σl +
// the last l).
//
// Let ρ be half the range, over a player's set, of the change in their loss.
// Then
//
//   regret <= D/η + η·Σρ² - Σ‖Δp‖₁² / (6η),
//
// where Δp is the change in their distribution over pure strategies. That
// change is what moves the opponent's loss: the opponent's ρ is at most
// F·‖Δp‖₁, for any F >= |x'Ly|. So the last sum is bounded by measured numbers.
// With η = 1/(√6·F) the two players' sums cancel, but for the first round, and
// the gap is O(1/T).
#include <cmath>

#include "core/engines/both_learn.h"
#include "core/engines/engines.h"
#include "core/learning/product_player.h"

namespace saddle {
namespace {

// A bound on |x'Ly|, from either side's bounds on its costs.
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
        payoff_bound_(PayoffBound(problem_)),
        step_(arena.options.step_size
                  ? *arena.options.step_size * problem_.unit()
                  : 1 / (std::sqrt(6) * std::max(payoff_bound_, 1e-3))),
        play_(arena),
        sides_{Side(arena, 0), Side(arena, 1)} {}

  void Step(Round& round) override {
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      const In total = play_.meter(p).total_loss();
      for (size_t e = 0; e < total.size(); ++e)
        side.forecast[e] = total[e] + side.last_loss[e];
      side.player.Play(step_, side.forecast, 2 * play_.rounds() + p,
                       side.point);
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
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      side.penalty += step_ * side.swing * side.swing;
      if (play_.rounds() > 0 && payoff_bound_ > 0)
        side.penalty -=
            std::pow(sides_[1 - p].swing / payoff_bound_, 2) / (6 * step_);
      side.last_loss = side.loss;
      if (side.player.accuracy() == Counter::Accuracy::kExact)
        bounds[p] = side.surprisal / step_ + side.penalty;
    }
    // A sampled iterate moves the opponent's loss by more than the distribution
    // did.
    if (!bounds[0] || !bounds[1]) bounds = {};
    play_.Commit({sides_[0].point, sides_[1].point},
                 {sides_[0].loss, sides_[1].loss}, bounds, step_, round);
    for (const int p : {0, 1})
      PlayerOf(round, p).approximate =
          sides_[p].player.accuracy() != Counter::Accuracy::kExact;
    round.method = "optimistic-mwu";
  }

  void Transfer(Archive& archive) override {
    play_.Transfer(archive);
    for (const int p : {0, 1}) {
      archive.Array(std::string("optimistic.last_loss.") + PlayerName(p),
                    sides_[p].last_loss);
      archive.Value(std::string("optimistic.penalty.") + PlayerName(p),
                    sides_[p].penalty);
    }
  }

 private:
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

    // Half the range, over the set, of the change in the loss.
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
    Vector forecast;  // Of the total loss after this round.
    Vector change;
    Vector vertex;
    double surprisal = 0;
    double swing = 0;  // ρ.
    double penalty = 0;
  };

  Arena& arena_;
  const Problem& problem_;
  double payoff_bound_;
  double step_;
  BothLearn play_;
  std::array<Side, 2> sides_;
};

}  // namespace

std::unique_ptr<Engine> NewOptimisticMwu(Arena& arena) {
  return std::make_unique<OptimisticMwu>(arena);
}

}  // namespace saddle
