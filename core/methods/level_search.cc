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
//
// Limits on y only change the two slopes of each element's cost. A budget is a
// second price, which is taken from each u_e in proportion to e's cost. It is
// found in the same way, from one mixture over the budget and one under it.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/limits/limits.h"
#include "core/methods/method.h"
#include "core/submodular/bent_costs.h"
#include "core/submodular/decomposition.h"

namespace saddle {
namespace {

// The search ends in 10 to 40 rounds, or a few times that with a budget. After
// this many, rounding is keeping it from converging.
constexpr int kMaxRounds = 1000;
// The budget's price moves once the search over levels has only this share of
// its gain left to make.
constexpr double kLeftToGain = 0.1;

// Returns the player whose set is the polymatroid, or -1 if the game does not
// have the shape described above.
int PolymatroidPlayer(const Problem& problem) {
  for (const int p : {0, 1}) {
    if (problem.loss().diagonal() != nullptr &&
        problem.set(p).polymatroid() != nullptr && PicksOf(problem.set(1 - p)))
      return p;
  }
  return -1;
}

class LevelSearch : public Engine {
 public:
  explicit LevelSearch(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        p_(PolymatroidPlayer(problem_)),
        n_(problem_.size(p_)),
        picks_(PicksOf(problem_.set(1 - p_)).value_or(LimitedPicks{})),
        costs_(picks_.Costs()),
        decomposition_(*problem_.set(p_).polymatroid()),
        bends_(n_),
        points_{Vector(n_), Vector(n_)} {
    // These are the tangents at the two extremes. At a level far below every
    // u_e the picker takes all that it may, and far above as little as it may.
    for (int e = 0; e < n_; ++e) {
      falling_.y.push_back(picks_.upper(e));
      rising_.y.push_back(picks_.lower(e));
    }
    arena.Both(n_, [&](int side) { Measure(side == 0 ? falling_ : rising_); });
    if (costs_.empty()) return;
    under_.y.resize(n_);
    problem_.set(1 - p_).NewResponder()(costs_, under_.y);
    Measure(under_);
    over_ = under_;
  }

  void Step(Round& round) override {
    round.method = "level-search";
    const double level = falling_.slope >= rising_.slope
                             ? 0
                             : (Priced(falling_) - Priced(rising_)) /
                                   (rising_.slope - falling_.slope);
    Tangent tangent = Evaluate(level);
    const bool falls = tangent.slope <= 0;
    Tangent flat = Mix(falls ? tangent : falling_, falls ? rising_ : tangent,
                       &Tangent::slope);
    const bool stuck = level == last_level_;
    const double old_price = price_;
    if (costs_.empty()) {
      Offer(flat.y, round);
    } else {
      const double gain =
          Priced(flat) - std::max(Priced(over_), Priced(under_));
      const double left =
          Priced(tangent) + level * tangent.slope - Priced(flat);
      if (stuck || left <= kLeftToGain * std::max(gain, arena_.target)) {
        if (gain > 0) (flat.overspend > 0 ? over_ : under_) = std::move(flat);
        const double price =
            over_.overspend > under_.overspend && over_.height > under_.height
                ? (over_.height - under_.height) /
                      (over_.overspend - under_.overspend)
                : 0;
        Offer(price > 0 ? Mix(under_, over_, &Tangent::overspend).y : under_.y,
              round);
        price_ = price;
      }
    }
    last_level_ = price_ == old_price ? level : kInfinity;
    rounds_ = (stuck && price_ == old_price) || arena_.certificate.gap() <= 0
                  ? kMaxRounds
                  : rounds_ + 1;
    (falls ? falling_ : rising_) = std::move(tangent);
  }

  bool finished() const override { return rounds_ >= kMaxRounds; }

  void Transfer(Archive& archive) override {
    falling_.Transfer("level.falling", archive);
    rising_.Transfer("level.rising", archive);
    if (!costs_.empty()) {
      over_.Transfer("level.over", archive);
      under_.Transfer("level.under", archive);
      archive.Value("level.price", price_);
    }
    archive.Value("level.last", last_level_);
    archive.Value("level.rounds", rounds_);
  }

 private:
  // The plane height + slope·t - overspend·price, which is nowhere above g.
  struct Tangent {
    void Transfer(const std::string& name, Archive& archive) {
      archive.Array(name + ".y", y);
      archive.Value(name + ".height", height);
      archive.Value(name + ".slope", slope);
      archive.OptionalValue(name + ".overspend", overspend);
    }

    Vector y;
    double height = 0;
    double slope = 0;
    double overspend = 0;
  };

  // Returns the mixture of `a` and `b` in which the member `part` is 0.
  // Requires a.*part <= 0 <= b.*part.
  static Tangent Mix(const Tangent& a, const Tangent& b,
                     double Tangent::*part) {
    const double share =
        b.*part <= 0 ? 0 : std::min(b.*part / (b.*part - a.*part), 1.0);
    Tangent mixed = a;
    Combine(share, a.y, 1 - share, b.y, mixed.y);
    for (const auto member :
         {&Tangent::height, &Tangent::slope, &Tangent::overspend})
      mixed.*member = share * a.*member + (1 - share) * b.*member;
    return mixed;
  }

  double Priced(const Tangent& tangent) const {
    return tangent.height - price_ * tangent.overspend;
  }

  void Offer(In y, Round& round) {
    Copy(y, points_[1 - p_]);
    arena_.Both(n_, [&](int p) {
      arena_.certificate.OfferPoint(p, points_[p]);
      PlayerOf(round, p).iterate = points_[p];
    });
  }

  double Entry(int e) const {
    return problem_.weight(p_) * (*problem_.loss().diagonal())[e];
  }
  double Own(int e) const { return problem_.linear(p_)[e]; }         // a.
  double Bonus(int e) const { return -problem_.linear(1 - p_)[e]; }  // c.

  // Sets the tangent's height, slope and overspend from its y. `x` is a best
  // response to that y.
  void Measure(In x, Tangent& tangent) const {
    long double height = 0;
    long double slope = picks_.k;
    for (int e = 0; e < n_; ++e) {
      height += Own(e) * x[e] + tangent.y[e] * (Entry(e) * x[e] + Bonus(e));
      slope -= tangent.y[e];
    }
    tangent.height = static_cast<double>(height);
    tangent.slope = static_cast<double>(slope);
    tangent.overspend = picks_.Overspend(tangent.y);
  }

  void Measure(Tangent& tangent) const {
    Vector cost(n_);
    Vector response(n_);
    problem_.Cost(p_, tangent.y, cost);
    problem_.set(p_).NewResponder()(cost, response);
    Measure(response, tangent);
  }

  // Solves the inner minimum at `level`, and leaves its x in points_[p_].
  // Returns the tangent to g there.
  Tangent Evaluate(double level) {
    // What d·x must pass for the picker to want the element.
    const auto threshold = [&](int e) {
      return level - Bonus(e) + (costs_.empty() ? 0 : price_ * costs_[e]);
    };
    for (int e = 0; e < n_; ++e) {
      const double d = Entry(e);
      const double least = Own(e) + d * picks_.lower(e);
      const double most = Own(e) + d * picks_.upper(e);
      bends_[e] = {d == 0 ? 0 : threshold(e) / d, std::min(least, most),
                   std::max(least, most)};
    }
    BentCosts costs(bends_, problem_.set(p_).traits().amounts);
    decomposition_.Minimize(costs, points_[p_]);
    Tangent tangent{Vector(n_)};
    for (int e = 0; e < n_; ++e) {
      const double d = Entry(e);
      // If d is so small beside a that the two slopes round to the same number,
      // the element's cost has no bend.
      const double wanted = bends_[e].slope_before == bends_[e].slope_after
                                ? (d * points_[p_][e] > threshold(e) ? 1 : 0)
                                : (costs.SlopeOf(e) - Own(e)) / d;
      tangent.y[e] = std::clamp(wanted, picks_.lower(e), picks_.upper(e));
    }
    Measure(points_[p_], tangent);
    return tangent;
  }

  Arena& arena_;
  const Problem& problem_;
  int p_;
  int n_;
  LimitedPicks picks_;
  Vector costs_;
  Decomposition decomposition_;
  std::vector<BentCosts::Bend> bends_;
  std::array<Vector, 2> points_;
  Tangent falling_;  // The last tangent with a slope of 0 or less.
  Tangent rising_;   // The last tangent with a positive slope.
  // Mixtures with a slope of 0, over the budget and within it.
  Tangent over_;
  Tangent under_;
  double price_ = 0;
  double last_level_ = kInfinity;
  int rounds_ = 0;
};

const char* LevelSearchLacks(Survey& survey) {
  return PolymatroidPlayer(survey.problem()) >= 0
             ? nullptr
             : "a polymatroid against k elements, and a diagonal loss";
}

}  // namespace

Method LevelSearchMethod() {
  return {"level-search", LevelSearchLacks, MakeEngine<LevelSearch>};
}

}  // namespace saddle
