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
#include <numeric>

#include "core/base/abort.h"
#include "core/engines/engines.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

constexpr int kStepsInARound = 10;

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
    archive.Value("halpern.total", total_);
    archive.Value("halpern.since_restart", since_restart_);
    archive.Value("halpern.first_residual", first_residual_);
    archive.Value("halpern.last_residual", last_residual_);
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
    Vector dual;
    Vector mirrored;
    Vector current;
    Vector image;
    Vector anchor;
  };

  double StepOf(int p) const {
    return p == 0 ? step_ / balance_ : step_ * balance_;
  }

  void Project(int p) {
    Side& side = sides_[p];
    side.project(side.dual, side.Point(side.image), side.mirrored);
    arena_.Cost(1 - p, side.Point(side.image), side.Cost(side.image));
  }

  void Start() {
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      std::fill(side.dual.begin(), side.dual.end(), 0.0);
      Project(p);
      side.current = side.anchor = side.image;
    }
    step_ = 0.95 / std::max(Norm(), 1e-9);
  }

  // The norm of the loss between directions that keep each player's total, by
  // the power method.
  double Norm() {
    std::array<Vector, 2> v{Vector(problem_.size(0)), Vector(problem_.size(1))};
    Random random(1);
    for (double& value : v[0]) value = random.Uniform() - 0.5;
    double norm = 0;
    for (int i = 0; i < 40; ++i) {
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

    const double residual = Residual();
    if (since_restart_ == 0) first_residual_ = residual;
    const bool restart =
        since_restart_ > 0 &&
        (residual <= 0.2 * first_residual_ ||
         (residual <= 0.8 * first_residual_ && residual > last_residual_) ||
         since_restart_ >= 0.36 * total_);
    last_residual_ = residual;
    ++total_;
    if (restart) return Restart();
    const double share = (since_restart_ + 1) / (since_restart_ + 2);
    for (Side& side : sides_) {
      Combine(2 * share, side.image, -share, side.current, side.current);
      Axpy(1 - share, side.anchor, side.current);
    }
    ++since_restart_;
  }

  // ‖T(z) - z‖ in the norm in which T does not expand. That it is no norm shows
  // that the step is too long.
  double Residual() {
    double movement = 0;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      Combine(1, side.Point(side.image), -1, side.Point(side.current),
              side.dual);
      movement += Dot(side.dual, side.dual) / StepOf(p);
    }
    auto& [x, y] = sides_;
    Combine(1, y.Cost(y.image), -1, y.Cost(y.current), x.mirrored);
    const double interaction = 2 * Dot(x.dual, x.mirrored);
    if (interaction > movement && movement * step_ > 1e-20) step_ *= 0.9;
    return std::sqrt(std::max(movement - interaction, 0.0));
  }

  // Moves the ratio of the two steps toward that of the distances gone.
  void Restart() {
    std::array<double, 2> gone{};
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      gone[p] =
          SquaredDistance(side.Point(side.image), side.Point(side.anchor));
      side.current = side.anchor = side.image;
    }
    if (std::min(gone[0], gone[1]) > 1e-24) {
      balance_ = std::clamp(std::sqrt(balance_ * std::sqrt(gone[1] / gone[0])),
                            1e-8, 1e8);
    }
    since_restart_ = 0;
  }

  Arena& arena_;
  const Problem& problem_;
  std::array<Side, 2> sides_;
  double step_ = 0;
  double balance_ = 1;
  double total_ = 0;
  double since_restart_ = 0;
  double first_residual_ = 0;
  double last_residual_ = 0;
};

}  // namespace

std::unique_ptr<Engine> NewHalpern(Arena& arena) {
  return std::make_unique<Halpern>(arena);
}

}  // namespace saddle
