#include "core/game/certificate.h"

#include <cmath>

#include "core/base/abort.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

// Points from an LP or a projection meet their constraints to about 1e-11.
constexpr double kRoundingShare = 1e-10;
// A search takes from about 2 ms to 100 s. Its effort grows fourfold when it
// has found nothing useful, and shrinks slowly otherwise.
constexpr Interval kEfforts{2e6, 1e11};
constexpr double kEffortShrink = 0.8;
// Listing a mixture may take this much work, which is a few seconds'. That is
// enough for a flow that is spread over some tens of thousands of edges.
constexpr double kListingWork = 2e9;

// Returns the weights over `plans` of a mixture that uses no element more than
// `point` does. Returns an empty vector if the mixture is too large to list.
Vector ListWithin(const StrategySet& set, In point, VertexPool& plans) {
  Vector weights;
  try {
    WithinBudget(kListingWork,
                 [&] { weights = set.MixtureWithin(point, plans); });
  } catch (const Abort& abort) {
    if (abort.interruption) throw;
  }
  return weights;
}

// Returns, for each coordinate of the claim's point, the sum of the absolute
// values of the terms that its mixture adds up there. That exceeds the
// coordinate's own size where the terms cancel. For a claim with no mixture,
// returns the point.
Vector SummedAmounts(const Certificate::Claim& claim, const VertexPool& pool) {
  if (claim.weights.empty()) return claim.point;
  Vector sizes(claim.point.size());
  for (int i = 0; i < Size(claim.weights); ++i) {
    for (const auto [e, amount] : pool.vertices()[i])
      sizes[e] += claim.weights[i] * std::abs(amount);
  }
  return sizes;
}

}  // namespace

Certificate::Side::Side(const Problem& problem, int p)
    : searcher(problem.set(1 - p).NewSearcher()),
      opponent(problem.set(1 - p).NewResponder()),
      cost(problem.size(1 - p)),
      responses{Vector(problem.size(1 - p))},
      pool(problem.size(p)),
      best{Vector(problem.size(p))} {}

Certificate::Certificate(const Problem& problem)
    : problem_(problem), sides_{Side(problem, 0), Side(problem, 1)} {
  if (problem.joint() == nullptr) search_.effort = kEfforts.low;
  // A costly set is asked only about costs that its opponent can cause.
  const int p =
      problem.set(0).traits().costly && !problem.set(1).traits().costly ? 1 : 0;
  const Vector cost(problem.size(p), sides_[1 - p].searcher ? 0 : 1);
  Respond(1 - p, best(1 - p), cost, search_.effort);
  OfferVertex(p, response_to(1 - p));
  OfferVertex(1 - p, response_to(p));
}

double Certificate::Respond(int p, In point, In opposing_cost, double effort) {
  Side& side = sides_[p];
  const double own = Dot(problem_.linear(p), point);
  if (side.searcher) {
    Findings found = side.searcher(opposing_cost, effort);
    side.responses = std::move(found.vertices);
    side.exact = found.exact;
    return own - found.bound;
  }
  if (problem_.set(p).traits().amounts_are_a_guess)
    problem_.CheckCosts(1 - p, opposing_cost);
  side.opponent(opposing_cost, side.responses[0]);
  return own - Dot(opposing_cost, side.responses[0]);
}

bool Certificate::AdaptEffort(bool useful, double least) {
  double& effort = search_.effort;
  if (!useful && effort >= kEfforts.high) return false;
  effort =
      std::clamp(useful ? std::max(kEffortShrink * effort, least) : 4 * effort,
                 kEfforts.low, kEfforts.high);
  return true;
}

double Certificate::Search(int p, In point, In weights,
                           const JointPayoff::Search& search) {
  Side& side = sides_[p];
  JointPayoff::Reply reply =
      problem_.joint()->ReplyTo(p, {point, side.pool, weights}, search);
  side.responses[0] = std::move(reply.vertex);
  side.exact = reply.exact;
  return problem_.weight(p) * reply.bound;
}

double Certificate::Evaluate(int p, In point, In weights) {
  if (problem_.joint() != nullptr) return Search(p, point, weights, search_);
  problem_.Cost(1 - p, point, sides_[p].cost);
  return Respond(p, point, sides_[p].cost, search_.effort);
}

double Certificate::Reevaluate(int p, const Claim& claim) {
  if (problem_.joint() != nullptr)
    return Search(p, claim.point, claim.weights, {claim.effort});
  problem_.Cost(1 - p, claim.point, sides_[p].cost);
  return Respond(p, claim.point, sides_[p].cost, claim.effort);
}

double Certificate::Offer(int p, In point, In opposing_cost, In weights) {
  const double guarantee = Respond(p, point, opposing_cost, search_.effort);
  Record(p, point, guarantee, weights);
  return guarantee;
}

double Certificate::OfferPoint(int p, In point, In weights) {
  const double guarantee = Evaluate(p, point, weights);
  Record(p, point, guarantee, weights);
  return guarantee;
}

double Certificate::OfferVertex(int p, In vertex) {
  Vector weights;
  if (problem_.joint() != nullptr) pool(p).AddWeight(vertex, 1, weights);
  const double guarantee = Evaluate(p, vertex, weights);
  RecordVertex(p, vertex, guarantee);
  return guarantee;
}

void Certificate::Record(int p, In point, double guarantee, In weights) {
  sides_[p].offered = std::min(sides_[p].offered, guarantee);
  Claim& best = sides_[p].best;
  if (!(guarantee < best.guarantee)) return;
  SADDLE_ASSERT(point.size() == best.point.size());
  SADDLE_ASSERT(!weights.empty() || !problem_.set(p).traits().costly);
  best.guarantee = guarantee;
  best.effort = search_.effort;
  Copy(point, best.point);
  best.weights.assign(weights.begin(), weights.end());
}

void Certificate::RecordVertex(int p, In vertex, double guarantee) {
  if (!(guarantee < claim(p).guarantee)) return;
  Vector weights(pool(p).Intern(vertex) + 1);
  weights.back() = 1;
  Record(p, vertex, guarantee, weights);
}

bool Certificate::IsRounding(double difference, int p, In opposing) const {
  const double needed = difference / kRoundingShare;
  return needed <= problem_.median_entry() * problem_.amounts() ||
         TermsReach(needed, p, opposing);
}

// Stricter than IsRounding(), since a few huge entries that neither point uses
// must not excuse an open gap.
bool Certificate::ClosedToRounding() const {
  const double needed = gap() / kRoundingShare;
  return needed <= problem_.least_entry() * problem_.amounts() ||
         needed <= problem_.Terms(0, SummedAmounts(claim(0), sides_[0].pool),
                                  SummedAmounts(claim(1), sides_[1].pool));
}

bool Certificate::TermsReach(double size, int p, In opposing) const {
  return size <= problem_.TermsBound(p, best(p), opposing) &&
         size <= problem_.Terms(p, best(p), opposing);
}

bool Certificate::LacksMixture(int p, const Claim& claim) const {
  return claim.weights.empty() && NeedsMixture(p) &&
         !problem_.set(p).unconstrained();
}

void Certificate::ListMixture(int p) {
  if (!LacksMixture(p, claim(p))) return;
  VertexPool plans(problem_.size(p));
  const Vector weights = ListWithin(problem_.set(p), best(p), plans);
  if (weights.empty()) return;
  Claim listed;
  for (int k = 0; k < Size(weights); ++k) {
    const int number = pool(p).Intern(plans.vertices()[k]);
    listed.weights.resize(pool(p).size());
    listed.weights[number] = weights[k];
  }
  listed.point = pool(p).Mean(listed.weights);
  listed.guarantee = Evaluate(p, listed.point, listed.weights);
  Reinstate(p, listed);
}

Strategy Certificate::ToStrategy(int p, const Claim& claim) const {
  if (LacksMixture(p, claim)) {
    // This is the answer of a solve that was stopped, so it cannot be stopped.
    const InterruptScope unstoppable([] { return absl::OkStatus(); });
    VertexPool plans(problem_.size(p));
    Vector weights = ListWithin(problem_.set(p), claim.point, plans);
    if (weights.empty()) return {claim.point};
    return {plans.Mean(weights), plans.ToMixture(weights, true)};
  }
  if (problem_.set(p).unconstrained()) return {claim.point};
  return {claim.point, sides_[p].pool.ToMixture(
                           claim.weights, problem_.set(p).traits().zero_one)};
}

void Certificate::Transfer(Archive& archive) {
  // Up to version 1.1, a game of capture was saved under other names.
  const bool old = archive.loading() && archive.Has("capture.budget");
  archive.OptionalValue(old ? "capture.budget" : "best.effort", search_.effort);
  for (const int p : {0, 1}) {
    Side& side = sides_[p];
    const std::string name =
        std::string(old ? "capture." : "best.") + PlayerName(p);
    archive.List(name + ".weights", side.best.weights);
    side.pool.Transfer(name + ".pool", archive);
    if (Size(side.best.weights) > side.pool.size())
      Archive::Damaged(name + " mixes unknown strategies");
    if (old) {
      archive.Value(name + ".bound", side.best.guarantee);
      side.best.guarantee *= problem_.weight(p);
      side.best.point = side.pool.Mean(side.best.weights);
      side.best.effort = search_.effort;
      continue;
    }
    archive.Array(name + ".point", side.best.point);
    archive.Value(name + ".guarantee", side.best.guarantee);
    archive.OptionalValue(name + ".effort", side.best.effort);
  }
}

}  // namespace saddle
