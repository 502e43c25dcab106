// Spanning-tree marginals by Kirchhoff's theorem, without inverting a
// Laplacian.
//
// Forward, eliminate each vertex k with its remaining edge weights w_i:
//
//   d = Σ w_i,   p_i = w_i / d,   w(i, j) += w_i·p_j,   log Z += log d.
//
// Backward, on the same pattern, with a_i = Σ_j p_j·R(i, j), the effective
// resistance to each of those neighbours is
//
//   R(k, i) = 1/d + a_i - ½·Σ_j p_j·a_j,
//
// and an edge's marginal is its weight times its resistance. The forward pass
// never subtracts, and the term subtracted in the backward one is at most the
// number of neighbours times 1/d <= R(k, i). So every number keeps its relative
// accuracy at any spread of the weights, given an exponent that can hold it.
//
// Cost: about three sparse Cholesky factorisations, and no allocation.
#ifndef CORE_COUNTING_ELIMINATION_H_
#define CORE_COUNTING_ELIMINATION_H_

#include <span>
#include <vector>

#include "core/base/abort.h"
#include "core/base/wide.h"
#include "core/linear/blas.h"
#include "core/linear/fill_pattern.h"

namespace saddle {

// T is Wide, or double for weights between e^-600 and 1.
template <class T>
class Elimination {
 public:
  explicit Elimination(const FillPattern& pattern);

  // The caller writes one weight for each of the pattern's edges here.
  std::span<T> weights() { return weights_; }
  // Writes each edge's marginal under weights(), and returns log Z, the
  // logarithm of the total weight of the spanning trees.
  double Run(Out marginals);

 private:
  void ForwardSmall(const Supernode& node);
  void BackwardSmall(const Supernode& node);
  void Forward(const Supernode& node);
  void Backward(const Supernode& node);
  void RecordPivot(T total, T& slot);

  const FillPattern& pattern_;
  std::vector<T> weights_;
  // Each slot of the pattern holds w in the forward pass, and R after the
  // backward pass.
  std::vector<T> values_;
  // Each slot holds p, except that a diagonal slot holds 1/d.
  std::vector<T> shares_;
  std::vector<T> front_;
  Wide partition_;
  WorkMeter meter_;
};

extern template class Elimination<double>;
extern template class Elimination<Wide>;

}  // namespace saddle

#endif  // CORE_COUNTING_ELIMINATION_H_
