#include "core/game/certificate.h"

#include <cmath>

namespace saddle {

Certificate::Side::Side(const Problem& problem, int p)
    : opponent(problem.set(1 - p).NewResponder()),
      cost(problem.size(1 - p)),
      response(problem.size(1 - p)),
      pool(problem.size(p)),
      best(problem.size(p)) {}

Certificate::Certificate(const Problem& problem)
    : problem_(problem), sides_{Side(problem, 0), Side(problem, 1)} {
  Vector start(problem.size(0));
  sides_[1].opponent(Vector(start.size(), 1), start);
  OfferVertex(0, start);
  OfferVertex(1, response_to(0));
}

double Certificate::Evaluate(int p, In point, In opposing_cost) {
  Side& side = sides_[p];
  side.opponent(opposing_cost, side.response);
  return Dot(problem_.linear(p), point) - Dot(opposing_cost, side.response);
}

double Certificate::Evaluate(int p, In point) {
  problem_.Cost(1 - p, point, sides_[p].cost);
  return Evaluate(p, point, sides_[p].cost);
}

double Certificate::Offer(int p, In point, In opposing_cost, In weights) {
  const double guarantee = Evaluate(p, point, opposing_cost);
  Record(p, point, guarantee, weights);
  return guarantee;
}

double Certificate::OfferPoint(int p, In point, In weights) {
  problem_.Cost(1 - p, point, sides_[p].cost);
  return Offer(p, point, sides_[p].cost, weights);
}

double Certificate::OfferVertex(int p, In vertex) {
  const double guarantee = Evaluate(p, vertex);
  RecordVertex(p, vertex, guarantee);
  return guarantee;
}

void Certificate::Record(int p, In point, double guarantee, In weights) {
  Side& side = sides_[p];
  if (!(guarantee < side.guarantee)) return;
  side.guarantee = guarantee;
  Copy(point, side.best);
  side.weights.assign(weights.begin(), weights.end());
}

void Certificate::RecordVertex(int p, In vertex, double guarantee) {
  if (!(guarantee < sides_[p].guarantee)) return;
  Vector weights(pool(p).Intern(vertex) + 1);
  weights.back() = 1;
  Record(p, vertex, guarantee, weights);
}

double Certificate::scale() const {
  return std::max({std::abs(guarantee(0)), std::abs(guarantee(1)),
                   problem_.median_entry()});
}

Strategy Certificate::strategy(int p) const {
  const Side& side = sides_[p];
  return {side.best,
          side.pool.ToMixture(side.weights, problem_.set(p).traits().zero_one)};
}

void Certificate::Transfer(Archive& archive) {
  for (const int p : {0, 1}) {
    Side& side = sides_[p];
    const std::string name = std::string("best.") + PlayerName(p);
    archive.Array(name + ".point", side.best);
    archive.Value(name + ".guarantee", side.guarantee);
    archive.List(name + ".weights", side.weights);
    side.pool.Transfer(name + ".pool", archive);
    if (Size(side.weights) > side.pool.size())
      Archive::Damaged(name + " mixes unknown strategies");
  }
}

}  // namespace saddle
