#include "saddle/learner.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_join.h"
#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/capabilities/vertex_pool.h"
#include "core/learning/no_regret.h"
#include "core/projection/projection.h"
#include "core/rounding/draws.h"

namespace saddle {
namespace {

constexpr double kMaxLoss = 1e100;

// Returns the engines that can learn on the set, with the default first.
std::vector<std::string> EnginesFor(const StrategySet& set) {
  std::vector<std::string> engines{"omd-euclidean"};
  if (set.traits().counts) engines.insert(engines.begin(), "mwu");
  if (Projects(set, MirrorMap::kEntropy)) engines.emplace_back("omd-entropy");
  return engines;
}

class OnlineLearner : public Learner {
 public:
  OnlineLearner(Set set, std::optional<uint64_t> seed)
      : set_(std::move(set)), pool_(set_->size()), random_(seed, UINT64_MAX) {}

  absl::Status Start(const LearnerOptions& options) {
    const std::vector<std::string> engines = EnginesFor(*set_);
    const std::string engine =
        options.engine.empty() ? engines[0] : options.engine;
    RETURN_IF_ERROR(CheckCount("oracle_samples", options.oracle_samples, 0,
                               engine == "mwu" ? kMaxOracleSamples : 0));
    if (std::ranges::count(engines, engine) == 0)
      return Invalid(
          "engine is \"", engine.substr(0, 100),
          "\". For this set use one of: ", absl::StrJoin(engines, " "), ".");
    const MirrorMap map =
        engine == "omd-entropy" ? MirrorMap::kEntropy : MirrorMap::kEuclidean;
    memory_.set_gate(options.memory_gate);
    learner_ = engine == "mwu"
                   ? NewHedge(*set_, options.oracle_samples, options.seed)
                   : NewMirrorDescent(*set_, map, pool_, memory_);
    if (options.optimistic && learner_->approximate())
      return Invalid(
          "optimistic is set, but mwu samples its marginals here, and its "
          "bound would not hold. Use omd-euclidean.");
    if (options.optimistic) learner_->Expect(Vector(set_->size()));
    if (options.step_size)
      learner_->FixStep(*options.step_size, options.step_decay);
    Propose();
    memory_.set_gate(nullptr);
    state_ = {
        .regret = 0, .regret_bound = 0, .approximate = learner_->approximate()};
    return absl::OkStatus();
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
      if (!learner_->Sample(random_, vertex)) {
        if (set_->unconstrained()) {
          ASSIGN_OR_RETURN(Samples samples, saddle::Sample(set_, {strategy_}, 1,
                                                           random_.Bits()));
          return std::move(samples.strategies[0]);
        }
        DrawWithMean(*set_, strategy_, NewRounder(), 1, random_,
                     [&](In drawn) { Copy(drawn, vertex); });
      }
      return ToPureStrategy(vertex, set_->traits().zero_one);
    });
  }

  absl::Status Observe(In loss) override {
    RETURN_IF_ERROR(CheckPoint(set_, "loss", loss, kMaxLoss));
    const auto negative = std::ranges::min_element(loss);
    if (set_->traits().needs_nonnegative_costs && *negative < 0)
      return Invalid(
          "loss[", negative - loss.begin(), "] is ", *negative,
          ". With negative costs the best cut, or path in a graph "
          "with cycles, is NP-hard to find. Give costs of 0 or more.");
    return OrRollBack([&] {
      CatchUp();
      learner_->Measure(0, loss);
      learner_->Measure(1, loss);
      learner_->Assess(loss);
      const PlayerRound next = learner_->Commit(loss);
      Propose();
      state_ = next;
    });
  }

  absl::Status Expect(In guess) override {
    if (!learner_->optimistic())
      return Invalid(
          "guess is given, but the learner is not optimistic. Set optimistic "
          "when it is made.");
    RETURN_IF_ERROR(CheckPoint(set_, "guess", guess, kMaxLoss));
    return OrRollBack([&] {
      learner_->Expect(guess);
      Propose();
    });
  }

 private:
  absl::Status OrRollBack(absl::FunctionRef<void()> change) {
    Archive saving;
    learner_->Transfer(saving);
    const std::string before = std::move(saving).Finish();
    absl::Status status = Guarded([&] {
      change();
      return absl::OkStatus();
    });
    if (!status.ok()) {
      Archive loading(before);
      learner_->Transfer(loading);
      rolled_back_ = true;
    }
    return status;
  }

  void Propose() {
    learner_->Propose();
    strategy_ = learner_->iterate();
    rolled_back_ = false;
  }

  void CatchUp() {
    if (rolled_back_) learner_->Propose();
    rolled_back_ = false;
  }

  Rounder NewRounder() {
    const Traits& traits = set_->traits();
    if (traits.costly)
      return NewMixtureRounder(
          pool_.ToMixture(learner_->mixture(), traits.zero_one), set_->size());
    if (!traits.needs_nonnegative_costs)
      return NewExactRounder(*set_, strategy_);
    VertexPool plans(set_->size());
    const Vector weights = set_->MixtureWithin(strategy_, plans);
    return NewMixtureRounder(plans.ToMixture(weights, true), set_->size());
  }

  Set set_;
  VertexPool pool_;
  MemoryLedger memory_;
  std::unique_ptr<NoRegretLearner> learner_;
  Random random_;
  Vector strategy_;
  PlayerRound state_;
  bool rolled_back_ = false;
};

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
    RETURN_IF_ERROR(CheckPresent(set));
    auto learner =
        std::make_unique<OnlineLearner>(std::move(set), options.seed);
    RETURN_IF_ERROR(learner->Start(options));
    return learner;
  });
}

}  // namespace saddle
