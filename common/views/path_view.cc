// The view of a set of paths, whose plans are routes.
#include <algorithm>
#include <map>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "common/views/family_view.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "core/base/abort.h"
#include "core/base/status.h"

namespace saddle {
namespace {

class PathView : public FamilyView {
 public:
  using FamilyView::FamilyView;

  // Arcs that the game gives one name, as Blotto does, share the first one's
  // line.
  std::vector<double> LineAmounts(
      std::span<const double> marginals) const override {
    std::vector<double> amounts = FamilyView::LineAmounts(marginals);
    const v1::Graph& graph = set().path().graph();
    if (!graph.directed() || !set().labels().empty() ||
        graph.edge_labels_size() != std::ssize(amounts))
      return amounts;
    absl::flat_hash_map<std::string, int> first;
    for (int e = 0; e < std::ssize(amounts); ++e) {
      const int kept = first.try_emplace(Label(e), e).first->second;
      if (kept != e) amounts[kept] += std::exchange(amounts[e], 0);
    }
    return amounts;
  }

  void AddTerminals(v1::NetworkDescription& network) const override {
    if (game().has_layout() || !PlansHavePlaces()) return;
    network.add_starts(set().path().source());
    network.add_ends(set().path().target());
  }

  // A path through named vertices gets a route.
  absl::Status CompletePlans(Plans& plans, Reserve reserve) const override {
    const NetworkView network(game());
    if (!network.on_edges(p()) || network.graph()->vertex_labels().empty())
      return absl::OkStatus();
    for (v1::PureStrategy& plan : plans) {
      CheckInterrupt();
      if (!plan.amounts().empty()) continue;
      std::string route = Route(network, plan);
      RETURN_IF_ERROR(reserve(3 * static_cast<double>(route.size())));
      plan.set_route(std::move(route));
    }
    return absl::OkStatus();
  }

 private:
  // Returns the plan's vertices in order, as in "Harbour > Mill > Lighthouse".
  std::string Route(const NetworkView& network,
                    const v1::PureStrategy& plan) const {
    const v1::Graph& graph = *network.graph();
    // This maps each vertex to its neighbours along the plan's edges.
    std::multimap<int, int> onward;
    for (const int element : plan.elements()) {
      const int edge = network.PlaceOf(p(), element);
      if (edge < 0) continue;
      onward.emplace(graph.tails(edge), graph.heads(edge));
      onward.emplace(graph.heads(edge), graph.tails(edge));
    }
    int at = set().path().source();
    for (const int start : game().layout().starts()) {
      if (onward.contains(start)) at = start;
    }
    std::string route = VertexLabel(graph, at);
    for (auto step = onward.find(at); step != onward.end();
         step = onward.find(at)) {
      const int next = step->second;
      onward.erase(at);
      const auto [first, last] = onward.equal_range(next);
      const auto back = std::find_if(
          first, last, [&](const auto& pair) { return pair.second == at; });
      if (back != last) onward.erase(back);
      at = next;
      route += " > " + VertexLabel(graph, at);
    }
    return route;
  }
};

}  // namespace

std::unique_ptr<const FamilyView> NewPathView(const PlayerSet& player) {
  return std::make_unique<PathView>(player);
}

}  // namespace saddle
