#include "core/game/auditor.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/base/abort.h"
#include "core/game/given_strategy.h"

namespace saddle {

Auditor::Auditor(const Problem& problem, Certificate& certificate)
    : problem_(problem),
      certificate_(certificate),
      pure_{certificate.claim(0), certificate.claim(1)},
      sound_(pure_) {}

void Auditor::StartOver() {
  for (const int p : {0, 1}) {
    Certificate::Claim& pure = pure_[p];
    pure.weights.clear();
    certificate_.pool(p).AddWeight(pure.point, 1, pure.weights);
  }
  sound_ = pure_;
}

bool Auditor::Crossed() const {
  const double overlap = -certificate_.gap();
  return !(overlap <= 0) &&
         !(std::isfinite(overlap) &&
           certificate_.IsRounding(overlap, 0, certificate_.best(1)));
}

std::optional<Auditor::Fault> Auditor::Check(double budget,
                                             absl::Status& interruption) {
  std::optional<Fault> fault;
  std::array<bool, 2> unchecked{};
  const int64_t start = WorkDone();
  for (const int p : {0, 1}) {
    const Certificate::Claim& claim = certificate_.claim(p);
    if (claim.guarantee == sound_[p].guarantee &&
        claim.point == sound_[p].point)
      continue;
    unchecked[p] = true;
    if (!interruption.ok()) continue;
    // The row player's test leaves the column player's at least half.
    const double left =
        p == 0 ? budget / 2 : budget - static_cast<double>(WorkDone() - start);
    std::optional<std::string> objection;
    try {
      unchecked[p] =
          !WithinBudget(left, [&] { objection = Objection(p, claim); });
    } catch (const Abort& abort) {
      // An Abort that is not an interruption means that the test reached a
      // limit of its own. The claim then stays unchecked.
      if (abort.interruption) interruption = abort.status;
    }
    if (objection) {
      Withdraw(p, *objection, fault);
    } else if (!unchecked[p]) {
      sound_[p] = claim;
    }
  }
  if (!Crossed()) return fault;
  const std::string why = absl::StrCat("its bound crosses the opponent's by ",
                                       -certificate_.gap() * problem_.unit());
  if (unchecked[0] || unchecked[1]) {
    for (const int p : {0, 1}) {
      if (unchecked[p]) Withdraw(p, why, fault);
    }
  } else {
    // Each claim passed alone, so the fault is below the tests' tolerance. Fall
    // back on the pure strategies, which are certainly sound.
    for (const int p : {0, 1}) {
      sound_[p] = pure_[p];
      Withdraw(p, why, fault);
    }
  }
  return fault;
}

std::optional<std::string> Auditor::Objection(int p,
                                              const Certificate::Claim& claim) {
  const StrategySet& set = problem_.set(p);
  // Copying the claim and setting up its test are not counted elsewhere.
  CountWork(20.0 * set.size());
  CheckInterrupt();
  if (!tests_[p]) tests_[p] = set.NewMembershipTest();
  const Mixture parts = set.traits().costly
                            ? certificate_.ToStrategy(p, claim).mixture
                            : Mixture();
  if (const std::optional<Breach> breach =
          parts.empty() ? tests_[p](claim.point)
                        : BreachOfParts(parts, tests_[p], set.size()))
    return "it is not in its set, since " + breach->what;
  if (!claim.weights.empty()) {
    Vector weights = claim.weights;
    Vector difference = certificate_.pool(p).Mean(weights);
    Axpy(-1, claim.point, difference);
    if (!(MaxAbs(difference) <= set.ToleranceAt(MaxAbs(claim.point))))
      return absl::StrCat("its mixture misses it by ", MaxAbs(difference));
  }
  const double shortfall = certificate_.Reevaluate(p, claim) - claim.guarantee;
  // A search may prove more than was claimed.
  if (certificate_.searches() && shortfall <= 0) return std::nullopt;
  if (certificate_.IsRounding(std::abs(shortfall), p,
                              certificate_.response_to(p)))
    return std::nullopt;
  return absl::StrCat("a best response to it misses its bound by ",
                      shortfall * problem_.unit());
}

void Auditor::Withdraw(int p, const std::string& why,
                       std::optional<Fault>& fault) {
  if (!fault) {
    fault.emplace().what = absl::StrCat("the ", PlayerName(p),
                                        " player's strategy is unsound: ", why);
  }
  fault->withdrawn[p] = true;
  certificate_.Reinstate(p, sound_[p]);
}

}  // namespace saddle
