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
#include "core/submodular/forest_flow.h"

namespace saddle {
namespace {

int ForestSize(const Graph& graph) {
  DisjointSets parts;
  parts.Reset(graph.num_vertices);
  int size = 0;
  for (size_t e = 0; e < graph.tails.size(); ++e)
    size += parts.Join(graph.tails[e], graph.heads[e]) ? 1 : 0;
  return size;
}

class SpanningTrees : public Polymatroid {
 public:
  explicit SpanningTrees(const Graph& graph)
      : Polymatroid(Size(graph.tails), {.counts = true}, ForestSize(graph)),
        graph_(graph),
        blocks_(graph) {}

  // Kruskal's algorithm, on the edges that are in doubt.
  Responder NewResponder() const override {
    struct Scratch {
      Vector costs;
      Sorter sorter;
      DisjointSets parts;
    };
    return ResponderWith<Scratch>(
        [this](Scratch& scratch, In cost, Out vertex) {
          const std::vector<Edge>& edges = blocks_.edges();
          scratch.costs.resize(edges.size());
          for (size_t e = 0; e < edges.size(); ++e)
            scratch.costs[e] = cost[edges[e].id];
          scratch.parts.Reset(blocks_.num_vertices());
          int missing = blocks_.num_vertices() - Size(blocks_.blocks());
          for (const int e : scratch.sorter.Ascending(scratch.costs)) {
            if (!scratch.parts.Join(edges[e].u, edges[e].v)) continue;
            vertex[edges[e].id] = 1;
            if (--missing == 0) break;
          }
          for (const int e : blocks_.bridges()) vertex[e] = 1;
        });
  }

  std::unique_ptr<Counter> NewCounter() const override {
    return blocks_.pattern() != nullptr ? NewExactTreeCounter(blocks_)
                                        : NewSampledTreeCounter(blocks_);
  }

  std::unique_ptr<Smoother> NewSmoother() const override {
    if (blocks_.pattern() == nullptr) return nullptr;
    return SmootherOf(NewExactTreeCounter(blocks_));
  }

  std::unique_ptr<Minors> NewMinors() const override {
    return NewGraphicMinors(graph_);
  }

  Separator NewSeparator() const override {
    return NewGraphicSeparator(graph_);
  }

  std::vector<int> Components() const override {
    std::vector<int> component(size());
    std::iota(component.begin(), component.end(), 0);
    const std::vector<Edge>& edges = blocks_.edges();
    for (const Block& block : blocks_.blocks()) {
      for (int e = block.begin; e < block.end; ++e)
        component[edges[e].id] = edges[block.begin].id;
    }
    return component;
  }

  double EstimatedBytes() const override {
    return 400.0 * size() + 100.0 * graph_.num_vertices +
           blocks_.EliminationBytes();
  }

 private:
  Graph graph_;
  BlockGraph blocks_;
};

absl::StatusOr<Set> Make(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckGraph(spec.graph, Direction::kUndirected));
  return std::make_shared<SpanningTrees>(spec.graph);
}

SetSpec Example(int size, Random& random) {
  return {.graph = RandomGraph(1 + size / 3 + random.Below(1 + size / 3), size,
                               false, random)};
}

}  // namespace

Family SpanningTreeFamily() { return {"spanning_tree", Make, Example}; }

}  // namespace saddle
