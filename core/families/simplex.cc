// One item of n.
#include "core/base/checks.h"
#include "core/families/picks.h"
#include "core/families/registry.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakeSimplex(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("n", spec.n, 1));
  return MakePicks(std::vector<int>(spec.n), {1});
}

SetSpec SimplexExample(int size, Random& /*random*/) { return {.n = size}; }

}  // namespace

Family SimplexFamily() { return {"simplex", MakeSimplex, SimplexExample}; }

}  // namespace saddle
