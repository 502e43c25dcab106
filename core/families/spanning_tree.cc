// A spanning tree of every component of a graph: the bases of a graphic
// matroid.
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/sorter.h"
#include "core/counting/tree_counter.h"
#include "core/counting/tree_sampler.h"
#include "core/families/examples.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/graphs/disjoint_sets.h"
#include "core/rounding/tree_rounding.h"
#include "core/submodular/graphic.h"
#include "core/submodular/graphic_projector.h"

namespace saddle {
namespace {

class SpanningTrees : public Polymatroid {
 public:
  explicit SpanningTrees(std::unique_ptr<const FilledGraph> graph)
      : Polymatroid(graph->num_edges(), {.counts = true},
                    graph->num_vertices() - Size(graph->blocks()) +
                        Size(graph->bridges())),
        graph_(std::move(graph)) {}

  // Runs Kruskal's algorithm on the edges that are neither bridges nor loops,
  // and then adds the bridges.
  Responder NewResponder() const override {
    struct Scratch {
      Vector costs;
      Sorter sorter;
      DisjointSets parts;
    };
    return ResponderWith<Scratch>(
        [this](Scratch& scratch, In cost, Out vertex) {
          const std::vector<Edge>& edges = graph_->edges();
          scratch.costs.resize(edges.size());
          for (size_t e = 0; e < edges.size(); ++e)
            scratch.costs[e] = cost[edges[e].id];
          scratch.parts.Reset(graph_->num_vertices());
          int missing = graph_->num_vertices() - Size(graph_->blocks());
          for (const int e : scratch.sorter.Ascending(scratch.costs)) {
            if (!scratch.parts.Join(edges[e].u, edges[e].v)) continue;
            vertex[edges[e].id] = 1;
            if (--missing == 0) break;
          }
          for (const int e : graph_->bridges()) vertex[e] = 1;
        });
  }

  std::unique_ptr<Counter> NewCounter() const override {
    return graph_->pattern() != nullptr ? NewExactTreeCounter(*graph_)
                                        : NewSampledTreeCounter(*graph_);
  }

  std::unique_ptr<Smoother> NewSmoother() const override {
    if (graph_->pattern() == nullptr) return nullptr;
    return SmootherOf(NewExactTreeCounter(*graph_));
  }

  std::unique_ptr<Minors> NewMinors() const override {
    return NewGraphicMinors(*graph_);
  }

  Separator NewSeparator() const override {
    return NewGraphicSeparator(*graph_);
  }

  WeightedProjector NewWeightedProjector(In ease) const override {
    return NewGraphicProjector(*graph_, ease);
  }

  Rounder NewRounder(In point) const override {
    return NewTreeRounder(*graph_, point);
  }

  std::vector<int> Components() const override {
    std::vector<int> component(size());
    std::iota(component.begin(), component.end(), 0);
    const std::vector<Edge>& edges = graph_->edges();
    for (const Block& block : graph_->blocks()) {
      for (int e = block.begin; e < block.end; ++e)
        component[edges[e].id] = edges[block.begin].id;
    }
    return component;
  }

  double EstimatedBytes() const override {
    return 30.0 * size() + 120.0 * Size(graph_->edges());
  }
  double CountingBytes() const override {
    return 200.0 * size() + graph_->EliminationBytes();
  }

 private:
  std::unique_ptr<const FilledGraph> graph_;
};

absl::StatusOr<Set> MakeSpanningTree(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kUndirected));
  return std::make_shared<SpanningTrees>(
      std::make_unique<FilledGraph>(spec.graph));
}

SetSpec SpanningTreeExample(int size, Random& random) {
  return {.graph = RandomGraph(1 + size / 3 + random.Below(1 + size / 3), size,
                               false, random)};
}

}  // namespace

Family SpanningTreeFamily() {
  return {"spanning_tree", MakeSpanningTree, SpanningTreeExample};
}

}  // namespace saddle
