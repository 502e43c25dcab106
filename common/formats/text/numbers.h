// Numbers as people write them.
#ifndef COMMON_FORMATS_TEXT_NUMBERS_H_
#define COMMON_FORMATS_TEXT_NUMBERS_H_

#include <optional>
#include <string>
#include <vector>

#include "common/formats/text/source.h"

namespace saddle::formats {

struct Cell {
  absl::string_view text;
  int line = 0;
};

// Reads a finite decimal such as -1.5e3, or a fraction of two such as 1/3.
std::optional<long double> PlainNumber(absl::string_view text);
// Returns whether `text` has nothing but the digits 0 to 9.
bool AreDigits(absl::string_view text);
// Reads a number from 0 up to the largest int.
std::optional<int> WholeNumber(absl::string_view text);
// Returns whether `text` is a number with either decimal mark.
bool LooksNumeric(absl::string_view text);

// How to take "1.234" and "1,234" if no other cell settles it.
enum class Convention {
  kPointOnly,    // The format says so.
  kPointLikely,  // "1,234" is ambiguous.
  kCommaLikely,  // "1.234" is ambiguous.
};

// Reads cells that share one decimal mark. `decimal` is "point" or "comma", or
// is empty if the cells must show which. They may have grouped thousands, a
// typographic minus or a percent sign.
absl::StatusOr<std::vector<double>> ReadNumbers(const std::vector<Cell>& cells,
                                                Convention convention,
                                                const std::string& decimal);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_NUMBERS_H_
