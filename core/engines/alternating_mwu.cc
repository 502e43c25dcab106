// Alternating optimistic MWU: Chambolle and Pock's method on log-weights.
//
//   θ' = θ - η·Cost(0, y),   φ' = φ - η·Cost(1, 2x' - x),
//
// where x and y are the smoothed responses to θ and φ. A step is accepted when
// η <= (Δx·Δθ + Δy·Δφ) / (2·|Δx'·L·Δy|), and η moves toward that limit as in
// PDLP (Applegate et al., "Practical large-scale linear programming using
// primal-dual hybrid gradient"). The last points and their η-weighted averages
// are offered.
//
// The two smoothers must run in turn, so the second thread certifies the
// previous round's points meanwhile.
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/running_sum.h"
#include "core/engines/engines.h"

namespace saddle {
namespace {

class AlternatingMwu : public Engine {
 public:
  AlternatingMwu(Arena& arena, SmoothPlay& play)
      : arena_(arena),
        problem_(arena.problem),
        play_(play),
        sides_{Side(problem_, 0), Side(problem_, 1)} {}

  void Step(Round& round) override {
    if (!primed_) Prime();
    double taken = 0;
    for (bool first = true; taken == 0; first = false) taken = TryStep(first);
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      std::swap(play_.scores[p], side.next_scores);
      std::swap(side.point, side.next_point);
      std::swap(side.opposing_cost, side.next_opposing_cost);
      PlayerOf(round, p) = {.step_size = taken, .iterate = side.point};
    }
    ++rounds_;
    RestartIfDue();
    for (Side& side : sides_) {
      side.points.Add(side.point, taken);
      side.opposing_costs.Add(side.opposing_cost, taken);
    }
    ++window_;
    round.method = "alternating-mwu";
  }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("alternating.") + PlayerName(p);
      archive.Array(name + ".scores", play_.scores[p]);
      sides_[p].points.Transfer(name + ".points", archive);
      sides_[p].opposing_costs.Transfer(name + ".costs", archive);
    }
    archive.Value("alternating.step", step_);
    archive.Value("alternating.rounds", rounds_);
    archive.Value("alternating.window", window_);
    archive.Value("alternating.restart_gap", restart_gap_);
  }

 private:
  struct Side {
    Side(const Problem& problem, int p)
        : next_scores(problem.size(p)),
          point(next_scores),
          next_point(point),
          change(point),
          mean(point),
          opposing_cost(problem.size(1 - p)),
          next_opposing_cost(opposing_cost),
          mean_cost(opposing_cost),
          points(problem.size(p)),
          opposing_costs(problem.size(1 - p)) {}

    Vector next_scores;
    Vector point;
    Vector next_point;
    Vector change;
    Vector mean;
    Vector opposing_cost;
    Vector next_opposing_cost;
    Vector mean_cost;
    RunningSum points;
    RunningSum opposing_costs;
    double mean_guarantee = kInfinity;
  };

  void Prime() {
    arena_.Both(Work(), [&](int p) {
      play_.smoothers[p]->Evaluate(play_.scores[p], sides_[p].point);
      problem_.Cost(1 - p, sides_[p].point, sides_[p].opposing_cost);
    });
    primed_ = true;
  }

  double Work() const { return std::min(problem_.size(0), problem_.size(1)); }

  // Returns the step if it is accepted, and 0 if not.
  double TryStep(bool certify) {
    CheckInterrupt();
    Side& row = sides_[0];
    Side& column = sides_[1];
    const double step = step_;
    Combine(1, play_.scores[0], -step, column.opposing_cost, row.next_scores);
    Advance(0, certify);
    Combine(1, play_.scores[1], -2 * step, row.next_opposing_cost,
            column.next_scores);
    Axpy(step, row.opposing_cost, column.next_scores);
    Advance(1, certify);

    double movement = 0;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      Combine(1, side.next_point, -1, side.point, side.change);
      Combine(1, side.next_scores, -1, play_.scores[p], side.mean);
      movement += std::max(0.0, Dot(side.change, side.mean));
    }
    Combine(1, column.next_opposing_cost, -1, column.opposing_cost, row.mean);
    const double interaction = 2 * std::abs(Dot(row.change, row.mean));
    // An interaction at the level of rounding says nothing.
    const double limit =
        interaction > 1e-26 ? movement / interaction : kInfinity;
    const double k = rounds_ + 2;
    step_ = std::min((1 - std::pow(k, -0.3)) * limit,
                     (1 + std::pow(k, -0.6)) * step);
    step_ = std::clamp(step_, std::max(step / 10, kLeastStep), kMostStep);
    return step <= limit || step == kLeastStep ? step : 0;
  }

  void Advance(int p, bool certify) {
    Side& side = sides_[p];
    arena_.Both(Work(), [&](int task) {
      if (task == 0) {
        play_.smoothers[p]->Evaluate(side.next_scores, side.next_point);
        FlushTiny(side.next_point);
        problem_.Cost(1 - p, side.next_point, side.next_opposing_cost);
      } else if (certify) {
        Certify(p);
      }
    });
  }

  // The last point and the average take turns, which halves the best responses.
  void Certify(int p) {
    Side& side = sides_[p];
    if (window_ < 2 || std::fmod(rounds_, 2) == 0) {
      arena_.certificate.Offer(p, side.point, side.opposing_cost);
      return;
    }
    side.points.Mean(side.mean);
    side.opposing_costs.Mean(side.mean_cost);
    side.mean_guarantee =
        arena_.certificate.Offer(p, side.mean, side.mean_cost);
  }

  void RestartIfDue() {
    const double gap = sides_[0].mean_guarantee + sides_[1].mean_guarantee;
    if (window_ < 8 || (gap > 0.3 * restart_gap_ && window_ < 0.4 * rounds_))
      return;
    restart_gap_ = arena_.certificate.gap();
    window_ = 0;
    for (Side& side : sides_) {
      side.points.Clear();
      side.opposing_costs.Clear();
      side.mean_guarantee = kInfinity;
    }
  }

  static constexpr double kLeastStep = 1e-12;
  static constexpr double kMostStep = 1e12;

  Arena& arena_;
  const Problem& problem_;
  SmoothPlay& play_;
  std::array<Side, 2> sides_;
  bool primed_ = false;
  double step_ = 1;
  double rounds_ = 0;
  double window_ = 0;  // Rounds in the averages.
  double restart_gap_ = 0;
};

}  // namespace

std::unique_ptr<Engine> NewAlternatingMwu(Arena& arena, SmoothPlay& play) {
  return std::make_unique<AlternatingMwu>(arena, play);
}

}  // namespace saddle
