#ifndef CORE_CAPABILITIES_VERTEX_POOL_H_
#define CORE_CAPABILITIES_VERTEX_POOL_H_

#include <cstdint>
#include <string>
#include <unordered_map>

#include "core/base/archive.h"
#include "core/linear/sparse_rows.h"
#include "saddle/game.h"

namespace saddle {

// Distinct pure strategies of one set, numbered as they arrive. A mixture over
// them is a vector of weights, which may be shorter than the pool.
class VertexPool {
 public:
  explicit VertexPool(int dimension) : vertices_(dimension) {}

  int size() const { return vertices_.rows(); }
  const SparseRows& vertices() const { return vertices_; }

  // Adds `vertex` if it is new, and returns its number. Throws Abort if the
  // pool is at its memory limit.
  int Intern(In vertex);
  // Does the same for a vertex that is given by its nonzero entries, in
  // ascending order.
  int Intern(std::span<const SparseRows::Entry> vertex);
  bool Has(In vertex) const;
  // Adds `weight` to the vertex's entry of `weights`, which grows to hold it.
  void AddWeight(In vertex, double weight, Vector& weights);
  // Divides the weights by their sum, and returns their mixture's marginals.
  Vector Mean(Out weights) const;
  // Returns the vertices that have a positive weight, each with its share of
  // the total weight as its probability. If `zero_one`, their amounts are left
  // out.
  Mixture ToMixture(In weights, bool zero_one) const;
  void Transfer(const std::string& name, Archive& archive);

 private:
  // Returns the vertex's number, or -1 if it is not in the pool.
  int Find(std::span<const SparseRows::Entry> vertex) const;

  SparseRows vertices_;
  std::unordered_multimap<uint64_t, int> by_hash_;
};

// Adds `factor` times the weights `mixture` to `sum`, which grows to hold them.
void Accumulate(In mixture, double factor, Vector& sum);

PureStrategy ToPureStrategy(In vertex, bool zero_one);
void ToVertex(const PureStrategy& strategy, Out vertex);

}  // namespace saddle

#endif  // CORE_CAPABILITIES_VERTEX_POOL_H_
