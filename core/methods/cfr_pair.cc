// Discounted and predictive CFR side by side, one on each thread. Neither wins
// everywhere: the first is better on poker and dice, and the second on games of
// simultaneous moves. The certificate keeps the better average for each player.
#include "core/learning/counterfactual.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// Certifying both variants costs about as much as a round. So after the first
// few rounds, whose bounds move most, only every eighth is certified.
constexpr int kCfrAlwaysCertified = 2;
constexpr int kCfrCertifyEvery = 8;

class CfrPair : public Engine {
 public:
  explicit CfrPair(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        memory_(arena.memory, 160.0 * (problem_.size(0) + problem_.size(1))),
        runs_{Run(problem_, CfrVariant::kDiscounted),
              Run(problem_, CfrVariant::kPredictive)},
        averages_(runs_[0].losses) {}

  void Step(Round& round) override {
    if (rounds_ > 0 &&
        (rounds_ <= kCfrAlwaysCertified || rounds_ % kCfrCertifyEvery == 0)) {
      arena_.Both(problem_.size(0), [&](int p) {
        for (Run& run : runs_) {
          run.learners[p].WeightedAverage(averages_[p]);
          arena_.certificate.OfferPoint(p, averages_[p]);
        }
      });
    }
    arena_.Both(problem_.size(0), [&](int variant) {
      auto& [learners, losses] = runs_[variant];
      for (const int p : {0, 1}) {
        problem_.Cost(p, learners[1 - p].point(), losses[p]);
        learners[p].Observe(losses[p]);
      }
    });
    ++rounds_;
    for (const int p : {0, 1})
      PlayerOf(round, p).iterate = runs_[0].learners[p].point();
    round.method = "cfr-pair";
  }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      runs_[0].learners[p].Transfer(std::string("discounted.") + PlayerName(p),
                                    archive);
      runs_[1].learners[p].Transfer(std::string("predictive.") + PlayerName(p),
                                    archive);
    }
    archive.Value("cfr_pair.rounds", rounds_);
  }

 private:
  // Both players' learners of one variant. The alignment keeps the two threads
  // from writing to one cache line.
  struct alignas(128) Run {
    Run(const Problem& problem, CfrVariant variant)
        : learners{CounterfactualLearner(problem.set(0).decisions(), variant),
                   CounterfactualLearner(problem.set(1).decisions(), variant)},
          losses{Vector(problem.size(0)), Vector(problem.size(1))} {}

    std::array<CounterfactualLearner, 2> learners;
    std::array<Vector, 2> losses;
  };

  Arena& arena_;
  const Problem& problem_;
  MemoryCharge memory_;
  std::array<Run, 2> runs_;
  std::array<Vector, 2> averages_;
  int64_t rounds_ = 0;
};

}  // namespace

Method CfrPairMethod() {
  return {"cfr-pair", LacksDecisions, MakeEngine<CfrPair>};
}

}  // namespace saddle
