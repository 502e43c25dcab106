// Polymatroids that a C++ user gives by an oracle.
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/submodular/greedy_polymatroid.h"
#include "saddle/submodular.h"

namespace saddle {
namespace {

class OraclePolymatroid : public GreedyPolymatroid {
 public:
  OraclePolymatroid(int n, const Traits& traits, double rank, Greedy greedy)
      : GreedyPolymatroid(n, traits, rank), greedy_(std::move(greedy)) {}

  Greedy NewGreedy() const override { return greedy_; }

 private:
  Greedy greedy_;
};

absl::StatusOr<Set> FromGreedy(int n, const Traits& traits, Greedy greedy) {
  std::vector<int> order(n);
  for (int e = 0; e < n; ++e) order[e] = e;
  Vector vertex(n);
  greedy(order, vertex);
  return std::make_shared<OraclePolymatroid>(n, traits, Sum(vertex),
                                             std::move(greedy));
}

}  // namespace

absl::StatusOr<Set> MakePolymatroid(int n, SetFunction f) {
  RETURN_IF_ERROR(CheckCount("n", n, 1));
  return Guarded([&]() -> absl::StatusOr<Set> {
    if (const double empty = f({}); empty != 0)
      return Invalid("f is ", empty,
                     " on the empty set. Subtract that from it.");
    Vector alone(n);
    for (int e = 0; e < n; ++e) alone[e] = f({&e, 1});
    RETURN_IF_ERROR(CheckNumbers("f", alone, 1e15));
    const Traits traits{.amounts = {0, RangeOf(alone).high}, .zero_one = false};
    // The greedy algorithm checks each marginal gain as it meets it, which
    // catches most functions that are not monotone and submodular.
    return FromGreedy(
        n, traits,
        [f = std::move(f), alone](std::span<const int> order, Out vertex) {
          double before = 0;
          for (size_t i = 0; i < order.size(); ++i) {
            CheckInterrupt();
            const int e = order[i];
            const double value = f(order.first(i + 1));
            const double gain = value - std::exchange(before, value);
            if (const double slack = 1e-9 * value;
                !(gain >= -slack && gain <= alone[e] + slack)) {
              throw Abort{Invalid("f gains ", gain, " from element ", e,
                                  ", which alone is worth ", alone[e],
                                  ". It must be monotone and submodular.")};
            }
            vertex[e] = std::max(gain, 0.0);
          }
        });
  });
}

absl::StatusOr<Set> MakeMatroid(int n, IndependenceOracle independent) {
  RETURN_IF_ERROR(CheckCount("n", n, 1));
  return Guarded([&] {
    return FromGreedy(n, {},
                      [independent = std::move(independent)](
                          std::span<const int> order, Out vertex) {
                        std::vector<int> chosen;
                        for (const int e : order) {
                          CheckInterrupt();
                          chosen.push_back(e);
                          if (independent(chosen)) {
                            vertex[e] = 1;
                          } else {
                            chosen.pop_back();
                          }
                        }
                      });
  });
}

}  // namespace saddle
