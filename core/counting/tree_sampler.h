// Random spanning forests without elimination.
#ifndef CORE_COUNTING_TREE_SAMPLER_H_
#define CORE_COUNTING_TREE_SAMPLER_H_

#include <memory>
#include <vector>

#include "core/base/abort.h"
#include "core/counting/tree_counter.h"

namespace saddle {

class TreeSampler {
 public:
  explicit TreeSampler(const BlockGraph& graph);

  void SetWeights(In log_weights);

  // Tries to make an exact draw by loop-erased walks (Wilson, "Generating
  // random spanning trees more quickly than the cover time"). Heavy edges can
  // trap a walk, so it gives up and returns false after a budget of steps. That
  // biases nothing: the tree is independent of the loops erased.
  bool TryWilson(Random& random, Out vertex);

  // Makes an approximate draw by a Markov chain. A step adds a random edge, and
  // drops one from the resulting cycle with odds 1/weight (the basis-exchange
  // walk of Anari, Liu, Oveis Gharan, Vinzant and Vuong). After SetWeights()
  // the chain starts from the heaviest tree under Gumbel noise. Extreme weights
  // do not slow it, as they do TryWilson().
  void Walk(Random& random, Out vertex);

 private:
  int Across(int e, int v) const { return edges_[e].u + edges_[e].v - v; }
  void StartChain(Random& random);
  void Exchange(int e, Random& random);
  void Write(Out vertex) const;

  const BlockGraph& graph_;
  const std::vector<Edge>& edges_;
  std::vector<int> starts_;  // Where each vertex's edges begin in `incident_`.
  std::vector<int> incident_;  // The edges at each vertex.
  // The running sums of those edges' weights, for each vertex.
  Vector cumulative_;
  Vector logs_;
  std::vector<int> roots_;
  std::vector<int> up_;  // The edge to each vertex's parent; -1 at a root.
  std::vector<int64_t> marks_;
  int64_t mark_ = 0;
  bool chain_started_ = false;
  WorkMeter meter_;
};

// Returns a sampling counter for a graph whose fill is too large to eliminate.
// It uses Wilson's draws while they are quick, and the chain when they are not.
std::unique_ptr<Counter> NewSampledTreeCounter(const BlockGraph& graph);

}  // namespace saddle

#endif  // CORE_COUNTING_TREE_SAMPLER_H_
