// Douglas-Rachford splitting in the loss's own metric, for two polymatroids and
// a diagonal or sparse loss (Lions and Mercier, "Splitting algorithms for the
// sum of two nonlinear operators").
//
// Distances are in a norm Σ w·x². With the state z = (a, b), the projection P
// in that norm, and the implicit step R of the players' coupling, a round is
//
//   (x, y) = P(z),   T(z) = z + 2·(R(2·(x, y) - z) - (x, y)),
//
// followed by Halpern's pull toward an anchor, with restarts. For a diagonal
// loss R has a closed form, and otherwise it is a solve with a sparse factor.
// The number of rounds hardly grows with the size of the game, so most of the
// work is in the two projections, which run at once.
//
// An element's weight w starts as the length of its line of the loss. At each
// restart it moves toward the change in the element's cost over the change in
// its amount. So an element that has far to go on a faint slope gets a long
// step. This is PDLP's primal weight (Applegate et al.), for each element.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/quasidefinite.h"
#include "core/methods/halpern_restarts.h"
#include "core/methods/method.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

// An element whose line of the loss is 0, or shorter than this, starts with
// this weight. The largest entry is about 1.
constexpr double kLeastWeight = 1e-12;
// The first restarts come too quickly to tell anything about the weights.
constexpr int kRoundsBeforeReweighing = 10;
// Squared changes under this share of the mean say little about a weight.
// Shares from 0.01 to 0.1 did about equally well on meshes.
constexpr double kFaintChange = 0.1;
// A weight stays within this factor of its first value.
constexpr double kWidestReweighing = 1e3;
// Changes of the weights fade after about this many, so that the norm settles
// and the method converges. Most games are solved by then.
constexpr double kFullReweighings = 50;
// With more entries than this for each element, a solve with the factor takes
// several times as long as the projections.
constexpr double kMostFill = 150;

class DouglasRachford : public Engine {
 public:
  explicit DouglasRachford(Arena& arena)
      : arena_(arena), problem_(arena.problem) {
    if (problem_.loss().diagonal() == nullptr) AnalyzeLoss();
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      side.state = side.point = side.image = side.ease = side.restart_point =
          Vector(problem_.size(p));
      for (int e = 0; e < problem_.size(p); ++e) side.ease[e] = FirstEase(p, e);
      if (arena.BothHaveStarts()) {
        // At an equilibrium, the state is the point less a step of its costs.
        problem_.Cost(p, arena.start(1 - p), side.image);
        for (int e = 0; e < problem_.size(p); ++e)
          side.state[e] = arena.start(p)[e] - side.ease[e] * side.image[e];
      }
      side.anchor = side.state;
    }
  }

  void Step(Round& round) override {
    if (!has_norm_) AdoptNorm();
    arena_.Both(4.0 * problem_.size(0), [&](int p) {
      sides_[p].project(sides_[p].state, sides_[p].point);
      arena_.certificate.OfferPoint(p, sides_[p].point);
    });
    const bool restart = restarts_.Due(Reflect());
    if (++rounds_ > kRoundsBeforeReweighing && restart) Reweigh();
    const double pull = restart ? 0 : restarts_.pull();
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      for (int e = 0; e < problem_.size(p); ++e)
        side.state[e] = (1 - pull) * side.image[e] + pull * side.anchor[e];
      if (restart) side.anchor = side.state;
      PlayerOf(round, p).iterate = side.point;
    }
    round.method = "douglas-rachford";
  }

  void Transfer(Archive& archive) override {
    // Checkpoints of version 1.2 saved no weights, since those never changed
    // from their first values.
    const bool weighed = !archive.loading() || archive.Has("splitting.rounds");
    for (const int p : {0, 1}) {
      const std::string name = std::string("splitting.") + PlayerName(p);
      archive.Array(name + ".state", sides_[p].state);
      archive.Array(name + ".anchor", sides_[p].anchor);
      if (!weighed) continue;
      archive.Array(name + ".ease", sides_[p].ease);
      archive.Array(name + ".restart_point", sides_[p].restart_point);
      if (!std::ranges::all_of(sides_[p].ease, [](double ease) {
            return ease > 0 && ease < kInfinity;
          }))
        Archive::Damaged("a weight of its norm is not positive");
    }
    archive.OptionalValue("splitting.rounds", rounds_);
    archive.OptionalValue("splitting.reweighings", reweighings_);
    restarts_.Transfer("splitting", archive);
    if (archive.loading()) has_norm_ = false;
  }

 private:
  struct Side {
    WeightedProjector project;
    Vector ease;  // One over each element's weight in the norm.
    Vector state;
    Vector anchor;
    Vector point;          // P(z).
    Vector image;          // T(z).
    Vector restart_point;  // P(z) at the last restart.
  };

  double FirstEase(int p, int e) const {
    double squared = 0;
    problem_.loss().ForEachEntry(p, e, [&](int /*other*/, double entry) {
      const double scaled = problem_.weight(0) * entry;
      squared += scaled * scaled;
    });
    return 1 / std::max(std::sqrt(squared), kLeastWeight);
  }

  // The implicit step has the matrix [-W -L; -L' W], for the weights W.
  void AnalyzeLoss() {
    coupling_ = SparseRows(problem_.size(1));
    for (int e = 0; e < problem_.size(0); ++e) {
      problem_.loss().ForEachEntry(0, e, [&](int other, double entry) {
        coupling_.Add(other, -problem_.weight(0) * entry);
      });
      coupling_.EndRow();
    }
    const std::vector<int> weak(problem_.size(0) + problem_.size(1));
    std::optional<FrontTree> tree =
        AnalyzeFronts(coupling_, weak, kMostFill * Size(weak));
    if (!tree) {
      throw Abort{absl::ResourceExhaustedError(
          "The factor of this loss is too large for douglas-rachford. Use "
          "halpern-pdhg, which needs none.")};
    }
    factor_.emplace(coupling_, *std::move(tree));
  }

  void AdoptNorm() {
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      side.project = nullptr;  // Its memory is freed first.
      side.project =
          problem_.set(p).polymatroid()->NewWeightedProjector(side.ease);
    });
    if (factor_) {
      Vector diagonal;
      for (const double ease : sides_[0].ease) diagonal.push_back(-1 / ease);
      for (const double ease : sides_[1].ease) diagonal.push_back(1 / ease);
      factor_->Factor(diagonal);
    }
    has_norm_ = true;
  }

  // Finds T(z), and returns its distance from z.
  double Reflect() {
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      for (int e = 0; e < problem_.size(p); ++e) {
        side.image[e] = 2 * side.point[e] - side.state[e] -
                        side.ease[e] * problem_.linear(p)[e];
      }
    }
    factor_ ? SolveByFactor() : SolveByPairs();
    double squared = 0;
    for (Side& side : sides_) {
      for (size_t e = 0; e < side.ease.size(); ++e) {
        const double change = 2 * (side.image[e] - side.point[e]);
        side.image[e] = side.state[e] + change;
        squared += change * change / side.ease[e];
      }
    }
    return std::sqrt(squared);
  }

  // SolveByPairs() and SolveByFactor() replace the images (p, q) by the (u, v)
  // for which u + ease·L·v = p and v - ease·L'·u = q. The first is for a
  // diagonal loss.
  void SolveByPairs() {
    auto& [row, column] = sides_;
    const Vector& diagonal = *problem_.loss().diagonal();
    for (size_t e = 0; e < diagonal.size(); ++e) {
      const double entry = problem_.weight(0) * diagonal[e];
      const double row_turn = row.ease[e] * entry;
      const double column_turn = column.ease[e] * entry;
      const double shrink = 1 / (1 + row_turn * column_turn);
      const double p = row.image[e];
      const double q = column.image[e];
      row.image[e] = shrink * (p - row_turn * q);
      column.image[e] = shrink * (q + column_turn * p);
    }
  }

  void SolveByFactor() {
    auto& [row, column] = sides_;
    right_side_.clear();
    for (size_t e = 0; e < row.ease.size(); ++e)
      right_side_.push_back(-row.image[e] / row.ease[e]);
    for (size_t e = 0; e < column.ease.size(); ++e)
      right_side_.push_back(column.image[e] / column.ease[e]);
    factor_->Solve(right_side_, /*refinements=*/0, solution_);
    Copy(In(solution_).first(row.ease.size()), row.image);
    Copy(In(solution_).last(column.ease.size()), column.image);
  }

  // Changes the weights, and the images so that they stand for the same points
  // and costs in the new norm.
  void Reweigh() {
    std::array<Vector, 2> moves;
    std::array<Vector, 2> cost_changes;
    for (const int p : {0, 1}) {
      moves[p] = std::exchange(sides_[p].restart_point, sides_[p].point);
      Axpy(-1, sides_[p].point, moves[p]);
      cost_changes[1 - p].resize(problem_.size(1 - p));
      problem_.Coupling(1 - p, moves[p], cost_changes[1 - p]);
    }
    // The first restart has no earlier point to compare with.
    if (reweighings_++ == 0) return;
    // Turn the moves into squared lengths in the norm, and the changes of cost
    // into squared lengths in its dual.
    for (const int p : {0, 1}) {
      for (int e = 0; e < problem_.size(p); ++e) {
        moves[p][e] *= moves[p][e] / sides_[p].ease[e];
        cost_changes[p][e] *= cost_changes[p][e] * sides_[p].ease[e];
      }
    }
    const double faint =
        kFaintChange *
        std::sqrt((Sum(moves[0]) + Sum(moves[1])) *
                  (Sum(cost_changes[0]) + Sum(cost_changes[1]))) /
        (problem_.size(0) + problem_.size(1));
    if (!(faint > 0)) return;
    // The power 1/4 goes half of the way, on a logarithmic scale.
    const double power =
        0.25 / (1 + std::pow(reweighings_ / kFullReweighings, 2));
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      for (int e = 0; e < problem_.size(p); ++e) {
        const double ratio =
            (moves[p][e] + faint) / (cost_changes[p][e] + faint);
        const double first = FirstEase(p, e);
        const double ease =
            std::clamp(side.ease[e] * std::pow(ratio, power),
                       first / kWidestReweighing, first * kWidestReweighing);
        side.image[e] = side.point[e] +
                        (side.image[e] - side.point[e]) * ease / side.ease[e];
        side.ease[e] = ease;
      }
    }
    has_norm_ = false;
  }

  Arena& arena_;
  const Problem& problem_;
  std::array<Side, 2> sides_;
  HalpernRestarts restarts_;
  double rounds_ = 0;
  double reweighings_ = 0;
  // Whether the projectors and the factor use the current weights.
  bool has_norm_ = false;

  // These are used only if the loss is not diagonal.
  SparseRows coupling_;
  std::optional<Quasidefinite> factor_;
  Vector right_side_;
  Vector solution_;
};

const char* DouglasRachfordLacks(Survey& survey) {
  const LinearMap& loss = survey.problem().loss();
  return survey.BothArePolymatroids() && !loss.dense() && loss.factors().empty()
             ? nullptr
             : "projections onto both players' sets, and a diagonal or sparse "
               "loss";
}

}  // namespace

Method DouglasRachfordMethod() {
  return {"douglas-rachford", DouglasRachfordLacks,
          MakeEngine<DouglasRachford>};
}

}  // namespace saddle
