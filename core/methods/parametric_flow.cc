// A path against k edges, with a diagonal loss d >= 0 and costs a >= 0 for the
// path's own edges.
//
// The k largest d·x add up to the least, over levels t, of k·t + Σ max(0, d·x -
// t). Put F = 1/t and send the flow F·x. An arc then costs a, and d more beyond
// an allowance of 1/d. If φ(F) is the least cost of a flow F, the value of the
// game is the least (k + φ(F))/F. Successive shortest paths trace φ. They stop
// once the next path costs that ratio, with the potentials raised only so far.
// Then x is the flow over F, and y is the share of each surcharge that the
// potentials hold. On the way, x and y are feasible too, and give bounds.
//
// A lower limit on y is a further base cost, and an upper one a smaller
// surcharge. A budget is folded into the count of k: at the price μ, a place
// counts for 1 + μ·(its cost less a standard cost). Each price
// gives a game of the kind above, and the least of their values is the game's.
#include <algorithm>
#include <optional>
#include <utility>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/game/inspection.h"
#include "core/graphs/growing_flow.h"
#include "core/methods/method.h"
#include "core/rounding/paths.h"

namespace saddle {
namespace {

// The work between two offers: about a fifth of a second, and at least as much
// as the offers' own best responses take for each edge.
constexpr double kFlowRoundWork = 2e8;
constexpr double kRoundWorkPerEdge = 400;
// The search for a budget's price tries two at once, and takes 4 to 10 such
// pairs. They stand on either side of its guess, by this share of the range
// left.
constexpr int kMostPairs = 40;
constexpr double kPairSpread = 0.06;
// If a trial keeps this share of the slope before it, the value is taken to be
// straight up to a corner.
constexpr double kStraight = 0.9;

class ParametricFlow : public Engine {
 public:
  ParametricFlow(Arena& arena, Inspection shape)
      : arena_(arena),
        problem_(arena.problem),
        p_(shape.traveller),
        n_(problem_.size(1 - p_)),
        shape_(std::move(shape)),
        picks_(shape_.picks),
        routes_(*problem_.set(p_).routes()),
        extra_costs_(picks_.Costs()) {
    for (int place = 0; place < n_; ++place)
      lower_.push_back(picks_.lower(place));
    free_ = std::max(picks_.k - Sum(lower_), 0.0);
    if (free_ <= kFeasibility) extra_costs_.clear();
    if (extra_costs_.empty()) return;
    // A guard who is of no use can always be placed for the standard cost.
    const double budget = -picks_.Overspend(lower_);
    const double cheapest = RangeOf(extra_costs_).low;
    double standard = budget / free_;
    Sorter sorter;
    for (double room = 0; const int place : sorter.Ascending(extra_costs_)) {
      if (room < free_)
        standard = std::max(standard, 2 * extra_costs_[place] - cheapest);
      room += Room(place);
    }
    for (double& cost : extra_costs_) cost -= standard;
    extra_budget_ = budget - standard * free_;
    runs_.emplace_back().price = FreeingPrice() / 2;
  }

  void Step(Round& round) override {
    round.method = "parametric-flow";
    std::array<Trial, 2> trials;
    ParallelFor(Size(runs_), [&](int i) { trials[i] = Grow(runs_[i]); });
    const bool growing = trials[0].growing || trials[1].growing;
    // A trial over the budget has too low a price.
    Trial over = over_;
    Trial under = under_;
    bool curved = false;
    for (int i = 0; i < Size(runs_); ++i) {
      Trial& replaced = trials[i].extra > 0 ? over : under;
      if (i > 0 && under.price == trials[0].price && !under.y.empty()) break;
      curved = curved || replaced.y.empty() ||
               trials[i].slope / replaced.slope < kStraight;
      replaced = trials[i];
    }
    const int lowest =
        Size(runs_) > 1 && trials[1].value < trials[0].value ? 1 : 0;
    arena_.Both(problem_.size(0), [&](int p) {
      p == p_ ? OfferRoutes(runs_[lowest], growing)
              : OfferPicks(over, under, runs_[0].flow.value());
      PlayerOf(round, p).iterate = points_[p];
    });
    if (growing) return;
    over_ = std::move(over);
    under_ = std::move(under);
    finished_ = over_.y.empty() || ++pairs_ >= kMostPairs;
    if (finished_) return;
    const auto [low, high] = NextPrices(curved);
    finished_ = !(low < high);
    runs_.clear();
    for (const double price : {low, high}) runs_.emplace_back().price = price;
  }

  bool finished() const override { return finished_; }

  void Transfer(Archive& archive) override {
    archive.OptionalValue("flow.pairs", pairs_);
    if (!extra_costs_.empty()) {
      over_.Transfer("flow.over", archive);
      under_.Transfer("flow.under", archive);
    }
    for (int i = 0; i < Size(runs_); ++i) {
      Run& run = runs_[i];
      const std::string name = i == 0 ? "flow" : "flow.second";
      archive.OptionalValue(name + ".price", run.price);
      Vector state = run.flow ? run.flow->State() : Vector();
      archive.List(name + ".state", state);
      if (archive.loading() && !state.empty() && !Start(run).SetState(state))
        Archive::Damaged("flow.state is of another graph");
      archive.Value(name + ".cost", run.cost);
    }
    archive.Value("flow.next_offer", next_offer_);
    archive.Value("flow.finished", finished_);
  }

 private:
  // The flow at one price.
  struct Run {
    double price = 0;
    double count = 0;  // What stands for k.
    double cost = 0;   // φ.
    std::optional<GrowingFlow> flow;
  };

  // The picker's answer at one price.
  struct Trial {
    void Transfer(const std::string& name, Archive& archive) {
      archive.List(name + ".y", y);
      archive.Value(name + ".extra", extra);
      archive.Value(name + ".price", price);
      archive.Value(name + ".value", value);
      archive.Value(name + ".slope", slope);
    }

    Vector y;  // Above the lower limits. Empty if there is no trial.
    // How far it is over the budget, with k made up at the standard cost.
    double extra = 0;
    double price = 0;
    double value = 0;
    double slope = 0;  // Of the value, by the price.
    bool growing = false;
  };

  int PlaceOf(int a) const { return shape_.places[routes_.edges[a]]; }
  double Room(int place) const { return picks_.upper(place) - lower_[place]; }
  // What the place counts for. One that counts for nothing is always full.
  double Weight(const Run& run, int place) const {
    return extra_costs_.empty() ? 1 : 1 + run.price * extra_costs_[place];
  }

  GrowingFlow& Start(Run& run) const {
    run.count = free_ + run.price * extra_budget_;
    for (int place = 0; place < n_; ++place)
      run.count -= std::min(Weight(run, place), 0.0) * Room(place);
    std::vector<GrowingFlow::Tariff> tariffs;
    for (const int e : routes_.edges) {
      auto& [base, allowance, surcharge] = tariffs.emplace_back(
          GrowingFlow::Tariff{problem_.linear(p_)[e], kInfinity, 0});
      const int place = shape_.places[e];
      if (place < 0) continue;
      const double d = std::abs(problem_.weight(p_)) * shape_.weights[e];
      base += d * lower_[place];
      (Weight(run, place) > 0 ? surcharge : base) += d * Room(place);
      allowance = Weight(run, place) / d;
    }
    return run.flow.emplace(routes_, tariffs);
  }

  // Grows the flow for a round.
  Trial Grow(Run& run) const {
    GrowingFlow& flow = run.flow ? *run.flow : Start(run);
    const double budget =
        std::max(kFlowRoundWork, kRoundWorkPerEdge * problem_.size(p_));
    const int64_t start = WorkDone();
    bool growing = true;
    while (growing && static_cast<double>(WorkDone() - start) < budget) {
      const double before = flow.total();
      growing = flow.Augment(before > 0 ? (run.count + run.cost) / before
                                        : kInfinity);
      run.cost += flow.price() * (flow.total() - before);
    }
    flow.Simplify();
    Trial trial{.y = Vector(n_),
                .price = run.price,
                .value = flow.price(),
                .growing = growing};
    for (int a = 0; a < routes_.arcs.size(); ++a) {
      if (const int place = PlaceOf(a); place >= 0)
        trial.y[place] =
            std::max(trial.y[place], Room(place) * flow.SurchargeShare(a));
    }
    if (extra_costs_.empty()) return trial;
    for (int place = 0; place < n_; ++place) {
      if (Weight(run, place) <= 0) trial.y[place] = Room(place);
    }
    trial.extra = Dot(extra_costs_, trial.y) - extra_budget_;
    if (flow.endless().empty()) trial.slope = -trial.extra / flow.total();
    return trial;
  }

  // The price at which the cheapest place is free. Many are, soon after it.
  double FreeingPrice() const {
    return -1 / std::min(RangeOf(extra_costs_).low,
                         -1e-12 * MaxAbs(extra_costs_) - 1e-100);
  }

  // Once a trial has gone over the budget.
  Interval NextPrices(bool curved) const {
    if (under_.y.empty()) {
      const double limit = FreeingPrice();
      if (over_.price < limit) return {(over_.price + limit) / 2, limit};
      const double beyond = over_.price - limit + 1e-5 * limit;
      return {limit + 8 * beyond, limit + 64 * beyond};
    }
    // The lowest point of the cubic through the two trials, or else where their
    // tangents meet.
    const double width = under_.price - over_.price;
    const double chord = (under_.value - over_.value) / width;
    const double bend = over_.slope + under_.slope - 3 * chord;
    const double root = std::sqrt(bend * bend - over_.slope * under_.slope);
    const double turn = under_.slope - over_.slope;
    const double share = curved
                             ? (root + bend - over_.slope) / (turn + 2 * root)
                             : (under_.slope - chord) / turn;
    const double guess =
        std::isfinite(share)
            ? std::clamp(share, 1.5 * kPairSpread, 1 - 1.5 * kPairSpread)
            : 0.5;
    return {over_.price + width * (guess - kPairSpread),
            over_.price + width * (guess + kPairSpread)};
  }

  // The pool keeps every path that it is given. So before the end, routes are
  // offered only when they halve what is left of the gap.
  void OfferRoutes(const Run& run, bool growing) {
    const GrowingFlow& flow = run.flow.value();
    const double gap = (run.count + run.cost) / flow.total() - flow.price();
    if (growing
            ? gap > next_offer_
            : pairs_ > 0 && flow.price() >= arena_.certificate.guarantee(p_))
      return;
    Vector unit_flow(flow.flow().size());
    if (flow.endless().empty()) {
      Scale(1 / flow.total(), flow.flow(), unit_flow);
    } else {
      Copy(flow.endless(), unit_flow);
    }
    VertexPool& pool = arena_.certificate.pool(p_);
    Vector weights = PeelPaths(routes_, unit_flow, pool);
    points_[p_] = pool.Mean(weights);
    arena_.certificate.OfferPoint(p_, points_[p_], weights);
    next_offer_ = gap / 2;
  }

  // Offers the mixture of the trials that just keeps to the budget.
  void OfferPicks(const Trial& over, const Trial& under,
                  const GrowingFlow& flow) {
    Vector& y = points_[1 - p_] = under.y.empty() ? over.y : under.y;
    if (!over.y.empty() && !under.y.empty()) {
      const double share = over.extra / (over.extra - under.extra);
      Combine(1 - share, over.y, share, under.y, y);
    }
    // The shares add up to k at the end, and to less before it or if k is more
    // than the picker can use. What is spare goes first to the cheapest places,
    // or else to the edges with flow.
    double spare = free_ - Sum(y);
    if (spare < kFeasibility / 100 && spare != free_) {
      Scale(std::min(1.0, free_ / (free_ - spare)), y, y);
      spare = 0;
    }
    const auto top_up = [&](int place) {
      const double added = std::min(spare, Room(place) - y[place]);
      y[place] += added;
      spare -= added;
    };
    if (spare > 0)
      std::ranges::for_each(Sorter().Ascending(extra_costs_), top_up);
    for (int a = 0; spare > 0 && a < routes_.arcs.size(); ++a) {
      if (flow.flow()[a] > 0 && PlaceOf(a) >= 0) top_up(PlaceOf(a));
    }
    for (int place = 0; spare > 0 && place < n_; ++place) top_up(place);
    Axpy(1, lower_, y);
    if (const double excess = picks_.Overspend(y);
        excess > 0 && !extra_costs_.empty()) {
      Vector cheapest(n_);
      problem_.set(1 - p_).NewResponder()(extra_costs_, cheapest);
      const double share =
          excess / std::max(excess - picks_.Overspend(cheapest), excess);
      Combine(1 - share, y, share, cheapest, y);
    }
    arena_.certificate.OfferPoint(1 - p_, y);
  }

  Arena& arena_;
  const Problem& problem_;
  int p_;
  int n_;  // The number of places.
  Inspection shape_;
  const LimitedPicks& picks_;
  const Routes& routes_;
  Vector lower_;
  double free_;         // What the lower limits leave of k.
  Vector extra_costs_;  // Over the standard. Empty if there is no budget.
  double extra_budget_ = 0;
  std::vector<Run> runs_ = std::vector<Run>(1);  // Two, with a budget.
  Trial over_;
  Trial under_;
  int pairs_ = 0;
  std::array<Vector, 2> points_;
  double next_offer_ = kInfinity;
  bool finished_ = false;
};

const char* ParametricFlowLacks(Survey& survey) {
  const Problem& problem = survey.problem();
  const std::optional<Inspection> shape = FindInspection(problem);
  return shape && RangeOf(problem.linear(shape->traveller)).low >= 0 &&
                 MaxAbs(problem.linear(1 - shape->traveller)) == 0
             ? nullptr
             : "a path against k places, with each edge at one place at most, "
               "no negative costs for the path, and no linear terms for the "
               "places";
}

}  // namespace

std::unique_ptr<Engine> NewParametricFlow(Arena& arena) {
  std::optional<Inspection> shape = FindInspection(arena.problem);
  if (!shape) FailAssertion("the game is a path against k places");
  return std::make_unique<ParametricFlow>(arena, *std::move(shape));
}

Method ParametricFlowMethod() {
  return {"parametric-flow", ParametricFlowLacks, NewParametricFlow};
}

}  // namespace saddle
