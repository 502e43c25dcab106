// Matrix Market's array form, as a matrix game. It lists column by column, and
// only the lower triangle of a symmetric matrix.
#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/formats/games/readers.h"
#include "common/formats/games/sets.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {

absl::StatusOr<v1::Game> ReadDenseMarket(const Source& source) {
  std::vector<std::string> banner;
  std::vector<Cell> cells;
  int line = 0;
  WorkMeter meter;
  for (const absl::string_view content : absl::StrSplit(source.text, '\n')) {
    ++line;
    meter.Add(100);
    for (const absl::string_view word :
         absl::StrSplit(content, absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
      if (banner.size() < 5) {
        banner.push_back(absl::AsciiStrToLower(word));
      } else if (content[0] != '%') {
        cells.push_back({word, line});
      }
    }
  }
  if (banner.size() < 5 || banner[2] != "array" || banner[3] == "complex")
    return Invalid(
        "this is a graph. Give ", Flag("as"), " tree-duel, ", Flag("as"),
        " broadcast or ", Flag("as"),
        " interdiction. For a matrix game, save a real, dense array, or CSV.");
  const size_t rows =
      cells.size() < 2 ? 0 : WholeNumber(cells[0].text).value_or(0);
  const size_t columns =
      cells.size() < 2 ? 0 : WholeNumber(cells[1].text).value_or(0);
  const bool whole = banner[4] == "general";
  const bool skew = banner[4] == "skew-symmetric";
  const size_t listed =
      whole ? rows * columns : rows * (skew ? rows - 1 : rows + 1) / 2;
  if (rows == 0 || columns == 0 || (!whole && rows != columns) ||
      listed + 2 != cells.size())
    return Invalid(
        "the array's size does not fit its number of entries. The file may be "
        "cut short.");
  cells.erase(cells.begin(), cells.begin() + 2);
  ASSIGN_OR_RETURN(const std::vector<double> numbers,
                   ReadNumbers(cells, Convention::kPointOnly, ""));
  std::vector<double> entries(rows * columns);
  auto next = numbers.begin();
  for (size_t j = 0; j < columns; ++j) {
    for (size_t i = whole ? 0 : skew ? j + 1 : j; i < rows; ++i, ++next) {
      if (!whole) entries[j * columns + i] = skew ? -*next : *next;
      entries[i * columns + j] = *next;
    }
  }
  return MatrixGame(std::vector<std::string>(rows),
                    std::vector<std::string>(columns), entries,
                    !source.options.loss);
}

}  // namespace saddle::formats
