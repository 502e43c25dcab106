// Exactly picks[b] items of each block b.
#include "core/base/checks.h"
#include "core/families/picks.h"
#include "core/families/registry.h"

namespace saddle {
namespace {

absl::StatusOr<Set> MakePartitionMatroid(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckCount("blocks's length", std::ssize(spec.blocks), 1));
  RETURN_IF_ERROR(CheckCount("picks's length", std::ssize(spec.picks), 1));
  RETURN_IF_ERROR(CheckIndices("blocks", spec.blocks, Size(spec.picks),
                               "entries in picks"));
  std::vector<int> sizes(spec.picks.size());
  for (const int block : spec.blocks) ++sizes[block];
  for (int b = 0; b < Size(sizes); ++b) {
    if (spec.picks[b] >= 0 && spec.picks[b] <= sizes[b]) continue;
    return Invalid("picks[", b, "] is ", spec.picks[b],
                   ", so there is no strategy. It must be between 0 and the "
                   "block's size, which is ",
                   sizes[b], ".");
  }
  return MakePicks(spec.blocks, spec.picks);
}

SetSpec PartitionMatroidExample(int size, Random& random) {
  SetSpec spec{.picks = std::vector<int>(1 + size / 4)};
  for (int e = 0; e < size; ++e) {
    spec.picks[spec.blocks.emplace_back(random.Below(Size(spec.picks)))] +=
        random.Below(2);
  }
  return spec;
}

}  // namespace

Family PartitionMatroidFamily() {
  return {"partition_matroid", MakePartitionMatroid, PartitionMatroidExample};
}

}  // namespace saddle
