#include "core/submodular/flow_polymatroid.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/capabilities/description.h"
#include "core/graphs/arcs.h"
#include "core/submodular/greedy_polymatroid.h"

namespace saddle {
namespace {

// Residual arc a is arc a, and m + a is its reverse.
struct Layout {
  explicit Layout(Network given)
      : network(std::move(given)),
        m(network.arcs.size()),
        both(BothWays({network.arcs.num_vertices, network.arcs.tails,
                       network.arcs.heads, false})),
        leaving(both.num_vertices, both.tails) {}

  int Reverse(int r) const { return r < m ? r + m : r - m; }

  Network network;
  int m;
  Arcs both;
  Buckets leaving;
};

// A flow that is kept and adjusted, never recomputed. Every vertex is in a
// region, and searches stay inside their own.
class Flow {
 public:
  explicit Flow(const Layout& layout)
      : layout_(layout), seen_(layout.both.num_vertices), by_(seen_.size()) {}

  void Greedy(std::span<const int> order, Out vertex) {
    residual_ = layout_.network.capacities;
    residual_.resize(layout_.both.size());
    region_.assign(seen_.size(), 0);
    for (const int e : order) {
      // Search backward. What cannot reach the source now never will.
      const int terminal = Network::Terminal(e);
      while (region_[terminal] == 0) {
        if (Search<false>(terminal, 0, [](int v) { return v == 0; }) < 0) {
          Fence(1);
        } else {
          vertex[e] += Push(terminal, 0, kInfinity, false);
        }
      }
    }
    std::fill(region_.begin(), region_.end(), 0);
    regions_ = 1;
  }

  // Moves `base` toward x among `elements`, which are all those of one region.
  // Those that cannot shed their excess, and all that they reach, get a new
  // region. The others are then a set that maximises x(S) - f(S): they come
  // first, and their number is returned.
  int Approach(std::span<int> elements, In x, double tolerance, Out base) {
    const int home = region_[Network::Terminal(elements[0])];
    const int stuck = regions_++;
    const auto lacking = [&](int v) {
      return v > 0 && v <= Size(base) && x[v - 1] - base[v - 1] > tolerance;
    };
    for (const int e : elements) {
      const int terminal = Network::Terminal(e);
      while (region_[terminal] == home && base[e] - x[e] > tolerance) {
        const int end = Search<true>(terminal, tolerance / 16, lacking);
        if (end < 0) {
          Fence(stuck);
          continue;
        }
        const double moved =
            Push(terminal, end,
                 std::min(base[e] - x[e], x[end - 1] - base[end - 1]), true);
        base[e] -= moved;
        base[end - 1] += moved;
      }
    }
    const auto rest = std::partition(
        elements.begin(), elements.end(),
        [&](int e) { return region_[Network::Terminal(e)] == home; });
    return static_cast<int>(rest - elements.begin());
  }

 private:
  // Breadth-first, along or against residual arcs. Returns the goal found, or
  // -1.
  template <bool kForward, class IsGoal>
  int Search(int start, double negligible, IsGoal is_goal) {
    queue_.assign(1, start);
    seen_[start] = ++search_;
    for (size_t next = 0; next < queue_.size(); ++next) {
      const std::span<const int> leaving = layout_.leaving[queue_[next]];
      meter_.Add(5 * leaving.size());
      for (const int r : leaving) {
        const int v = layout_.both.heads[r];
        if (residual_[kForward ? r : layout_.Reverse(r)] <= negligible ||
            seen_[v] == search_ || region_[v] != region_[start])
          continue;
        seen_[v] = search_;
        by_[v] = r;
        if (is_goal(v)) return v;
        queue_.push_back(v);
      }
    }
    return -1;
  }

  // Puts all that a failed search reached in `region`.
  void Fence(int region) {
    for (const int v : queue_) region_[v] = region;
  }

  double Push(int start, int end, double amount, bool forward) {
    const auto arc = [&](int v) {
      return forward ? by_[v] : layout_.Reverse(by_[v]);
    };
    for (int v = end; v != start; v = layout_.both.tails[by_[v]])
      amount = std::min(amount, residual_[arc(v)]);
    for (int v = end; v != start; v = layout_.both.tails[by_[v]]) {
      residual_[arc(v)] -= amount;
      residual_[layout_.Reverse(arc(v))] += amount;
    }
    return amount;
  }

  const Layout& layout_;
  Vector residual_;
  std::vector<int> region_;
  int regions_ = 1;
  std::vector<int64_t> seen_;
  int64_t search_ = 0;
  std::vector<int> by_;
  std::vector<int> queue_;
  WorkMeter meter_;
};

class FlowMinors : public Minors {
 public:
  FlowMinors(const Layout& layout, bool matroid)
      : flow_(layout), matroid_(matroid) {
    order_.resize(layout.network.num_elements);
  }

  void Start(std::vector<Piece>& pieces) override {
    std::iota(order_.begin(), order_.end(), 0);
    base_.assign(order_.size(), 0);
    flow_.Greedy(order_, base_);
    pieces.push_back(Run(0, Size(order_)));
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    const int cut = Cut(piece, x);
    if (cut == piece.begin || cut == piece.end) return;
    pieces.push_back(Run(piece.begin, cut));
    pieces.push_back(Run(cut, piece.end));
  }

  std::optional<Constraint> MostBroken(In x) {
    std::vector<Piece> whole;
    Start(whole);
    const Piece broken = Run(0, Cut(whole[0], x));
    double excess = -broken.rank;
    for (const int e : elements(broken)) excess += x[e];
    if (excess <= 1e-13 * whole[0].rank) return std::nullopt;
    return Constraint{{elements(broken).begin(), elements(broken).end()},
                      broken.rank};
  }

 private:
  int Cut(Piece piece, In x) {
    double largest = 0;
    for (const int e : elements(piece))
      largest = std::max({largest, base_[e], x[e]});
    return piece.begin +
           flow_.Approach(
               std::span(order_).subspan(piece.begin, piece.end - piece.begin),
               x, 2e-14 * largest, base_);
  }

  Piece Run(int begin, int end) const {
    Piece piece{begin, end, 0};
    for (const int e : elements(piece)) piece.rank += base_[e];
    if (matroid_) piece.rank = std::round(piece.rank);
    return piece;
  }

  Flow flow_;
  bool matroid_;
  Vector base_;
};

class FlowPolymatroid : public GreedyPolymatroid {
 public:
  FlowPolymatroid(std::unique_ptr<const Layout> layout, const Traits& traits,
                  double rank)
      : GreedyPolymatroid(layout->network.num_elements, traits, rank),
        layout_(std::move(layout)) {}

  Greedy NewGreedy() const override {
    return std::bind_front(&Flow::Greedy, std::make_shared<Flow>(*layout_));
  }

  Effort projection_effort() const override { return Effort::kFlows; }

  std::unique_ptr<Minors> NewMinors() const override {
    return std::make_unique<FlowMinors>(*layout_, traits().zero_one);
  }

  Separator NewSeparator() const override {
    return std::bind_front(
        &FlowMinors::MostBroken,
        std::make_shared<FlowMinors>(*layout_, traits().zero_one));
  }

  std::unique_ptr<Smoother> NewSmoother() const override {
    return ProjectionSmoother();
  }

  std::unique_ptr<Description> Describe() const override {
    const Network& network = layout_->network;
    const double largest = traits().LargestAmount();
    const double unit = largest > 0 ? std::ldexp(1, std::ilogb(largest)) : 1;
    auto description =
        std::make_unique<Description>(size(), network.arcs.num_vertices);
    for (int a = 0; a < layout_->m; ++a)
      description->AddFlow(network.arcs.tails[a], network.arcs.heads[a],
                           network.capacities[a] / unit);
    for (int e = 0; e < size(); ++e) {
      description->lift.Add(e, unit);
      description->columns.Add(Network::Terminal(e), 1);
      description->EndVariable();
    }
    description->bounds[0] = rank() / unit;
    return description;
  }

  double EstimatedBytes() const override {
    return 300.0 * (layout_->m + layout_->both.num_vertices);
  }

 private:
  std::unique_ptr<const Layout> layout_;
};

}  // namespace

Set MakeFlowPolymatroid(Network network, bool matroid, double largest_amount) {
  auto layout = std::make_unique<const Layout>(std::move(network));
  std::vector<Piece> whole;
  FlowMinors(*layout, matroid).Start(whole);
  return std::make_shared<FlowPolymatroid>(
      std::move(layout),
      Traits{.amounts = {0, largest_amount}, .zero_one = matroid},
      whole[0].rank);
}

Set MakeTransversal(int num_items, const std::vector<std::vector<int>>& groups,
                    const std::vector<int>& sizes) {
  Network network(num_items);
  const int first_item = network.arcs.num_vertices;
  for (int e = 0; e < num_items; ++e)
    network.AddArc(network.AddVertex(), Network::Terminal(e), 1);
  for (size_t g = 0; g < groups.size(); ++g) {
    const int group = network.AddVertex();
    network.AddArc(0, group, sizes[g]);
    for (const int e : groups[g])
      network.AddArc(group, first_item + e, kInfinity);
  }
  return MakeFlowPolymatroid(std::move(network), true);
}

}  // namespace saddle
