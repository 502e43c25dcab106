#include "core/submodular/graphic.h"

#include <utility>

#include "core/graphs/forest_packer.h"

namespace saddle {
namespace {

// Every piece is a block, with its vertices numbered from 0.
class GraphicMinors : public Minors {
 public:
  GraphicMinors(std::vector<Edge> edges, std::vector<Block> blocks)
      : first_edges_(std::move(edges)), first_blocks_(std::move(blocks)) {
    order_.resize(first_edges_.size());
  }

  void Start(std::vector<Piece>& pieces) override {
    edges_ = first_edges_;
    AddPieces(0, edges_, first_blocks_, pieces);
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    const std::span<Edge> edges =
        std::span(edges_).subspan(piece.begin, piece.end - piece.begin);
    const int n = static_cast<int>(piece.rank) + 1;
    if (packer_.SplitBlock(n, edges, x))
      AddPieces(piece.begin, edges, finder_.Group(2 * n, edges), pieces);
  }

 private:
  void AddPieces(int begin, std::span<const Edge> edges,
                 std::span<const Block> blocks, std::vector<Piece>& pieces) {
    for (const Block& block : blocks) {
      pieces.push_back(
          {begin + block.begin, begin + block.end, block.num_vertices - 1.0});
    }
    for (int i = 0; i < Size(edges); ++i) order_[begin + i] = edges[i].id;
  }

  std::vector<Edge> first_edges_;
  std::vector<Block> first_blocks_;
  std::vector<Edge> edges_;
  BlockFinder finder_;
  ForestPacker packer_;
};

// Returns the graph's loops, which are the edges that are neither bridges nor
// in a block with a cycle.
std::vector<int> LoopsOf(const BlockGraph& graph) {
  std::vector<bool> other(graph.num_edges());
  for (const Edge& edge : graph.edges()) other[edge.id] = true;
  for (const int e : graph.bridges()) other[e] = true;
  std::vector<int> loops;
  for (int e = 0; e < graph.num_edges(); ++e) {
    if (!other[e]) loops.push_back(e);
  }
  return loops;
}

}  // namespace

std::unique_ptr<Minors> NewGraphicMinors(const BlockGraph& graph) {
  std::vector<Edge> edges = graph.EdgesByBlock();
  std::vector<Block> blocks = graph.blocks();
  const auto add_alone = [&](int e, int num_vertices) {
    blocks.push_back({Size(edges), Size(edges) + 1, num_vertices});
    edges.push_back({e, 0, num_vertices - 1});
  };
  for (const int e : graph.bridges()) add_alone(e, 2);
  for (const int e : LoopsOf(graph)) add_alone(e, 1);
  return std::make_unique<GraphicMinors>(std::move(edges), std::move(blocks));
}

Separator NewGraphicSeparator(const BlockGraph& graph) {
  return [&graph, loops = LoopsOf(graph),
          packer = ForestPacker()](In x) mutable -> std::optional<Constraint> {
    constexpr double kRounding = 2e-13;
    Constraint broken;
    for (const int e : loops) {
      if (x[e] > kRounding) broken.elements.push_back(e);
    }
    for (const int e : graph.bridges()) {
      if (x[e] <= 1 + kRounding) continue;
      broken.elements.push_back(e);
      ++broken.capacity;
    }
    if (packer.Pack(graph.num_vertices(), graph.edges(), x)) {
      for (const Edge& edge : graph.edges()) {
        if (packer.TightSetOf(edge.u) == packer.TightSetOf(edge.v))
          broken.elements.push_back(edge.id);
      }
      std::vector<bool> met(graph.num_vertices());
      for (int v = 0; v < graph.num_vertices(); ++v) {
        if (met[packer.TightSetOf(v)]) ++broken.capacity;
        met[packer.TightSetOf(v)] = true;
      }
    }
    if (broken.elements.empty()) return std::nullopt;
    return broken;
  };
}

}  // namespace saddle
