// The double oracle (McMahan, Gordon and Blum) in extended precision, for the
// games whose entries span more than Clp's tolerances allow.
//
// Each player solves the restricted game with every entry moved against them by
// a few roundings of its own size. Their strategy then still holds up when it
// is rounded to doubles, at a cost far below the least gap that a solve aims
// for.
#include <algorithm>
#include <cmath>

#include "core/linear/matrix_game.h"
#include "core/methods/exact.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// With more strategies than this, a round takes several seconds.
constexpr int kMaxVertices = 250;
// The margins that are tried in turn, as shares of each entry's terms.
constexpr std::array kMargins{4e-15, 0.0, 2e-13};

class PreciseOracle : public Engine {
 public:
  explicit PreciseOracle(Arena& arena)
      : problem_(arena.problem), certificate_(arena.certificate) {}

  void Step(Round& round) override {
    round.method = "precise-lp";
    for (const int p : {0, 1}) {
      if (!active_[1 - p].empty()) continue;
      certificate_.Evaluate(p, certificate_.best(p));
      Activate(1 - p, certificate_.response_to(p));
    }
    const std::array<std::vector<Vector>, 2> losses = Tabulate();
    for (const int p : {0, 1}) {
      const Vector strategy = SolveMatrixGamePrecisely(losses[p]);
      Vector weights(certificate_.pool(p).size());
      for (size_t k = 0; k < strategy.size(); ++k)
        weights[Number(p, k)] = strategy[k];
      points_[p] = certificate_.pool(p).Mean(weights);
      certificate_.OfferPoint(p, points_[p], weights);
      PlayerOf(round, p).iterate = points_[p];
    }
    bool grew = false;
    for (const int p : {0, 1})
      grew = Activate(1 - p, certificate_.response_to(p)) || grew;
    if (!grew) ++margin_;
  }

  bool finished() const override {
    return margin_ >= Size(kMargins) ||
           Size(active_[0]) + Size(active_[1]) > kMaxVertices;
  }

  void Transfer(Archive& archive) override {
    archive.Value("precise.margin", margin_);
    for (const int p : {0, 1})
      archive.List(std::string("precise.") + PlayerName(p), active_[p]);
  }

 private:
  int Number(int p, size_t k) const { return static_cast<int>(active_[p][k]); }

  bool Activate(int p, In vertex) {
    const int number = certificate_.pool(p).Intern(vertex);
    if (std::ranges::count(active_[p], number) > 0) return false;
    active_[p].push_back(number);
    return true;
  }

  // Each player's losses, with the margin added.
  std::array<std::vector<Vector>, 2> Tabulate() {
    const double margin = kMargins[std::min(margin_, Size(kMargins) - 1)];
    const size_t rows = active_[0].size();
    const size_t columns = active_[1].size();
    std::array losses{std::vector(rows, Vector(columns)),
                      std::vector(columns, Vector(rows))};
    Vector v(problem_.size(1));
    Vector cost(problem_.size(0));
    Vector size(problem_.size(0));
    for (size_t j = 0; j < columns; ++j) {
      std::fill(v.begin(), v.end(), 0.0);
      for (const auto [f, amount] :
           certificate_.pool(1).vertices()[Number(1, j)])
        v[f] = amount;
      problem_.Cost(0, v, cost);
      problem_.loss().ApplyAbsolute(1, v, size);
      const double own = Dot(problem_.linear(1), v);
      for (size_t i = 0; i < rows; ++i) {
        double loss = -own;
        double terms = std::abs(own);
        for (const auto [e, amount] :
             certificate_.pool(0).vertices()[Number(0, i)]) {
          loss += amount * cost[e];
          terms += std::abs(amount) * (size[e] / problem_.unit() +
                                       std::abs(problem_.linear(0)[e]));
        }
        losses[0][i][j] = loss + margin * terms;
        losses[1][j][i] = -loss + margin * terms;
      }
    }
    return losses;
  }

  const Problem& problem_;
  Certificate& certificate_;
  std::array<Vector, 2> active_;  // Numbers in the pools.
  std::array<Vector, 2> points_;
  int margin_ = 0;
};

}  // namespace

std::unique_ptr<Engine> NewPreciseOracle(Arena& arena) {
  return std::make_unique<PreciseOracle>(arena);
}

// `auto` reaches it through the LP, which calls it when needed.
Method PreciseOracleMethod() {
  return {"precise-lp", Lane::kExact, LacksNothing,
          [](Survey&) { return std::optional<double>(); }, NewPreciseOracle};
}

}  // namespace saddle
