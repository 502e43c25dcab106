#include "core/capabilities/vertex_pool.h"

#include <algorithm>
#include <bit>

#include "core/base/abort.h"

namespace saddle {
namespace {

constexpr size_t kMaxEntries = 8'000'000;

}  // namespace

int VertexPool::Intern(In vertex) {
  uint64_t hash = 0;
  size_t count = 0;
  for (size_t e = 0; e < vertex.size(); ++e) {
    if (vertex[e] == 0) continue;
    hash = std::rotl(
        (hash ^ e ^ std::bit_cast<uint64_t>(vertex[e])) * 0x9e3779b97f4a7c15,
        31);
    ++count;
  }
  for (auto [at, end] = by_hash_.equal_range(hash); at != end; ++at) {
    const auto known = vertices_[at->second];
    if (known.size() == count &&
        std::all_of(known.begin(), known.end(), [&](auto entry) {
          return vertex[entry.index] == entry.value;
        })) {
      return at->second;
    }
  }
  if (vertices_.num_entries() > std::max(kMaxEntries, 4 * vertex.size())) {
    throw Abort{absl::ResourceExhaustedError(
        "the pure strategies that this engine keeps have reached their limit "
        "of "
        "8 million elements in all. Use a larger gap, or another engine.")};
  }
  vertices_.AddRow(vertex);
  return by_hash_.emplace(hash, size() - 1)->second;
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
  Vector vertex(vertices_.cols());
  *this = VertexPool(Size(vertex));
  for (size_t at = 0; at < flat.size(); ++at) {
    if (flat[at] < 0) {
      Intern(vertex);
      std::fill(vertex.begin(), vertex.end(), 0.0);
    } else if (flat[at] < Size(vertex) && at + 1 < flat.size()) {
      const auto e = static_cast<size_t>(flat[at]);
      vertex[e] = flat[++at];
    } else {
      Archive::Damaged(name + " is of another set");
    }
  }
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
