#include "core/capture/capture_game.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/status.h"
#include "core/graphs/routes.h"
#include "core/rounding/draws.h"

namespace saddle {
namespace {

// The search for a plan recurses once for each pick.
constexpr int kMostPicks = 256;
// A sure catch is taken to fail with this chance, so that its hazard is finite.
constexpr double kLeastEscape = 1e-13;

absl::Status CheckStakes(const Problem& problem, const Inspection& shape) {
  const Routes& routes = *problem.set(0).routes();
  for (int a = 0; a < routes.arcs.size(); ++a) {
    const int e = routes.edges[a];
    const double stake = problem.linear(0)[e] / problem.weight(0);
    if (routes.arcs.heads[a] == routes.target
            ? stake >= 0 && shape.places[e] < 0
            : stake == 0)
      continue;
    return Invalid("objective is capture with row_maximizes, but edge ", e,
                   " has a row_linear of ", stake,
                   ". Give stakes of 0 or more to the edges into the target "
                   "alone, and put those at no place.");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<JointPayoff>> NewCaptureGame(
    const Problem& problem) {
  std::optional<Inspection> shape = FindInspection(problem);
  if (!shape || shape->traveller != 0)
    return Invalid(
        "objective is capture, which needs a row player who picks a path and "
        "pays, against k places with at most one row of a_ub. Each edge may be "
        "at one "
        "place, with a loss of 0 to 1. Leave the objective out.");
  const bool stakes = problem.row_maximizes();
  if (stakes) RETURN_IF_ERROR(CheckStakes(problem, *shape));
  if ((stakes ? 0 : MaxAbs(problem.linear(0))) + MaxAbs(problem.linear(1)) > 0)
    return Invalid(
        "objective is capture, which takes no linear terms. Leave them out.");
  if (shape->picks.k > kMostPicks)
    return Invalid("objective is capture, which takes up to ", kMostPicks,
                   " checkpoints. There are ", shape->picks.k,
                   ". Use fewer, or leave the objective out.");
  Vector chances(problem.size(1));
  for (int e = 0; e < problem.size(0); ++e) {
    if (shape->weights[e] > 1)
      return Invalid(
          "loss has ", shape->weights[e], " for edge ", e,
          ". Under the objective capture it is a chance, so give at most 1.");
    if (shape->places[e] >= 0)
      chances[shape->places[e]] =
          std::max(chances[shape->places[e]], shape->weights[e]);
  }
  // An edge that no path can use may have another weight than its place's.
  for (const int e : problem.set(0).routes()->edges) {
    if (shape->places[e] >= 0) chances[shape->places[e]] = shape->weights[e];
  }
  return std::make_unique<CaptureGame>(problem, *std::move(shape),
                                       std::move(chances));
}

std::optional<double> ChanceOfCapture(const Problem& problem,
                                      const Mixture& plans) {
  const auto game = NewCaptureGame(problem);
  if (!game.ok() || problem.row_maximizes()) return std::nullopt;
  VertexPool pool(problem.size(1));
  Vector weights;
  std::vector<SparseRows::Entry> entries;
  for (const PureStrategy& plan : plans) {
    entries.clear();
    for (const int place : plan.elements) entries.push_back({place, 1});
    std::ranges::sort(entries, {}, &SparseRows::Entry::index);
    const int number = pool.Intern(entries);
    weights.resize(pool.size());
    weights[number] += plan.probability;
  }
  return BestRoute(static_cast<const CaptureGame&>(**game), pool, weights, {},
                   JointPayoff::Search().effort)
      .bound;
}

std::optional<double> ChanceOfCapture(const Problem& problem, Strategy guards) {
  const auto game = NewCaptureGame(problem);
  if (!game.ok() || problem.row_maximizes()) return std::nullopt;
  const Set unlimited = problem.set(1).unconstrained();
  const Rounder rounder = ChooseRounder(unlimited ? *unlimited : problem.set(1),
                                        guards, &problem.set(0));
  if (rounder.list) return ChanceOfCapture(problem, rounder.list());
  return (*game)->ReplyTo(1, {guards.marginals, VertexPool(0), {}}, {}).bound;
}

double Hazard(double chance) {
  return -std::log1p(-std::min(chance, 1 - kLeastEscape));
}

CaptureGame::CaptureGame(const Problem& problem, Inspection shape,
                         Vector chances)
    : problem(&problem), shape(std::move(shape)), chances(std::move(chances)) {
  const Routes& routes = *problem.set(0).routes();
  std::map<int, double> stakes;
  for (int a = 0; problem.row_maximizes() && a < routes.arcs.size(); ++a) {
    if (routes.arcs.heads[a] != routes.target) continue;
    const int e = routes.edges[a];
    largest_stake_ = std::max(
        largest_stake_, stakes[e] = problem.linear(0)[e] / problem.weight(0));
  }
  for (const auto& [e, stake] : stakes) {
    if (stake < largest_stake_)
      lesser_ends_.push_back({e, 1 - stake / largest_stake_});
  }
}

double CaptureGame::NumberOf(double caught) const {
  return problem->row_maximizes() ? largest_stake_ * (1 - caught) : caught;
}

double CaptureGame::ShareOf(Pure route) const {
  for (const auto [e, chance] : lesser_ends_) {
    if (std::ranges::binary_search(route, e, {}, &SparseRows::Entry::index))
      return 1 - chance;
  }
  return 1;
}

// A route is caught at most as often as it expects catches. By Jensen's
// inequality, routes that meet a mean hazard h escape with a chance of at least
// exp(-h).
JointPayoff::Reply CaptureGame::AgainstTraffic(In traffic) const {
  const Responder respond = problem->set(1).NewResponder();
  Reply reply{Vector(chances.size()), 1};
  for (const bool hazards : {true, false}) {
    Vector cost(chances.size());
    for (int e = 0; e < Size(traffic); ++e) {
      const int place = shape.places[e];
      if (place >= 0 && traffic[e] > 0)
        cost[place] -=
            traffic[e] * (hazards ? Hazard(chances[place]) : chances[place]);
    }
    respond(cost, reply.vertex);
    double met = 0 - Dot(cost, reply.vertex);
    for (const auto [e, chance] : lesser_ends_)
      met += traffic[e] * (hazards ? Hazard(chance) : chance);
    reply.bound =
        std::min(reply.bound, hazards ? kLeastEscape - std::expm1(-met) : met);
  }
  return reply;
}

// Sampler draws k places by independent random swaps, so they are negatively
// associated (Borcea, Brändén and Liggett, "Negative dependence and the
// geometry of polynomials"). A route then escapes at most as often as it would
// if each place were staffed independently.
JointPayoff::Reply CaptureGame::AgainstStaffing(In staffing) const {
  Vector cost(shape.places.size());
  for (int e = 0; e < Size(cost); ++e) {
    if (const int place = shape.places[e]; place >= 0)
      cost[e] = Hazard(chances[place] * std::max(staffing[place], 0.0));
  }
  for (const auto [e, chance] : lesser_ends_) cost[e] = Hazard(chance);
  Reply reply{Vector(cost.size())};
  problem->set(0).NewResponder()(cost, reply.vertex);
  reply.bound = 0 - std::expm1(-Dot(cost, reply.vertex));
  return reply;
}

JointPayoff::Reply CaptureGame::AgainstPlans(const Play& play,
                                             const Search& search) const {
  // Within limits, a vertex of the set may be fractional, and so no plan.
  const bool limited = problem->set(1).unconstrained() != nullptr;
  const auto is_one = [](double amount) { return amount == 1; };
  bool listed = !play.weights.empty();
  for (int s = 0; limited && s < Size(play.weights); ++s)
    listed = listed && (play.weights[s] == 0 ||
                        std::ranges::all_of(play.pool.vertices()[s], is_one,
                                            &SparseRows::Entry::value));
  if (!listed) return AgainstStaffing(play.marginals);
  Vector load = search.crowding;
  load.resize(problem->size(0));
  if (lesser_ends_.empty())
    return BestRoute(*this, play.pool, play.weights, load, search.effort);
  // The lesser ends become places that every plan staffs.
  CaptureGame widened = *this;
  std::vector<SparseRows::Entry> always;
  for (const auto [e, chance] : lesser_ends_) {
    always.push_back({widened.shape.places[e] = Size(widened.chances), 1});
    widened.chances.push_back(chance);
  }
  VertexPool plans(Size(widened.chances));
  Vector weights;
  for (int s = 0; s < Size(play.weights); ++s) {
    if (play.weights[s] == 0) continue;
    std::vector plan(play.pool.vertices()[s].begin(),
                     play.pool.vertices()[s].end());
    plan.insert(plan.end(), always.begin(), always.end());
    plans.Intern(plan);
    weights.push_back(play.weights[s]);
  }
  return BestRoute(widened, plans, weights, load, search.effort);
}

JointPayoff::Reply CaptureGame::AgainstRoutes(const Play& play,
                                              const Search& search) const {
  Vector at_stake(play.weights.begin(), play.weights.end());
  double forgone = 0;
  for (int r = 0; r < Size(at_stake); ++r) {
    at_stake[r] *= ShareOf(play.pool.vertices()[r]);
    forgone += play.weights[r] - at_stake[r];
  }
  Reply found = BestPlan(*this, play.pool, at_stake, search.effort);
  found.bound += forgone;
  // That search knows nothing of limits on the places.
  const bool limited = problem->set(1).unconstrained() != nullptr;
  if (found.exact && !limited) return found;
  Reply linear = AgainstTraffic(play.marginals);
  linear.bound = found.bound = std::min(found.bound, linear.bound);
  return limited ? linear : found;
}

JointPayoff::Reply CaptureGame::ReplyTo(int p, const Play& play,
                                        const Search& search) const {
  Reply reply =
      p == 1 ? AgainstPlans(play, search) : AgainstRoutes(play, search);
  reply.bound = NumberOf(reply.bound);
  return reply;
}

double CaptureGame::Payoff(Pure route, Pure plan) const {
  double escape = ShareOf(route);
  for (const SparseRows::Entry& edge : route) {
    const int place = shape.places[edge.index];
    if (std::ranges::binary_search(plan, place, {}, &SparseRows::Entry::index))
      escape *= 1 - chances[place];
  }
  return NumberOf(1 - escape);
}

}  // namespace saddle
