// Covariances of product distributions over the bases of matroids.
#ifndef CORE_COUNTING_COVARIANCE_H_
#define CORE_COUNTING_COVARIANCE_H_

#include "core/capabilities/strategy_set.h"
#include "core/counting/tree_counter.h"
#include "core/linear/blas.h"

namespace saddle {

// Sets the diagonal from the strict lower triangle. All bases have one size, so
// each row of a covariance adds up to zero.
void ZeroTheRowSums(View<double> covariance);

// Writes the covariance of a determinantal distribution with the kernel K =
// Q'Q, in which elements i and j have the covariance -K(i, j)². Q has a column
// for each of covariance.elements.
void DeterminantalCovariance(View<double> q, Covariance& covariance);

// Returns the differentiator for spanning tree marginals. A call costs the cube
// of the number of fractional elements, at any spread of the scores.
Differentiator NewTreeDifferentiator(const BlockGraph& graph);

}  // namespace saddle

#endif  // CORE_COUNTING_COVARIANCE_H_
