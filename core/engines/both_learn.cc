#include "core/engines/both_learn.h"

namespace saddle {

BothLearn::BothLearn(Arena& arena)
    : arena_(arena),
      meters_{RegretMeter(arena.problem.set(0)),
              RegretMeter(arena.problem.set(1))},
      sums_{RunningSum(arena.problem.size(0)),
            RunningSum(arena.problem.size(1))},
      means_{Vector(arena.problem.size(0)), Vector(arena.problem.size(1))} {}

void BothLearn::Measure(int p, In loss) {
  meters_[p].Measure(0, loss);
  meters_[p].Measure(1, loss);
}

void BothLearn::Commit(std::array<In, 2> points, std::array<In, 2> losses,
                       std::array<std::optional<double>, 2> regret_bounds,
                       std::optional<double> step, Round& round,
                       std::array<In, 2> mixtures) {
  for (const int p : {0, 1}) {
    meters_[p].Commit(points[p], losses[p]);
    if (std::optional<double>& bound = regret_bounds[p])
      bound = meters_[p].Covering(*bound);
    sums_[p].Add(points[p]);
    Accumulate(mixtures[p], 1, mixture_sums_[p]);
    sums_[p].Mean(means_[p]);
    PlayerOf(round, p) = {.regret = meters_[p].regret(),
                          .regret_bound = regret_bounds[p],
                          .step_size = step,
                          .iterate = points[p]};
  }
  for (const int p : {0, 1}) {
    const Vector& linear = arena_.problem.linear(p);
    const RegretMeter& opponent = meters_[1 - p];
    arena_.certificate.Record(
        p, points[p], Dot(linear, points[p]) - opponent.loss_range().low,
        mixtures[p]);
    arena_.certificate.Record(
        p, means_[p],
        Dot(linear, means_[p]) - opponent.leader_loss() / rounds(),
        mixture_sums_[p]);
  }
  if (regret_bounds[0] && regret_bounds[1])
    round.gap_bound = (*regret_bounds[0] + *regret_bounds[1]) / rounds();
}

void BothLearn::Transfer(Archive& archive) {
  for (const int p : {0, 1}) {
    meters_[p].Transfer(std::string("regret.") + PlayerName(p), archive);
    sums_[p].Transfer(std::string("average.") + PlayerName(p), archive);
    if (arena_.problem.set(p).traits().costly)
      archive.List(std::string("average.mixture.") + PlayerName(p),
                   mixture_sums_[p]);
  }
}

}  // namespace saddle
