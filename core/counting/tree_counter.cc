#include "core/counting/tree_counter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/sorter.h"
#include "core/counting/covariance.h"
#include "core/counting/elimination.h"
#include "core/counting/sampling.h"
#include "core/counting/tree_sampler.h"

namespace saddle {
namespace {

// Past these, one set of marginals takes seconds and gigabytes.
constexpr double kMaxFill = 5e7;
constexpr double kMaxMultiplications = 4e10;
constexpr double kMaxPairs = 3e8;

// Doubles hold the weights of a block whose log-weights are this close.
constexpr double kNarrowSpread = 600;

class ExactTreeCounter : public Counter {
 public:
  explicit ExactTreeCounter(const FilledGraph& graph)
      : graph_(graph),
        pattern_(*graph.pattern()),
        logs_(graph.edges().size()),
        marginals_(logs_.size()),
        tops_(graph.blocks().size()) {}

  std::optional<double> Marginals(In log_weights, Random& /*random*/,
                                  Out marginals) override {
    const std::vector<Edge>& edges = graph_.edges();
    for (size_t e = 0; e < edges.size(); ++e)
      logs_[e] = log_weights[edges[e].id];
    double spread = 0;
    for (size_t b = 0; b < tops_.size(); ++b) {
      const Interval range = RangeOf(LogsOf(graph_.blocks()[b]));
      tops_[b] = range.high;
      spread = std::max(spread, range.high - range.low);
    }
    double log_partition = spread <= kNarrowSpread        ? RunNarrow()
                           : MaxAbs(logs_) <= kMaxWideLog ? RunWide()
                                                          : RunWithClosedGaps();
    std::fill(marginals.begin(), marginals.end(), 0.0);
    for (size_t e = 0; e < edges.size(); ++e)
      marginals[edges[e].id] = marginals_[e];
    for (const int e : graph_.bridges()) {
      marginals[e] = 1;
      log_partition += log_weights[e];
    }
    return log_partition;
  }

  bool Sample(In log_weights, Random& random, Out vertex) override {
    if (!sampler_) sampler_.emplace(graph_);
    sampler_->SetWeights(log_weights);
    if (!sampler_->TryWilson(random, vertex)) {
      SampleBySelfReduction(*this, log_weights, random, vertex);
    }
    return true;
  }

  Differentiator NewDifferentiator() override {
    return NewTreeDifferentiator(graph_);
  }

 private:
  In LogsOf(const Block& block) const {
    return In(logs_).subspan(block.begin, block.end - block.begin);
  }

  double RunNarrow() {
    if (!narrow_) narrow_.emplace(pattern_);
    double shifts = 0;
    for (size_t b = 0; b < tops_.size(); ++b) {
      const Block& block = graph_.blocks()[b];
      Exp(LogsOf(block), tops_[b], &narrow_->weights()[block.begin]);
      shifts += tops_[b] * (block.num_vertices - 1);
    }
    return shifts + narrow_->Run(marginals_);
  }

  double RunWide() {
    if (!wide_) wide_.emplace(pattern_);
    Exp(logs_, 0, wide_->weights().data());
    return wide_->Run(marginals_);
  }

  // Runs the elimination on log-weights too large even for Wide numbers, and
  // returns log Z. Where the sorted log-weights have a gap of over 100, its
  // size changes no marginal by as much as e^-100, so the gap is shrunk to
  // about that. All trees that matter take the same number of edges from each
  // cluster between gaps, which lets log Z be corrected afterwards.
  double RunWithClosedGaps() {
    if (!wide_) wide_.emplace(pattern_);
    const std::span<Wide> weights = wide_->weights();
    const std::span<const int> order = sorter_.Ascending(logs_);
    struct Cluster {
      int begin;
      double log_weight;
      double exponent;
    };
    std::vector<Cluster> clusters{{0, logs_[order[0]], 0}};
    for (int i = 0; i < Size(order); ++i) {
      const int e = order[i];
      if (i > 0 && logs_[e] - logs_[order[i - 1]] > 100) {
        clusters.push_back({i, logs_[e], weights[order[i - 1]].exponent + 150});
      }
      Exp(In(&logs_[e], 1), clusters.back().log_weight, &weights[e]);
      weights[e].exponent += clusters.back().exponent;
    }
    long double log_partition = wide_->Run(marginals_);
    for (int end = Size(order); !clusters.empty(); clusters.pop_back()) {
      const Cluster& cluster = clusters.back();
      double taken = 0;
      while (end > cluster.begin) taken += marginals_[order[--end]];
      log_partition += std::round(taken) *
                       (cluster.log_weight -
                        cluster.exponent * std::numbers::ln2_v<long double>);
    }
    return static_cast<double>(log_partition);
  }

  const FilledGraph& graph_;
  const FillPattern& pattern_;
  Vector logs_;
  Vector marginals_;
  Vector tops_;
  Sorter sorter_;
  std::optional<Elimination<double>> narrow_;
  std::optional<Elimination<Wide>> wide_;
  std::optional<TreeSampler> sampler_;
};

}  // namespace

const Ordering* FilledGraph::ordering() const {
  const Ordering& order =
      ordering_.Get([this] { return OrderVertices(num_vertices(), edges()); });
  const bool fits =
      order.entries <= kMaxFill && order.multiplications <= kMaxMultiplications;
  return fits ? &order : nullptr;
}

const FillPattern* FilledGraph::pattern() const {
  const Ordering* order = ordering();
  if (order == nullptr) return nullptr;
  const auto& pattern =
      pattern_.Get([&] { return AnalyzeFill(*order, edges(), kMaxPairs); });
  return pattern ? &*pattern : nullptr;
}

double FilledGraph::EliminationBytes() const {
  const Ordering* order = ordering();
  if (order == nullptr) return 0;
  // The terms are for two arrays in each of two precisions, with room for the
  // panels' upper triangles; for the pairs; and for the largest front.
  return 70 * order->entries +
         4 * std::min(
                 {kMaxPairs, order->multiplications, 20 * order->entries}) +
         24 * std::pow(6 * order->multiplications, 2.0 / 3);
}

std::unique_ptr<Counter> NewExactTreeCounter(const FilledGraph& graph) {
  return std::make_unique<ExactTreeCounter>(graph);
}

}  // namespace saddle
