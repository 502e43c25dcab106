#include "core/capabilities/vertex_pool.h"

#include <algorithm>
#include <bit>

#include "core/base/abort.h"
#include "core/base/hash.h"

namespace saddle {
namespace {

constexpr size_t kMaxEntries = 8'000'000;

std::vector<SparseRows::Entry> NonzerosOf(In vertex) {
  std::vector<SparseRows::Entry> entries;
  for (int e = 0; e < Size(vertex); ++e) {
    if (vertex[e] != 0) entries.push_back({e, vertex[e]});
  }
  return entries;
}

uint64_t HashOf(std::span<const SparseRows::Entry> vertex) {
  uint64_t hash = 0;
  for (const auto [e, amount] : vertex)
    hash = MixIn(hash + e, std::bit_cast<uint64_t>(amount));
  return hash;
}

}  // namespace

int VertexPool::Find(std::span<const SparseRows::Entry> vertex) const {
  for (auto [at, end] = by_hash_.equal_range(HashOf(vertex)); at != end; ++at) {
    if (std::ranges::equal(vertices_[at->second], vertex)) return at->second;
  }
  return -1;
}

bool VertexPool::Has(In vertex) const { return Find(NonzerosOf(vertex)) >= 0; }

int VertexPool::Intern(In vertex) { return Intern(NonzerosOf(vertex)); }

int VertexPool::Intern(std::span<const SparseRows::Entry> vertex) {
  if (const int number = Find(vertex); number >= 0) return number;
  if (vertices_.num_entries() >
      std::max(kMaxEntries, size_t{4} * vertices_.cols())) {
    throw Abort{absl::ResourceExhaustedError(
        "the pure strategies that this engine keeps have reached their limit "
        "of 8 million elements in all. Use a larger gap, or another engine.")};
  }
  for (const auto [e, amount] : vertex) vertices_.Add(e, amount);
  vertices_.EndRow();
  return by_hash_.emplace(HashOf(vertex), size() - 1)->second;
}

void VertexPool::AddWeight(In vertex, double weight, Vector& weights) {
  const int number = Intern(vertex);
  weights.resize(size());
  weights[number] += weight;
}

Vector VertexPool::Mean(Out weights) const {
  Scale(1 / Sum(weights), weights, weights);
  Vector mean(vertices_.cols());
  vertices_.WeightedSum(weights, mean);
  return mean;
}

Mixture VertexPool::ToMixture(In weights, bool zero_one) const {
  Mixture mixture;
  const double total = Sum(weights);
  for (int i = 0; i < Size(weights); ++i) {
    if (weights[i] <= 0) continue;
    PureStrategy& strategy =
        mixture.emplace_back(PureStrategy{.probability = weights[i] / total});
    for (const auto [e, amount] : vertices_[i]) {
      strategy.elements.push_back(e);
      if (!zero_one) strategy.amounts.push_back(amount);
    }
  }
  return mixture;
}

// Each vertex is stored as pairs of an element and its amount, and then -1.
void VertexPool::Transfer(const std::string& name, Archive& archive) {
  Vector flat;
  for (int i = 0; i < size(); ++i) {
    for (const auto [e, amount] : vertices_[i])
      flat.insert(flat.end(), {1.0 * e, amount});
    flat.push_back(-1);
  }
  archive.List(name, flat);
  if (!archive.loading()) return;
  std::vector<SparseRows::Entry> vertex;
  *this = VertexPool(vertices_.cols());
  for (size_t at = 0; at < flat.size(); ++at) {
    if (flat[at] < 0) {
      Intern(vertex);
      vertex.clear();
    } else if (flat[at] < vertices_.cols() && at + 1 < flat.size()) {
      vertex.push_back({static_cast<int>(flat[at]), flat[at + 1]});
      ++at;
    } else {
      Archive::Damaged(name + " is of another set");
    }
  }
}

void Accumulate(In mixture, double factor, Vector& sum) {
  sum.resize(std::max(sum.size(), mixture.size()));
  Axpy(factor, mixture, Out(sum).first(mixture.size()));
}

PureStrategy ToPureStrategy(In vertex, bool zero_one) {
  PureStrategy strategy;
  for (int e = 0; e < Size(vertex); ++e) {
    if (vertex[e] == 0) continue;
    strategy.elements.push_back(e);
    if (!zero_one) strategy.amounts.push_back(vertex[e]);
  }
  return strategy;
}

void ToVertex(const PureStrategy& strategy, Out vertex) {
  std::fill(vertex.begin(), vertex.end(), 0.0);
  for (size_t i = 0; i < strategy.elements.size(); ++i) {
    vertex[strategy.elements[i]] =
        strategy.amounts.empty() ? 1 : strategy.amounts[i];
  }
}

}  // namespace saddle
