// A set that a C++ user gives by its best response alone.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/strategy_set.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

class RespondingSet : public StrategySet {
 public:
  RespondingSet(int n, const Traits& traits, BestResponse respond)
      : StrategySet(n, traits), respond_(std::move(respond)) {}

  Responder NewResponder() const override {
    return [this](In cost, Out vertex) {
      CountWork(100.0 * size());
      CheckInterrupt();
      std::fill(vertex.begin(), vertex.end(), 0.0);
      respond_(cost, vertex);
      CheckResponse(vertex);
    };
  }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) { return MixtureBreach(*this, point); };
  }

 private:
  void CheckResponse(In vertex) const {
    const auto [low, high] = traits().amounts;
    for (int e = 0; e < size(); ++e) {
      const double amount = vertex[e];
      if (traits().zero_one ? amount == 0 || amount == 1
                            : amount >= low && amount <= high)
        continue;
      throw Abort{Invalid("respond gave element ", e, " the amount ", amount,
                          ". Give ", low, traits().zero_one ? " or " : " to ",
                          high,
                          ", or make the set with a wider low and high.")};
    }
  }

  BestResponse respond_;
};

absl::StatusOr<Set> MakeFromBestResponse(int n, const Traits& traits,
                                         BestResponse respond) {
  RETURN_IF_ERROR(CheckCount("n", n, 1));
  if (!respond) return Invalid("respond is empty. Give a function.");
  return std::make_shared<RespondingSet>(n, traits, std::move(respond));
}

}  // namespace

absl::StatusOr<Set> MakeSetFromBestResponse(int n, BestResponse respond) {
  return MakeFromBestResponse(n, {}, std::move(respond));
}

absl::StatusOr<Set> MakeSetFromBestResponse(int n, BestResponse respond,
                                            double low, double high) {
  RETURN_IF_ERROR(CheckAmounts({low, high}));
  return MakeFromBestResponse(n, {.amounts = {low, high}, .zero_one = false},
                              std::move(respond));
}

}  // namespace saddle
