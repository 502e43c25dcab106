#include "core/submodular/forest_flow.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/graphs/blocks.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {
namespace {

constexpr double kNothing = 1e-15;   // A share too small to move.
constexpr double kRounding = 2e-13;  // A load too small to call a violation.

// Finds a largest y <= x in the forest polytope, and the vertex sets that it
// makes tight. The edges inside those sets maximise x(S) - rank(S).
//
// y(E[U]) <= |U| - 1 holds for all U that contain v exactly when each edge's y
// can be shared between its ends so that v holds nothing and no vertex holds
// more than 1. So add the vertices one at a time, and give each edge of the new
// vertex to its other end, making room along augmenting paths. That is the
// textbook's one maximum flow for each vertex, but each starts from the flow
// before, so all of them together route x(E) once. If a search finds no room,
// the vertices that it reached are tight with the new one, and are contracted.
class ForestPacker {
 public:
  // Returns whether any edge was cut short. Loops are ignored.
  bool Pack(int num_vertices, std::span<const Edge> edges, In x) {
    edges_ = edges;
    tight_.Reset(num_vertices);
    vertices_.assign(num_vertices, {});
    ends_.resize(2 * edges.size());
    search_ = 0;
    for (int e = 0; e < Size(edges); ++e) {
      const int end = 2 * e;
      ends_[end].next = std::exchange(
          vertices_[std::max(edges[e].u, edges[e].v)].arriving, e);
    }
    bool cut_short = false;
    for (int v = 0; v < num_vertices; ++v) {
      for (int e = vertices_[v].arriving; e >= 0;) {
        const int next = ends_[size_t{2} * e].next;
        if (!AddEdge(e, v, x[edges[e].id])) cut_short = true;
        e = next;
      }
      vertices_[v].room = 1;
    }
    return cut_short;
  }

  int TightSetOf(int v) { return tight_.Find(v); }

 private:
  // Half of an edge. Ends 2e and 2e + 1 are those of edge e.
  struct End {
    double share;  // Held by this end's vertex.
    int other;     // The vertex at the far end.
    int next;
  };
  struct Vertex {
    double room = 0;
    int first = -1;
    int last = -1;
    int arriving = -1;  // A list of its edges to earlier vertices.
    int64_t seen = 0;
    int reached_by = -1;  // An end at the vertex before it in the search.
    int previous = -1;
  };

  bool AddEdge(int e, int v, double amount) {
    const int w = tight_.Find(std::min(edges_[e].u, edges_[e].v));
    if (w == v) return amount <= kRounding;
    double left = amount;
    while (left > kRounding && MakeRoom(w, left)) {
    }
    if (left > kRounding) {
      for (const int u : queue_) {
        if (u != v) Contract(u, v);
      }
      return false;
    }
    Link(2 * e, w, {amount, v, -1});
    Link(2 * e + 1, v, {0, w, -1});
    return true;
  }

  void Link(int end, int at, End value) {
    ends_[end] = value;
    Vertex& vertex = vertices_[at];
    (vertex.last < 0 ? vertex.first : ends_[vertex.last].next) = end;
    vertex.last = end;
  }

  void Contract(int u, int into) {
    tight_.Attach(u, into);
    const Vertex& from = vertices_[u];
    Vertex& to = vertices_[into];
    if (from.first < 0) return;
    (to.last < 0 ? to.first : ends_[to.last].next) = from.first;
    to.last = from.last;
  }

  // Searches breadth-first from w for room, and moves load there until `left`
  // is placed or a path runs dry. Returns false if it found none; `queue_` then
  // holds all that w reaches.
  bool MakeRoom(int w, double& left) {
    queue_.assign(1, w);
    vertices_[w].seen = ++search_;
    bool moved = false;
    for (size_t i = 0; i < queue_.size(); ++i) {
      const int u = queue_[i];
      Vertex& vertex = vertices_[u];
      if (vertex.room > kNothing) {
        moved = true;
        if (!Shift(w, u, left)) break;
      }
      vertex.last = -1;
      for (int* link = &vertex.first; *link >= 0;) {
        End& end = ends_[*link];
        const int to = end.other = tight_.Find(end.other);
        if (to == u) {
          *link = end.next;
          continue;
        }
        Vertex& next = vertices_[to];
        if (end.share > kNothing &&
            std::exchange(next.seen, search_) != search_) {
          next.reached_by = *link;
          next.previous = u;
          queue_.push_back(to);
        }
        vertex.last = *link;
        link = &end.next;
      }
    }
    meter_.Add(20 * queue_.size());
    return moved;
  }

  // Moves load from w to u. Returns whether the search is worth going on with.
  bool Shift(int w, int u, double& left) {
    const double room = vertices_[u].room;
    double amount = std::min(left, room);
    for (int at = u; at != w; at = vertices_[at].previous) {
      amount = std::min(amount, ends_[vertices_[at].reached_by].share);
    }
    for (int at = u; at != w; at = vertices_[at].previous) {
      ends_[vertices_[at].reached_by].share -= amount;
      ends_[vertices_[at].reached_by ^ 1].share += amount;
    }
    vertices_[u].room -= amount;
    left -= amount;
    return amount == room && left > kRounding;
  }

  std::span<const Edge> edges_;
  DisjointSets tight_;
  std::vector<Vertex> vertices_;
  std::vector<End> ends_;
  std::vector<int> queue_;
  int64_t search_ = 0;
  WorkMeter meter_;
};

// Every piece is a block, with its vertices numbered from 0.
class GraphicMinors : public Minors {
 public:
  explicit GraphicMinors(const Graph& graph)
      : graph_(graph), original_(EdgesOf(graph)) {
    order_.resize(original_.size());
  }

  void Start(std::vector<Piece>& pieces) override {
    edges_ = original_;
    AddBlocks(graph_.num_vertices, 0, edges_, pieces);
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    const std::span<Edge> edges =
        std::span(edges_).subspan(piece.begin, piece.end - piece.begin);
    const int n = static_cast<int>(piece.rank) + 1;
    if (n <= 2 || !packer_.Pack(n, edges, x)) return;
    // The restriction keeps the vertices. The contraction has new ones, from n.
    bool contracts = false;
    for (Edge& edge : edges) {
      const int u = packer_.TightSetOf(edge.u);
      const int v = packer_.TightSetOf(edge.v);
      if (u == v) continue;
      edge = {edge.id, n + u, n + v};
      contracts = true;
    }
    if (contracts) AddBlocks(2 * n, piece.begin, edges, pieces);
  }

 private:
  void AddBlocks(int num_vertices, int begin, std::span<Edge> edges,
                 std::vector<Piece>& pieces) {
    for (const Block& block : finder_.Group(num_vertices, edges)) {
      pieces.push_back(
          {begin + block.begin, begin + block.end, block.num_vertices - 1.0});
    }
    for (int i = 0; i < Size(edges); ++i) order_[begin + i] = edges[i].id;
  }

  const Graph& graph_;
  std::vector<Edge> original_;
  std::vector<Edge> edges_;
  BlockFinder finder_;
  ForestPacker packer_;
};

}  // namespace

std::unique_ptr<Minors> NewGraphicMinors(const Graph& graph) {
  return std::make_unique<GraphicMinors>(graph);
}

Separator NewGraphicSeparator(const Graph& graph) {
  return [n = graph.num_vertices, edges = EdgesOf(graph),
          packer = ForestPacker()](In x) mutable -> std::optional<Constraint> {
    if (!packer.Pack(n, edges, x)) return std::nullopt;
    Constraint broken;
    for (const Edge& edge : edges) {
      if (packer.TightSetOf(edge.u) == packer.TightSetOf(edge.v))
        broken.elements.push_back(edge.id);
    }
    for (int v = 0; v < n; ++v)
      broken.capacity += packer.TightSetOf(v) == v ? 0 : 1;
    return broken;
  };
}

}  // namespace saddle
