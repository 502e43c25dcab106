// A perfect matching of any graph. Only bipartite ones can be counted.
#include <utility>

#include "core/game/checks.h"
#include "core/graphs/arcs.h"
#include "core/sets/examples.h"
#include "core/sets/registry.h"
#include "core/sets/strategy_set.h"
#include "core/sets/unit_flows.h"

namespace saddle {
namespace {

// It has no small description (Rothvoss, "The matching polytope has exponential
// extension complexity"), so a best response is all that it offers.
class GeneralMatchings : public StrategySet {
 public:
  explicit GeneralMatchings(Arcs edges)
      : StrategySet(edges.size(), {}), edges_(std::move(edges)) {}

  Responder NewResponder() const override {
    return [solve = NewMatchingSolver(edges_)](In cost, Out vertex) {
      solve(cost.data(), vertex.data());
    };
  }
  double EstimatedBytes() const override {
    return 600.0 * (size() + edges_.num_vertices);
  }

 private:
  Arcs edges_;
};

absl::StatusOr<Set> Make(const SetSpec& spec) {
  const Graph& graph = spec.graph;
  RETURN_IF_ERROR(CheckGraph(graph, Direction::kUndirected));
  if (graph.num_vertices % 2 == 1) {
    return Invalid(
        "graph has no perfect matching, since its number of vertices, ",
        graph.num_vertices, ", is odd. Add or remove one.");
  }
  const Vector costs(graph.tails.size());
  Vector matching(costs.size());
  if (std::optional<Arcs> arcs = LeftToRight(graph)) {
    if (Set set = MakeDegreeSubgraphs(*std::move(arcs),
                                      std::vector<int>(graph.num_vertices, 1)))
      return set;
  } else if (NewMatchingSolver(AsListed(graph))(costs.data(),
                                                matching.data())) {
    return std::make_shared<GeneralMatchings>(AsListed(graph));
  }
  return Invalid(
      "graph has no perfect matching, so there is no strategy. Add edges.");
}

SetSpec Example(int size, Random& random) {
  SetSpec spec{.graph = RandomBipartiteGraph(size, random)};
  Graph& graph = spec.graph;
  if (random.Below(3) == 0) {
    for (int e = graph.num_vertices / 2; e < size; ++e)
      graph.heads[e] = random.Below(graph.num_vertices);
  }
  return spec;
}

}  // namespace

Family PerfectMatchingFamily() { return {"perfect_matching", Make, Example}; }

}  // namespace saddle
