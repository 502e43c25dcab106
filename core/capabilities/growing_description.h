#ifndef CORE_CAPABILITIES_GROWING_DESCRIPTION_H_
#define CORE_CAPABILITIES_GROWING_DESCRIPTION_H_

#include <string>
#include <vector>

#include "core/capabilities/description.h"

namespace saddle {

// A set's description, with the constraints that separation has added to it.
// One that is complete from the start never grows.
class GrowingDescription {
 public:
  // The set must outlive this.
  GrowingDescription(const StrategySet& set, Description description);

  // These return the description as it is now. Grow() and loading change it,
  // after which anything built from it must be built again.
  const Description& operator*() const { return present_; }
  const Description* operator->() const { return &present_; }

  // Acts as ToPoint() does, and also notes any constraints that separation
  // finds the point to break.
  bool Admits(In variables, Vector& point);
  // Returns whether Admits() has noted constraints that are not yet in the
  // description.
  bool can_grow() const { return Size(limits_) > num_added_; }
  int num_added() const { return num_added_; }
  // Adds the noted constraints, after those that earlier calls added. It drops
  // the k-th of the earlier ones if is_kept[k] is false.
  void Grow(const std::vector<bool>& is_kept = {});

  void Transfer(const std::string& name, Archive& archive);

 private:
  void Rebuild();

  const StrategySet& set_;
  Description present_;
  // The columns before any constraint was added. They are kept only if the
  // description can grow.
  SparseRows first_columns_;
  std::vector<Description::Limit> limits_;
  int num_added_ = 0;
};

}  // namespace saddle

#endif  // CORE_CAPABILITIES_GROWING_DESCRIPTION_H_
