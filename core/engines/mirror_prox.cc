// Nemirovski's mirror prox, with the Euclidean map. From the point z, each
// player plays w = Π(z - η·l(z)) and moves on to z' = Π(z - η·l(w)). For steps
// that never grow, and D half the squared diameter,
//
//   regret <= D/η + Σ [ (l(w) - l(z))·(w - z') - (‖w - z‖² + ‖w - z'‖²)/(2η) ].
//
// The step is cut until the two players' brackets add up to at most 0, as they
// do once η <= 1/‖L‖. So the regrets have a constant sum, and the gap is
// O(1/T).
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/engines/both_learn.h"
#include "core/engines/engines.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// The factor on a step that proves too long. Halving wastes more of the range.
constexpr double kStepCut = 0.7;
// At a fixed point the brackets are rounding, which must not cut the step. This
// is its share of D/η: the square of a projection's error.
constexpr double kRounding = 1e-24;

class MirrorProx : public Engine {
 public:
  explicit MirrorProx(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        play_(arena),
        sides_{Side(*problem_.set(0).polymatroid()),
               Side(*problem_.set(1).polymatroid())},
        step_(arena.options.step_size
                  ? *arena.options.step_size * problem_.unit()
                  : 2 / std::max(problem_.max_entry(), 1e-6)) {}

  void Step(Round& round) override {
    for (const int p : {0, 1})
      problem_.Cost(p, sides_[1 - p].z, sides_[p].predicted);
    double step = step_;
    while (!TryStep(step) && !arena_.options.step_size) step *= kStepCut;
    arena_.Both(problem_.size(0),
                [&](int p) { play_.Measure(p, sides_[p].loss); });

    step_ = step;
    std::array<std::optional<double>, 2> bounds;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      std::swap(side.z, side.next);
      side.brackets += side.bracket;
      bounds[p] = side.diameter / step_ + side.brackets;
    }
    play_.Commit({sides_[0].w, sides_[1].w}, {sides_[0].loss, sides_[1].loss},
                 bounds, step_, round);
    round.method = "mirror-prox";
  }

  void Transfer(Archive& archive) override {
    play_.Transfer(archive);
    archive.Value("prox.step", step_);
    for (const int p : {0, 1}) {
      archive.Array(std::string("prox.point.") + PlayerName(p), sides_[p].z);
      archive.Value(std::string("prox.brackets.") + PlayerName(p),
                    sides_[p].brackets);
    }
  }

 private:
  struct Side {
    explicit Side(const Polymatroid& set)
        : project(set.NewProjector(MirrorMap::kEuclidean)),
          z(set.size()),
          w(z),
          next(z),
          predicted(z),
          loss(z),
          dual(z),
          mirrored(z) {
      project(dual, z, mirrored);
      diameter = HalfSquaredDiameter(set, z);
    }

    void Move(double step, In cost, Out to) {
      for (size_t e = 0; e < z.size(); ++e) dual[e] = z[e] - step * cost[e];
      project(dual, to, mirrored);
    }

    Projector project;
    Vector z;
    Vector w;
    Vector next;       // z'.
    Vector predicted;  // l(z).
    Vector loss;       // l(w).
    Vector dual;       // What is projected.
    Vector mirrored;
    double diameter = 0;  // D.
    double bracket = 0;   // This round's term of the sum.
    double brackets = 0;  // The sum.
  };

  bool TryStep(double step) {
    CheckInterrupt();
    arena_.Both(problem_.size(0), [&](int p) {
      sides_[p].Move(step, sides_[p].predicted, sides_[p].w);
    });
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      problem_.Cost(p, sides_[1 - p].w, side.loss);
      side.Move(step, side.loss, side.next);
      const double distances =
          SquaredDistance(side.w, side.z) + SquaredDistance(side.w, side.next);
      side.bracket =
          DotOfChanges(side.predicted, side.loss, side.next, side.w) -
          distances / (2 * step);
    });
    return sides_[0].bracket + sides_[1].bracket <=
           kRounding * (sides_[0].diameter + sides_[1].diameter + 1) / step;
  }

  Arena& arena_;
  const Problem& problem_;
  BothLearn play_;
  std::array<Side, 2> sides_;
  double step_;
};

}  // namespace

std::unique_ptr<Engine> NewMirrorProx(Arena& arena) {
  return std::make_unique<MirrorProx>(arena);
}

}  // namespace saddle
