#include "core/operations/oracle.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/strategy_set.h"
#include "core/capabilities/vertex_pool.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

// A reply may be beaten by this share of the size of the two replies' terms,
// which allows for the oracle's own rounding.
constexpr double kOracleRounding = 1e-9;
// The latest questions are kept, up to this many numbers in all.
constexpr size_t kMostRemembered = 2'000'000;

class OracleSet : public StrategySet {
 public:
  OracleSet(int n, const Traits& traits, BestResponse respond)
      : StrategySet(n, traits), respond_(std::move(respond)), replies_(n) {}

  Responder NewResponder() const override {
    return [this](In cost, Out vertex) {
      if (!respond_)
        throw Abort{Invalid(
            "oracle has no best response in this call. Solve such a game with "
            "SolveWithOracle, and draw plans from the result's mixture.")};
      CountWork(100.0 * size());
      CheckInterrupt();
      const std::lock_guard lock(mutex_);
      const auto asked =
          std::ranges::find_if(asked_, [&](const Asked& earlier) {
            return std::ranges::equal(earlier.cost, cost);
          });
      const int reply = asked != asked_.end() ? asked->reply : Ask(cost);
      std::ranges::fill(vertex, 0.0);
      for (const auto [e, amount] : replies_.vertices()[reply])
        vertex[e] = amount;
    };
  }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      if (!respond_ || IsAReply(point)) return std::nullopt;
      return MixtureBreach(*this, point);
    };
  }

  Vector MixtureWithin(In point, VertexPool& pool) const override {
    return DecomposeInto(*this, point, pool);
  }

  double EstimatedBytes() const override {
    return 100.0 * size() +
           8 * std::min(5000.0 * size(), 1.0 * kMostRemembered);
  }

 private:
  struct Asked {
    Vector cost;
    int reply;
  };

  bool IsAReply(In point) const {
    const std::lock_guard lock(mutex_);
    return replies_.Has(point);
  }

  // Calls the oracle, and checks that its reply is in range and consistent with
  // the earlier ones. Returns the reply's number in `replies_`.
  int Ask(In cost) const {
    Vector vertex(size());
    respond_(cost, vertex);
    ++count_;
    const Interval range = traits().range();
    for (int e = 0; e < size(); ++e) {
      if (vertex[e] >= range.low && vertex[e] <= range.high) continue;
      throw Abort{Invalid("reply ", count_, " gives element ", e,
                          " the amount ", vertex[e],
                          ", which is out of range. Give ", range.low, " to ",
                          range.high, ", or declare a wider low and high.")};
    }
    const int known = replies_.size();
    const int reply = replies_.Intern(vertex);
    for (int other = 0; other < known; ++other)
      CheckNotBeaten(cost, reply, other, "is beaten by an earlier reply");
    for (size_t i = 0; reply == known && i < asked_.size(); ++i)
      CheckNotBeaten(asked_[i].cost, asked_[i].reply, reply,
                     "beats an earlier reply, at the costs of that one");
    asked_.push_back({{cost.begin(), cost.end()}, reply});
    if (asked_.size() * size() > kMostRemembered) asked_.pop_front();
    return reply;
  }

  void CheckNotBeaten(In cost, int given, int rival, const char* how) const {
    const SparseRows& replies = replies_.vertices();
    const double ours = replies.RowDot(given, cost);
    const double theirs = replies.RowDot(rival, cost);
    if (ours <= theirs) return;
    double terms = 0;
    for (const int reply : {given, rival}) {
      for (const auto [e, amount] : replies[reply])
        terms += std::abs(amount * cost[e]);
    }
    if (ours - theirs <= kOracleRounding * terms) return;
    throw Abort{Invalid("reply ", count_, " ", how, ": a cost of ", ours,
                        " was given as the least, but ", theirs,
                        " is possible. The bounds rest on every reply being "
                        "the cheapest strategy, so minimise exactly.")};
  }

  BestResponse respond_;
  mutable std::mutex mutex_;
  mutable VertexPool replies_;
  mutable std::deque<Asked> asked_;
  mutable int count_ = 0;
};

}  // namespace

absl::StatusOr<Set> MakeOracleSet(int n, std::optional<Interval> range,
                                  BestResponse respond) {
  RETURN_IF_ERROR(CheckCount("n", n, 1));
  if (range) RETURN_IF_ERROR(CheckAmounts(*range));
  return std::make_shared<OracleSet>(
      n,
      Traits{.amounts = range.value_or(Interval{0, 1}),
             .zero_one = false,
             .costly = true,
             .amounts_are_a_guess = !range},
      std::move(respond));
}

}  // namespace saddle
