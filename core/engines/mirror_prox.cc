// Nemirovski's mirror prox, with the Euclidean map. From the point z, each
// player plays w = Π(z - η·l(z)) and moves on to z' = Π(z - η·l(w)). With D the
// divergence, the second projection shows for every u that
//
//   l(w)·(w - u) <= l(w)·(w - z') + (D(u, z) - D(u, z') - D(z', z) + slack)/η.
//
// The bound is the sum of these, at the best u in hindsight. The step is cut
// until the two players' values of
//
//   (l(w) - l(z))·(w - z') - (D(w, z) + D(w, z'))/η
//
// add up to at most 0, as they do once η <= 1/‖L‖. The bounds then have a
// constant sum, and the gap is O(1/T).
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/engines/both_learn.h"
#include "core/engines/engines.h"
#include "core/engines/interaction.h"
#include "core/projection/projection.h"

namespace saddle {
namespace {

// The first step is kFirstStep divided by the estimated norm of the loss. It
// errs on the long side, since steps are only ever cut. It is at most
// kLongestFirstStep, in units where the largest payoff is about 1.
constexpr double kFirstStep = 4;
constexpr double kLongestFirstStep = 1e9;
// The factor on a step that proves too long. Halving wastes more of the range.
constexpr double kStepCut = 0.7;
// At a fixed point the step's test sees only rounding error, which must not cut
// the step. So the test allows each projection an error of this share of the
// largest entry that is projected.
constexpr double kProjectionRounding = 1e-12;

class MirrorProx : public Engine {
 public:
  explicit MirrorProx(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        play_(arena),
        sides_{Side(arena, 0), Side(arena, 1)},
        step_(arena.options.step_size
                  ? *arena.options.step_size * problem_.unit()
                  : std::min(kFirstStep / EstimateInteraction(problem_).norm,
                             kLongestFirstStep)) {}

  void Step(Round& round) override {
    for (const int p : {0, 1})
      problem_.Cost(p, sides_[1 - p].z.point, sides_[p].predicted);
    double step = step_;
    while (!TryStep(step) && !arena_.options.step_size) step *= kStepCut;
    std::array<Vector, 2> leaders;
    arena_.Both(problem_.size(0), [&](int p) {
      play_.Measure(p, sides_[p].loss);
      leaders[p] = sides_[p].projection->VariablesOf(play_.meter(p).leader());
    });

    step_ = step;
    std::array<std::optional<double>, 2> bounds;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      side.MoveOn(step);
      bounds[p] = side.constant + Dot(side.slopes, leaders[p]);
    }
    play_.Commit({sides_[0].w.point, sides_[1].w.point},
                 {sides_[0].loss, sides_[1].loss}, bounds, step_, round,
                 {sides_[0].w.mixture, sides_[1].w.mixture});
    round.method = "mirror-prox";
  }

  void Transfer(Archive& archive) override {
    play_.Transfer(archive);
    archive.Value("prox.step", step_);
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      const auto field = [p](const char* name) {
        return std::string("prox.") + name + "." + PlayerName(p);
      };
      const Vector center = side.z.point;
      archive.Array(field("point"), side.z.variables);
      archive.Value(field("brackets"), side.constant);
      if (archive.loading())
        side.z.mirrored = side.projection->Mirrored(side.z.variables);
      if (archive.loading() && !archive.Has(field("slopes"))) {
        // Up to version 1.2 the sets were base polytopes, and the divergences
        // were bounded by the diameter.
        const Polymatroid* bases = problem_.set(p).polymatroid();
        if (bases == nullptr) Archive::Damaged("it is of another set");
        side.constant += HalfSquaredDiameter(*bases, center) / step_;
        side.z.point = side.z.variables;
        continue;
      }
      archive.Array(field("played"), side.z.point);
      archive.Array(field("slopes"), side.slopes);
      side.projection->Transfer(field("projection"), archive);
    }
  }

 private:
  struct Side {
    Side(Arena& arena, int p)
        : projection(NewProjection(arena.problem.set(p), MirrorMap::kEuclidean,
                                   arena.certificate.pool(p), arena.memory)),
          predicted(arena.problem.size(p)),
          loss(predicted),
          costs{Vector(projection->size()), Vector(projection->size())},
          dual(projection->size()),
          slopes(dual),
          z(projection->Project(dual)) {}

    // Returns the projection of z - step·loss, where the loss is `by_element`.
    // Also writes the loss of each of the projection's variables to
    // `by_variable`.
    const Projection::Image& Move(double step, In by_element, Out by_variable) {
      projection->Gather(by_element, by_variable);
      Combine(1, z.mirrored, -step, by_variable, dual);
      return projection->Project(dual);
    }

    // Adds the round to the bound, in which D(u, z) - D(u, z') is linear in u.
    void MoveOn(double step) {
      constant += Dot(loss, w.point) - Dot(costs[1], next.variables) +
                  next.slack / step;
      for (int j = 0; j < Size(slopes); ++j) {
        const double slope = (next.mirrored[j] - z.mirrored[j]) / step;
        slopes[j] += slope;
        constant -= slope * next.variables[j];
      }
      std::swap(z, next);
    }

    std::unique_ptr<Projection> projection;
    Vector predicted;  // l(z).
    Vector loss;       // l(w).
    // l(z) and l(w), for each of the projection's variables.
    std::array<Vector, 2> costs;
    Vector dual;  // What is projected.
    // The bound against u is constant + slopes·u.
    Vector slopes;
    double constant = 0;
    Projection::Image z;
    Projection::Image w;
    Projection::Image next;  // z'.
    double excess = 0;       // This player's part of the step's test.
  };

  bool TryStep(double step) {
    CheckInterrupt();
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      side.w = side.Move(step, side.predicted, side.costs[0]);
    });
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      problem_.Cost(p, sides_[1 - p].w.point, side.loss);
      side.next = side.Move(step, side.loss, side.costs[1]);
      const Vector& w = side.w.variables;
      const double error = kProjectionRounding * MaxAbs(side.dual);
      const double divergences =
          side.projection->Divergence(w, side.z.variables) +
          side.projection->Divergence(w, side.next.variables) +
          Size(w) * error * error / RangeOf(side.projection->weights()).high;
      side.excess =
          DotOfChanges(side.costs[0], side.costs[1], side.next.variables, w) -
          divergences / step;
    });
    return sides_[0].excess + sides_[1].excess <= 0;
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
