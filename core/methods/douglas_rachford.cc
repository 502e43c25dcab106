// Douglas-Rachford splitting in the loss's own metric, for two polymatroids and
// a diagonal loss d (Lions and Mercier, "Splitting algorithms for the sum of
// two nonlinear operators").
//
// In the norm Σ |d|·x² the players' coupling is a rotation of each pair
// (x_e, y_e), whatever the spread of d, so its implicit step has a closed form.
// With the state z = (a, b), the projection P in that norm, and R that implicit
// step, a round is
//
//   (x, y) = P(z),   T(z) = z + 2·(R(2·(x, y) - z) - (x, y)),
//
// followed by Halpern's pull toward an anchor, with restarts. The number of
// rounds hardly grows with the size of the game, so nearly all the work is in
// the two projections, which run at once.
#include <algorithm>
#include <cmath>

#include "core/methods/halpern_restarts.h"
#include "core/methods/method.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// The step γ. It was the best of 0.25 to 3 on road networks and grids.
constexpr double kStep = 1;
// An element whose |d| is 0, or under this share of the largest, gets this
// share as its weight in the norm.
constexpr double kLeastWeight = 1e-12;

class DouglasRachford : public Engine {
 public:
  explicit DouglasRachford(Arena& arena)
      : arena_(arena), problem_(arena.problem), ease_(problem_.size(0)) {
    const Vector& diagonal = *problem_.loss().diagonal();
    for (size_t e = 0; e < ease_.size(); ++e)
      ease_[e] = 1 / std::max(std::abs(problem_.weight(0) * diagonal[e]),
                              kLeastWeight);
    arena.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      side.project = problem_.set(p).polymatroid()->NewWeightedProjector(ease_);
      side.state = side.anchor = side.point = side.image = Vector(ease_.size());
      if (!arena.BothHaveStarts()) return;
      // At an equilibrium, the state is the point less a step of its costs.
      problem_.Cost(p, arena.start(1 - p), side.image);
      for (size_t e = 0; e < ease_.size(); ++e)
        side.state[e] = arena.start(p)[e] - kStep * ease_[e] * side.image[e];
      side.anchor = side.state;
    });
  }

  void Step(Round& round) override {
    arena_.Both(4.0 * problem_.size(0), [&](int p) {
      sides_[p].project(sides_[p].state, sides_[p].point);
      arena_.certificate.OfferPoint(p, sides_[p].point);
    });
    const bool restart = restarts_.Due(Reflect());
    const double pull = restart ? 0 : restarts_.pull();
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      for (size_t e = 0; e < ease_.size(); ++e)
        side.state[e] = (1 - pull) * side.image[e] + pull * side.anchor[e];
      if (restart) side.anchor = side.state;
      PlayerOf(round, p).iterate = side.point;
    }
    round.method = "douglas-rachford";
  }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("splitting.") + PlayerName(p);
      archive.Array(name + ".state", sides_[p].state);
      archive.Array(name + ".anchor", sides_[p].anchor);
    }
    restarts_.Transfer("splitting", archive);
  }

 private:
  struct Side {
    WeightedProjector project;
    Vector state;
    Vector anchor;
    Vector point;  // P(z).
    Vector image;  // T(z).
  };

  // Finds T(z), and returns its distance from z.
  double Reflect() {
    auto& [row, column] = sides_;
    const Vector& diagonal = *problem_.loss().diagonal();
    double squared = 0;
    for (size_t e = 0; e < ease_.size(); ++e) {
      const double x = row.point[e];
      const double y = column.point[e];
      const double step = kStep * ease_[e];
      // The implicit step solves u + turn·v = p and v - turn·u = q.
      const double turn = step * problem_.weight(0) * diagonal[e];
      const double p = 2 * x - row.state[e] - step * problem_.linear(0)[e];
      const double q = 2 * y - column.state[e] - step * problem_.linear(1)[e];
      const double dx = 2 * ((p - turn * q) / (1 + turn * turn) - x);
      const double dy = 2 * ((q + turn * p) / (1 + turn * turn) - y);
      row.image[e] = row.state[e] + dx;
      column.image[e] = column.state[e] + dy;
      squared += (dx * dx + dy * dy) / ease_[e];
    }
    return std::sqrt(squared);
  }

  Arena& arena_;
  const Problem& problem_;
  Vector ease_;  // One over each element's weight in the norm.
  std::array<Side, 2> sides_;
  HalpernRestarts restarts_;
};

const char* DouglasRachfordLacks(Survey& survey) {
  return survey.BothArePolymatroids() &&
                 survey.problem().loss().diagonal() != nullptr
             ? nullptr
             : "projections onto both players' sets, and a diagonal loss";
}

}  // namespace

Method DouglasRachfordMethod() {
  return {"douglas-rachford", DouglasRachfordLacks,
          MakeEngine<DouglasRachford>};
}

}  // namespace saddle
