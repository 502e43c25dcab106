#include "core/families/registry.h"

#include <array>

#include "absl/strings/str_join.h"
#include "core/base/abort.h"
#include "core/base/status.h"

#define SADDLE_FAMILIES(ENTRY)    \
  ENTRY(SimplexFamily)            \
  ENTRY(KSetFamily)               \
  ENTRY(PartitionMatroidFamily)   \
  ENTRY(SpanningTreeFamily)       \
  ENTRY(LinearMatroidFamily)      \
  ENTRY(TransversalMatroidFamily) \
  ENTRY(MatchingMatroidFamily)    \
  ENTRY(GammoidFamily)            \
  ENTRY(PermutahedronFamily)      \
  ENTRY(CoverageFamily)           \
  ENTRY(PathFamily)               \
  ENTRY(CutFamily)                \
  ENTRY(PerfectMatchingFamily)    \
  ENTRY(CycleCoverFamily)         \
  ENTRY(CirculationFamily)        \
  ENTRY(DegreeSubgraphFamily)     \
  ENTRY(PolytopeFamily)           \
  ENTRY(SequenceFormFamily)       \
  ENTRY(IntegerProgramFamily)     \
  ENTRY(WalksFamily)

namespace saddle {

#define SADDLE_DECLARE(function) Family function();
SADDLE_FAMILIES(SADDLE_DECLARE)

std::span<const Family> Families() {
#define SADDLE_CALL(function) function(),
  static const std::array families{SADDLE_FAMILIES(SADDLE_CALL)};
  return families;
}

std::vector<std::string> FamilyNames() {
  std::vector<std::string> names;
  for (const Family& family : Families()) names.emplace_back(family.name);
  return names;
}

absl::StatusOr<Set> MakeSet(const std::string& family, const SetSpec& spec) {
  for (const Family& known : Families()) {
    if (family != known.name) continue;
    absl::StatusOr<Set> set = Guarded([&] { return known.make(spec); });
    if (!set.ok()) return InField(family, set.status());
    return set;
  }
  return Invalid("family is \"", family, "\". Use one of ",
                 absl::StrJoin(FamilyNames(), ", "), ".");
}

}  // namespace saddle
