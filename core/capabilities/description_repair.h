#ifndef CORE_CAPABILITIES_DESCRIPTION_REPAIR_H_
#define CORE_CAPABILITIES_DESCRIPTION_REPAIR_H_

#include <optional>

#include "core/capabilities/description.h"
#include "core/linear/quasidefinite.h"

namespace saddle {

// Moves variables that are strictly within their bounds onto a description's
// linear constraints. Each moves in proportion to its distance from its bounds,
// so a small error is mended without crossing one.
class DescriptionRepair {
 public:
  // `description` must outlive this object.
  explicit DescriptionRepair(const Description& description);

  // Takes up to `steps` steps, and returns whether w then meets the
  // constraints. With `centring`, the steps also head for the middle of the
  // set.
  bool Repair(Out w, int steps, bool centring = false);

 private:
  const Description& description_;
  // This is absent if the factor would be too large.
  std::optional<Quasidefinite> system_;
};

}  // namespace saddle

#endif  // CORE_CAPABILITIES_DESCRIPTION_REPAIR_H_
