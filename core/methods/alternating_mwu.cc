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
#include "core/methods/method.h"

namespace saddle {
namespace {

// PDLP's step rule. In round k the next step is the smaller of
// (1 - k^-kReductionExponent)·limit and (1 + k^-kGrowthExponent)·step.
constexpr double kReductionExponent = 0.3;
constexpr double kGrowthExponent = 0.6;
// One bad estimate of the limit may cut the step by no more than this factor.
constexpr double kLargestCut = 10;
// Payoffs are about 1, so steps outside this range only overflow or stand
// still.
constexpr Interval kSteps{1e-12, 1e12};
// The movement's rounding error, for each element and unit of step. Without it,
// points that have settled on a face show no movement, and the step shrinks to
// nothing before the scores have carried them off that face.
constexpr double kMovementRounding = 1e-16;

// The averages start again once their gap is under kSufficientDecay of the gap
// at the last restart, or they span kLongestWindow of all rounds. These are
// PDLP's two rules, with its 0.2 and 0.36 retuned on tree duels.
constexpr double kSufficientDecay = 0.3;
constexpr double kLongestWindow = 0.4;
constexpr double kShortestWindow = 8;

class AlternatingMwu : public Engine {
 public:
  explicit AlternatingMwu(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        play_(arena.survey.smooth_play()),
        sides_{Side(problem_, 0), Side(problem_, 1)} {}

  void Step(Round& round) override {
    if (!primed_) Prime();
    double taken = step_;
    for (bool first = true; !TryStep(taken, first); first = false)
      taken = step_;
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
          mean(point),
          opposing_cost(problem.size(1 - p)),
          next_opposing_cost(opposing_cost),
          mean_cost(opposing_cost),
          points(problem.size(p)),
          opposing_costs(problem.size(1 - p)) {}

    Vector next_scores;
    Vector point;
    Vector next_point;
    Vector mean;
    // What `point`, `next_point` and `mean` each cost the opponent.
    Vector opposing_cost;
    Vector next_opposing_cost;
    Vector mean_cost;
    RunningSum points;
    RunningSum opposing_costs;
    double mean_guarantee = kInfinity;
  };

  // Recomputes the points from the scores, which are all that is saved.
  void Prime() {
    arena_.Both(SmallerSize(), [&](int p) {
      play_.smoothers[p]->Evaluate(play_.scores[p], sides_[p].point);
      problem_.Cost(1 - p, sides_[p].point, sides_[p].opposing_cost);
    });
    primed_ = true;
  }

  double SmallerSize() const {
    return std::min(problem_.size(0), problem_.size(1));
  }

  // Finds the next points, and the step to try after this one. Returns whether
  // this one was short enough.
  bool TryStep(double step, bool certify) {
    CheckInterrupt();
    auto& [x, y] = sides_;
    for (size_t e = 0; e < x.point.size(); ++e)
      x.next_scores[e] = play_.scores[0][e] - step * y.opposing_cost[e];
    Advance(0, certify);
    for (size_t e = 0; e < y.point.size(); ++e) {
      y.next_scores[e] =
          play_.scores[1][e] -
          step * (2 * x.next_opposing_cost[e] - x.opposing_cost[e]);
    }
    Advance(1, certify);

    const double limit = StepLimit(step);
    const double k = rounds_ + 2;
    const double next = std::min((1 - std::pow(k, -kReductionExponent)) * limit,
                                 (1 + std::pow(k, -kGrowthExponent)) * step);
    step_ =
        std::clamp(next, std::max(step / kLargestCut, kSteps.low), kSteps.high);
    return step <= limit || step == kSteps.low;
  }

  // Returns the longest acceptable step, (Δx·Δθ + Δy·Δφ) / (2·|Δx'·L·Δy|).
  double StepLimit(double step) const {
    double movement = kMovementRounding * step * SmallerSize();
    for (const int p : {0, 1}) {
      const Side& side = sides_[p];
      movement +=
          std::max(0.0, DotOfChanges(side.point, side.next_point,
                                     play_.scores[p], side.next_scores));
    }
    const auto& [x, y] = sides_;
    const double interaction =
        2 * std::abs(DotOfChanges(x.point, x.next_point, y.opposing_cost,
                                  y.next_opposing_cost));
    return interaction > 0 ? movement / interaction : kInfinity;
  }

  void Advance(int p, bool certify) {
    Side& side = sides_[p];
    arena_.Both(SmallerSize(), [&](int task) {
      if (task == 0) {
        play_.smoothers[p]->Evaluate(side.next_scores, side.next_point);
        FlushTiny(side.next_point);
        problem_.Cost(1 - p, side.next_point, side.next_opposing_cost);
      } else if (certify) {
        Certify(p);
      }
    });
  }

  // Offers p's last point or its average to the certificate. They take turns,
  // which halves the number of best responses.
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
    const bool due = gap <= kSufficientDecay * restart_gap_ ||
                     window_ >= kLongestWindow * rounds_;
    if (window_ < kShortestWindow || !due) return;
    restart_gap_ = arena_.certificate.gap();
    window_ = 0;
    for (Side& side : sides_) {
      side.points.Clear();
      side.opposing_costs.Clear();
      side.mean_guarantee = kInfinity;
    }
  }

  Arena& arena_;
  MemoryCharge memory_{arena_.memory, arena_.survey.SmoothingBytes()};
  const Problem& problem_;
  Survey::SmoothPlay& play_;
  std::array<Side, 2> sides_;
  bool primed_ = false;
  double step_ = 1;
  double rounds_ = 0;
  double window_ = 0;  // The number of rounds in the averages.
  double restart_gap_ = 0;
};

const char* AlternatingMwuLacks(Survey& survey) {
  return survey.BothAreSmooth()
             ? nullptr
             : "smoothed best responses for both players' sets";
}

}  // namespace

Method AlternatingMwuMethod() {
  return {"alternating-mwu", AlternatingMwuLacks, MakeEngine<AlternatingMwu>};
}

}  // namespace saddle
