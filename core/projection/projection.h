// The Bregman projection onto any set, which is all that mirror descent needs.
//
// The mirror map ω is a sum over variables w, of weight·w²/2 or of
// weight·(w·ln w - w). The variables are the set's elements, or else those of
// its description. There the weights make ω the same as on the elements, except
// that an edge of a path or a cut has a variable for each direction.
#ifndef CORE_PROJECTION_PROJECTION_H_
#define CORE_PROJECTION_PROJECTION_H_

#include <memory>
#include <string>

#include "core/base/archive.h"
#include "core/base/memory_ledger.h"
#include "core/capabilities/strategy_set.h"
#include "saddle/operations.h"

namespace saddle {

// Projects onto one set, which must outlive it. Only one thread may use it at a
// time.
class Projection {
 public:
  struct Image {
    Vector variables;  // w, which about minimises ω(w) - dual·w over the set.
    Vector mirrored;   // The gradient of ω at w, which is finite where w is 0.
    // What is played. It is in the set even if w is not quite.
    Vector point;
    // The point as weights over the pool. It is filled in only for a costly
    // set.
    Vector mixture;
    // A bound on the search's error. With D the divergence, every u of the set
    // has ω(u) - dual·u >= ω(w) - dual·w + D(u, w) - slack.
    double slack = 0;
  };

  virtual ~Projection() = default;

  // Returns the projection of the point whose mirror image is `dual`. The
  // answer is valid until the next call. The search starts from where the last
  // one ended.
  virtual const Image& Project(In dual) = 0;
  // Returns only the variables of the projection, and may find them less
  // accurately than Project() does. That is enough for one of many small steps.
  virtual In Approach(In dual) { return Project(dual).variables; }
  // Says that the next dual will be about this many times the last.
  virtual void Rescale(double /*factor*/) {}

  int size() const { return Size(weights_); }
  In weights() const { return weights_; }
  // Writes the cost of each variable, given the cost of each element.
  virtual void Gather(In by_element, Out by_variable) const {
    Copy(by_element, by_variable);
  }
  // Writes the amount of each element under the variables w, without any
  // trimming.
  virtual void Lift(In w, Out point) const { Copy(w, point); }
  // Returns variables that use no element more than `point` does, which must be
  // in the set.
  virtual Vector VariablesOf(In point) const {
    return {point.begin(), point.end()};
  }

  // These return the mirror image of w, and the Bregman divergence between a
  // and b. Both serve only the Euclidean map.
  Vector Mirrored(In w) const;
  double Divergence(In a, In b) const;

  virtual void Transfer(const std::string& /*name*/, Archive& /*archive*/) {}

 protected:
  explicit Projection(Vector weights) : weights_(std::move(weights)) {}

 private:
  Vector weights_;
};

// Returns whether NewProjection() serves this set and map. Every set has the
// Euclidean map. The entropy needs a polymatroid or a description whose
// variables are all amounts of elements, none negative.
bool Projects(const StrategySet& set, MirrorMap map);

// Returns a projection onto `set`. Requires Projects(set, map). A costly set's
// pure strategies go into `pool`. The pool and `memory` must outlive the
// projection.
std::unique_ptr<Projection> NewProjection(const StrategySet& set, MirrorMap map,
                                          VertexPool& pool,
                                          MemoryLedger& memory);

}  // namespace saddle

#endif  // CORE_PROJECTION_PROJECTION_H_
