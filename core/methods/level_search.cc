// A polymatroid against k elements, with any diagonal loss d and linear terms.
//
// Against x, element e is worth u_e = d_e·x_e + c_e to the picker, who takes
// the k largest. Their sum is the least, over levels t, of k·t + Σ max(0, u_e -
// t). So the value of the game is the least over t of the convex function
//
//   g(t) = k·t + min over x of [a·x + Σ max(0, u_e - t)].
//
// The inner minimum is the greedy algorithm on two copies of each element
// (compare Frederickson and Solis-Oba, "Increasing the weight of minimum
// spanning trees"). Its prices give a y between 0 and 1, and k - Σy is a slope
// of g. A round evaluates g where the tangents from the two sides meet. The
// mixture of their two y that adds up to k earns the height of that meeting
// point.
#include <algorithm>
#include <cmath>

#include "core/methods/method.h"
#include "core/submodular/bent_costs.h"
#include "core/submodular/decomposition.h"

namespace saddle {
namespace {

// It ends in 10 to 40 rounds. After this many, rounding has defeated it.
constexpr int kMaxRounds = 200;

// The player whose set is the polymatroid, or -1.
int FillerOf(const Problem& problem) {
  for (const int p : {0, 1}) {
    if (problem.loss().diagonal() != nullptr &&
        problem.set(p).polymatroid() != nullptr &&
        problem.set(1 - p).traits().uniform_picks)
      return p;
  }
  return -1;
}

class LevelSearch : public Engine {
 public:
  explicit LevelSearch(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        p_(FillerOf(problem_)),
        n_(problem_.size(p_)),
        k_(problem_.set(1 - p_).traits().uniform_picks.value_or(0)),
        decomposition_(*problem_.set(p_).polymatroid()),
        bends_(n_),
        points_{Vector(n_), Vector(n_)} {
    // Far below every u the picker takes all elements, and far above none.
    falling_.y.assign(n_, 1);
    rising_.y.assign(n_, 0);
    arena.Both(n_, [&](int side) {
      Tangent& tangent = side == 0 ? falling_ : rising_;
      Vector cost(n_);
      Vector response(n_);
      problem_.Cost(p_, tangent.y, cost);
      problem_.set(p_).NewResponder()(cost, response);
      Measure(response, tangent);
    });
  }

  void Step(Round& round) override {
    round.method = "level-search";
    const double level = falling_.slope == rising_.slope
                             ? 0
                             : (falling_.height - rising_.height) /
                                   (rising_.slope - falling_.slope);
    Tangent tangent = Evaluate(level);
    const Tangent& falling = tangent.slope <= 0 ? tangent : falling_;
    const Tangent& rising = tangent.slope <= 0 ? rising_ : tangent;
    const double share =
        rising.slope == 0 ? 0 : rising.slope / (rising.slope - falling.slope);
    for (int e = 0; e < n_; ++e)
      points_[1 - p_][e] = share * falling.y[e] + (1 - share) * rising.y[e];
    arena_.Both(n_,
                [&](int p) { arena_.certificate.OfferPoint(p, points_[p]); });

    for (const int p : {0, 1}) PlayerOf(round, p).iterate = points_[p];
    const bool stuck = level == last_level_ || arena_.certificate.gap() <= 0;
    rounds_ = stuck ? kMaxRounds : rounds_ + 1;
    last_level_ = level;
    (tangent.slope <= 0 ? falling_ : rising_) = std::move(tangent);
  }

  bool finished() const override { return rounds_ >= kMaxRounds; }

  void Transfer(Archive& archive) override {
    for (const bool falls : {true, false}) {
      Tangent& tangent = falls ? falling_ : rising_;
      const std::string name = falls ? "level.falling" : "level.rising";
      archive.Array(name + ".y", tangent.y);
      archive.Value(name + ".height", tangent.height);
      archive.Value(name + ".slope", tangent.slope);
    }
    archive.Value("level.last", last_level_);
    archive.Value("level.rounds", rounds_);
  }

 private:
  // The line height + slope·t, which is nowhere above g.
  struct Tangent {
    Vector y;
    double height = 0;
    double slope = 0;
  };

  double Entry(int e) const {
    return problem_.weight(p_) * (*problem_.loss().diagonal())[e];
  }
  double Own(int e) const { return problem_.linear(p_)[e]; }         // a.
  double Bonus(int e) const { return -problem_.linear(1 - p_)[e]; }  // c.

  // For a best response x to the tangent's y.
  void Measure(In x, Tangent& tangent) const {
    long double height = 0;
    long double slope = k_;
    for (int e = 0; e < n_; ++e) {
      height += Own(e) * x[e] + tangent.y[e] * (Entry(e) * x[e] + Bonus(e));
      slope -= tangent.y[e];
    }
    tangent.height = static_cast<double>(height);
    tangent.slope = static_cast<double>(slope);
  }

  // Finds the inner minimum's x, and the tangent there.
  Tangent Evaluate(double level) {
    for (int e = 0; e < n_; ++e) {
      const double d = Entry(e);
      bends_[e] = {d == 0 ? 0 : (level - Bonus(e)) / d,
                   Own(e) + std::min(d, 0.0), Own(e) + std::max(d, 0.0)};
    }
    BentCosts costs(bends_, problem_.set(p_).traits().amounts);
    decomposition_.Minimize(costs, points_[p_]);
    Tangent tangent{Vector(n_)};
    for (int e = 0; e < n_; ++e) {
      const double d = Entry(e);
      // Where d is lost beside a, the element's cost is straight.
      tangent.y[e] =
          bends_[e].slope_before == bends_[e].slope_after
              ? (d * points_[p_][e] + Bonus(e) > level ? 1 : 0)
              : std::clamp((costs.SlopeOf(e) - Own(e)) / d, 0.0, 1.0);
    }
    Measure(points_[p_], tangent);
    return tangent;
  }

  Arena& arena_;
  const Problem& problem_;
  int p_;
  int n_;
  int k_;
  Decomposition decomposition_;
  std::vector<BentCosts::Bend> bends_;
  std::array<Vector, 2> points_;
  Tangent falling_;  // The last with a slope of 0 or less,
  Tangent rising_;   // and the last with a positive one.
  double last_level_ = kInfinity;
  int rounds_ = 0;
};

const char* LevelSearchLacks(Survey& survey) {
  return FillerOf(survey.problem()) >= 0
             ? nullptr
             : "a polymatroid against k elements, and a diagonal loss";
}

std::optional<double> LevelSearchOpening(Survey& /*survey*/) {
  return kMaxRounds;
}

}  // namespace

Method LevelSearchMethod() {
  return {"level-search", Lane::kDirect, LevelSearchLacks, LevelSearchOpening,
          MakeEngine<LevelSearch>};
}

}  // namespace saddle
