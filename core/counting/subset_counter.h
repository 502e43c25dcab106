// Distributions over the k-element subsets of n items.
#ifndef CORE_COUNTING_SUBSET_COUNTER_H_
#define CORE_COUNTING_SUBSET_COUNTER_H_

#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/base/random.h"
#include "saddle/game.h"

namespace saddle {

// The product distribution is that of independent coins, with any common tilt
// of their log-odds, given that exactly k come up. With the tilt at which k is
// the expected count, that event is likely, so doubles suffice at any spread of
// the weights. Its probability, with and without each item, is a Fourier
// integral of the count's characteristic function, for which the trapezoidal
// rule needs at most about 30 nodes. So all marginals cost O(n), not the O(nk)
// of the elementary symmetric polynomials.
//
// The object holds only scratch memory. Each method takes any 0 <= k <= n.
class SubsetCounter {
 public:
  // Writes each item's chance of being in a random k-subset, and returns log Z.
  double Marginals(In log_weights, int k, Out marginals);
  // Draws a subset by tossing all the coins until exactly k come up, which
  // takes about 2.5·sqrt(k) tries at worst.
  void Sample(In log_weights, int k, Random& random, Out vertex);
  // Writes the tilted coins' own probabilities, which add up to k. This is the
  // mirror map of the Fermi-Dirac entropy: close to the marginals, and cheaper.
  void Coins(In log_weights, int k, Out heads);

 private:
  // Finds the tilt at which k coins are expected to come up, and sets the
  // members below. Requires 0 < k < n.
  void Tilt(In log_weights, int k);

  double threshold_ = 0;  // The k-th largest log-weight.
  double tilt_ = 0;       // Log-odds are log-weight - threshold_ + tilt_.
  double variance_ = 0;   // The variance of the number of heads.
  Vector heads_;
  Vector tails_;
  Vector scratch_;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_COUNTING_SUBSET_COUNTER_H_
