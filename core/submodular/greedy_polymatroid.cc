#include "core/submodular/greedy_polymatroid.h"

#include <algorithm>
#include <numeric>

#include "core/base/abort.h"
#include "core/base/sorter.h"
#include "core/linear/nearest_point.h"

namespace saddle {
namespace {

// Minors that are split by Wolfe's minimum-norm point algorithm. A piece's
// minor contracts all the elements that come before it in `order_`.
class WolfeMinors : public Minors {
 public:
  explicit WolfeMinors(const GreedyPolymatroid& set)
      : set_(set), greedy_(set.NewGreedy()), vertex_(set.size()) {
    order_.resize(set.size());
  }

  void Start(std::vector<Piece>& pieces) override {
    std::iota(order_.begin(), order_.end(), 0);
    pieces.push_back({0, set_.size(), set_.rank()});
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    Piece broken = MostBroken(piece, x);
    if (broken.end == piece.begin) return;
    TakeInWhatItSpans(broken, piece.end, x);
    if (broken.end == piece.end) return;
    pieces.push_back(broken);
    pieces.push_back(
        {broken.end, piece.end, std::max(0.0, piece.rank - broken.rank)});
  }

  // Moves a set that maximises x(S) - f(S) to the front of the piece, and
  // returns it; empty if x breaks nothing. With b the base nearest to x, that
  // set is {e : b_e < x_e}, so it is a prefix of the last order that Wolfe's
  // method tries.
  Piece MostBroken(Piece piece, In x) {
    const std::vector<int> members(elements(piece).begin(),
                                   elements(piece).end());
    Vector target(members.size());
    for (size_t i = 0; i < members.size(); ++i) target[i] = x[members[i]];
    const double scale =
        std::max({MaxAbs(target), piece.rank / Size(members), 1e-300});
    Piece broken{piece.begin, piece.begin, 0};
    std::vector<int> best_order = members;
    double worst = 1e-13 * (scale + piece.rank);
    NearestPoint(target, scale, [&](In cost, Out vertex) {
      const std::span<const int> order = sorter_.Ascending(cost);
      for (int i = 0; i < Size(order); ++i)
        order_[piece.begin + i] = members[order[i]];
      std::fill(vertex_.begin(), vertex_.end(), 0.0);
      greedy_(std::span(order_).first(piece.end), vertex_);
      double excess = 0;
      double rank = 0;
      bool improved = false;
      for (int i = 0; i < Size(order); ++i) {
        rank += vertex[order[i]] = vertex_[members[order[i]]];
        excess += target[order[i]] - vertex[order[i]];
        if (excess <= worst) continue;
        worst = excess;
        broken = {piece.begin, piece.begin + i + 1, rank};
        improved = true;
      }
      if (improved)
        best_order.assign(elements(piece).begin(), elements(piece).end());
      return true;
    });
    std::copy(best_order.begin(), best_order.end(),
              order_.begin() + piece.begin);
    return broken;
  }

 private:
  // Moves into `broken` each element before `end` that the set spans and whose
  // amount is tiny. Such an element belongs in the set, though its amount may
  // be too small to show in a sum. Left outside, it would get exactly 0.
  void TakeInWhatItSpans(Piece& broken, int end, In x) {
    for (int i = broken.end; i < end; ++i) {
      const int e = order_[i];
      if (!(x[e] > 0 && x[e] < 1e-9 * broken.rank)) continue;
      CheckInterrupt();
      std::swap(order_[i], order_[broken.end]);
      std::fill(vertex_.begin(), vertex_.end(), 0.0);
      greedy_(std::span(order_).first(broken.end + 1), vertex_);
      if (vertex_[e] == 0) ++broken.end;
    }
  }

  const GreedyPolymatroid& set_;
  Greedy greedy_;
  Vector vertex_;
  Sorter sorter_;
};

}  // namespace

Responder GreedyPolymatroid::NewResponder() const {
  return ResponderWith<Sorter>(
      [greedy = NewGreedy()](Sorter& sorter, In cost, Out vertex) {
        greedy(sorter.Ascending(cost), vertex);
      });
}

std::unique_ptr<Minors> GreedyPolymatroid::NewMinors() const {
  return std::make_unique<WolfeMinors>(*this);
}

Separator GreedyPolymatroid::NewSeparator() const {
  return [minors = std::make_shared<WolfeMinors>(*this)](
             In x) -> std::optional<Constraint> {
    std::vector<Piece> whole;
    minors->Start(whole);
    const Piece broken = minors->MostBroken(whole.front(), x);
    if (broken.end == 0) return std::nullopt;
    return Constraint{
        {minors->elements(broken).begin(), minors->elements(broken).end()},
        broken.rank};
  };
}

double GreedyPolymatroid::EstimatedBytes() const {
  return Polymatroid::EstimatedBytes() + NearestPointBytes(size());
}

}  // namespace saddle
