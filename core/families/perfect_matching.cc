// A perfect matching of any graph. Only bipartite ones can be counted.
#include <utility>

#include "core/base/work.h"
#include "core/capabilities/description.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/families/unit_flows.h"
#include "core/graphs/arcs.h"
#include "core/graphs/odd_cuts.h"

namespace saddle {
namespace {

// At most this many violated odd-cut constraints are added to a description at
// once.
constexpr int kMostOddCuts = 300;

// The perfect matchings of a graph that is not bipartite. Their polytope has no
// small description (Rothvoss, "The matching polytope has exponential extension
// complexity"). But few odd-cut constraints bind at any one optimum, so the
// description starts with the degree constraints, and grows.
class GeneralMatchings : public StrategySet {
 public:
  explicit GeneralMatchings(Arcs edges)
      : StrategySet(edges.size(), {}), edges_(std::move(edges)) {}

  Responder NewResponder() const override {
    return [solve = NewMatchingSolver(edges_)](In cost, Out vertex) {
      solve(cost.data(), vertex.data());
    };
  }
  // Edmonds' conditions: 1 at each vertex, and at least 1 out of each odd set.
  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      Vector degrees(edges_.num_vertices);
      for (int e = 0; e < size(); ++e) {
        degrees[edges_.tails[e]] += point[e];
        degrees[edges_.heads[e]] += point[e];
      }
      for (int v = 0; v < Size(degrees); ++v) {
        if (std::abs(degrees[v] - 1) <= kFeasibility) continue;
        return Breach{std::abs(degrees[v] - 1),
                      absl::StrCat("the edges at vertex ", v, " add up to ",
                                   degrees[v], ", and not 1")};
      }
      return OddSetBreach(point);
    };
  }

  std::unique_ptr<Description> Describe() const override {
    auto description =
        std::make_unique<Description>(size(), edges_.num_vertices);
    std::ranges::fill(description->bounds, 1);
    for (int e = 0; e < size(); ++e) {
      description->lift.Add(e, 1);
      const bool is_loop = edges_.tails[e] == edges_.heads[e];
      if (!is_loop) {
        description->columns.Add(edges_.tails[e], 1);
        description->columns.Add(edges_.heads[e], 1);
      }
      description->EndVariable(is_loop ? 0 : kInfinity);
    }
    description->separate = [this](In point) {
      std::vector<Description::Limit> limits;
      for (const std::vector<bool>& side :
           LightOddCuts(edges_, point, 1 - kFeasibility / 2, kMostOddCuts)) {
        CountWork(3.0 * size());
        Description::Limit& limit = limits.emplace_back();
        limit.bound = -1;
        for (int e = 0; e < size(); ++e) {
          if (side[edges_.tails[e]] != side[edges_.heads[e]])
            limit.row.push_back({e, -1});
        }
      }
      return limits;
    };
    return description;
  }

  double EstimatedBytes() const override {
    return 600.0 * (size() + edges_.num_vertices);
  }

 private:
  std::optional<Breach> OddSetBreach(In point) const {
    const std::vector<std::vector<bool>> sides =
        LightOddCuts(edges_, point, 1 - kFeasibility, 1);
    if (sides.empty()) return std::nullopt;
    const std::vector<bool>& side = sides[0];
    double leaving = 0;
    for (int e = 0; e < size(); ++e)
      leaving += side[edges_.tails[e]] != side[edges_.heads[e]] ? point[e] : 0;
    std::vector<int> vertices;
    for (int v = 0; v < Size(side); ++v) {
      if (side[v]) vertices.push_back(v);
    }
    return Breach{1 - leaving,
                  absl::StrCat("the edges that leave the odd set of vertices ",
                               ListOf(vertices), " add up to ", leaving,
                               ", and not at least 1")};
  }

  Arcs edges_;
};

absl::StatusOr<Set> MakePerfectMatching(const SetSpec& spec) {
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

SetSpec PerfectMatchingExample(int size, Random& random) {
  SetSpec spec{.graph = RandomBipartiteGraph(size, random)};
  Graph& graph = spec.graph;
  if (random.Below(3) == 0) {
    for (int e = graph.num_vertices / 2; e < size; ++e)
      graph.heads[e] = random.Below(graph.num_vertices);
  }
  return spec;
}

}  // namespace

Family PerfectMatchingFamily() {
  return {"perfect_matching", MakePerfectMatching, PerfectMatchingExample};
}

}  // namespace saddle
