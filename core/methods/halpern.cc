// Restarted, reflected Halpern PDHG (Lu and Yang, "Restarted Halpern PDHG for
// linear programming"), on the variables of the sets' projections. With T the
// primal-dual step
//
//   x' = project(x - τ·Cost(0, y)),   y' = project(y - σ·Cost(1, 2x' - x)),
//
// it goes from z to ((k + 1)·(2·T(z) - z) + anchor) / (k + 2), and restarts at
// T(z) when ‖T(z) - z‖ has fallen enough. Only T(z) is feasible, and offered.
// Costs are affine and follow the same recurrence, so the loss is applied to
// projections alone, which are sparse. A projection that searches is finished
// only where its point is offered.
#include <cmath>

#include "core/base/abort.h"
#include "core/methods/halpern_restarts.h"
#include "core/methods/method.h"
#include "core/projection/projection.h"

namespace saddle {
namespace {

// Certifying costs about as much as a step, so it is done only this often.
constexpr int kStepsInARound = 10;
// A round ends early once it has done this much work.
constexpr double kLongestRound = 1e8;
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
        sides_{Side(arena, 0), Side(arena, 1)} {
    for (Side& side : sides_) {
      side.current.resize(sides_[0].dual.size() + sides_[1].dual.size());
      side.anchor = side.image = side.current;
    }
  }

  void Step(Round& round) override {
    if (step_ == 0) Start();
    // Where projections are slow, a round has fewer steps.
    const int64_t start = WorkDone();
    for (int steps = 1; steps < kStepsInARound &&
                        static_cast<double>(WorkDone() - start) < kLongestRound;
         ++steps)
      Iterate(/*finish=*/false);
    Iterate(/*finish=*/true);
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      const Projection::Image& found = *side.found;
      if (found.point != side.lifted)
        problem_.Cost(1 - p, found.point, side.opposing_cost);
      arena_.certificate.Offer(p, found.point, side.opposing_cost,
                               found.mixture);
      PlayerOf(round, p) = {.step_size = StepOf(p), .iterate = found.point};
    });
    round.method = "halpern-pdhg";
  }

  void Transfer(Archive& archive) override {
    // Up to version 1.2, the name fictitious-play ran a method of its own.
    if (archive.loading() && !archive.Has("halpern.step")) return;
    for (const int p : {0, 1}) {
      const std::string name = std::string("halpern.") + PlayerName(p);
      archive.Array(name + ".current", sides_[p].current);
      archive.Array(name + ".anchor", sides_[p].anchor);
      sides_[p].projection->Transfer(name + ".projection", archive);
    }
    archive.Value("halpern.step", step_);
    archive.Value("halpern.balance", balance_);
    restarts_.Transfer("halpern", archive);
  }

 private:
  // One player's part of the iteration. Each state vector (`current`, `image`
  // and `anchor`) holds the player's variables, followed by the opponent's
  // costs against them.
  struct Side {
    Side(Arena& arena, int p)
        : projection(NewProjection(arena.problem.set(p), MirrorMap::kEuclidean,
                                   arena.certificate.pool(p), arena.memory)),
          dual(projection->size()),
          lifted(arena.problem.size(p)),
          opposing_cost(arena.problem.size(1 - p)) {}

    Out Point(Vector& state) const { return Out(state).first(dual.size()); }
    Out Cost(Vector& state) const { return Out(state).subspan(dual.size()); }
    double SquaredDistance(Vector& a, Vector& b) const {
      return 2 * projection->Divergence(Point(a), Point(b));
    }
    // Sets `dual` to the mirror image of z, plus a multiple of a cost.
    void Push(double factor, In cost) {
      const In weights = projection->weights();
      for (size_t j = 0; j < dual.size(); ++j)
        dual[j] = weights[j] * current[j] + factor * cost[j];
    }

    std::unique_ptr<Projection> projection;
    const Projection::Image* found = nullptr;  // The last finished projection.
    Vector dual;                               // What is projected.
    // The last projection and the opponent's cost, both by element.
    Vector lifted;
    Vector opposing_cost;
    Vector current;  // z.
    Vector image;    // T(z).
    Vector anchor;
  };

  double StepOf(int p) const {
    return p == 0 ? step_ / balance_ : step_ * balance_;
  }

  void Project(int p, bool finish) {
    Side& side = sides_[p];
    if (finish) side.found = &side.projection->Project(side.dual);
    const In w =
        finish ? side.found->variables : side.projection->Approach(side.dual);
    Copy(w, side.Point(side.image));
    side.projection->Lift(w, side.lifted);
    problem_.Cost(1 - p, side.lifted, side.opposing_cost);
    sides_[1 - p].projection->Gather(side.opposing_cost, side.Cost(side.image));
  }

  void Start() {
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      std::fill(side.dual.begin(), side.dual.end(), 0.0);
      if (!arena_.start(p).empty())
        side.dual = side.projection->Mirrored(
            side.projection->VariablesOf(arena_.start(p)));
      Project(p, /*finish=*/true);
      side.current = side.anchor = side.image;
    }
    step_ = kStepMargin / std::max(Norm(), 1e-9);
  }

  // Returns an estimate of the norm of the loss between the players' variables,
  // by the power method. On a base polytope, it considers only directions that
  // keep the sum of the coordinates fixed.
  double Norm() {
    Vector v(sides_[0].dual.size());
    Random random(1);
    for (double& value : v) value = random.Uniform() - 0.5;
    double norm = 0;
    for (int i = 0; i < kPowerSteps; ++i) {
      CheckInterrupt();
      const int p = i % 2;
      Side& side = sides_[p];
      const double mean = problem_.set(p).polymatroid() != nullptr
                              ? Sum(v) / std::max(1, Size(v))
                              : 0;
      for (int j = 0; j < Size(v); ++j)
        v[j] = (v[j] - mean) / side.projection->weights()[j];
      norm = std::sqrt(Dot(v, side.projection->Mirrored(v)));
      if (norm < 1e-100) break;
      Scale(1 / norm, v, v);
      side.projection->Lift(v, side.lifted);
      problem_.Coupling(1 - p, side.lifted, side.opposing_cost);
      v.resize(sides_[1 - p].dual.size());
      sides_[1 - p].projection->Gather(side.opposing_cost, v);
    }
    return norm;
  }

  void Iterate(bool finish) {
    CheckInterrupt();
    auto& [x, y] = sides_;
    x.Push(-StepOf(0), y.Cost(y.current));
    Project(0, finish);
    y.Push(StepOf(1), x.Cost(x.current));
    Axpy(-2 * StepOf(1), x.Cost(x.image), y.dual);
    Project(1, finish);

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

  // Returns ‖Δx‖²/τ + ‖Δy‖²/σ, for the change from z to T(z).
  double Movement() {
    double movement = 0;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      movement += side.SquaredDistance(side.image, side.current) / StepOf(p);
    }
    return movement;
  }

  // Returns 2·Δx'·L·Δy, for the change from z to T(z).
  double Interaction() {
    auto& [x, y] = sides_;
    return 2 * DotOfChanges(x.Point(x.current), x.Point(x.image),
                            y.Cost(y.current), y.Cost(y.image));
  }

  // Restarts from T(z), and rebalances the steps as PDLP does. Their new ratio
  // is the geometric mean of the old one and the ratio of the distances that
  // the players have moved.
  void Restart() {
    std::array<double, 2> gone{};
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      gone[p] = side.SquaredDistance(side.image, side.anchor);
      side.current = side.anchor = side.image;
    }
    if (std::min(gone[0], gone[1]) > kLeastMovement) {
      balance_ = std::clamp(std::sqrt(balance_ * std::sqrt(gone[1] / gone[0])),
                            1 / kLargestBalance, kLargestBalance);
    } else if (gone[balance_ > 1 ? 0 : 1] > kLeastMovement) {
      // Only the player with the shorter step moves, and could crawl for ever.
      balance_ = std::sqrt(balance_);
    }
  }

  Arena& arena_;
  const Problem& problem_;
  std::array<Side, 2> sides_;
  double step_ = 0;     // sqrt(τ·σ); 0 before the first round.
  double balance_ = 1;  // sqrt(σ/τ).
  HalpernRestarts restarts_;
};

}  // namespace

Method HalpernMethod() {
  return {"halpern-pdhg", LacksNothing, MakeEngine<Halpern>};
}

}  // namespace saddle
