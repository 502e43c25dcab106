// Exactly k items of n.
#include "core/base/checks.h"
#include "core/families/picks.h"
#include "core/families/registry.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeKSet(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("n", spec.n, 1));
  if (spec.k < 0 || spec.k > spec.n) {
    return Invalid("k is ", spec.k, ". It must be between 0 and n, which is ",
                   spec.n, ".");
  }
  return MakePicks(std::vector<int>(spec.n), {spec.k});
}

SetSpec KSetExample(int size, Random& random) {
  return {.n = size, .k = random.Below(size + 1)};
}

}  // namespace

Family KSetFamily() { return {"k_set", MakeKSet, KSetExample}; }

}  // namespace saddle
