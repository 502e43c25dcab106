// First bounds on the chance of capture, at any size, from linear games that
// the parametric flow solves. A round solves one.
//
// 1. The game for the expected number of catches gives routes, and a staffing
//    whose draws earn a lower bound. The plans that take turns on the least cut
//    are tried too. With those routes they are optimal, unless a place is then
//    always staffed.
// 2. The game with each chance replaced by its hazard gives the routes with the
//    best bound by Jensen's inequality.
// 3. The first game is played again, with each place weighted by the hazard
//    that its staffing has really earned.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/capture/capture_game.h"
#include "core/graphs/routes.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

constexpr int kBracketRounds = 5;

// Returns the staffed places nearest to the source: those on arcs that leave
// the region which the source reaches without passing a staffed place.
std::vector<int> FirstCut(const CaptureGame& game, In staffing) {
  const Routes& routes = *game.problem->set(0).routes();
  const auto place_of = [&](int a) {
    return game.shape.places[routes.edges[a]];
  };
  std::vector<std::vector<int>> onward(routes.arcs.num_vertices);
  for (int a = 0; a < routes.arcs.size(); ++a) {
    if (place_of(a) < 0 || staffing[place_of(a)] < kFeasibility)
      onward[routes.arcs.tails[a]].push_back(routes.arcs.heads[a]);
  }
  std::vector<bool> near(onward.size());
  near[routes.source] = true;
  std::vector<int> queue{routes.source};
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int v : onward[queue[i]]) {
      if (!near[v]) queue.push_back(v);
      near[v] = true;
    }
  }
  std::vector<int> cut;
  for (int a = 0; a < routes.arcs.size(); ++a) {
    if (near[routes.arcs.tails[a]] && !near[routes.arcs.heads[a]])
      cut.push_back(place_of(a));
  }
  return cut;
}

// Returns a mixture that staffs the places of `cut` in inverse proportion to
// their chances, as weights over `plans`. It uses systematic sampling: it lays
// the places' shares end to end, and picks those at t, t + 1, ... for each t
// from 0 to 1.
Vector TakeTurns(const CaptureGame& game, const std::vector<int>& cut,
                 VertexPool& plans) {
  const int k = game.shape.picks.k;
  double total = 0;
  for (const int place : cut) total += 1 / game.chances[place];
  Vector ends;
  Vector moments{0, 1};
  for (const int place : cut) {
    ends.push_back((ends.empty() ? 0 : ends.back()) +
                   std::min(1.0, k / total / game.chances[place]));
    moments.push_back(ends.back() - std::floor(ends.back()));
  }
  std::ranges::sort(moments);
  Vector weights;
  Vector plan(game.chances.size());
  for (size_t i = 1; i < moments.size(); ++i) {
    if (moments[i] - moments[i - 1] < 1e-13) continue;
    CheckInterrupt();
    std::ranges::fill(plan, 0.0);
    int spare = k;
    for (int pick = 0; pick < k; ++pick) {
      const auto end = std::ranges::upper_bound(
          ends, pick + (moments[i - 1] + moments[i]) / 2);
      if (end != ends.end() &&
          std::exchange(plan[cut[end - ends.begin()]], 1) == 0)
        --spare;
    }
    for (int place = 0; spare > 0; ++place) {
      if (std::exchange(plan[place], 1) == 0) --spare;
    }
    plans.AddWeight(plan, moments[i] - moments[i - 1], weights);
  }
  return weights;
}

class CaptureBracket : public Engine {
 public:
  explicit CaptureBracket(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        game_(dynamic_cast<const CaptureGame&>(*problem_.joint())),
        limited_(problem_.set(1).unconstrained() != nullptr),
        may_draw_(limited_ || problem_.size(1) > kMostPlacesListed) {}

  void Step(Round& round) override {
    round.method = "capture-bracket";
    if (rounds_ == 0 && !limited_) OfferTurns();
    Vector weights = game_.chances;
    for (int place = 0; rounds_ > 0 && place < Size(weights); ++place) {
      const double share = rounds_ == 1 ? 1 : std::max(points_[1][place], 1e-9);
      weights[place] = Hazard(share * weights[place]) / share;
    }
    auto [routes, staffing] = SolveLinear(weights, problem_.shared_set(1));
    Certificate& certificate = arena_.certificate;
    Vector mixture;
    Vector route(problem_.size(0));
    for (const PureStrategy& pure : routes.mixture) {
      ToVertex(pure, route);
      certificate.pool(0).AddWeight(route, pure.probability, mixture);
    }
    points_[0] = certificate.pool(0).Mean(mixture);
    arena_.Both(problem_.size(0), [&](int p) {
      if (p == 0) {
        certificate.OfferPoint(0, points_[0], mixture);
      } else if (may_draw_) {
        // The marginals are recorded only if they are clearly better, since a
        // mixture that is as good can be listed.
        const double guarantee = certificate.Evaluate(1, staffing.marginals);
        if (guarantee <
            certificate.guarantee(1) - kFeasibility * std::abs(guarantee))
          certificate.Record(1, staffing.marginals, guarantee);
      }
    });
    if (rounds_++ != 1) points_[1] = std::move(staffing.marginals);
    for (const int p : {0, 1}) PlayerOf(round, p).iterate = points_[p];
  }

  bool finished() const override {
    return rounds_ >= (may_draw_ ? kBracketRounds : 1);
  }

  void Transfer(Archive& archive) override {
    archive.Value("bracket.rounds", rounds_);
    points_[1].resize(problem_.size(1));
    archive.Array("bracket.staffing", points_[1]);
  }

 private:
  // Solves the linear game in which a route pays weights[i] for each staffed
  // place i on it, and the guards' set is `guards`. Returns the routes'
  // strategy, and then the guards'.
  std::array<Strategy, 2> SolveLinear(In weights, Set guards) {
    Matrix loss =
        Matrix::Sparse(problem_.size(0), problem_.size(1), {}, {}, {});
    for (int e = 0; e < problem_.size(0); ++e) {
      if (game_.shape.places[e] < 0) continue;
      loss.row_indices.push_back(e);
      loss.col_indices.push_back(game_.shape.places[e]);
      loss.values.push_back(weights[game_.shape.places[e]]);
    }
    const auto linear = Problem::Create(
        {problem_.shared_set(0), std::move(guards), std::move(loss)});
    if (!linear.ok())
      throw Abort{linear.status(), !absl::IsResourceExhausted(linear.status())};
    const MemoryCharge memory(arena_.memory, 600.0 * problem_.size(0));
    const SolveOptions options;
    Arena inner(**linear, options);
    for (const auto flow = NewParametricFlow(inner); !flow->finished();) {
      Round ignored;
      flow->Step(ignored);
      inner.target = options.relative_gap * inner.certificate.larger_bound();
      if (inner.certificate.gap() <= inner.target) break;
    }
    return {inner.certificate.strategy(0), inner.certificate.strategy(1)};
  }

  void OfferTurns() {
    // With a single checkpoint, the optimal staffing uses only places on the
    // least cuts, and so shows where those are.
    const Set alone = MakeSet("simplex", {.n = problem_.size(1)}).value();
    Vector staffing = SolveLinear(game_.chances, alone)[1].marginals;
    for (int place = 0; place < Size(staffing); ++place) {
      if (game_.chances[place] == 0) staffing[place] = 0;
    }
    VertexPool& plans = arena_.certificate.pool(1);
    Vector weights = TakeTurns(game_, FirstCut(game_, staffing), plans);
    const Vector point = plans.Mean(weights);
    arena_.certificate.OfferPoint(1, point, weights);
  }

  Arena& arena_;
  const Problem& problem_;
  const CaptureGame& game_;
  bool limited_;
  bool may_draw_;  // Whether the guards' answer may be marginals alone.
  std::array<Vector, 2> points_;
  int rounds_ = 0;
};

const char* CaptureBracketLacks(Survey& survey) {
  return survey.problem().joint() != nullptr ? nullptr
                                             : "the objective capture";
}

}  // namespace

Method CaptureBracketMethod() {
  return {"capture-bracket", CaptureBracketLacks, MakeEngine<CaptureBracket>,
          /*serves_joint=*/true};
}

}  // namespace saddle
