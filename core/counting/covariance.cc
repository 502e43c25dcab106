#include "core/counting/covariance.h"

#include <cmath>
#include <utility>

#include "core/base/sorter.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle {
namespace {

// Contracts the edges whose marginals are as good as 1, and takes the heaviest
// spanning forest of the fractional edges. Each other fractional edge, called a
// chord, closes a cycle of heavier forest edges, called branches. So the
// tableau M of those cycles, whose entries are ±sqrt(chord's weight / branch's
// weight), has no entry above 1 in size. The kernel is the projection onto the
// rows of W = [I M]. The dual matroid has the same covariance, and [-M' I] may
// have fewer rows.
class TreeDifferentiator {
 public:
  explicit TreeDifferentiator(const BlockGraph& graph) : graph_(graph) {}

  void operator()(In scores, In point, Covariance& covariance) {
    const int n = Size(covariance.elements);
    FindForest(scores, point, covariance.elements);
    const bool dual = chords_.size() < branches_.size();
    const std::vector<Edge>& basis = dual ? chords_ : branches_;
    const int rank = Size(basis);
    const View<double> w = Zeros(tableau_, rank, n);
    for (int k = 0; k < rank; ++k) w(k, basis[k].id) = 1;
    const auto score = [&](const Edge& edge) {
      return scores[covariance.elements[edge.id]];
    };
    for (int c = 0; c < Size(chords_); ++c) {
      for (int u = chords_[c].u, v = chords_[c].v; u != v;) {
        const bool from_u = depth_[u] >= depth_[v];
        int& lower = from_u ? u : v;
        const int b = up_[lower];
        const Edge& branch = branches_[b];
        (dual ? w(c, branch.id) : w(b, chords_[c].id)) =
            (from_u ? 1 : -1) *
            std::exp((score(chords_[c]) - score(branch)) / 2);
        lower = branch.u + branch.v - lower;
      }
    }
    const View<double> gram = Zeros(gram_, rank, rank);
    AddGram(w, Op::kAsIs, gram);
    Cholesky(gram);
    SolveLower(gram, Op::kAsIs, w);
    DeterminantalCovariance(w, covariance);
  }

 private:
  // Splits the fractional edges into `branches_` and `chords_`. Each gets its
  // index in `elements` as its id.
  void FindForest(In scores, In point, const std::vector<int>& elements) {
    std::vector<int> place(graph_.num_edges(), -1);
    for (int i = 0; i < Size(elements); ++i) place[elements[i]] = i;
    DisjointSets parts;
    parts.Reset(graph_.num_vertices());
    std::vector<Edge> minor;
    Vector keys;
    for (const Edge& edge : graph_.edges()) {
      if (place[edge.id] >= 0) {
        minor.push_back({place[edge.id], edge.u, edge.v});
        keys.push_back(scores[edge.id]);
      } else if (point[edge.id] > 0.5) {
        parts.Join(edge.u, edge.v);
      }
    }
    for (Edge& edge : minor)
      edge = {edge.id, parts.Find(edge.u), parts.Find(edge.v)};
    branches_.clear();
    chords_.clear();
    for (const int i : sorter_.Descending(keys))
      (parts.Join(minor[i].u, minor[i].v) ? branches_ : chords_)
          .push_back(minor[i]);
    Root();
  }

  void Root() {
    const int n = graph_.num_vertices();
    std::vector<std::vector<int>> touching(n);
    for (int b = 0; b < Size(branches_); ++b) {
      touching[branches_[b].u].push_back(b);
      touching[branches_[b].v].push_back(b);
    }
    depth_.assign(n, -1);
    up_.resize(n);
    std::vector<int> stack;
    for (const Edge& first : branches_) {
      if (depth_[first.u] >= 0) continue;
      depth_[first.u] = 0;
      for (stack.push_back(first.u); !stack.empty();) {
        const int u = stack.back();
        stack.pop_back();
        for (const int b : touching[u]) {
          const int v = branches_[b].u + branches_[b].v - u;
          if (depth_[v] >= 0) continue;
          depth_[v] = depth_[u] + 1;
          up_[v] = b;
          stack.push_back(v);
        }
      }
    }
  }

  const BlockGraph& graph_;
  Sorter sorter_;
  std::vector<Edge> branches_;
  std::vector<Edge> chords_;
  std::vector<int> depth_;
  std::vector<int> up_;  // The branch toward the root.
  Vector tableau_;
  Vector gram_;
};

}  // namespace

void ZeroTheRowSums(View<double> covariance) {
  const int n = covariance.rows;
  Vector sums(n);
  for (int j = 0; j < n; ++j) {
    const In below = covariance.Column(j).subspan(j + 1);
    Axpy(1, below, Out(sums).subspan(j + 1));
    covariance(j, j) = -sums[j] - Sum(below);
  }
}

void DeterminantalCovariance(View<double> q, Covariance& covariance) {
  const View<double> out = Zeros(covariance.entries, q.cols, q.cols);
  AddGram(q, Op::kTransposed, out);
  for (int j = 0; j < q.cols; ++j) {
    for (double& entry : out.Column(j).subspan(j)) entry *= -entry;
  }
  ZeroTheRowSums(out);
}

Differentiator NewTreeDifferentiator(const BlockGraph& graph) {
  return TreeDifferentiator(graph);
}

}  // namespace saddle
