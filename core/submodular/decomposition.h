#ifndef CORE_SUBMODULAR_DECOMPOSITION_H_
#define CORE_SUBMODULAR_DECOMPOSITION_H_

#include <memory>
#include <utility>
#include <vector>

#include "core/base/abort.h"
#include "core/submodular/polymatroid.h"
#include "saddle/submodular.h"

namespace saddle {

// The decomposition algorithm (Fujishige, "Lexicographically optimal base of a
// polymatroid with respect to a weight vector"; Groenevelt, "Two algorithms for
// maximizing a separable concave function over a polymatroid feasible region").
//
// Minimise h under the one constraint x(E) = f(E). If that x is a base, it is
// the answer. If not, a set that x breaks by most is tight at the optimum, so
// the problem falls into its restriction and its contraction.
class Decomposition {
 public:
  explicit Decomposition(const Polymatroid& set) : minors_(set.NewMinors()) {}
  explicit Decomposition(std::unique_ptr<Minors> minors)
      : minors_(std::move(minors)) {}

  // Writes to x the base that minimises h. Of SeparableConvex's methods, `h`
  // needs only Spread().
  template <class Objective>
  void Minimize(Objective&& h, Out x) {
    pieces_.clear();
    minors_->Start(pieces_);
    while (!pieces_.empty()) {
      const Piece piece = pieces_.back();
      pieces_.pop_back();
      if (piece.begin == piece.end) continue;
      meter_.Add(size_t{40} * (piece.end - piece.begin));
      h.Spread(minors_->elements(piece), piece.rank, x);
      if (piece.end - piece.begin > 1) minors_->Split(piece, x, pieces_);
    }
  }

 private:
  std::unique_ptr<Minors> minors_;
  std::vector<Piece> pieces_;
  WorkMeter meter_;
};

// Returns a projector that runs the decomposition algorithm on `minors`. `box`
// must hold every amount of the polymatroid. WeightedProjector explains `ease`.
WeightedProjector NewDecompositionProjector(std::unique_ptr<Minors> minors,
                                            Interval box, In ease);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_DECOMPOSITION_H_
