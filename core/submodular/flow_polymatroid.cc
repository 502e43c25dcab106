#include "core/submodular/flow_polymatroid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/capabilities/description.h"
#include "core/submodular/decomposition.h"
#include "core/submodular/greedy_polymatroid.h"
#include "core/submodular/region_flow.h"

namespace saddle {
namespace {

// A projector starts from its last flow, which saves over a third of its work.
// After this many uses it starts afresh, so that rounding cannot build up.
constexpr int kUsesOfAFlow = 100;

// Minors in which every piece is a region of one RegionFlow. Start() reuses
// that flow, and computes a new one only on every `uses`-th call.
class FlowMinors : public Minors {
 public:
  FlowMinors(const LinkedNetwork& network, const Traits& traits, int uses = 1)
      : flow_(network),
        traits_(traits),
        uses_(uses),
        regions_(network.network.num_elements) {
    order_.resize(regions_.size());
  }

  void Start(std::vector<Piece>& pieces) override {
    used_ == 0 ? flow_.Start() : flow_.Reunite();
    used_ = (used_ + 1) % uses_;
    AddPiece(0, 0, pieces);
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    if (!flow_.Approach(regions_[piece.begin], x)) return;
    int begin = piece.begin;
    for (const int region : flow_.Divide())
      begin = AddPiece(region, begin, pieces);
  }

  std::optional<Constraint> MostBroken(In x) {
    flow_.Start();
    const double rank = flow_.Gather(0, traits_, gathered_);
    flow_.Approach(0, x);
    Constraint broken;
    for (const int region : flow_.Divide()) {
      if (flow_.IsStuck(region)) continue;
      broken.capacity += flow_.Gather(region, traits_, gathered_);
      broken.elements.insert(broken.elements.end(), gathered_.begin(),
                             gathered_.end());
    }
    std::ranges::sort(broken.elements);
    double excess = -broken.capacity;
    for (const int e : broken.elements) excess += x[e];
    if (excess <= 1e-13 * rank) return std::nullopt;
    return broken;
  }

 private:
  // Adds a piece for the region's elements, if it has any, and lists them in
  // `order_` from `begin`. Returns the index after the last.
  int AddPiece(int region, int begin, std::vector<Piece>& pieces) {
    const double rank = flow_.Gather(region, traits_, gathered_);
    if (gathered_.empty()) return begin;
    std::ranges::copy(gathered_, order_.begin() + begin);
    regions_[begin] = region;
    pieces.push_back({begin, begin + Size(gathered_), rank});
    return pieces.back().end;
  }

  RegionFlow flow_;
  Traits traits_;
  int uses_;
  int used_ = 0;
  // The region of the piece that begins at each index of `order_`.
  std::vector<int> regions_;
  std::vector<int> gathered_;
};

class FlowPolymatroid : public GreedyPolymatroid {
 public:
  FlowPolymatroid(std::unique_ptr<const LinkedNetwork> linked,
                  const Traits& traits, double rank)
      : GreedyPolymatroid(linked->network.num_elements, traits, rank),
        linked_(std::move(linked)) {}

  Greedy NewGreedy() const override {
    return std::bind_front(&RegionFlow::Greedy,
                           std::make_shared<RegionFlow>(*linked_));
  }

  Effort projection_effort() const override { return Effort::kFlows; }

  std::unique_ptr<Minors> NewMinors() const override {
    return std::make_unique<FlowMinors>(*linked_, traits());
  }

  WeightedProjector NewWeightedProjector(In ease) const override {
    return NewDecompositionProjector(
        std::make_unique<FlowMinors>(*linked_, traits(), kUsesOfAFlow),
        traits().amounts, ease);
  }

  Separator NewSeparator() const override {
    return std::bind_front(&FlowMinors::MostBroken,
                           std::make_shared<FlowMinors>(*linked_, traits()));
  }

  std::unique_ptr<Smoother> NewSmoother() const override {
    return ProjectionSmoother();
  }

  std::unique_ptr<Description> Describe() const override {
    const Network& network = linked_->network;
    const double largest = traits().LargestAmount();
    const double unit = largest > 0 ? std::ldexp(1, std::ilogb(largest)) : 1;
    auto description =
        std::make_unique<Description>(size(), network.arcs.num_vertices);
    for (int a = 0; a < network.arcs.size(); ++a)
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
    return 300.0 * (linked_->network.arcs.size() + linked_->num_vertices());
  }

 private:
  std::unique_ptr<const LinkedNetwork> linked_;
};

}  // namespace

Set MakeFlowPolymatroid(Network network, bool matroid, double largest_amount) {
  auto linked = std::make_unique<const LinkedNetwork>(std::move(network));
  const Traits traits{.amounts = {0, largest_amount}, .zero_one = matroid};
  std::vector<Piece> whole;
  FlowMinors(*linked, traits).Start(whole);
  return std::make_shared<FlowPolymatroid>(std::move(linked), traits,
                                           whole.empty() ? 0 : whole[0].rank);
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
