#include "core/counting/flow_diagram.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/numeric/int128.h"
#include "core/base/abort.h"
#include "core/graphs/arcs.h"

namespace saddle {
namespace {

using State = absl::uint128;

// Returns the vertices in breadth-first order, which keeps few of them open at
// a time.
std::vector<int> VisitingOrder(const Arcs& arcs, const Buckets& out) {
  const Buckets in(arcs.num_vertices, arcs.heads);
  std::vector<bool> seen(arcs.num_vertices);
  std::vector<int> order;
  const auto visit = [&](int v) {
    if (!seen[v]) order.push_back(v);
    seen[v] = true;
  };
  for (int root = 0, next = 0; root < arcs.num_vertices; ++root) {
    for (visit(root); next < Size(order); ++next) {
      for (const int a : out[order[next]]) visit(arcs.heads[a]);
      for (const int a : in[order[next]]) visit(arcs.tails[a]);
    }
  }
  return order;
}

class Builder {
 public:
  Builder(const Arcs& arcs, const std::vector<int>& supplies, int max_arcs)
      : arcs_(arcs), max_arcs_(max_arcs), vertices_(arcs.num_vertices) {
    for (int a = 0; a < arcs.size(); ++a) {
      ++vertices_[arcs.tails[a]].out;
      ++vertices_[arcs.heads[a]].in;
    }
    for (int v = 0; v < arcs.num_vertices; ++v) {
      Vertex& vertex = vertices_[v];
      vertex.supply = supplies[v];
      vertex.least = std::max(-vertex.in, vertex.supply - vertex.out);
      const int most = std::min(vertex.out, vertex.supply + vertex.in);
      vertex.width = static_cast<int>(
          std::bit_width(static_cast<unsigned>(most - vertex.least)));
    }
  }

  std::optional<Dag> Build() {
    const Buckets out(arcs_.num_vertices, arcs_.tails);
    for (const int v : VisitingOrder(arcs_, out)) {
      const Vertex& vertex = vertices_[v];
      if (vertex.shift < 0 && vertex.in == 0 && vertex.supply == 1) {
        if (!AddLayer(out[v], false)) return std::nullopt;
        continue;
      }
      for (const int& a : out[v]) {
        if (!AddLayer({&a, 1}, true)) return std::nullopt;
      }
    }
    dag_.EndNode();
    return std::move(dag_);
  }

 private:
  // Each open vertex has a bit field in the state, `width` bits wide at
  // `shift`. The field holds what the vertex still has to send, less `least`.
  struct Vertex {
    int Need(State state) const {
      return least +
             static_cast<int>(absl::Uint128Low64(state >> shift) & Mask());
    }
    uint64_t Mask() const { return (uint64_t{1} << width) - 1; }
    bool CanSend(int need) const { return need >= -in && need <= out; }

    int in = 0;  // `in` and `out` count the arcs that are still undecided.
    int out = 0;
    int supply = 0;
    int least = 0;
    int width = 0;
    int shift = -1;
  };

  // Gives `vertex` a bit field if it has none, and adds the field's first value
  // to `opening`. Returns false if the state has no room.
  bool Open(Vertex& vertex, State& opening) {
    for (int shift = 0; vertex.shift < 0 && shift + vertex.width < 128;
         ++shift) {
      const State field = State(vertex.Mask()) << shift;
      if ((used_ & field) != 0) continue;
      used_ |= field;
      vertex.shift = shift;
      opening += State(vertex.supply - vertex.least) << shift;
    }
    return vertex.shift >= 0;
  }

  // Adds a layer of nodes in which a path takes exactly one of the arcs
  // `choices`, which share a tail, or none of them if `may_skip`. Returns false
  // if the diagram has become too large.
  bool AddLayer(std::span<const int> choices, bool may_skip) {
    const int tail = arcs_.tails[choices[0]];
    std::vector<int> touched{tail};
    for (const int a : choices) {
      touched.push_back(arcs_.heads[a]);
      --vertices_[tail].out;
      --vertices_[arcs_.heads[a]].in;
    }
    std::sort(touched.begin(), touched.end());
    touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
    State opening = 0;
    State closing = 0;
    for (const int v : touched) {
      Vertex& vertex = vertices_[v];
      if (!Open(vertex, opening)) return false;
      if (vertex.in + vertex.out == 0)
        closing |= State(vertex.Mask()) << vertex.shift;
    }
    used_ &= ~closing;

    const int first = dag_.num_nodes() + Size(layer_);
    std::vector<State> next;
    absl::flat_hash_map<State, int> numbers(layer_.size());
    const auto link = [&](State state, int element) {
      const auto [at, added] =
          numbers.try_emplace(state & ~closing, first + Size(next));
      if (added) next.push_back(at->first);
      dag_.arcs.push_back({at->second, element});
    };
    for (State state : layer_) {
      state += opening;
      const auto stuck = [&](int v, int change) {
        return vertices_[v].CanSend(vertices_[v].Need(state) + change) ? 0 : 1;
      };
      int all_stuck = 0;
      for (const int v : touched) all_stuck += stuck(v, 0);
      if (may_skip && all_stuck == 0) link(state, Dag::kNoElement);
      for (const int a : choices) {
        const int head = arcs_.heads[a];
        const int after = head == tail
                              ? all_stuck
                              : all_stuck - stuck(tail, 0) - stuck(head, 0) +
                                    stuck(tail, -1) + stuck(head, 1);
        if (after == 0)
          link(state + (State(1) << vertices_[head].shift) -
                   (State(1) << vertices_[tail].shift),
               a);
      }
      dag_.EndNode();
      meter_.Add(50 * choices.size());
      if (Size(dag_.arcs) > max_arcs_ || dag_.num_nodes() > max_arcs_ / 2)
        return false;
    }
    layer_ = std::move(next);
    return true;
  }

  const Arcs& arcs_;
  int max_arcs_;
  std::vector<Vertex> vertices_;
  State used_ = 0;
  std::vector<State> layer_{State(0)};
  Dag dag_;
  WorkMeter meter_;
};

}  // namespace

std::optional<Dag> FlowDiagram(const Arcs& arcs,
                               const std::vector<int>& supplies, int max_arcs) {
  return Builder(arcs, supplies, max_arcs).Build();
}

}  // namespace saddle
