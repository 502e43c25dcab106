// A largest set of items that can be matched to distinct groups.
#include "core/base/checks.h"
#include "core/families/examples.h"
#include "core/families/registry.h"
#include "core/submodular/flow_polymatroid.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeTransversalMatroid(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("n", spec.n, 1));
  RETURN_IF_ERROR(CheckLists("groups", spec.groups, spec.n));
  return MakeTransversal(spec.n, spec.groups,
                         std::vector<int>(spec.groups.size(), 1));
}

SetSpec TransversalMatroidExample(int size, Random& random) {
  return {.n = size, .groups = RandomLists(1 + size / 2, size, random)};
}

}  // namespace

Family TransversalMatroidFamily() {
  return {"transversal_matroid", MakeTransversalMatroid,
          TransversalMatroidExample};
}

}  // namespace saddle
