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

// For one thread at a time. The set must outlive it.
class Projection {
 public:
  struct Image {
    Vector variables;  // w, which about minimises ω(w) - dual·w over the set.
    Vector mirrored;   // The gradient of ω at w, which is finite where w is 0.
    // What is played. It is in the set even if w is not quite.
    Vector point;
    Vector mixture;  // Of a costly set: the point, as weights over the pool.
    // What the search has left undone. With D the divergence, every u of the
    // set has ω(u) - dual·u >= ω(w) - dual·w + D(u, w) - slack.
    double slack = 0;
  };

  virtual ~Projection() = default;

  // `dual` is the mirror image of what is projected. The answer stands until
  // the next call. The search starts from where the last one ended.
  virtual const Image& Project(In dual) = 0;
  // Only the variables, and only near enough for one of many small steps.
  virtual In Approach(In dual) { return Project(dual).variables; }
  // Says that the next dual will be about this many times the last.
  virtual void Rescale(double /*factor*/) {}

  int size() const { return Size(weights_); }
  In weights() const { return weights_; }
  // What each variable costs, from what each element does.
  virtual void Gather(In by_element, Out by_variable) const {
    Copy(by_element, by_variable);
  }
  // The amounts of the elements, without any trimming.
  virtual void Lift(In w, Out point) const { Copy(w, point); }
  // Variables for a point of the set, which use no element more than it does.
  virtual Vector VariablesOf(In point) const {
    return {point.begin(), point.end()};
  }

  // Under the Euclidean map: the mirror image of w, and the divergence.
  Vector Mirrored(In w) const;
  double Divergence(In a, In b) const;

  virtual void Transfer(const std::string& /*name*/, Archive& /*archive*/) {}

 protected:
  explicit Projection(Vector weights) : weights_(std::move(weights)) {}

 private:
  Vector weights_;
};

// Every set has the Euclidean map. The entropy needs a polymatroid or a
// description whose variables are all amounts of elements, none negative.
bool Projects(const StrategySet& set, MirrorMap map);

// Requires Projects(set, map). A costly set's pure strategies go into `pool`.
// That and `memory` must outlive the projection.
std::unique_ptr<Projection> NewProjection(const StrategySet& set, MirrorMap map,
                                          VertexPool& pool,
                                          MemoryLedger& memory);

}  // namespace saddle

#endif  // CORE_PROJECTION_PROJECTION_H_
