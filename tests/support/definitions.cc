// What a pure strategy of each family is, straight from its definition.
#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <set>

#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

using Mask = unsigned;
using Test = std::function<bool(Mask)>;

bool In(Mask mask, size_t e) { return (mask >> e & 1) != 0; }

Listed Subsets(size_t n, const Test& test) {
  Listed listed;
  for (Mask mask = 0; mask < 1U << n; ++mask) {
    if (!test(mask)) continue;
    Vector& vertex = listed.vertices.emplace_back(n);
    for (size_t e = 0; e < n; ++e) vertex[e] = In(mask, e) ? 1 : 0;
  }
  return listed;
}

// Returns the largest of the subsets of n elements that pass the test
// `independent`.
Listed Bases(size_t n, const Test& independent) {
  int rank = 0;
  for (Mask mask = 0; mask < 1U << n; ++mask) {
    if (std::popcount(mask) > rank && independent(mask))
      rank = std::popcount(mask);
  }
  return Subsets(n, [&](Mask mask) {
    return std::popcount(mask) == rank && independent(mask);
  });
}

bool IsForest(const Graph& graph, Mask edges) {
  std::vector<int> colour(graph.num_vertices);
  std::iota(colour.begin(), colour.end(), 0);
  for (size_t e = 0; e < graph.tails.size(); ++e) {
    if (!In(edges, e)) continue;
    const int from = colour[graph.tails[e]];
    const int to = colour[graph.heads[e]];
    if (from == to) return false;
    std::replace(colour.begin(), colour.end(), from, to);
  }
  return true;
}

// The vertices' out-degrees and in-degrees in a set of edges.
std::pair<std::vector<int>, std::vector<int>> Degrees(const Graph& graph,
                                                      Mask edges) {
  std::vector<int> out(graph.num_vertices);
  std::vector<int> in(graph.num_vertices);
  for (size_t e = 0; e < graph.tails.size(); ++e) {
    out[graph.tails[e]] += In(edges, e) ? 1 : 0;
    in[graph.heads[e]] += In(edges, e) ? 1 : 0;
  }
  return {out, in};
}

std::vector<int> TotalDegrees(const Graph& graph, Mask edges) {
  auto [out, in] = Degrees(graph, edges);
  std::transform(out.begin(), out.end(), in.begin(), out.begin(), std::plus());
  return out;
}

// Calls visit(edges, vertices) for each simple path from `at` to `to` that
// avoids `visited`.
void Walk(const Graph& graph, int at, int to, Mask edges, Mask visited,
          const std::function<void(Mask, Mask)>& visit) {
  if (In(visited, at)) return;
  visited |= 1U << at;
  if (at == to) {
    visit(edges, visited);
    return;
  }
  for (size_t e = 0; e < graph.tails.size(); ++e) {
    if (graph.tails[e] == at)
      Walk(graph, graph.heads[e], to, edges | 1U << e, visited, visit);
    if (graph.heads[e] == at && !graph.directed)
      Walk(graph, graph.tails[e], to, edges | 1U << e, visited, visit);
  }
}

bool Linkable(const SetSpec& spec, Mask targets, Mask used) {
  if (targets == 0) return true;
  bool found = false;
  for (const int source : spec.sources) {
    Walk(spec.graph, source, spec.targets[std::countr_zero(targets)], 0, used,
         [&](Mask, Mask visited) {
           found = found || Linkable(spec, targets & (targets - 1), visited);
         });
  }
  return found;
}

bool Matchable(const SetSpec& spec, Mask items, Mask used) {
  for (size_t g = 0; items != 0 && g < spec.groups.size(); ++g) {
    if (In(used, g) ||
        std::ranges::count(spec.groups[g], std::countr_zero(items)) == 0)
      continue;
    if (Matchable(spec, items & (items - 1), used | 1U << g)) return true;
  }
  return items == 0;
}

// Returns the determinant by Laplace expansion, which is exact for the small
// integers of the examples.
double Determinant(const std::vector<Vector>& a, size_t row = 0,
                   Mask used = 0) {
  double sum = row == a.size() ? 1 : 0;
  for (size_t j = 0, sign = 0; row < a.size() && j < a.size(); ++j) {
    if (In(used, j)) continue;
    sum += (sign++ % 2 == 0 ? 1 : -1) * a[row][j] *
           Determinant(a, row + 1, used | 1U << j);
  }
  return sum;
}

Listed ColumnBases(const Matrix& m) {
  const auto volume = [&](Mask columns) {
    if (std::popcount(columns) > m.rows) return 0.0;
    std::vector<Vector> gram;
    for (int a = 0; a < m.cols; ++a) {
      if (!In(columns, a)) continue;
      gram.emplace_back();
      for (int b = 0; b < m.cols; ++b) {
        if (!In(columns, b)) continue;
        double& sum = gram.back().emplace_back();
        for (int i = 0; i < m.rows; ++i)
          sum += m.values[i * m.cols + a] * m.values[i * m.cols + b];
      }
    }
    return Determinant(gram);
  };
  Listed listed =
      Bases(m.cols, [&](Mask columns) { return volume(columns) != 0; });
  for (const Vector& basis : listed.vertices) {
    Mask columns = 0;
    for (int e = 0; e < m.cols; ++e)
      columns |= static_cast<Mask>(basis[e]) << e;
    listed.priors.push_back(volume(columns));
  }
  return listed;
}

// The vertices that `of` gives for each order of n elements.
Listed OverOrders(size_t n,
                  const std::function<Vector(const std::vector<int>&)>& of) {
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::set<Vector> vertices;
  do {
    vertices.insert(of(order));
  } while (std::next_permutation(order.begin(), order.end()));
  return {{vertices.begin(), vertices.end()}};
}

// Lists the vertices by solving each choice of n tight constraints with
// Cramer's rule.
Listed PolytopeVertices(const SetSpec& spec) {
  const int n = spec.a_ub.cols;
  std::vector<Vector> rows;
  Vector bounds = spec.b_eq;
  bounds.insert(bounds.end(), spec.b_ub.begin(), spec.b_ub.end());
  for (const Matrix* m : {&spec.a_eq, &spec.a_ub}) {
    for (int i = 0; i < m->rows; ++i)
      rows.emplace_back(m->values.begin() + i * n,
                        m->values.begin() + (i + 1) * n);
  }
  for (int e = 0; e < n; ++e) rows.emplace_back(n)[e] = -1;
  bounds.resize(rows.size());
  Listed listed;
  for (Mask tight = 0; tight < 1U << rows.size(); ++tight) {
    if (std::popcount(tight) != n) continue;
    const auto determinant = [&](int replaced) {
      std::vector<Vector> a;
      for (size_t i = 0; i < rows.size(); ++i) {
        if (In(tight, i)) a.push_back(rows[i]);
        if (In(tight, i) && replaced >= 0) a.back()[replaced] = bounds[i];
      }
      return Determinant(a);
    };
    Vector x(n);
    for (int e = 0; e < n; ++e) x[e] = determinant(e) / determinant(-1);
    bool feasible = determinant(-1) != 0;
    for (size_t i = 0; feasible && i < rows.size(); ++i) {
      const double excess = Inner(rows[i], x) - bounds[i];
      feasible = (i < spec.b_eq.size() ? std::abs(excess) : excess) < 1e-12;
    }
    if (feasible && !listed.Has(x)) listed.vertices.push_back(x);
  }
  return listed;
}

Listed Among(size_t n, const std::set<Mask>& masks) {
  return Subsets(n, [&](Mask mask) { return masks.contains(mask); });
}

// Lists the feasible integer vectors, by trying every vector in the box.
Listed IntegerVectors(const SetSpec& spec) {
  const int n = spec.a_ub.cols;
  const auto sum = [&](const Matrix& a, size_t i, const Vector& x) {
    return std::inner_product(x.begin(), x.end(), &a.values[i * n], 0.0);
  };
  Listed listed;
  for (Vector x(n);;) {
    bool meets = true;
    for (size_t i = 0; i < spec.b_ub.size(); ++i)
      meets = meets && sum(spec.a_ub, i, x) <= spec.b_ub[i];
    for (size_t i = 0; i < spec.b_eq.size(); ++i)
      meets = meets && sum(spec.a_eq, i, x) == spec.b_eq[i];
    if (meets) listed.vertices.push_back(x);
    int e = 0;
    while (e < n && ++x[e] > (spec.upper.empty() ? 1 : spec.upper[e]))
      x[e++] = 0;
    if (e == n) return listed;
  }
}

// Whether a guard can be at these vertices, where -1 is on a long edge.
bool IsWalk(const SetSpec& spec, std::span<const int> at) {
  const auto is_base = [&](int v) {
    return v >= 0 &&
           (spec.bases.empty() || std::ranges::count(spec.bases, v) > 0);
  };
  bool can = is_base(at.front()) && is_base(at.back());
  for (size_t t = 1, last = 0; can && t < at.size(); ++t) {
    if (at[t] < 0) continue;
    can = at[t] == at[last] && t == last + 1;
    for (size_t e = 0; e < spec.graph.tails.size(); ++e) {
      const std::pair ends{spec.graph.tails[e], spec.graph.heads[e]};
      const size_t steps = spec.durations.empty() ? 1 : spec.durations[e];
      can = can ||
            (t == last + steps &&
             (ends == std::pair{at[last], at[t]} ||
              (!spec.graph.directed && ends == std::pair{at[t], at[last]})));
    }
    last = t;
  }
  return can;
}

// Lists the teams of walks, by trying every vertex for every guard in every
// step.
Listed Walks(const SetSpec& spec) {
  const int n = spec.graph.num_vertices;
  const int slots = spec.guards * spec.steps;
  const int windows = spec.steps - spec.attack_steps + 1;
  Listed listed;
  for (std::vector<int> at(slots, -1);;) {
    bool all = true;
    for (int first = 0; first < slots; first += spec.steps)
      all = all && IsWalk(spec, std::span(at).subspan(first, spec.steps));
    if (all) listed.vertices.emplace_back((slots + windows) * n);
    for (int slot = 0; all && slot < slots; ++slot) {
      if (at[slot] < 0) continue;
      listed.vertices.back()[slot * n + at[slot]] = 1;
      for (int start = 0; start < windows; ++start) {
        const int since = slot % spec.steps - start;
        if (since >= 0 && since < spec.attack_steps)
          listed.vertices.back()[(slots + start) * n + at[slot]] = 1;
      }
    }
    int slot = 0;
    while (slot < slots && ++at[slot] == n) at[slot++] = -1;
    if (slot == slots) return listed;
  }
}

Listed Cuts(const SetSpec& spec) {
  const Graph& graph = spec.graph;
  std::set<Mask> cuts;
  for (Mask side = 0; side < 1U << graph.num_vertices; ++side) {
    Mask cut = 0;
    for (size_t e = 0; e < graph.tails.size(); ++e) {
      const bool tail = In(side, graph.tails[e]);
      if (tail != In(side, graph.heads[e]) && (tail || !graph.directed))
        cut |= 1U << e;
    }
    if (In(side, spec.source) && !In(side, spec.target)) cuts.insert(cut);
  }
  return Among(graph.tails.size(), cuts);
}

Listed MatchedVertices(const Graph& graph) {
  std::set<Mask> covered;
  for (Mask edges = 0; edges < 1U << graph.tails.size(); ++edges) {
    const std::vector<int> degrees = TotalDegrees(graph, edges);
    Mask vertices = 0;
    for (size_t v = 0; v < degrees.size(); ++v)
      vertices |= static_cast<Mask>(degrees[v] > 0) << v;
    if (std::ranges::max(degrees) <= 1) covered.insert(vertices);
  }
  return Bases(graph.num_vertices,
               [&](Mask mask) { return covered.contains(mask); });
}

// Lists the pure plans. Each has the empty sequence, and one action of each
// information set that it reaches.
Listed PurePlans(const SetSpec& spec) {
  const size_t n = 1 + std::reduce(spec.sizes.begin(), spec.sizes.end());
  return Subsets(n, [&](Mask mask) {
    size_t sequence = 1;
    for (size_t i = 0; i < spec.sizes.size(); ++i) {
      int taken = 0;
      for (int a = 0; a < spec.sizes[i]; ++a)
        taken += In(mask, sequence++) ? 1 : 0;
      if (taken != (In(mask, spec.parents[i]) ? 1 : 0)) return false;
    }
    return In(mask, 0);
  });
}

}  // namespace

Listed ListVertices(const std::string& family, const SetSpec& spec) {
  const Graph& graph = spec.graph;
  const size_t edges = graph.tails.size();
  const std::vector<int> ones(graph.num_vertices, 1);
  const std::map<std::string, std::function<Listed()>> definitions = {
      {"simplex",
       [&] {
         return Subsets(spec.n, [](Mask m) { return std::popcount(m) == 1; });
       }},
      {"k_set",
       [&] {
         return Subsets(spec.n,
                        [&](Mask m) { return std::popcount(m) == spec.k; });
       }},
      {"spanning_tree",
       [&] {
         return Bases(edges, [&](Mask m) { return IsForest(graph, m); });
       }},
      {"partition_matroid",
       [&] {
         return Subsets(spec.blocks.size(), [&](Mask m) {
           std::vector<int> picks(spec.picks.size());
           for (size_t e = 0; e < spec.blocks.size(); ++e)
             picks[spec.blocks[e]] += In(m, e) ? 1 : 0;
           return picks == spec.picks;
         });
       }},
      {"linear_matroid", [&] { return ColumnBases(spec.matrix); }},
      {"transversal_matroid",
       [&] {
         return Bases(spec.n, [&](Mask m) { return Matchable(spec, m, 0); });
       }},
      {"matching_matroid", [&] { return MatchedVertices(graph); }},
      {"gammoid",
       [&] {
         return Bases(spec.targets.size(),
                      [&](Mask m) { return Linkable(spec, m, 0); });
       }},
      {"permutahedron",
       [&] {
         return OverOrders(spec.weights.size(),
                           [&](const std::vector<int>& order) {
                             Vector x(order.size());
                             for (size_t i = 0; i < x.size(); ++i)
                               x[i] = spec.weights[order[i]];
                             return x;
                           });
       }},
      {"coverage",
       [&] {
         return OverOrders(spec.covers.size(),
                           [&](const std::vector<int>& order) {
                             Vector x(order.size());
                             Vector left = spec.item_weights;
                             for (const int e : order) {
                               for (const int item : spec.covers[e])
                                 x[e] += std::exchange(left[item], 0);
                             }
                             return x;
                           });
       }},
      {"path",
       [&] {
         std::set<Mask> paths;
         Walk(graph, spec.source, spec.target, 0, 0,
              [&](Mask path, Mask) { paths.insert(path); });
         return Among(edges, paths);
       }},
      {"cut", [&] { return Cuts(spec); }},
      {"perfect_matching",
       [&] {
         return Subsets(edges,
                        [&](Mask m) { return TotalDegrees(graph, m) == ones; });
       }},
      {"degree_subgraph",
       [&] {
         return Subsets(edges, [&](Mask m) {
           return TotalDegrees(graph, m) == spec.degrees;
         });
       }},
      {"cycle_cover",
       [&] {
         return Subsets(edges, [&](Mask m) {
           return Degrees(graph, m) == std::pair(ones, ones);
         });
       }},
      {"circulation",
       [&] {
         return Subsets(edges, [&](Mask m) {
           return Degrees(graph, m).first == Degrees(graph, m).second;
         });
       }},
      {"integer_program", [&] { return IntegerVectors(spec); }},
      {"walks", [&] { return Walks(spec); }},
      {"polytope", [&] { return PolytopeVertices(spec); }},
      {"sequence_form", [&] { return PurePlans(spec); }},
  };
  const auto found = definitions.find(family);
  return found == definitions.end() ? Listed() : found->second();
}

}  // namespace saddle::testing
