// Optimistic fictitious play, which needs only best responses. Each player
// responds to the opponent's average pushed one more step toward the opponent's
// latest response. Round t has weight t, so that early mistakes fade.
#include "core/base/running_sum.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// Certifying doubles the cost of a round. After the first few rounds, whose
// bounds move most, only every fourth is certified.
constexpr int kAlwaysCertified = 16;
constexpr int kCertifyEvery = 4;

class FictitiousPlay : public Engine {
 public:
  explicit FictitiousPlay(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        sides_{Side(arena, 0), Side(arena, 1)} {}

  void Step(Round& round) override {
    const auto weight = static_cast<double>(rounds_ + 1);
    arena_.Both(problem_.size(0), [&](int p) {
      Side& side = sides_[p];
      problem_.Cost(p, sides_[1 - p].forecast, side.cost);
      side.respond(side.cost, side.vertex);
      const double total = side.played.weight() + weight;
      Combine(1 / total, side.played.sum(), weight / total, side.vertex,
              side.mean);
      if (arena_.certificate.NeedsMixture(p)) {
        side.next_weights = side.weights;
        arena_.certificate.pool(p).AddWeight(side.vertex, weight,
                                             side.next_weights);
      }
      if (rounds_ < kAlwaysCertified || rounds_ % kCertifyEvery == 0)
        arena_.certificate.OfferPoint(p, side.mean, side.next_weights);
    });
    ++rounds_;
    for (const int p : {0, 1}) {
      Side& side = sides_[p];
      side.played.Add(side.vertex, weight);
      side.weights = side.next_weights;
      const double push = weight / (side.played.weight() + weight);
      Combine(1 - push, side.mean, push, side.vertex, side.forecast);
      PlayerOf(round, p).iterate = side.mean;
    }
    round.method = "fictitious-play";
  }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      const std::string name = std::string("fictitious.") + PlayerName(p);
      sides_[p].played.Transfer(name + ".played", archive);
      archive.Array(name + ".forecast", sides_[p].forecast);
      if (arena_.certificate.NeedsMixture(p))
        archive.List(name + ".weights", sides_[p].weights);
    }
    archive.Value("fictitious.rounds", rounds_);
  }

 private:
  struct Side {
    Side(const Arena& arena, int p)
        : respond(arena.problem.set(p).NewResponder()),
          played(arena.problem.size(p)),
          cost(arena.problem.size(p)),
          vertex(cost),
          mean(cost),
          forecast(arena.certificate.best(p)) {}

    Responder respond;
    RunningSum played;
    Vector cost;
    Vector vertex;
    Vector mean;
    Vector forecast;
    // For a set that needs a mixture: the weight of each response in the pool,
    // before this round and with it.
    Vector weights;
    Vector next_weights;
  };

  Arena& arena_;
  const Problem& problem_;
  std::array<Side, 2> sides_;
  int64_t rounds_ = 0;
};

}  // namespace

Method FictitiousPlayMethod() {
  return {"fictitious-play", LacksNothing, MakeEngine<FictitiousPlay>};
}

}  // namespace saddle
