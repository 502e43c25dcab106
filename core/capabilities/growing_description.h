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

  // Grow() and loading change it, and whatever was built on it must go.
  const Description& operator*() const { return present_; }
  const Description* operator->() const { return &present_; }

  // As ToPoint(), but it notes the constraints that the point breaks.
  bool Admits(In variables, Vector& point);
  // Whether any are noted that the description lacks.
  bool can_grow() const { return Size(limits_) > num_added_; }
  int num_added() const { return num_added_; }
  // Adds those, after the earlier ones. Of these it drops each whose entry of
  // `is_kept` is false.
  void Grow(const std::vector<bool>& is_kept = {});

  void Transfer(const std::string& name, Archive& archive);

 private:
  void Rebuild();

  const StrategySet& set_;
  Description present_;
  // The constraints as the set gave them, if it may grow.
  SparseRows first_columns_;
  std::vector<Description::Limit> limits_;
  int num_added_ = 0;
};

}  // namespace saddle

#endif  // CORE_CAPABILITIES_GROWING_DESCRIPTION_H_
