#include "core/rounding/cycle_rounding.h"

#include <algorithm>
#include <cmath>

#include "core/base/abort.h"

namespace saddle {
namespace {

bool IsIntegral(double amount) { return amount < 1e-12 || amount > 1 - 1e-12; }

class CycleRounding {
 public:
  CycleRounding(const Arcs& arcs, Random& random, Out flow)
      : arcs_(arcs),
        random_(random),
        flow_(flow),
        touching_(arcs.num_vertices),
        place_(arcs.num_vertices, -1) {
    for (int a = 0; a < arcs.size(); ++a) {
      if (IsIntegral(flow[a])) continue;
      touching_[arcs.tails[a]].push_back(a);
      touching_[arcs.heads[a]].push_back(a);
    }
  }

  void Run() {
    for (int start = 0; start < arcs_.num_vertices; ++start) WalkFrom(start);
    for (double& amount : flow_) amount = amount > 0.5 ? 1 : 0;
  }

 private:
  struct Move {
    int from;
    int arc;
  };

  // Returns a fractional arc at `vertex` other than the one just walked, or -1
  // if there is none.
  int Onward(int vertex) {
    std::vector<int>& arcs = touching_[vertex];
    for (int i = Size(arcs) - 1; i >= 0; --i) {
      if (IsIntegral(flow_[arcs[i]])) {
        arcs.erase(arcs.begin() + i);
      } else if (walk_.empty() || arcs[i] != walk_.back().arc) {
        return arcs[i];
      }
    }
    return -1;
  }

  void WalkFrom(int at) {
    while (true) {
      meter_.Add(20);
      int keep = place_[at];
      if (keep >= 0) {
        PushAround(std::span(walk_).subspan(keep));
      } else if (const int arc = Onward(at); arc >= 0) {
        place_[at] = Size(walk_);
        walk_.push_back({at, arc});
        at = arcs_.tails[arc] + arcs_.heads[arc] - at;
        continue;
      } else if (walk_.empty()) {
        return;
      } else {
        // Only a rounding error can leave a dead end, so its arc is nearly
        // integral.
        flow_[walk_.back().arc] = std::round(flow_[walk_.back().arc]);
        keep = Size(walk_) - 1;
      }
      for (; Size(walk_) > keep; walk_.pop_back()) {
        at = walk_.back().from;
        place_[at] = -1;
      }
    }
  }

  void PushAround(std::span<const Move> cycle) {
    const auto along = [&](Move move) {
      return arcs_.tails[move.arc] == move.from;
    };
    double forward = 1;
    double backward = 1;
    for (const Move move : cycle) {
      const double amount = along(move) ? flow_[move.arc] : 1 - flow_[move.arc];
      forward = std::min(forward, 1 - amount);
      backward = std::min(backward, amount);
    }
    const double push = random_.Uniform() * (forward + backward) < backward
                            ? forward
                            : -backward;
    for (const Move move : cycle) flow_[move.arc] += along(move) ? push : -push;
  }

  const Arcs& arcs_;
  Random& random_;
  Out flow_;
  std::vector<std::vector<int>> touching_;
  // The index in `walk_` of the move that leaves each vertex, or -1.
  std::vector<int> place_;
  std::vector<Move> walk_;
  WorkMeter meter_;
};

}  // namespace

Rounder NewCycleRounder(const Arcs& arcs, In flow) {
  const Vector mean(flow.begin(), flow.end());
  const auto draw = [&arcs, mean](Random& random, Out vertex) {
    Copy(mean, vertex);
    CycleRounding(arcs, random, vertex).Run();
  };
  return {draw, mean};
}

}  // namespace saddle
