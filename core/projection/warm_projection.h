// The projections that are found by an iterative search, and so may stop a
// little short.
#ifndef CORE_PROJECTION_WARM_PROJECTION_H_
#define CORE_PROJECTION_WARM_PROJECTION_H_

#include <memory>

#include "core/capabilities/description.h"
#include "core/projection/projection.h"

namespace saddle {

// A projection that keeps its last answer, also in a checkpoint. A learner that
// asks again after a restart then plays what it would have played.
class WarmProjection : public Projection {
 public:
  const Image& Project(In dual) final;
  void Transfer(const std::string& name, Archive& archive) override;

 protected:
  using Projection::Projection;

  // Writes the projection of `dual` to `image`, which on entry holds the last
  // answer, or is empty.
  virtual void Search(In dual, Image& image) = 0;

 private:
  Vector dual_;  // Empty while there is no answer.
  Image image_;
};

// Returns whether every variable adds a positive amount to at least one
// element, and no element gets an amount from two variables. The variables can
// then be read from a point.
bool HasDisjointLifts(const Description& description);

// Returns a projection that runs Newton's method on the multipliers of the
// description's constraints.
std::unique_ptr<Projection> NewDualNewton(
    const StrategySet& set, std::unique_ptr<Description> description,
    MirrorMap map, MemoryLedger& memory);

// Returns a Euclidean projection by Wolfe's method, for a set whose best
// response takes costs of either sign.
std::unique_ptr<Projection> NewWolfeProjection(const StrategySet& set,
                                               VertexPool& pool,
                                               MemoryLedger& memory);

}  // namespace saddle

#endif  // CORE_PROJECTION_WARM_PROJECTION_H_
