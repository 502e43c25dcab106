// Restarted, reflected Halpern PDHG (Lu and Yang, "Restarted Halpern PDHG for
// linear programming"), for two polymatroids. With T the primal-dual step
//
//   x' = project(x - τ·Cost(0, y)),   y' = project(y - σ·Cost(1, 2x' - x)),
//
// it goes from z to ((k + 1)·(2·T(z) - z) + anchor) / (k + 2), and restarts at
// T(z) when ‖T(z) - z‖ has fallen enough. Only T(z) is feasible, and offered.
// Costs are affine and follow the same recurrence, so the loss is applied to
// projections alone, which are sparse.
#include <cmath>

#include "core/base/abort.h"
#include "core/methods/halpern_restarts.h"
#include "core/methods/method.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// Certifying costs about as much as a step, so it is done only this often.
constexpr int kStepsInARound = 10;
// The method converges if τ·σ·‖L‖² < 1. The norm is estimated from below, by
// this many steps of the power method, so the steps keep a margin.
constexpr int kPowerSteps = 40;
constexpr double kStepMargin = 0.95;
// The factor on the steps each time that they still prove too long.
constexpr double kStepCut = 0.9;
// Squared distances below this are rounding, and tell nothing.
constexpr double kLeastMovement = 1e-22;
// Keeps the ratio of the steps finite when one player hardly moves.
constexpr double kLargestBalance = 1e8;

class Halpern : public Engine {
 public:
  explicit Halpern(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        sides_{Side(problem_, 0), Side(problem_, 1)} {}

  void Step(Round& round) override {
    if (step_ == 0) Start();
    for (int i = 0; i < kStepsInARound; ++i) Iterate();
    arena_.Both(problem_.size(0), [&](int p) {
      arena_.certificate.Offer(p, sides_[p].Point(sides_[p].image),
                               sides_[p].Cost(sides_[p].image));
    });
    for (const int p : {0, 1}) {
      PlayerOf(round, p) = {.step_size = StepOf(p),
                            .iterate = sides_[p].Point(sides_[p].image)};
    }
    round.method = "halpern-pdhg";
  }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("halpern.") + PlayerName(p);
      archive.Array(name + ".current", sides_[p].current);
      archive.Array(name + ".anchor", sides_[p].anchor);
    }
    archive.Value("halpern.step", step_);
    archive.Value("halpern.balance", balance_);
    restarts_.Transfer("halpern", archive);
  }

 private:
  // A state is a point followed by the cost that it causes the opponent.
  struct Side {
    Side(const Problem& problem, int p)
        : project(problem.set(p).polymatroid()->NewProjector(
              MirrorMap::kEuclidean)),
          dual(problem.size(p)),
          mirrored(dual),
          current(problem.size(0) + problem.size(1)),
          image(current),
          anchor(current) {}

    Out Point(Vector& state) const { return Out(state).first(dual.size()); }
    Out Cost(Vector& state) const { return Out(state).subspan(dual.size()); }

    Projector project;
    Vector dual;      // What is projected.
    Vector mirrored;  // The projector writes it, and it is not used.
    Vector current;   // z.
    Vector image;     // T(z).
    Vector anchor;
  };

  double StepOf(int p) const {
    return p == 0 ? step_ / balance_ : step_ * balance_;
  }

  void Project(int p) {
    Side& side = sides_[p];
    side.project(side.dual, side.Point(side.image), side.mirrored);
    problem_.Cost(1 - p, side.Point(side.image), side.Cost(side.image));
  }

  void Start() {
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      std::fill(side.dual.begin(), side.dual.end(), 0.0);
      if (!arena_.start(p).empty()) Copy(arena_.start(p), side.dual);
      Project(p);
      side.current = side.anchor = side.image;
    }
    step_ = kStepMargin / std::max(Norm(), 1e-9);
  }

  // The norm of the loss between directions that keep each player's total, by
  // the power method.
  double Norm() {
    std::array<Vector, 2> v{Vector(problem_.size(0)), Vector(problem_.size(1))};
    Random random(1);
    for (double& value : v[0]) value = random.Uniform() - 0.5;
    double norm = 0;
    for (int i = 0; i < kPowerSteps; ++i) {
      CheckInterrupt();
      Vector& in = v[i % 2];
      const double mean = Sum(in) / std::max(1, Size(in));
      for (double& value : in) value -= mean;
      norm = std::sqrt(Dot(in, in));
      if (norm < 1e-100) break;
      Scale(1 / norm, in, in);
      problem_.Coupling(1 - i % 2, in, v[1 - i % 2]);
    }
    return norm;
  }

  void Iterate() {
    CheckInterrupt();
    auto& [x, y] = sides_;
    Combine(1, x.Point(x.current), -StepOf(0), y.Cost(y.current), x.dual);
    Project(0);
    Combine(1, y.Point(y.current), StepOf(1), x.Cost(x.current), y.dual);
    Axpy(-2 * StepOf(1), x.Cost(x.image), y.dual);
    Project(1);

    // T does not expand distances in the norm whose square is the movement less
    // the interaction. That square can be negative only if the steps are too
    // long for the loss.
    const double movement = Movement();
    const double interaction = Interaction();
    if (interaction > movement && movement * step_ > kLeastMovement)
      step_ *= kStepCut;
    const double residual = std::sqrt(std::max(movement - interaction, 0.0));
    if (restarts_.Due(residual)) return Restart();
    const double pull = restarts_.pull();
    for (Side& side : sides_) {
      for (size_t i = 0; i < side.current.size(); ++i) {
        side.current[i] = (1 - pull) * (2 * side.image[i] - side.current[i]) +
                          pull * side.anchor[i];
      }
    }
  }

  // ‖Δx‖²/τ + ‖Δy‖²/σ, for the change from z to T(z).
  double Movement() {
    double movement = 0;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      movement +=
          SquaredDistance(side.Point(side.image), side.Point(side.current)) /
          StepOf(p);
    }
    return movement;
  }

  // 2·Δx'·L·Δy.
  double Interaction() {
    auto& [x, y] = sides_;
    return 2 * DotOfChanges(x.Point(x.current), x.Point(x.image),
                            y.Cost(y.current), y.Cost(y.image));
  }

  // Also rebalances the steps as PDLP does. The new ratio is the geometric mean
  // of the old one and that of the distances that the players have gone.
  void Restart() {
    std::array<double, 2> gone{};
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      gone[p] =
          SquaredDistance(side.Point(side.image), side.Point(side.anchor));
      side.current = side.anchor = side.image;
    }
    if (std::min(gone[0], gone[1]) > kLeastMovement) {
      balance_ = std::clamp(std::sqrt(balance_ * std::sqrt(gone[1] / gone[0])),
                            1 / kLargestBalance, kLargestBalance);
    }
  }

  Arena& arena_;
  const Problem& problem_;
  std::array<Side, 2> sides_;
  double step_ = 0;     // sqrt(τ·σ); 0 before the first round.
  double balance_ = 1;  // sqrt(σ/τ).
  HalpernRestarts restarts_;
};

const char* HalpernLacks(Survey& survey) {
  return survey.BothArePolymatroids() ? nullptr
                                      : "projections onto both players' sets";
}

}  // namespace

Method HalpernMethod() {
  return {"halpern-pdhg", HalpernLacks, MakeEngine<Halpern>};
}

}  // namespace saddle
