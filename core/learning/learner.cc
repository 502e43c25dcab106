#include "saddle/learner.h"

#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/capabilities/vertex_pool.h"
#include "core/learning/no_regret.h"
#include "core/rounding/draws.h"

namespace saddle {
namespace {

constexpr double kMaxLoss = 1e100;

class OnlineLearner : public Learner {
 public:
  OnlineLearner(Set set, std::unique_ptr<NoRegretLearner> learner,
                std::optional<uint64_t> seed)
      : set_(std::move(set)),
        learner_(std::move(learner)),
        random_(seed, UINT64_MAX) {
    learner_->Propose();
    strategy_ = learner_->iterate();
    state_ = {
        .regret = 0, .regret_bound = 0, .approximate = learner_->approximate()};
  }

  PlayerRound state() const override {
    PlayerRound state = state_;
    state.iterate = strategy_;
    return state;
  }

  int64_t rounds() const override {
    return static_cast<int64_t>(learner_->meter().rounds());
  }

  absl::StatusOr<PureStrategy> Sample() override {
    return Guarded([&]() -> absl::StatusOr<PureStrategy> {
      CatchUp();
      Vector vertex(set_->size());
      if (!learner_->Sample(random_, vertex))
        DrawWithMean(*set_, strategy_, NewExactRounder(*set_, strategy_), 1,
                     random_, [&](In drawn) { Copy(drawn, vertex); });
      return ToPureStrategy(vertex, set_->traits().zero_one);
    });
  }

  absl::Status Observe(In loss) override {
    RETURN_IF_ERROR(CheckPoint(set_, "loss", loss, kMaxLoss));
    Archive saving;
    learner_->Transfer(saving);
    const std::string before = std::move(saving).Finish();
    absl::Status status = Guarded([&] {
      CatchUp();
      learner_->Measure(0, loss);
      learner_->Measure(1, loss);
      learner_->Assess(loss);
      const PlayerRound next = learner_->Commit(loss);
      learner_->Propose();
      state_ = next;
      strategy_ = learner_->iterate();
      return absl::OkStatus();
    });
    if (!status.ok()) {
      Archive loading(before);
      learner_->Transfer(loading);
      rolled_back_ = true;
    }
    return status;
  }

 private:
  void CatchUp() {
    if (rolled_back_) learner_->Propose();
    rolled_back_ = false;
  }

  Set set_;
  std::unique_ptr<NoRegretLearner> learner_;
  Random random_;
  Vector strategy_;
  PlayerRound state_;
  bool rolled_back_ = false;
};

absl::StatusOr<std::unique_ptr<NoRegretLearner>> Choose(
    const Set& set, const LearnerOptions& options) {
  RETURN_IF_ERROR(CheckPresent(set));
  const bool counts = set->traits().counts;
  const std::string engine = options.engine.empty()
                                 ? (counts ? "mwu" : "omd-euclidean")
                                 : options.engine;
  const MirrorMap map =
      engine == "omd-entropy" ? MirrorMap::kEntropy : MirrorMap::kEuclidean;
  RETURN_IF_ERROR(CheckCount("oracle_samples", options.oracle_samples, 0,
                             engine == "mwu" ? kMaxOracleSamples : 0));
  if (engine == "mwu" && counts)
    return NewHedge(*set, options.oracle_samples, options.seed);
  if ((engine == "omd-euclidean" || engine == "omd-entropy") &&
      Projects(*set, map)) {
    return NewMirrorDescent(*set->polymatroid(), map);
  }
  const std::string able = absl::StrCat(
      counts ? " mwu" : "",
      Projects(*set, MirrorMap::kEuclidean) ? " omd-euclidean" : "",
      Projects(*set, MirrorMap::kEntropy) ? " omd-entropy" : "");
  if (able.empty())
    return Invalid(
        "set can be neither counted nor projected onto, so no learner serves "
        "it. Use another family.");
  return Invalid("engine is \"", engine.substr(0, 100),
                 "\". For this set use one of:", able, ".");
}

}  // namespace

absl::StatusOr<std::unique_ptr<Learner>> Learner::Create(
    Set set, const LearnerOptions& options) {
  if (const double step = options.step_size.value_or(1);
      !(step >= 1 / kMaxLoss && step <= kMaxLoss)) {
    return Invalid("step_size is ", step,
                   ". It must be between 1e-100 and 1e100.");
  }
  RETURN_IF_ERROR(
      CheckStepDecay(options.step_decay, options.step_size.has_value()));
  return Guarded([&]() -> absl::StatusOr<std::unique_ptr<Learner>> {
    ASSIGN_OR_RETURN(auto learner, Choose(set, options));
    if (options.step_size)
      learner->FixStep(*options.step_size, options.step_decay);
    return std::make_unique<OnlineLearner>(std::move(set), std::move(learner),
                                           options.seed);
  });
}

}  // namespace saddle
