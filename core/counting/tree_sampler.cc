#include "core/counting/tree_sampler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/base/sorter.h"
#include "core/counting/sampling.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {
namespace {

class SampledTreeCounter : public SampledCounter {
 public:
  explicit SampledTreeCounter(const BlockGraph& graph) : sampler_(graph) {}

 private:
  void Prepare(In log_weights, Random& /*random*/) override {
    sampler_.SetWeights(log_weights);
    quick_ = true;
  }

  bool Draw(Random& random, Out vertex) override {
    quick_ = quick_ && sampler_.TryWilson(random, vertex);
    if (!quick_) sampler_.Walk(random, vertex);
    return quick_;
  }

  TreeSampler sampler_;
  bool quick_ = true;
};

}  // namespace

TreeSampler::TreeSampler(const BlockGraph& graph)
    : graph_(graph),
      edges_(graph.edges()),
      starts_(graph.num_vertices() + 1),
      incident_(2 * edges_.size()),
      cumulative_(incident_.size()),
      logs_(edges_.size()),
      up_(graph.num_vertices()),
      marks_(graph.num_vertices()) {
  for (const Edge& edge : edges_) {
    ++starts_[edge.u];
    ++starts_[edge.v];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int e = 0; e < Size(edges_); ++e) {
    incident_[--starts_[edges_[e].u]] = e;
    incident_[--starts_[edges_[e].v]] = e;
  }
}

void TreeSampler::SetWeights(In log_weights) {
  for (size_t e = 0; e < edges_.size(); ++e)
    logs_[e] = log_weights[edges_[e].id];
  for (int v = 0; v < graph_.num_vertices(); ++v) {
    double top = -kInfinity;
    for (int i = starts_[v]; i < starts_[v + 1]; ++i)
      top = std::max(top, logs_[incident_[i]]);
    double sum = 0;
    for (int i = starts_[v]; i < starts_[v + 1]; ++i) {
      cumulative_[i] = sum += std::exp(logs_[incident_[i]] - top);
    }
  }
  // Each block's root is an end of its heaviest edge, where walks arrive
  // soonest.
  roots_.clear();
  for (const Block& block : graph_.blocks()) {
    const auto heaviest = std::max_element(logs_.begin() + block.begin,
                                           logs_.begin() + block.end);
    roots_.push_back(edges_[heaviest - logs_.begin()].u);
  }
  chain_started_ = false;
}

bool TreeSampler::TryWilson(Random& random, Out vertex) {
  const int64_t in_tree = ++mark_;
  chain_started_ = false;
  for (const int root : roots_) {
    marks_[root] = in_tree;
    up_[root] = -1;
  }
  int64_t budget = 2000 + 40 * std::ssize(edges_);
  for (int start = 0; start < graph_.num_vertices(); ++start) {
    for (int v = start; marks_[v] != in_tree; v = Across(up_[v], v)) {
      if (--budget < 0) return false;
      meter_.Add(20);
      const double* last = &cumulative_[starts_[v + 1] - 1];
      const double* first = &cumulative_[starts_[v]];
      up_[v] =
          incident_[std::lower_bound(first, last, random.Uniform() * *last) -
                    cumulative_.data()];
    }
    for (int v = start; marks_[v] != in_tree; v = Across(up_[v], v))
      marks_[v] = in_tree;
  }
  Write(vertex);
  return true;
}

void TreeSampler::StartChain(Random& random) {
  Vector noisy(logs_.size());
  for (size_t e = 0; e < noisy.size(); ++e) {
    noisy[e] = logs_[e] - std::log(-std::log(random.Uniform()));
  }
  std::vector<bool> taken(noisy.size());
  DisjointSets parts;
  parts.Reset(graph_.num_vertices());
  Sorter sorter;
  for (const int e : sorter.Descending(noisy))
    taken[e] = parts.Join(edges_[e].u, edges_[e].v);
  std::vector<int> reached = roots_;
  for (const int root : roots_) up_[root] = -1;
  for (size_t next = 0; next < reached.size(); ++next) {
    const int v = reached[next];
    for (int i = starts_[v]; i < starts_[v + 1]; ++i) {
      const int e = incident_[i];
      if (!taken[e] || e == up_[v]) continue;
      up_[reached.emplace_back(Across(e, v))] = e;
    }
  }
}

void TreeSampler::Exchange(int e, Random& random) {
  const std::array<int, 2> ends{edges_[e].u, edges_[e].v};
  if (up_[ends[0]] == e || up_[ends[1]] == e) return;
  // Climb from both ends in turn until one meets the other's trail.
  std::array<int, 2> at = ends;
  marks_[at[0]] = marks_[at[1]] = ++mark_;
  int meeting = -1;
  for (int side = 0; meeting < 0; side = 1 - side) {
    int& v = at[side];
    if (up_[v] < 0) continue;
    meter_.Add(20);
    v = Across(up_[v], v);
    if (std::exchange(marks_[v], mark_) == mark_) meeting = v;
  }
  // Pick the edge to drop in one pass, with odds relative to the lightest seen.
  double lightest = logs_[e];
  double total = 1;
  int chosen = -1;
  int chosen_end = 0;
  for (const int end : ends) {
    for (int v = end; v != meeting; v = Across(up_[v], v)) {
      const double log_weight = logs_[up_[v]];
      if (log_weight > lightest + 40) continue;
      if (log_weight < lightest)
        total *= std::exp(log_weight - std::exchange(lightest, log_weight));
      const double odds = std::exp(lightest - log_weight);
      total += odds;
      if (random.Uniform() * total >= odds) continue;
      chosen = v;
      chosen_end = end;
    }
  }
  if (chosen < 0) return;
  for (int v = chosen_end;; v = Across(e, v)) {
    std::swap(e, up_[v]);
    if (v == chosen) return;
  }
}

void TreeSampler::Walk(Random& random, Out vertex) {
  // On a large graph one draw takes fewer steps than there are edges, so the
  // draws of one average share a sweep.
  int steps = std::min(Size(edges_), 4096);
  if (!std::exchange(chain_started_, true)) {
    StartChain(random);
    steps += Size(edges_);
  }
  for (; steps > 0; --steps) Exchange(random.Below(Size(edges_)), random);
  Write(vertex);
}

void TreeSampler::Write(Out vertex) const {
  std::fill(vertex.begin(), vertex.end(), 0.0);
  for (const int e : graph_.bridges()) vertex[e] = 1;
  for (const int e : up_) {
    if (e >= 0) vertex[edges_[e].id] = 1;
  }
}

std::unique_ptr<Counter> NewSampledTreeCounter(const BlockGraph& graph) {
  return std::make_unique<SampledTreeCounter>(graph);
}

}  // namespace saddle
