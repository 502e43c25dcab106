// Brings a submodular function and a convex function of its own.
//
// Transmitters share one channel. Any group S of them can send at a total rate
// of at most f(S) = log2(1 + their power), which is submodular. This finds the
// rates that are most even, and then plays them against a jammer.
#include <cmath>
#include <iostream>

#include "saddle/solver.h"
#include "saddle/submodular.h"

namespace {

const saddle::Vector kPower = {8, 3, 1, 0.5};

double Capacity(std::span<const int> group) {
  double power = 0;
  for (const int e : group) power += kPower[e];
  return std::log2(1 + power);
}

// h(x) = Σ exp(x_e), which dislikes uneven rates. Its slope at x is exp(x).
class Unevenness : public saddle::SeparableConvex {
  double SlopeAtZero(int /*e*/) const override { return 1; }
  double AmountAt(int /*e*/, double slope) const override {
    return std::log(slope);
  }
};

}  // namespace

int main() {
  const saddle::Set rates = saddle::MakePolymatroid(4, Capacity).value();
  const saddle::Vector fair =
      saddle::MinimizeOverBases(rates, Unevenness(),
                                saddle::BaseAlgorithm::kIncFix)
          .value();
  for (const double rate : fair) std::cout << "rate " << rate << "\n";

  // The jammer silences one transmitter, and the row player loses its rate.
  const saddle::Set jammer = saddle::MakeSet("simplex", {.n = 4}).value();
  const saddle::Result result =
      saddle::Solve({rates, jammer, saddle::Matrix::Identity()}).value();
  std::cout << "the jammer takes " << result.upper_bound << "\n";
  // The most even rates are also the safest.
  return std::abs(result.upper_bound - fair[0]) < 1e-5 ? 0 : 1;
}
