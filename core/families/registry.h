// The families of strategy sets. A new one is a file in this folder that
// defines a Family, and one entry in registry.cc.
#ifndef CORE_FAMILIES_REGISTRY_H_
#define CORE_FAMILIES_REGISTRY_H_

#include <span>

#include "core/base/random.h"
#include "saddle/game.h"

namespace saddle {

struct Family {
  // Also the name of the family's field in the API's StrategySet message.
  const char* name;
  // Validates `spec`, naming the field at fault.
  absl::StatusOr<Set> (*make)(const SetSpec& spec);
  // Returns a random member of the family with about `size` elements, for the
  // conformance tests, the sweep and the benchmarks. Small ones include the
  // awkward cases.
  SetSpec (*example)(int size, Random& random);
};

std::span<const Family> Families();

}  // namespace saddle

#endif  // CORE_FAMILIES_REGISTRY_H_
