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
#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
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

std::vector<GrowingFlow::Tariff> TariffsOf(const Problem& problem,
                                           const Inspection& shape) {
  const int p = shape.traveller;
  std::vector<GrowingFlow::Tariff> tariffs;
  for (const int e : problem.set(p).routes()->edges) {
    const double d = std::abs(problem.weight(p)) * shape.weights[e];
    tariffs.push_back({problem.linear(p)[e], 1 / d, d});
  }
  return tariffs;
}

class ParametricFlow : public Engine {
 public:
  ParametricFlow(Arena& arena, Inspection shape)
      : arena_(arena),
        problem_(arena.problem),
        p_(shape.traveller),
        k_(shape.k),
        routes_(*problem_.set(p_).routes()),
        flow_(routes_, TariffsOf(problem_, shape)),
        places_(std::move(shape.places)) {}

  void Step(Round& round) override {
    round.method = "parametric-flow";
    const double budget =
        std::max(kFlowRoundWork, kRoundWorkPerEdge * problem_.size(p_));
    const int64_t start = WorkDone();
    bool growing = true;
    while (growing && static_cast<double>(WorkDone() - start) < budget) {
      const double before = flow_.total();

      growing = flow_.Augment(before > 0 ? (k_ + cost_) / before : kInfinity);
      cost_ += flow_.price() * (flow_.total() - before);
    }
    flow_.Simplify();
    arena_.Both(problem_.size(0),
                [&](int p) { p == p_ ? OfferRoutes(growing) : OfferPicks(); });
    for (const int p : {0, 1}) PlayerOf(round, p).iterate = points_[p];
    finished_ = !growing;
  }

  bool finished() const override { return finished_; }

  void Transfer(Archive& archive) override {
    Vector state = flow_.State();
    archive.List("flow.state", state);
    if (archive.loading() && !flow_.SetState(state))
      Archive::Damaged("flow.state is of another graph");
    archive.Value("flow.cost", cost_);
    archive.Value("flow.next_offer", next_offer_);
    archive.Value("flow.finished", finished_);
  }

 private:
  // The pool keeps every path that it is given. So before the end, routes are
  // offered only when they halve what is left of the gap.
  void OfferRoutes(bool growing) {
    const double gap = (k_ + cost_) / flow_.total() - flow_.price();
    if (growing && gap > next_offer_) return;
    Vector unit_flow(flow_.flow().size());
    if (flow_.endless().empty()) {
      Scale(1 / flow_.total(), flow_.flow(), unit_flow);
    } else {
      Copy(flow_.endless(), unit_flow);
    }
    VertexPool& pool = arena_.certificate.pool(p_);
    Vector weights = PeelPaths(routes_, unit_flow, pool);
    points_[p_] = pool.Mean(weights);
    arena_.certificate.OfferPoint(p_, points_[p_], weights);
    next_offer_ = gap / 2;
  }

  void OfferPicks() {
    Vector& y = points_[1 - p_];
    y.assign(problem_.size(1 - p_), 0);
    const auto place_of = [&](int a) { return places_[routes_.edges[a]]; };
    for (int a = 0; a < routes_.arcs.size(); ++a) {
      if (const int place = place_of(a); place >= 0)
        y[place] = std::max(y[place], flow_.SurchargeShare(a));
    }
    // The shares add up to k at the end, and to less before it or if k is more
    // than the picker can use. What is spare goes first to the edges with flow.
    double spare = k_ - Sum(y);
    if (spare < kFeasibility / 100 && spare != k_) {
      Scale(std::min(1.0, k_ / (k_ - spare)), y, y);
      spare = 0;
    }
    const auto top_up = [&](int e) {
      const double added = std::min(spare, 1 - y[e]);
      y[e] += added;
      spare -= added;
    };
    for (int a = 0; spare > 0 && a < routes_.arcs.size(); ++a) {
      if (flow_.flow()[a] > 0 && place_of(a) >= 0) top_up(place_of(a));
    }
    for (int e = 0; spare > 0 && e < Size(y); ++e) top_up(e);
    arena_.certificate.OfferPoint(1 - p_, y);
  }

  Arena& arena_;
  const Problem& problem_;
  int p_;
  int k_;
  const Routes& routes_;
  GrowingFlow flow_;
  std::vector<int> places_;
  std::array<Vector, 2> points_;

  double cost_ = 0;  // φ.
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

std::unique_ptr<Engine> Make(Arena& arena) {
  std::optional<Inspection> shape = FindInspection(arena.problem);
  if (!shape) FailAssertion("the game is a path against k places");
  return std::make_unique<ParametricFlow>(arena, *std::move(shape));
}

std::optional<double> ParametricFlowOpening(Survey& /*survey*/) {
  return kInfinity;
}

}  // namespace

Method ParametricFlowMethod() {
  return {"parametric-flow", Lane::kDirect, ParametricFlowLacks,
          ParametricFlowOpening, Make};
}

}  // namespace saddle
