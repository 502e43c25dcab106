#ifndef CORE_GRAPHS_DISJOINT_SETS_H_
#define CORE_GRAPHS_DISJOINT_SETS_H_

#include <utility>
#include <vector>

namespace saddle {

// Union-find by size, with path halving.
class DisjointSets {
 public:
  void Reset(int n) { parent_.assign(n, -1); }

  int Find(int v) {
    for (int up = parent_[v]; up >= 0; up = parent_[v]) {
      if (parent_[up] < 0) return up;
      v = parent_[v] = parent_[up];
    }
    return v;
  }

  // Merges the sets of u and v. Returns false if they were one set already.
  bool Join(int u, int v) {
    u = Find(u);
    v = Find(v);
    if (u == v) return false;
    if (parent_[u] > parent_[v]) std::swap(u, v);
    Attach(v, u);
    return true;
  }

  // Joins two representatives, keeping `root` as the representative.
  void Attach(int other, int root) {
    parent_[root] += parent_[other];
    parent_[other] = root;
  }

 private:
  std::vector<int> parent_;  // Minus the size, for a representative.
};

}  // namespace saddle

#endif  // CORE_GRAPHS_DISJOINT_SETS_H_
