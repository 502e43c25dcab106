#include "core/game/certificate.h"

#include <cmath>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Points from an LP or a projection meet their constraints to about 1e-11.
constexpr double kRoundingShare = 1e-10;

}  // namespace

Certificate::Side::Side(const Problem& problem, int p)
    : opponent(problem.set(1 - p).NewResponder()),
      cost(problem.size(1 - p)),
      response(problem.size(1 - p)),
      pool(problem.size(p)),
      best{Vector(problem.size(p))} {}

Certificate::Certificate(const Problem& problem)
    : problem_(problem), sides_{Side(problem, 0), Side(problem, 1)} {
  Vector start(problem.size(0));
  sides_[1].opponent(Vector(start.size(), 1), start);
  OfferVertex(0, start);
  OfferVertex(1, response_to(0));
}

double Certificate::Respond(int p, In point, In opposing_cost) {
  Side& side = sides_[p];
  side.opponent(opposing_cost, side.response);
  return Dot(problem_.linear(p), point) - Dot(opposing_cost, side.response);
}

double Certificate::Search(int p, In point, In weights,
                           const JointPayoff::Search& search) {
  Side& side = sides_[p];
  JointPayoff::Reply reply =
      problem_.joint()->ReplyTo(p, {point, side.pool, weights}, search);
  side.response = std::move(reply.vertex);
  side.exact = reply.exact;
  return problem_.weight(p) * reply.bound;
}

double Certificate::Evaluate(int p, In point, In weights) {
  if (problem_.joint() != nullptr) return Search(p, point, weights, search_);
  problem_.Cost(1 - p, point, sides_[p].cost);
  return Respond(p, point, sides_[p].cost);
}

double Certificate::Reevaluate(int p) {
  return problem_.joint() != nullptr
             ? Search(p, best(p), claim(p).weights, {claim(p).effort})
             : Evaluate(p, best(p));
}

double Certificate::Offer(int p, In point, In opposing_cost, In weights) {
  const double guarantee = Respond(p, point, opposing_cost);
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
  SADDLE_ASSERT(!weights.empty() || !NeedsMixture(p));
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
         TermsReach(needed, 0, best(1));
}

bool Certificate::TermsReach(double size, int p, In opposing) const {
  return size <= problem_.TermsBound(p, best(p), opposing) &&
         size <= problem_.Terms(p, best(p), opposing);
}

Strategy Certificate::strategy(int p) const {
  const Side& side = sides_[p];
  if (problem_.set(p).unconstrained()) return {side.best.point};
  return {side.best.point,
          side.pool.ToMixture(side.best.weights,
                              problem_.set(p).traits().zero_one)};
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
