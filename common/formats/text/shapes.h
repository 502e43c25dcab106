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
// Returns the shape of over half of the filled cells, or else kText. Only some
// cells of a long column are looked at.
Shape UsualShape(size_t count,
                 absl::FunctionRef<absl::string_view(size_t)> text);

// Checks `count` cells that are used as names. It refuses a spreadsheet's
// error, and warns of text among numbers or of a number among texts. `role`
// says what they name, as in "a vertex". If `recurs` says that a name is on
// several lines, its shape is taken to be meant.
absl::Status CheckNames(size_t count, absl::FunctionRef<Cell(size_t)> cell,
                        const char* role, Account& account,
                        const std::vector<bool>& recurs = {});

// Returns whether `text` is no number, but starts with a digit or is half
// digits, as "9O" and "12 kg" do.
bool IsNearlyNumber(absl::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_SHAPES_H_
