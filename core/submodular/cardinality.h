// Polymatroids in which f(S) depends only on how many elements S has in each
// part: products of permutahedra. With one part and weights of 0 and 1, that is
// a k-set.
#ifndef CORE_SUBMODULAR_CARDINALITY_H_
#define CORE_SUBMODULAR_CARDINALITY_H_

#include <span>
#include <vector>

#include "core/submodular/polymatroid.h"

namespace saddle {

// A partition of the elements into runs, each with its own weights.
struct Parts {
  // Returns a partition that has all elements in a single part.
  static Parts Single(Vector descending_weights);

  int count() const { return Size(starts) - 1; }
  template <class Array>
  auto Of(int part, Array& array) const {
    return std::span(array).subspan(starts[part],
                                    starts[part + 1] - starts[part]);
  }
  // Copies a part's entries of `from` to the start of `to`, and returns those.
  Out Gather(int part, In from, Vector& to) const;
  void Scatter(int part, In from, Out to) const;

  std::vector<int> starts;
  std::vector<int> elements;
  Vector weights;  // Descending within each part.
};

class CardinalityPolymatroid : public Polymatroid {
 public:
  CardinalityPolymatroid(Parts parts, const Traits& traits);

  // Returns a responder that sorts the costs within each part.
  Responder NewResponder() const override;
  // Returns a projector that sorts and then pools adjacent violators, in O(n
  // log n).
  Projector NewProjector(MirrorMap map) const override;
  Effort projection_effort() const override { return Effort::kSort; }
  std::unique_ptr<Minors> NewMinors() const override;
  Separator NewSeparator() const override;
  // Returns a line search that takes O(n) while the order of the elements stays
  // the same, as it does along Inc-Fix's path for both mirror maps. Inc-Fix is
  // then O(n²).
  LineSearch NewLineSearch() const override;
  std::vector<int> Components() const override;
  // Returns a rounder that takes O(n) for each draw.
  Rounder NewRounder(In point) const override;

 protected:
  const Parts& parts() const { return parts_; }

 private:
  Parts parts_;
};

}  // namespace saddle

#endif  // CORE_SUBMODULAR_CARDINALITY_H_
