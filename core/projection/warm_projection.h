// The projections that search, and so may stop a little short.
#ifndef CORE_PROJECTION_WARM_PROJECTION_H_
#define CORE_PROJECTION_WARM_PROJECTION_H_

#include <memory>

#include "core/capabilities/description.h"
#include "core/projection/projection.h"

namespace saddle {

// It keeps its last answer, also in a checkpoint. A learner that asks again
// after a restart then plays what it would have played.
class WarmProjection : public Projection {
 public:
  const Image& Project(In dual) final;
  void Transfer(const std::string& name, Archive& archive) override;

 protected:
  using Projection::Projection;

  // `image` comes with the last answer, or empty.
  virtual void Search(In dual, Image& image) = 0;

 private:
  Vector dual_;  // Empty while there is no answer.
  Image image_;
};

// Whether each variable is the only one of its elements, and has some.
bool IsFaithful(const Description& description);

// Newton's method on the dual.
std::unique_ptr<Projection> NewDualNewton(
    const StrategySet& set, std::unique_ptr<Description> description,
    MirrorMap map, MemoryLedger& memory);

// Wolfe's method, for the Euclidean map and a set that takes any costs.
std::unique_ptr<Projection> NewWolfeProjection(const StrategySet& set,
                                               VertexPool& pool,
                                               MemoryLedger& memory);

}  // namespace saddle

#endif  // CORE_PROJECTION_WARM_PROJECTION_H_
