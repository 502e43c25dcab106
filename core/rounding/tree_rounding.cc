// Pipage rounding (Ageev and Sviridenko; Chekuri, Vondrák and Zenklusen) at a
// root that grows as in Prim's algorithm.
//
// Each edge's amount is shared between its ends so that the root holds nothing
// and every other vertex holds 1. A share can flow from its holder to the
// edge's other end. Call a vertex's edge to the root its link. Parallel links
// are merged by keeping one at random, in proportion.
//
// Changing only links cannot break a constraint on a set without the root, and
// the shares prove all the others. So a's link can rise, and b's fall, by as
// much as b's has and can flow from a to b; and the other way round. Going to
// one end of that range, with the odds that keep the mean, either removes a
// link or closes off a smaller set to work in. If a's shares reach no other
// link, its own is whole. It then joins the tree, and a joins the root.
#include "core/rounding/tree_rounding.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/graphs/disjoint_sets.h"
#include "core/graphs/forest_packer.h"

namespace saddle {
namespace {

// Shares and links below this are rounding, and count as 0.
constexpr double kNothing = 1e-12;

// What all draws start from. Edge e has the ends 2e and 2e + 1.
struct Start {
  struct Arm {
    int end;
    int other;  // The vertex at the far end.
  };
  std::span<const Arm> ArmsAt(int v) const {
    return std::span(arms).subspan(starts[v], starts[v + 1] - starts[v]);
  }

  Vector shares;  // Of each end.
  // Each vertex's ends of edges that have an amount.
  std::vector<int> starts;
  std::vector<Arm> arms;
  std::vector<int> roots;  // One in each block.
};

Start Prepare(const BlockGraph& graph, In point) {
  Start start{.starts = std::vector<int>(graph.num_vertices() + 1)};
  ForestPacker packer;
  const std::vector<Edge> edges = graph.EdgesByBlock();
  int first = 0;
  for (const Block& block : graph.blocks()) {
    const auto local =
        std::span(edges).subspan(block.begin, block.end - block.begin);
    const Vector shares = packer.Share(block.num_vertices, local, point);
    start.shares.insert(start.shares.end(), shares.begin(), shares.end());
    first += block.num_vertices;
    start.roots.push_back(first - 1);
  }
  const auto for_each_arm = [&](auto visit) {
    for (int end = 0; end < Size(start.shares); ++end) {
      const Edge& edge = graph.edges()[end / 2];
      if (start.shares[end] + start.shares[end ^ 1] <= kNothing) continue;
      end % 2 == 0 ? visit(edge.u, end, edge.v) : visit(edge.v, end, edge.u);
    }
  };
  for_each_arm([&](int v, int, int) { ++start.starts[v]; });
  std::partial_sum(start.starts.begin(), start.starts.end(),
                   start.starts.begin());
  start.arms.resize(start.starts.back());
  for_each_arm([&](int v, int end, int other) {
    start.arms[--start.starts[v]] = {end, other};
  });
  return start;
}

class Draw {
 public:
  Draw(const Start& start, Random& random)
      : start_(start),
        random_(random),
        shares_(start.shares),
        vertices_(start.starts.size() - 1) {}

  // Returns the edges of the trees.
  std::vector<int> Run() {
    std::vector<int> taken;
    for (const int root : start_.roots) {
      JoinRoot(root);
      for (size_t i = 0; i < linked_.size(); ++i) {
        while (vertices_[linked_[i]].link > 0) {
          const int whole = MakeALinkWhole(linked_[i]);
          taken.push_back(vertices_[whole].edge);
          JoinRoot(whole);
        }
      }
      linked_.clear();
    }
    return taken;
  }

 private:
  struct Mark {
    int64_t search = 0;
    int by = -1;    // The end whose share the path uses,
    int from = -1;  // and the vertex before this one in the search.
  };
  struct Vertex {
    double link = 0;
    int edge = -1;  // The link's.
    bool in_root = false;
    std::array<Mark, 2> marks;  // Along the shares, and against them.
  };

  void JoinRoot(int v) {
    vertices_[v].in_root = true;
    vertices_[v].link = 0;
    for (const auto [end, other] : start_.ArmsAt(v)) {
      Vertex& neighbour = vertices_[other];
      const double amount = std::exchange(shares_[end ^ 1], 0);
      shares_[end] = 0;
      if (neighbour.in_root || amount <= kNothing) continue;
      if (neighbour.link == 0) linked_.push_back(other);
      neighbour.link += amount;
      if (neighbour.link == amount ||
          random_.Uniform() * neighbour.link < amount)
        neighbour.edge = end / 2;
    }
  }

  // Starts from a, and returns the vertex whose link has become whole.
  int MakeALinkWhole(int a) {
    for (int b = NearestLink(a); b >= 0; b = NearestLink(a)) {
      const double fall = Flow(b, a, vertices_[a].link);
      vertices_[a].link -= fall;
      vertices_[b].link += fall;
      moves_.clear();
      const double range = Flow(a, b, vertices_[b].link);
      // Whoever's link has risen is in the set that is now closed.
      if (random_.Uniform() * range < fall) {
        vertices_[a].link += range;
        vertices_[b].link -= range;
      } else {
        for (auto move = moves_.rbegin(); move != moves_.rend(); ++move)
          shares_[move->first] = move->second;
        std::swap(a, b);
      }
      if (vertices_[b].link <= kNothing) vertices_[b].link = 0;
      moves_.clear();
    }
    return a;
  }

  void Begin(int side, int v) {
    queues_[side].assign(1, v);
    vertices_[v].marks[side].search = search_;
  }

  // Adds the neighbours of v to one side's search. Returns the first that is a
  // goal, or -1.
  template <class IsGoal>
  int Expand(int side, int v, IsGoal is_goal) {
    meter_.Add(30);
    for (const auto [end, other] : start_.ArmsAt(v)) {
      Mark& mark = vertices_[other].marks[side];
      if (shares_[end ^ side] <= kNothing || mark.search == search_) continue;
      mark = {search_, end ^ side, v};
      if (is_goal(vertices_[other])) return other;
      queues_[side].push_back(other);
    }
    return -1;
  }

  int NearestLink(int a) {
    ++search_;
    Begin(0, a);
    int found = -1;
    for (size_t i = 0; found < 0 && i < queues_[0].size(); ++i)
      found = Expand(0, queues_[0][i],
                     [](const Vertex& vertex) { return vertex.link > 0; });
    return found;
  }

  // Searches from both ends, so that failing costs only the smaller side.
  // Returns where the searches meet, or -1.
  int Meet(int from, int to) {
    ++search_;
    Begin(0, from);
    Begin(1, to);
    for (size_t i = 0;; ++i) {
      for (const int side : {0, 1}) {
        if (i == queues_[side].size()) return -1;
        const int met =
            Expand(side, queues_[side][i], [&](const Vertex& vertex) {
              return vertex.marks[1 - side].search == search_;
            });
        if (met >= 0) return met;
      }
    }
  }

  // Moves up to `most` along the shares, and returns how much that was.
  double Flow(int from, int to, double most) {
    double left = most;
    while (left > kNothing) {
      const int met = Meet(from, to);
      if (met < 0) return most - left;
      path_.clear();
      for (const int side : {0, 1}) {
        for (int v = met; v != (side == 0 ? from : to);
             v = vertices_[v].marks[side].from)
          path_.push_back(vertices_[v].marks[side].by);
      }
      double amount = left;
      for (const int end : path_) amount = std::min(amount, shares_[end]);
      for (const int end : path_) {
        moves_.emplace_back(end, shares_[end]);
        moves_.emplace_back(end ^ 1, shares_[end ^ 1]);
        shares_[end] -= amount;
        shares_[end ^ 1] += amount;
      }
      left -= amount;
    }
    return most;
  }

  const Start& start_;
  Random& random_;
  Vector shares_;
  std::vector<Vertex> vertices_;
  std::vector<int> linked_;  // Vertices, in the order that they got a link.
  std::array<std::vector<int>, 2> queues_;
  std::vector<int> path_;
  std::vector<std::pair<int, double>> moves_;  // Ends, and their shares before.
  int64_t search_ = 0;
  WorkMeter meter_;
};

}  // namespace

Rounder NewTreeRounder(const BlockGraph& graph, In point) {
  const auto start = std::make_shared<const Start>(Prepare(graph, point));
  const std::vector<Edge>& edges = graph.edges();
  Vector mean(point.size());
  for (size_t e = 0; e < edges.size(); ++e)
    mean[edges[e].id] = start->shares[2 * e] + start->shares[2 * e + 1];
  for (const int e : graph.bridges()) mean[e] = 1;
  // A point that is short of a tree has no such shares, and is decomposed.
  const int rank = graph.num_vertices() - Size(graph.blocks());
  if (Sum(start->shares) < rank - 1e-7 - 1e-12 * rank) return {};

  const auto draw = [&graph, start](Random& random, Out vertex) {
    std::fill(vertex.begin(), vertex.end(), 0.0);
    for (const int e : graph.bridges()) vertex[e] = 1;
    DisjointSets parts;
    parts.Reset(graph.num_vertices());
    const auto take = [&](const Edge& edge) {
      if (parts.Join(edge.u, edge.v)) vertex[edge.id] = 1;
    };
    for (const int e : Draw(*start, random).Run()) take(graph.edges()[e]);
    // Rounding could strand a vertex, about once in 1e12 times.
    for (const Edge& edge : graph.edges()) take(edge);
  };
  return {draw, std::move(mean)};
}

}  // namespace saddle
