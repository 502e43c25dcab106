#include "core/counting/flow_chain.h"

#include <cmath>

#include "core/base/abort.h"
#include "core/counting/sampling.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

// Residual arc a is arc a while it is unused, and m + a is its reverse while it
// is used. The walk takes one with odds exp(gain/2), where gains are reduced by
// the best flow's potentials so that they are comparable between vertices.
class FlowChain : public SampledCounter {
 public:
  FlowChain(const Arcs& arcs, const std::vector<int>& supplies)
      : m_(arcs.size()),
        both_(BothWays({arcs.num_vertices, arcs.tails, arcs.heads, false})),
        leaving_(arcs.num_vertices, both_.tails),
        solve_(NewFlowSolver(arcs, supplies)),
        flow_(m_),
        gains_(both_.size()),
        odds_(both_.size()),
        position_(arcs.num_vertices, -1) {}

 private:
  void Prepare(In log_weights, Random& random) override {
    Vector reduced(m_);
    solve_(Negated(log_weights).data(), flow_.data(), reduced.data());
    for (int a = 0; a < m_; ++a) {
      gains_[a] = -reduced[a];
      gains_[m_ + a] = reduced[a];
      odds_[a] = std::exp(std::clamp(gains_[a], -60.0, 60.0) / 2);
      odds_[m_ + a] = 1 / odds_[a];
    }
    for (int sweep = 0; sweep < 10; ++sweep) Sweep(random);
  }

  bool Draw(Random& random, Out vertex) override {
    Sweep(random);
    Copy(flow_, vertex);
    return false;
  }

  bool IsOpen(int r) const { return flow_[r % m_] == (r < m_ ? 0 : 1); }

  double TotalOdds(int v) {
    double total = 0;
    for (const int r : leaving_[v]) total += IsOpen(r) ? odds_[r] : 0;
    meter_.Add(10 * leaving_[v].size());
    return total;
  }

  // Makes about one move for each vertex. The number is random, since a fixed
  // one could make the chain periodic.
  void Sweep(Random& random) {
    for (int moves = both_.num_vertices + random.Below(2); moves > 0; --moves)
      Move(random);
  }

  void Move(Random& random) {
    for (const int r : walk_) position_[both_.tails[r]] = -1;
    walk_.clear();
    int at = random.Below(both_.num_vertices);
    while (position_[at] < 0) {
      double left = random.Uniform() * TotalOdds(at);
      int chosen = -1;
      for (const int r : leaving_[at]) {
        if (!IsOpen(r)) continue;
        chosen = r;
        left -= odds_[r];
        if (left < 0) break;
      }
      if (chosen < 0) return;
      position_[at] = Size(walk_);
      walk_.push_back(chosen);
      at = both_.heads[chosen];
    }
    // Flip the cycle, and keep that with the Metropolis-Hastings probability.
    // The reverse move would walk to the cycle in the same way, and then go
    // round it backward.
    const auto cycle = std::span(walk_).subspan(position_[at]);
    const auto flip = [&] {
      for (const int r : cycle) flow_[r % m_] = 1 - flow_[r % m_];
    };
    double log_ratio = 0;
    for (const int r : cycle)
      log_ratio += gains_[r] +
                   std::log(TotalOdds(both_.tails[r]) / (odds_[r] * odds_[r]));
    flip();
    for (const int r : cycle) log_ratio -= std::log(TotalOdds(both_.tails[r]));
    if (std::log(random.Uniform()) >= log_ratio) flip();
  }

  int m_;
  Arcs both_;
  Buckets leaving_;
  FlowSolver solve_;
  Vector flow_;
  Vector gains_;
  Vector odds_;
  std::vector<int> walk_;
  // The index in `walk_` of the arc that leaves each vertex, or -1.
  std::vector<int> position_;
  WorkMeter meter_;
};

}  // namespace

std::unique_ptr<Counter> NewFlowChain(const Arcs& arcs,
                                      const std::vector<int>& supplies) {
  return std::make_unique<FlowChain>(arcs, supplies);
}

}  // namespace saddle
