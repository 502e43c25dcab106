#include "core/graphs/forest_packer.h"

#include <algorithm>
#include <climits>
#include <numeric>
#include <utility>

namespace saddle {
namespace {

constexpr double kNothing = 1e-15;   // A share too small to move.
constexpr double kRounding = 2e-13;  // A load too small to call a violation.
// Share() takes points from any engine, whose errors are up to this size.
constexpr double kOverload = 1e-11;
// A search that has had to go past kShortSearch vertices goes on until it is
// kOversearch times as large, and brings in the room that it finds there too.
constexpr size_t kShortSearch = 64;
constexpr size_t kOversearch = 2;

}  // namespace

bool ForestPacker::Pack(int num_vertices, std::span<const Edge> edges, In x) {
  meter_.Add(20 * edges.size());
  // An edge with an amount of 1 is tight by itself, and needs no flow.
  bool outside = false;
  tight_.Reset(num_vertices);
  for (const Edge& edge : edges) {
    const double amount = x[edge.id];
    if (amount >= 1 && (!tight_.Join(edge.u, edge.v) || amount > 1 + kRounding))
      outside = true;
  }
  group_.assign(num_vertices, -1);
  int groups = 0;
  for (int v = 0; v < num_vertices; ++v) {
    int& group = group_[tight_.Find(v)];
    if (group < 0) group = groups++;
    group_[v] = group;
  }

  Schedule(groups, edges, x);
  for (int v = 0; v < groups; ++v) {
    int root = v;
    for (int e = arriving_[v]; e >= 0; e = next_edge_[e]) {
      const double amount = x[edges[e].id];
      const int w =
          tight_.Find(std::min(group_[edges[e].u], group_[edges[e].v]));
      if (w == root) {
        outside = outside || (amount > kRounding && amount < 1);
      } else if (FindRoom(w, amount, kRounding) == 0) {
        Link(e, w, root, amount);
      } else {
        // The vertices that the search reached hold shares only on edges among
        // themselves. So they are contracted into the root, which holds
        // nothing.
        for (const int u : queue_) tight_.Join(u, root);
        root = tight_.Find(root);
        vertices_[root].first = -1;
        vertices_[root].room = 0;
        outside = true;
      }
    }
    vertices_[root].room = 1;
  }
  return outside;
}

bool ForestPacker::SplitBlock(int num_vertices, std::span<Edge> edges, In x) {
  const int n = num_vertices;
  // A cycle's only other constraints are those of single edges.
  const auto fits = [&](const Edge& edge) { return x[edge.id] <= 1; };
  if (n <= 2 || (Size(edges) == n && std::ranges::all_of(edges, fits)))
    return false;
  if (!Pack(n, edges, x)) return false;
  // If the whole block is one tight set, x is outside only by a rounding error.
  bool contracts = false;
  for (Edge& edge : edges) {
    const int u = TightSetOf(edge.u);
    const int v = TightSetOf(edge.v);
    if (u == v) continue;
    edge = {edge.id, n + u, n + v};
    contracts = true;
  }
  return contracts;
}

Vector ForestPacker::Share(int num_vertices, std::span<const Edge> edges,
                           In x) {
  group_.resize(num_vertices);
  std::iota(group_.begin(), group_.end(), 0);
  Schedule(num_vertices, edges, x);
  Vector shares(2 * edges.size());
  for (int v = 0; v < num_vertices; ++v) {
    for (int e = arriving_[v]; e >= 0; e = next_edge_[e]) {
      const int w = std::min(edges[e].u, edges[e].v);
      const double amount = x[edges[e].id];
      Link(e, w, v, amount - FindRoom(w, amount, kOverload));
    }
    vertices_[v].room = 1;
  }
  for (size_t e = 0; e < edges.size(); ++e) {
    if (!(x[edges[e].id] > 0)) continue;
    const size_t turned = edges[e].u > edges[e].v ? 1 : 0;
    shares[2 * e] = ends_[2 * e + turned].share;
    shares[2 * e + 1] = ends_[2 * e + 1 - turned].share;
  }
  return shares;
}

void ForestPacker::Schedule(int num_groups, std::span<const Edge> edges, In x) {
  tight_.Reset(num_groups);
  vertices_.assign(num_groups, {});
  arriving_.assign(num_groups, -1);
  next_edge_.resize(edges.size());
  ends_.resize(2 * edges.size());
  search_ = 0;
  for (int e = 0; e < Size(edges); ++e) {
    if (!(x[edges[e].id] > 0)) continue;
    const int later = std::max(group_[edges[e].u], group_[edges[e].v]);
    next_edge_[e] = std::exchange(arriving_[later], e);
  }
}

double ForestPacker::FindRoom(int w, double amount, double tolerance) {
  double& room = vertices_[w].room;
  while (amount - room > tolerance && Search(w, amount - room)) DrawRoomIn();
  const double left = amount - room;
  room = std::max(-left, 0.0);
  return left > tolerance ? left : 0;
}

void ForestPacker::Link(int e, int holder, int other, double amount) {
  const int end = 2 * e;
  ends_[end] = {amount, other, std::exchange(vertices_[holder].first, end)};
  ends_[end + 1] = {0, holder, kUnlisted};
}

// Searches breadth-first from w, along the shares, until it has seen `wanted`
// room. Returns false if it saw none. `queue_` then holds all that w reaches.
bool ForestPacker::Search(int w, double wanted) {
  if (search_ == INT_MAX) {
    for (Vertex& vertex : vertices_) vertex.seen = 0;
    search_ = 0;
  }
  queue_.assign(1, w);
  vertices_[w].seen = ++search_;
  double found = 0;
  size_t enough = SIZE_MAX;
  for (size_t i = 0; i < queue_.size() && queue_.size() < enough; ++i) {
    const int u = queue_[i];
    for (int* link = &vertices_[u].first; *link >= 0;) {
      const int number = *link;
      End& end = ends_[number];
      if (end.share <= kNothing) {
        *link = std::exchange(end.next, kUnlisted);
        continue;
      }
      link = &end.next;
      const int to = end.other = tight_.Find(end.other);
      Vertex& next = vertices_[to];
      if (std::exchange(next.seen, search_) == search_) continue;
      next.reached_by = number;
      next.previous = u;
      queue_.push_back(to);
      if (next.room > kNothing) found += next.room;
    }
    if (found >= wanted && enough == SIZE_MAX)
      enough = queue_.size() < kShortSearch ? 0 : kOversearch * queue_.size();
  }
  meter_.Add(15 * queue_.size());
  return found > 0;
}

// Moves all the room that the last search saw toward its start, as far as the
// shares on the search's tree allow. What is not needed now is then near for
// the next vertex.
void ForestPacker::DrawRoomIn() {
  for (size_t i = queue_.size() - 1; i > 0; --i) {
    Vertex& vertex = vertices_[queue_[i]];
    if (vertex.room <= kNothing) continue;
    End& end = ends_[vertex.reached_by];
    End& back = ends_[vertex.reached_by ^ 1];
    const double amount = std::min(vertex.room, end.share);
    end.share -= amount;
    back.share += amount;
    vertex.room -= amount;
    vertices_[vertex.previous].room += amount;
    if (back.next == kUnlisted)
      back.next = std::exchange(vertex.first, vertex.reached_by ^ 1);
  }
}

}  // namespace saddle
