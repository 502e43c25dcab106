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
// link, its own has the amount 1. That edge then joins the tree, and a joins
// the root.
//
// A few flows would take thousands of long paths to finish. Any part of the
// range keeps the mean too, so such a flow is cut short and its vertex is put
// off. By its next turn the root has usually grown past the difficulty.
#include "core/rounding/tree_rounding.h"

#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/graphs/disjoint_sets.h"
#include "core/graphs/forest_packer.h"

namespace saddle {
namespace {

// Shares and links below this are rounding, and count as 0.
constexpr double kNothing = 1e-12;

// A vertex is put off once its searches have visited this many vertices, and
// gets twice as many at each later turn.
constexpr int64_t kFirstPatience = 100;
// A vertex gets at most this many turns. The last allows more visits than there
// is time for.
constexpr int kMostTurns = 48;
// A flow first uses only shares above this part of what it wants to move.
// Together with the patience, that cut the work on 30,000 road edges 60-fold.
constexpr double kWideShare = 0.3;

// What all draws start from. Edge e has the ends 2e and 2e + 1.
struct Start {
  struct Arm {
    int end;
    int other;  // The vertex at the far end.
  };
  std::span<const Arm> ArmsAt(int v) const {
    return std::span(arms).subspan(starts[v], starts[v + 1] - starts[v]);
  }

  Vector shares;  // The share that each end holds.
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
      for (int turn = 0; turn < kMostTurns;) {
        if (waiting_[turn].empty()) {
          ++turn;
          continue;
        }
        const int a = waiting_[turn].front();
        const int integral = vertices_[a].link > 0
                                 ? MakeALinkIntegral(a, kFirstPatience << turn)
                                 : -1;
        if (integral >= 0) {
          taken.push_back(vertices_[integral].edge);
          JoinRoot(integral);
        } else {
          waiting_[turn].pop_front();
          if (vertices_[a].link > 0) waiting_[turn + 1].push_back(a);
        }
        turn = 0;
      }
    }
    return taken;
  }

 private:
  struct Mark {
    int64_t search = 0;
    int by = -1;    // The end whose share the path uses.
    int from = -1;  // The vertex before this one in the search.
  };
  struct Vertex {
    double link = 0;
    int edge = -1;  // The edge that stands for the link.
    bool in_root = false;
    // The marks of the search along the shares, and of the search against them.
    std::array<Mark, 2> marks;
  };

  // Contracts v into the root, so that its edges become links of its
  // neighbours.
  void JoinRoot(int v) {
    vertices_[v].in_root = true;
    vertices_[v].link = 0;
    for (const auto [end, other] : start_.ArmsAt(v)) {
      Vertex& neighbour = vertices_[other];
      const double amount = std::exchange(shares_[end ^ 1], 0);
      shares_[end] = 0;
      if (neighbour.in_root || amount <= kNothing) continue;
      if (neighbour.link == 0) waiting_[0].push_back(other);
      neighbour.link += amount;
      if (neighbour.link == amount ||
          random_.Uniform() * neighbour.link < amount)
        neighbour.edge = end / 2;
    }
  }

  // Shifts amounts between links, starting at vertex a, until one link has the
  // amount 1. Returns that link's vertex, or -1 if the searches visited
  // `patience` vertices first.
  int MakeALinkIntegral(int a, int64_t patience) {
    patience_ = patience;
    for (int b = NearestLink(a); b >= 0; b = NearestLink(a)) {
      const double fall = Flow(b, a, vertices_[a].link);
      const bool tired = patience_ < 0;
      if (tired) patience_ = patience;
      if (fall == 0 || !RiseOrFall(a, b, fall)) std::swap(a, b);
      // Now a's link has risen, so a is in any set that has been closed.
      if (tired || patience_ < 0) return -1;
    }
    return a;
  }

  // The shares have just moved for a fall of a's link. Keeps that move, or
  // makes the opposite one instead. Returns whether a's link rose.
  bool RiseOrFall(int a, int b, double fall) {
    SwapShares(moves_.rbegin(), moves_.rend());
    fall_moves_.swap(moves_);
    const double rise = Flow(a, b, vertices_[b].link);
    const bool rises = random_.Uniform() * (fall + rise) < fall;
    if (!rises) {
      SwapShares(moves_.rbegin(), moves_.rend());
      SwapShares(fall_moves_.begin(), fall_moves_.end());
    }
    const double amount = rises ? rise : fall;
    vertices_[rises ? a : b].link += amount;
    double& fallen = vertices_[rises ? b : a].link;
    fallen = fallen - amount > kNothing ? fallen - amount : 0;
    return rises;
  }

  // Exchanges each recorded share with the present one. Run backward over a
  // flow's moves, this undoes the flow. Run forward after that, it redoes the
  // flow.
  void SwapShares(auto move, const auto& end) {
    for (; move != end; ++move) std::swap(shares_[move->first], move->second);
  }

  void Begin(int side, int v) {
    queues_[side].assign(1, v);
    largest_ignored_[side] = 0;
    vertices_[v].marks[side].search = search_;
  }

  // Adds the neighbours of v to one side's search. Returns the first that is a
  // goal, or -1.
  template <class IsGoal>
  int Expand(int side, int v, IsGoal is_goal) {
    meter_.Add(30);
    --patience_;
    for (const auto [end, other] : start_.ArmsAt(v)) {
      Mark& mark = vertices_[other].marks[side];
      if (mark.search == search_) continue;
      if (const double share = shares_[end ^ side]; share <= ignored_) {
        largest_ignored_[side] = std::max(largest_ignored_[side], share);
        continue;
      }
      mark = {search_, end ^ side, v};
      if (is_goal(vertices_[other])) return other;
      queues_[side].push_back(other);
    }
    return -1;
  }

  // Returns the nearest other vertex with a link that a's shares reach, or -1.
  int NearestLink(int a) {
    ++search_;
    ignored_ = kNothing;
    Begin(0, a);
    int found = -1;
    for (size_t i = 0; found < 0 && i < queues_[0].size(); ++i)
      found = Expand(0, queues_[0][i],
                     [](const Vertex& vertex) { return vertex.link > 0; });
    return found;
  }

  // Looks for a path of shares from `from` to `to`. It searches from both ends,
  // so that failing costs only the smaller side. Returns the vertex where the
  // searches meet, or -1.
  int Meet(int from, int to) {
    ++search_;
    Begin(0, from);
    Begin(1, to);
    for (size_t i = 0;; ++i) {
      for (const int side : {0, 1}) {
        if (i == queues_[side].size()) {
          widest_way_out_ = largest_ignored_[side];
          return -1;
        }
        const int met =
            Expand(side, queues_[side][i], [&](const Vertex& vertex) {
              return vertex.marks[1 - side].search == search_;
            });
        if (met >= 0) return met;
      }
    }
  }

  // Sends up to `most` from `from` to `to` along the shares, and returns how
  // much it sent.
  double Flow(int from, int to, double most) {
    double left = most;
    moves_.clear();
    ignored_ = std::max(kNothing, kWideShare * most);
    while (left > kNothing && patience_ >= 0) {
      const int met = Meet(from, to);
      if (met < 0) {
        if (widest_way_out_ <= kNothing) break;
        ignored_ =
            std::max(kNothing, kWideShare * std::min(widest_way_out_, left));
        continue;
      }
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
    return left > kNothing ? most - left : most;
  }

  const Start& start_;
  Random& random_;
  Vector shares_;
  std::vector<Vertex> vertices_;
  // Vertices with a link, by how often they have been put off.
  std::array<std::deque<int>, kMostTurns + 1> waiting_;
  int64_t patience_ = 0;
  std::array<std::vector<int>, 2> queues_;
  std::vector<int> path_;
  // A flow's moves: ends, and their shares before.
  std::vector<std::pair<int, double>> moves_, fall_moves_;
  int64_t search_ = 0;
  double ignored_ = 0;  // Searches leave out shares up to this size.
  // The largest share that each side of the search has left out.
  std::array<double, 2> largest_ignored_{};
  // That share for the side that last ran out of vertices.
  double widest_way_out_ = 0;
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
  // If the shares fall short of the rank, the point is outside the polytope.
  // The empty rounder makes the caller decompose it instead.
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
    // A rounding error could leave a vertex unconnected, about once in 1e12
    // draws, so the forest is completed greedily.
    for (const Edge& edge : graph.edges()) take(edge);
  };
  return {draw, std::move(mean)};
}

}  // namespace saddle
