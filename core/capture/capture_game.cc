#include "core/capture/capture_game.h"

#include <algorithm>
#include <cmath>

#include "core/base/status.h"
#include "core/graphs/routes.h"
#include "core/rounding/draws.h"

namespace saddle {
namespace {

// The search for a plan recurses once for each pick.
constexpr int kMostPicks = 256;
// A sure catch is taken to let this much through.
constexpr double kLeastEscape = 1e-13;

// Errors name what keeps the problem from being a game of capture.
absl::StatusOr<std::unique_ptr<JointPayoff>> NewCaptureGame(
    const Problem& problem) {
  std::optional<Inspection> shape = FindInspection(problem);
  if (!shape || shape->traveller != 0 || problem.row_maximizes())
    return Invalid(
        "objective is capture, which needs a row player who picks a path and "
        "pays, against k places with at most one row of a_ub. Each edge may be "
        "at one "
        "place, with a loss of 0 to 1. Leave the objective out.");
  if (MaxAbs(problem.linear(0)) + MaxAbs(problem.linear(1)) > 0)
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

}  // namespace

absl::StatusOr<std::unique_ptr<const Problem>> PoseProblem(Game game) {
  const bool capture = game.objective == Objective::kCapture;
  ASSIGN_OR_RETURN(std::unique_ptr<Problem> problem,
                   Problem::Create(std::move(game)));
  if (capture) {
    ASSIGN_OR_RETURN(auto joint, NewCaptureGame(*problem));
    problem->set_joint(std::move(joint));
  }
  return problem;
}

std::optional<double> ChanceOfCapture(const Problem& problem,
                                      const Mixture& plans) {
  const auto game = NewCaptureGame(problem);
  if (!game.ok()) return std::nullopt;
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
  const Vector mean = pool.Mean(weights);
  return (*game)->ReplyTo(1, {mean, pool, weights}, {}).bound;
}

std::optional<double> ChanceOfCapture(const Problem& problem, Strategy guards) {
  const auto game = NewCaptureGame(problem);
  if (!game.ok()) return std::nullopt;
  const Set whole = problem.set(1).unconstrained();
  const Rounder rounder =
      ChooseRounder(whole ? *whole : problem.set(1), guards, &problem.set(0));
  if (rounder.list) return ChanceOfCapture(problem, rounder.list());
  return (*game)->ReplyTo(1, {guards.marginals, VertexPool(0), {}}, {}).bound;
}

double Hazard(double chance) {
  return -std::log1p(-std::min(chance, 1 - kLeastEscape));
}

// A route is caught at most as often as it expects catches. By Jensen's
// inequality, routes that meet a mean hazard h escape with a chance of at least
// exp(-h).
JointPayoff::Reply CaptureGame::AgainstRoutes(In traffic) const {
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
    const double met = 0 - Dot(cost, reply.vertex);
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
  Reply reply{Vector(cost.size())};
  problem->set(0).NewResponder()(cost, reply.vertex);
  reply.bound = 0 - std::expm1(-Dot(cost, reply.vertex));
  return reply;
}

JointPayoff::Reply CaptureGame::ReplyTo(int p, const Play& play,
                                        const Search& search) const {
  const bool limited = problem->set(1).unconstrained() != nullptr;
  if (p == 1) {
    // Within limits, a vertex of the set need not be a whole plan.
    const auto whole = [](double amount) { return amount == 1; };
    bool listed = !play.weights.empty();
    for (int s = 0; limited && s < Size(play.weights); ++s)
      listed = listed && (play.weights[s] == 0 ||
                          std::ranges::all_of(play.pool.vertices()[s], whole,
                                              &SparseRows::Entry::value));
    if (!listed) return AgainstStaffing(play.marginals);
    Vector load = search.crowding;
    load.resize(problem->size(0));
    return BestRoute(*this, play.pool, play.weights, load, search.effort);
  }
  Reply found = BestPlan(*this, play.pool, play.weights, search.effort);
  // That search knows nothing of limits on the places.
  if (found.exact && !limited) return found;
  Reply linear = AgainstRoutes(play.marginals);
  linear.bound = found.bound = std::min(found.bound, linear.bound);
  return limited ? linear : found;
}

double CaptureGame::Payoff(Pure route, Pure plan) const {
  double escape = 1;
  for (const SparseRows::Entry& edge : route) {
    const int place = shape.places[edge.index];
    if (std::ranges::binary_search(plan, place, {}, &SparseRows::Entry::index))
      escape *= 1 - chances[place];
  }
  return 1 - escape;
}

}  // namespace saddle
