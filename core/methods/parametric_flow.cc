// The method for a path against k places. Each round grows the cheapest flow of
// inspection_flow.h, and offers both players' strategies so far. With a budget
// it grows two flows at once, at the prices that price_search.h chooses.
#include <algorithm>
#include <optional>
#include <utility>

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "core/game/inspection.h"
#include "core/methods/inspection_flow.h"
#include "core/methods/method.h"
#include "core/methods/price_search.h"
#include "core/rounding/paths.h"

namespace saddle {
namespace {

// A round works for about a fifth of a second, and for at least as long as the
// best responses to its offers take, which is this much for each edge.
constexpr double kFlowRoundWork = 2e8;
constexpr double kRoundWorkPerEdge = 400;

class ParametricFlow : public Engine {
 public:
  ParametricFlow(Arena& arena, Inspection shape)
      : arena_(arena),
        traveller_(shape.traveller),
        game_(arena.problem, std::move(shape)) {
    if (game_.has_budget())
      flows_.emplace_back().price = game_.FreeingPrice() / 2;
  }

  void Step(Round& round) override {
    round.method = "parametric-flow";
    const Problem& problem = arena_.problem;
    const double work =
        std::max(kFlowRoundWork, kRoundWorkPerEdge * problem.size(traveller_));
    std::vector<PriceTrial> trials(flows_.size());
    ParallelFor(Size(flows_),
                [&](int i) { trials[i] = game_.Grow(flows_[i], work); });
    const bool growing = std::ranges::any_of(flows_, &PricedFlow::growing);
    // Trials give bounds at once, but narrow the search only when fully grown.
    PriceSearch search = search_;
    search.Add(trials);
    const auto lowest =
        std::ranges::min_element(trials, {}, &PriceTrial::value) -
        trials.begin();
    arena_.Both(problem.size(0), [&](int p) {
      p == traveller_ ? OfferRoutes(flows_[lowest], growing)
                      : OfferPicks(search.Staffing());
      PlayerOf(round, p).iterate = points_[p];
    });
    if (growing) return;
    search_ = std::move(search);
    const std::optional<Interval> prices =
        game_.has_budget() ? search_.NextPrices(game_.FreeingPrice())
                           : std::nullopt;
    finished_ = !prices;
    if (finished_) return;
    flows_.clear();
    for (const double price : {prices->low, prices->high})
      flows_.emplace_back().price = price;
  }

  bool finished() const override { return finished_; }

  void Transfer(Archive& archive) override {
    search_.Transfer(game_.has_budget(), archive);
    for (int i = 0; i < Size(flows_); ++i)
      game_.Transfer(i == 0 ? "flow" : "flow.second", flows_[i], archive);
    archive.Value("flow.next_offer", next_offer_);
    archive.Value("flow.finished", finished_);
  }

 private:
  // The pool keeps every path that it is given. So before the end, routes are
  // offered only when they halve what is left of the gap.
  void OfferRoutes(const PricedFlow& priced, bool growing) {
    Certificate& certificate = arena_.certificate;
    const GrowingFlow& flow = priced.flow.value();
    const double gap = priced.UpperBound() - flow.price();
    if (growing ? gap > next_offer_
                : search_.has_moved() &&
                      flow.price() >= certificate.guarantee(traveller_))
      return;
    Vector unit_flow(flow.flow().size());
    if (flow.endless().empty()) {
      Scale(1 / flow.total(), flow.flow(), unit_flow);
    } else {
      Copy(flow.endless(), unit_flow);
    }
    VertexPool& pool = certificate.pool(traveller_);
    Vector weights = PeelPaths(game_.routes(), unit_flow, pool);
    points_[traveller_] = pool.Mean(weights);
    certificate.OfferPoint(traveller_, points_[traveller_], weights);
    next_offer_ = gap / 2;
  }

  void OfferPicks(Vector staffing) {
    game_.Complete(staffing, flows_[0].flow.value());
    points_[1 - traveller_] = std::move(staffing);
    arena_.certificate.OfferPoint(1 - traveller_, points_[1 - traveller_]);
  }

  Arena& arena_;
  int traveller_;
  InspectionFlow game_;
  // There are two flows if the game has a budget.
  std::vector<PricedFlow> flows_ = std::vector<PricedFlow>(1);
  PriceSearch search_;
  std::array<Vector, 2> points_;
  double next_offer_ = kInfinity;  // Routes are next offered at this gap.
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
