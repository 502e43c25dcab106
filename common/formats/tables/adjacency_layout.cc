// Stages 4 and 5 of the table reader, for an adjacency matrix: a square with a
// row and a column for each vertex.
#include <optional>

#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

// Where the n by n entries are in the table.
struct Square {
  size_t n;
  bool header;
  bool row_names;
};

std::optional<Square> FindSquare(Rows rows) {
  const Texts top = rows[0].cells;
  const bool has_extra_row = top.size() + 1 == rows.size();
  if (!has_extra_row && top.size() != rows.size()) return std::nullopt;
  // With names on both sides, the header either lacks its corner or has no
  // number there.
  const size_t n = rows.size() - 1;
  bool named = n > 0 && (has_extra_row ? rows[1].cells.size() == rows.size()
                                       : !LooksNumeric(top[0]));
  for (size_t i = 0; named && i < n; ++i)
    named = rows[i + 1].cells[0] == top.last(n)[i];
  return named ? Square{n, true, true}
               : Square{top.size(), has_extra_row, false};
}

}  // namespace

bool LooksLikeAdjacency(Rows rows, const Notes& note) {
  const std::optional<Square> square = FindSquare(rows);
  if (!square || square->n < 2) return false;
  const auto [n, header, row_names] = *square;
  const Texts top = rows[0].cells;
  if (!row_names &&
      (!NamedEnds(top).empty() || (header && HasNumber(top) && !CountsUp(top))))
    return false;
  const Rows body = rows.last(n);
  const size_t first = row_names ? 1 : 0;
  const auto entry = [&](size_t i, size_t j) {
    const absl::string_view text = body[i][first + j].text;
    return text.empty() ? "0" : text;
  };
  bool symmetric = true;
  bool binary = true;
  bool zero_diagonal = true;
  bool has_ends = true;  // Whether the first two columns could number vertices.
  WorkMeter meter;
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) {
      meter.Add(100);
      if (!LooksNumeric(entry(i, j))) return false;
      const std::optional<long double> number = PlainNumber(entry(i, j));
      symmetric = symmetric && entry(i, j) == entry(j, i);
      binary = binary && (number == 0 || number == 1);
      zero_diagonal = zero_diagonal && (i != j || number == 0);
      has_ends = has_ends && (j > 1 || WholeNumber(entry(i, j)));
    }
  }
  if (row_names && (!LooksNumeric(top.last(n)[0]) || n > 3 || zero_diagonal))
    return true;
  const bool is_suggestive = symmetric || binary || !has_ends;
  if ((n >= 3 && zero_diagonal) || (n >= 4 && is_suggestive)) {
    note(
        "the table is taken for an adjacency matrix. If it is a list of "
        "edges, give ",
        Flag("ends"), " 1,2.");
    return true;
  }
  if (is_suggestive)
    note(
        "the table is taken for a list of edges. If it is an adjacency "
        "matrix, give ",
        Flag("format"), " adjacency.");
  return false;
}

absl::Status FindAdjacencyLayout(Rows rows, const Source& source,
                                 Layout& layout) {
  const std::optional<Square> square = FindSquare(rows);
  if (!square)
    return Invalid(
        "an adjacency matrix must be square, with the same names over its "
        "columns as before its rows. Correct it.");
  layout.form = Form::kAdjacency;
  layout.header.value = square->header;
  layout.row_names.value = square->row_names;
  layout.width = square->n + (square->row_names ? 1 : 0);
  layout.lacks_corner |= layout.width > rows[0].cells.size();
  layout.shapes = ShapesOf(rows.last(square->n), layout.width);
  return CheckRows(rows, layout.width, source.options.from_workbook);
}

}  // namespace saddle::formats
