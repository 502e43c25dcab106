#include "common/formats/text/shapes.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

namespace saddle::formats {
namespace {

// About this many cells are enough to tell a column's shape.
constexpr size_t kCellsSampled = 200;
// If more than one name in this many is a number, the numbers are names too.
constexpr size_t kOneIn = 6;

bool IsDateOrTime(absl::string_view text) {
  return text.size() >= 4 && absl::ascii_isdigit(text[0]) &&
         text.find_first_not_of("0123456789-/.: TZ") ==
             absl::string_view::npos &&
         (absl::StrContains(text, ':') ||
          (text.size() >= 8 &&
           std::ranges::count_if(text, absl::ascii_ispunct) == 2));
}

}  // namespace

Shape ShapeOf(absl::string_view text) {
  if (text.empty()) return Shape::kBlank;
  if (AreDigits(text)) return Shape::kNumber;
  if (absl::ascii_isalpha(text[0])) return Shape::kText;
  // In every language, most of a spreadsheet's errors end in ! or ?.
  if (text[0] == '#' && text.size() > 3 &&
      (text.back() == '!' || text.back() == '?' || text == "#N/A" ||
       text == "#NV" || text == "#N/D" || text == "#N/B" || text == "####"))
    return Shape::kError;
  if (LooksNumeric(text)) return Shape::kNumber;
  return IsDateOrTime(text) ? Shape::kTime : Shape::kText;
}

Shape UsualShape(size_t count,
                 absl::FunctionRef<absl::string_view(size_t)> text) {
  std::array<int, static_cast<size_t>(Shape::kText) + 1> counts{};
  int filled = 0;
  for (size_t i = 0; i < count; i += 1 + count / kCellsSampled) {
    const Shape shape = ShapeOf(text(i));
    filled += shape == Shape::kBlank ? 0 : 1;
    ++counts[static_cast<size_t>(shape)];
  }
  for (const Shape shape : {Shape::kNumber, Shape::kTime}) {
    if (2 * counts[static_cast<size_t>(shape)] > filled) return shape;
  }
  return filled == 0 ? Shape::kBlank : Shape::kText;
}

absl::Status CheckNames(size_t count, absl::FunctionRef<Cell(size_t)> cell,
                        const char* role, Account& account,
                        const std::vector<bool>& recurs) {
  size_t numbers = 0;
  for (size_t i = 0; i < count; ++i)
    numbers += ShapeOf(cell(i).text) == Shape::kNumber ? 1 : 0;
  const bool among_numbers = 2 * numbers > count;
  const bool among_texts = kOneIn * numbers <= count;
  for (size_t i = 0; i < count && numbers < count; ++i) {
    const auto [text, line] = cell(i);
    const Shape shape = ShapeOf(text);
    if (shape == Shape::kError)
      return AtLine(line, Quote(text),
                    " is a spreadsheet's error, and cannot name ", role,
                    ". Correct its formula.");
    if (!among_numbers &&
        std::ranges::count(
            std::array{"NaN", "nan", "NULL", "null", "None", "N/A", "n/a"},
            text) > 0)
      account.Warn(
          line, text,
          absl::StrCat("is read as ", role,
                       ". If it stands for a missing name, correct the line."));
    if (!recurs.empty() && recurs[i]) continue;
    if (shape == Shape::kNumber && among_texts)
      account.Warn(line, text,
                   absl::StrCat("is read as ", role,
                                ", though the others are no numbers. Check "
                                "that the line lacks no cell."));
    if (shape != Shape::kNumber && shape != Shape::kBlank &&
        (among_numbers || text.back() == ':'))
      account.Warn(
          line, text,
          absl::StrCat("is read as ", role,
                       among_numbers ? ", though the others are numbers" : "",
                       ". If the line is a remark, put \"# \" before it."));
  }
  return absl::OkStatus();
}

bool IsNearlyNumber(absl::string_view text) {
  return ShapeOf(text) == Shape::kText &&
         (absl::ascii_isdigit(text[0]) ||
          2 * std::ranges::count_if(text, absl::ascii_isdigit) >=
              std::ssize(text));
}

}  // namespace saddle::formats
