// The default engine. It plans from the sets' capabilities and sizes:
//
// 1. An opening of methods, each until it gives up or has had its rounds. This
//    part does not depend on the clock, and ends most solves.
// 2. A race in which the LP, which can solve every game, shares the time with a
//    first-order method, which keeps the bounds moving.
#include <chrono>
#include <cmath>
#include <optional>

#include "core/base/abort.h"
#include "core/engines/engines.h"
#include "core/engines/newton_system.h"
#include "core/lp/description.h"
#include "core/submodular/polymatroid.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

// Checkpoints hold these numbers.
enum Method : int {
  kOneBase,
  kHalpern,
  kMwu,
  kNewton,
  kFictitious,
  kLp,
  kInterior
};
constexpr int kNumMethods = 7;

// A measure of work, about a second's, that does not depend on the clock.
constexpr int kShortcutPolls = 2000;

struct Stage {
  Method method;
  double rounds;
};

struct Plan {
  std::vector<Stage> opening;
  std::optional<Method> steady;  // The LP's rival.
  double lp_share = 0.5;         // Of the time.
  bool interior =
      false;  // Whether the LP starts with an interior-point method.
};

template <class Test>
bool BothSets(const Problem& problem, Test test) {
  return test(problem.set(0)) && test(problem.set(1));
}

bool TakesAnyCosts(const StrategySet& set) {
  return !set.traits().needs_nonnegative_costs;
}

Plan MakePlan(const Problem& problem, SmoothPlay& play) {
  const double n = std::max(problem.size(0), problem.size(1));
  const bool cheap = BothSets(problem, [](const StrategySet& set) {
    return set.polymatroid() != nullptr &&
           set.polymatroid()->projects_cheaply();
  });
  const bool smooth = play.smoothers[0] && play.smoothers[1];
  const bool newton = smooth && n <= NewtonSystem::kMaxInDoubt &&
                      play.smoothers[0]->NewDifferentiator() &&
                      play.smoothers[1]->NewDifferentiator();
  Plan plan;
  if (cheap) {
    plan.steady = kHalpern;
  } else if (smooth) {
    plan.steady = kMwu;
  } else if (BothSets(problem, TakesAnyCosts)) {
    plan.steady = kFictitious;
  }
  if (plan.steady && OneBaseSolves(problem))
    plan.opening = {{*plan.steady, 300}, {kOneBase, 1}};
  const bool tiny = problem.size(0) + problem.size(1) <= 40;
  const bool described = BothSets(problem, [](const StrategySet& set) {
    return set.Describe() != nullptr;
  });
  const bool compact = described && !cheap;
  plan.interior = described && n >= 500 && BothSets(problem, TakesAnyCosts);
  if (tiny || compact || !plan.steady) {
    plan.lp_share = 0.9;
    // A large LP takes a while to give any bound.
    if (plan.steady && n > 3000) plan.opening.push_back({*plan.steady, 10});
    return plan;
  }
  if (n > 3000) plan.lp_share = 0.05;
  if (cheap) {
    plan.opening.push_back({kHalpern, 200 + 2 * n});
  } else if (newton) {
    // Rounds that cost about a tenth of Newton's method, and anchor it.
    plan.opening.push_back({kMwu, 20 + n * n / 2000});
  } else {
    plan.opening.push_back({*plan.steady, smooth ? 200 + n : n});
  }
  if (newton) plan.opening.push_back({kNewton, 400});

  return plan;
}

class Auto : public Engine {
 public:
  explicit Auto(Arena& arena)
      : arena_(arena), shortcut_(OneBaseSolves(arena.problem)) {}

  void Step(Round& round) override {
    if (shortcut_ && TryShortcut(round)) return;
    const std::vector<Stage>& opening = plan().opening;
    for (; stage_ < Size(opening); ++stage_, stage_rounds_ = 0) {
      const auto [method, rounds] = opening[stage_];
      if (stage_rounds_ < rounds && !Get(method).finished()) {
        Get(method).Step(round);
        ++stage_rounds_;
        return;
      }
      if (method != plan().steady) engines_[method].reset();
    }
    Race(round);
  }

  // Without a gap to reach, the caller wants rounds for as long as there are
  // any.
  bool finished() const override {
    return engines_[kLp] && engines_[kLp]->finished() && plan_ &&
           (arena_.target > 0 || !plan_->steady);
  }

  void Transfer(Archive& archive) override {
    archive.Value("auto.shortcut", shortcut_);
    archive.Value("auto.stage", stage_);
    archive.Value("auto.stage_rounds", stage_rounds_);
    archive.Value("auto.lp_credit", lp_credit_);
    archive.Value("auto.lp_too_large", lp_too_large_);
    for (int method = 0; method < kNumMethods; ++method) {
      bool live = engines_[method] != nullptr;
      archive.Value("auto.live." + std::to_string(method), live);
      if (live) Get(static_cast<Method>(method)).Transfer(archive);
    }
  }

 private:
  // One base usually takes no time, but on a large dense graph it can take
  // minutes. Then the plan gets good bounds first, and comes back to it.
  bool TryShortcut(Round& round) {
    int polls = 0;
    const InterruptScope budget([&] {
      return ++polls > kShortcutPolls ? absl::AbortedError("too slow")
                                      : budget.PollOuter();
    });
    try {
      Get(kOneBase).Step(round);
    } catch (const Abort&) {
      if (polls <= kShortcutPolls) throw;
    }
    shortcut_ = false;
    return polls <= kShortcutPolls;
  }

  const Plan& plan() {
    if (plan_) return *plan_;
    const Problem& problem = arena_.problem;
    arena_.Both(problem.size(0), [&](int p) {
      play_.smoothers[p] = problem.set(p).NewSmoother();
      play_.scores[p].resize(problem.size(p));
    });
    return plan_.emplace(MakePlan(problem, play_));
  }

  Engine& Get(Method method) {
    if (!engines_[method]) engines_[method] = Make(method);
    return *engines_[method];
  }

  std::unique_ptr<Engine> Make(Method method) {
    if (method == kOneBase) return NewOneBase(arena_);
    plan();
    if (method == kHalpern) return NewHalpern(arena_);
    if (method == kMwu) return NewAlternatingMwu(arena_, play_);
    if (method == kNewton) return NewNewton(arena_, play_);
    if (method == kFictitious) return NewFictitiousPlay(arena_);
    if (method == kInterior) return NewInteriorPoint(arena_);
    return NewExact(arena_);
  }

  Engine& Lp() {
    if (plan().interior && !engines_[kLp] && !Get(kInterior).finished())
      return Get(kInterior);
    Engine& simplex = Get(kLp);
    engines_[kInterior].reset();
    return simplex;
  }

  void Race(Round& round) {
    const std::optional<Method> steady = plan().steady;
    const auto start = std::chrono::steady_clock::now();
    const bool lp = !steady || (lp_credit_ > 0 && !lp_too_large_ &&
                                !(engines_[kLp] && engines_[kLp]->finished()));
    try {
      (lp ? Lp() : Get(*steady)).Step(round);
    } catch (const Abort& abort) {
      if (!lp || !steady || !absl::IsResourceExhausted(abort.status)) throw;
      lp_too_large_ = true;
      engines_[kLp].reset();
      Get(*steady).Step(round);
    }
    const std::chrono::duration<double> spent =
        std::chrono::steady_clock::now() - start;
    lp_credit_ += (plan().lp_share - (lp ? 1 : 0)) * spent.count();
  }

  Arena& arena_;
  SmoothPlay play_;
  std::optional<Plan> plan_;
  std::array<std::unique_ptr<Engine>, kNumMethods> engines_;
  bool shortcut_;
  int stage_ = 0;
  double stage_rounds_ = 0;
  double lp_credit_ = 0.1;  // Seconds.
  bool lp_too_large_ = false;
};

}  // namespace

std::unique_ptr<Engine> NewAuto(Arena& arena) {
  return std::make_unique<Auto>(arena);
}

}  // namespace saddle
