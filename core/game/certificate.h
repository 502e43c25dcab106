#ifndef CORE_GAME_CERTIFICATE_H_
#define CORE_GAME_CERTIFICATE_H_

#include <array>
#include <utility>

#include "core/capabilities/vertex_pool.h"
#include "core/game/problem.h"
#include "saddle/solver.h"

namespace saddle {

// The best feasible point seen for each player, with its guarantee: the most it
// can lose, by an exact best response. Engines only propose points, so a
// heuristic can cost time but never correctness. The certificate takes their
// word that a point is feasible, and the Auditor checks it.
//
// Under a joint payoff, or in a set with a Searcher, a response is a search.
// The guarantee is then the bound that it proves, whether or not it ends.
//
// Calls for different players may run at once.
class Certificate {
 public:
  // A point, with the most that it can lose.
  struct Claim {
    Vector point;
    Vector weights;  // The point as a mixture over the pool, or empty.
    double guarantee = kInfinity;
    // The effort of the search that proved the guarantee, if a search did.
    double effort = 0;
  };

  // Starts from a pure strategy for each player.
  explicit Certificate(const Problem& problem);

  // Offers a point of p's set, and returns its guarantee. `opposing_cost` is
  // Cost(1 - p, point). `weights` is the point as a mixture over pool(p), which
  // is required if the set is costly.
  double Offer(int p, In point, In opposing_cost, In weights = {});
  // These are like Offer(), but compute the opponent's cost themselves.
  // OfferVertex() takes a pure strategy.
  double OfferPoint(int p, In point, In weights = {});
  double OfferVertex(int p, In vertex);
  // Returns the guarantee of `point` and sets response_to(p), but does not keep
  // the point.
  double Evaluate(int p, In point, In weights = {});
  // Evaluates a claim of p's again, with the search effort that first proved
  // it. Returns the guarantee.
  double Reevaluate(int p, const Claim& claim);
  // These are like OfferPoint() and OfferVertex(), but take a guarantee that
  // the caller has found by an exact best response of its own.
  void Record(int p, In point, double guarantee, In weights = {});
  void RecordVertex(int p, In vertex, double guarantee);

  // The opponent's best response to the point last offered for p.
  const Vector& response_to(int p) const { return sides_[p].responses[0]; }
  // Returns response_to(p), followed by any other good responses that the
  // search found.
  const std::vector<Vector>& responses_to(int p) const {
    return sides_[p].responses;
  }
  // Returns whether response_to(p) is proven to be a best response.
  bool exact(int p) const { return sides_[p].exact; }
  // Whether any response is a search.
  bool searches() const {
    return problem_.joint() != nullptr || sides_[0].searcher ||
           sides_[1].searcher;
  }
  // The settings for the searches that follow, which the caller may change.
  JointPayoff::Search& search() { return search_; }
  // Adjusts the effort of the searches that follow. It shrinks, though not
  // below `least`, if the last search found something `useful`, and otherwise
  // grows. Returns false if it should grow but is already at its limit.
  bool AdaptEffort(bool useful, double least = 0);
  // Returns the least guarantee that has been offered for p since the last
  // call, or infinity if none has.
  double TakeOffered(int p) {
    return std::exchange(sides_[p].offered, kInfinity);
  }

  const Claim& claim(int p) const { return sides_[p].best; }
  // Replaces p's claim, even by a worse one.
  void Reinstate(int p, const Claim& claim) { sides_[p].best = claim; }

  const Vector& best(int p) const { return claim(p).point; }
  double guarantee(int p) const { return claim(p).guarantee; }
  double gap() const { return guarantee(0) + guarantee(1); }
  // The larger of the two bounds' sizes.
  double larger_bound() const {
    return std::max(std::abs(guarantee(0)), std::abs(guarantee(1)));
  }
  // The size of payoffs, for a method's own thresholds.
  double scale() const {
    return std::max(larger_bound(), problem_.median_entry());
  }
  // Whether rounding can explain `difference` in the payoff of p's best point
  // against `opposing`.
  bool IsRounding(double difference, int p, In opposing) const;
  // Whether the two best points are optimal but for rounding.
  bool ClosedToRounding() const;
  Strategy strategy(int p) const { return ToStrategy(p, claim(p)); }
  Strategy ToStrategy(int p, const Claim& claim) const;

  // Gives p's best point a mixture, if it needs one and has none, as can happen
  // for a cut or for paths with cycles. The point is replaced by a mixture that
  // uses no element more, and so loses no more. Does nothing if that mixture is
  // too large to list.
  void ListMixture(int p);

  // Whether p's answer must come with its mixture.
  bool NeedsMixture(int p) const {
    const Traits& traits = problem_.set(p).traits();
    return traits.needs_nonnegative_costs || traits.costly;
  }
  VertexPool& pool(int p) { return sides_[p].pool; }

  void Transfer(Archive& archive);

 private:
  struct Side {
    Side(const Problem& problem, int p);

    Searcher searcher;  // The opponent's, if it has one.
    Responder opponent;
    Vector cost;
    std::vector<Vector> responses;
    VertexPool pool;
    Claim best;
    bool exact = true;
    double offered = kInfinity;
  };

  bool LacksMixture(int p, const Claim& claim) const;
  double Respond(int p, In point, In opposing_cost, double effort);
  double Search(int p, In point, In weights, const JointPayoff::Search& search);
  // Whether the payoff of p's best point against `opposing` has terms of at
  // least this size.
  bool TermsReach(double size, int p, In opposing) const;

  const Problem& problem_;
  JointPayoff::Search search_;
  std::array<Side, 2> sides_;
};

}  // namespace saddle

#endif  // CORE_GAME_CERTIFICATE_H_
