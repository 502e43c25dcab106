// A strategy is the set of edges that leave some set of vertices, which holds
// the source and not the target.
#include <set>
#include <utility>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/capabilities/description.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

class Cuts : public StrategySet {
 public:
  explicit Cuts(const SetSpec& spec)
      : StrategySet(Size(spec.graph.tails), {.needs_nonnegative_costs = true}),
        arcs_(BothWays(spec.graph)),
        source_(spec.source),
        target_(spec.target) {}

  Responder NewResponder() const override {
    return [this, solve = NewCutSolver(arcs_, source_, target_),
            costs = Vector(arcs_.size())](In cost, Out vertex) mutable {
      for (int a = 0; a < arcs_.size(); ++a)
        costs[a] = std::max(cost[a % size()], 0.0);
      EdgesLeaving(solve(costs.data()), vertex);
    };
  }

  // Tests that the point's amounts add up to at least 1 along every path from
  // the source to the target. That holds exactly when some mixture of cuts uses
  // no edge more than the point does.
  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      const Vector lengths = ArcLengths(point);
      std::vector<int> path =
          NewPathSolver(arcs_, source_, target_)(lengths.data());
      double length = 0;
      for (int& a : path) {
        length += lengths[a];
        a %= size();
      }
      if (path.empty() || length >= 1 - kFeasibility) return std::nullopt;
      return Breach{1 - length,
                    absl::StrCat("the path by edges ", ListOf(path), " is cut ",
                                 length, " of the time, and not always")};
    };
  }

  Vector MixtureWithin(In point, VertexPool& pool) const override {
    return LevelSets(HeightsWithin(point), pool);
  }

  // The variables are a height (a potential) for each vertex, which is 1 at the
  // source and 0 at the target, and then a fall and a rise for each edge, whose
  // difference is its drop in height. An edge's amount is its fall, plus its
  // rise if the graph is undirected.
  std::unique_ptr<Description> Describe() const override {
    const int m = size();
    auto description = std::make_unique<Description>(m, m + 1);
    description->bounds[m] = 1;
    const Buckets out(arcs_.num_vertices, std::span(arcs_.tails).first(m));
    const Buckets in(arcs_.num_vertices, std::span(arcs_.heads).first(m));
    for (int v = 0; v < arcs_.num_vertices; ++v) {
      if (v != target_) {
        for (const int e : out[v])
          description->columns.Add(e, arcs_.heads[e] == v ? 0 : 1);
        for (const int e : in[v])
          description->columns.Add(e, arcs_.tails[e] == v ? 0 : -1);
      }
      if (v == source_) description->columns.Add(m, 1);
      description->EndVariable(v == target_ ? 0 : 1);
    }
    for (int k = 0; k < 2 * m; ++k) {
      if (k < arcs_.size()) description->lift.Add(k % m, 1);
      description->columns.Add(k % m, k < m ? -1 : 1);
      description->EndVariable(1);
    }
    description->to_mixture = std::bind_front(&Cuts::LevelSets, this);
    description->trim = std::bind_front(&Cuts::FollowHeights, this);
    description->trim_mends = true;
    description->from_point = [this](In point) {
      Vector w = HeightsWithin(point);
      w.resize(w.size() + size_t{2} * size());
      FollowHeights(w);
      return w;
    };
    return description;
  }

  double EstimatedBytes() const override {
    return 400.0 * (arcs_.size() + arcs_.num_vertices);
  }

 private:
  Vector ArcLengths(In point) const {
    Vector lengths(arcs_.size());
    for (int a = 0; a < arcs_.size(); ++a)
      lengths[a] = std::max(point[a % size()], 0.0);
    return lengths;
  }

  // Returns vertex heights that drop along no edge by more than the point's
  // amount on that edge.
  Vector HeightsWithin(In point) const {
    Vector heights = DistancesFrom(arcs_, source_, ArcLengths(point).data());
    for (double& height : heights) height = std::max(0.0, 1 - height);
    return heights;
  }

  // Gives each edge the least fall and rise that the heights allow.
  void FollowHeights(Out w) const {
    w[source_] = 1;
    w[target_] = 0;
    for (int e = 0; e < size(); ++e) {
      const double drop = w[arcs_.tails[e]] - w[arcs_.heads[e]];
      w[arcs_.num_vertices + e] = std::max(drop, 0.0);
      w[arcs_.num_vertices + size() + e] = std::max(-drop, 0.0);
    }
  }

  void EdgesLeaving(const std::vector<bool>& side, Out vertex) const {
    std::fill(vertex.begin(), vertex.end(), 0.0);
    for (int a = 0; a < arcs_.size(); ++a) {
      if (side[arcs_.tails[a]] && !side[arcs_.heads[a]]) vertex[a % size()] = 1;
    }
  }

  // Returns a mixture of cuts, as weights over `pool`, for the heights in `w`.
  // It cuts at a uniformly random height, so each edge's probability is its
  // drop.
  Vector LevelSets(In w, VertexPool& pool) const {
    Vector heights(w.begin(), w.begin() + arcs_.num_vertices);
    heights[source_] = 1;
    heights[target_] = 0;
    const Buckets out(arcs_.num_vertices, arcs_.tails);
    const Buckets in(arcs_.num_vertices, arcs_.heads);
    std::vector<bool> side(heights.size());
    std::set<int> leaving;
    std::vector<SparseRows::Entry> vertex;
    Vector weights;
    double level = 1;
    Sorter sorter;
    for (const int v : sorter.Descending(heights)) {
      if (heights[v] < level - 1e-13) {
        CheckInterrupt();
        vertex.clear();
        for (const int e : leaving) vertex.push_back({e, 1});
        const int number = pool.Intern(vertex);
        weights.resize(pool.size());
        weights[number] += level - heights[v];
        level = heights[v];
      }
      side[v] = true;
      for (const int a : in[v]) leaving.erase(a % size());
      for (const int a : out[v]) {
        if (!side[arcs_.heads[a]]) leaving.insert(a % size());
      }
    }
    return weights;
  }

  Arcs arcs_;
  int source_;
  int target_;
};

absl::StatusOr<Set> MakeCut(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckTerminals(spec));
  return std::make_shared<Cuts>(spec);
}

SetSpec CutExample(int size, Random& random) {
  const Graph graph = RandomConnectingGraph(size, random.Below(2) == 0, random);
  return {.graph = graph, .target = graph.num_vertices - 1};
}

}  // namespace

Family CutFamily() { return {"cut", MakeCut, CutExample}; }

}  // namespace saddle
