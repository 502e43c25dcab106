// What kind of thing a cell holds. A table is read by the shapes of its
// columns, and whatever has another shape than its neighbours is reported.
#ifndef COMMON_FORMATS_TEXT_SHAPES_H_
#define COMMON_FORMATS_TEXT_SHAPES_H_

#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {

enum class Shape {
  kBlank,
  kNumber,
  kTime,   // Such as 2024-05-01, 1/5/2024 or 10:30.
  kError,  // What a spreadsheet shows for a failed formula, such as #N/A.
  kText,
};

Shape ShapeOf(absl::string_view text);
// The shape of over half of the filled cells, or else text. Only some cells of
// a long column are looked at.
Shape UsualShape(size_t count,
                 absl::FunctionRef<absl::string_view(size_t)> text);

// For cells that are used as names, and so are not checked as numbers are.
// Refuses an error, and doubts text among numbers, or a number among texts.
// `role` is as in "a vertex".
// A name that `recurs` on several lines is no slip, whatever its shape.
absl::Status CheckNames(size_t count, absl::FunctionRef<Cell(size_t)> cell,
                        const char* role, Account& account,
                        const std::vector<bool>& recurs = {});

// Text that starts with a digit or is half digits, as "9O" and "12 kg" are.
bool IsNearlyNumber(absl::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_SHAPES_H_
