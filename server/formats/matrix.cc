// A bare matrix, with or without names.
#include <algorithm>
#include <span>

#include "server/formats/formats.h"
#include "server/formats/sets.h"
#include "server/formats/table.h"

namespace saddle::formats {
namespace {

// Text that is not a missing or a spoilt number.
bool IsName(absl::string_view text) {
  const std::string simple = Simplified(text);
  for (const char* gap :
       {"", "na", "nan", "null", "inf", "infinity", "div0", "value", "ref"}) {
    if (simple == gap) return false;
  }
  return !LooksNumeric(text);
}

struct Layout {
  bool header;
  bool names;
};

absl::StatusOr<Layout> FindLayout(const Table& table,
                                  const ReadOptions& options,
                                  const Notes& note) {
  const std::vector<Table::Row>& rows = table.rows;
  const auto top = rows[0].cells;
  const bool blank_corner = top[0].empty() && rows.size() > 1;
  const std::span<const Table::Row> body =
      std::span(rows).subspan(rows.size() > 1 ? 1 : 0);
  const auto named = std::ranges::count_if(
      body, [](const Table::Row& row) { return IsName(row.cells[0]); });
  const auto titled = std::count_if(top.begin() + 1, top.end(), IsName);
  Layout layout{.header = 2 * titled >= std::ssize(top),
                .names = 2 * named > std::ssize(body)};
  if (top.size() == 1) layout.header = IsName(top[0]) && rows.size() > 1;
  // Names that are numbers show only by the corner.
  if (blank_corner) {
    if (!layout.header && !layout.names && !options.header)
      note(
          "the first cell is blank, so the first row and column are taken for "
          "names.");
    layout = {true, true};
  } else if (IsName(top[0]) && !layout.header && !layout.names &&
             !options.header && !options.row_names) {
    return AtLine(
        rows[0].line, Quoted(top[0]),
        " is not a number. Correct it or, if the first row and column hold "
        "names, give --header --row-names.");
  }
  return Layout{options.header.value_or(layout.header),
                options.row_names.value_or(layout.names)};
}

// Whether the first three or more entries go up in ones, as years do.
bool LooksLikeLabels(const std::vector<double>& entries, size_t count) {
  for (size_t j = 1; j < count; ++j) {
    if (entries[j] != entries[j - 1] + 1) return false;
  }
  return count >= 3;
}

}  // namespace

absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(source));
  ASSIGN_OR_RETURN(const Layout layout,
                   FindLayout(table, source.options, source.note));
  const std::span<const Table::Row> body =
      std::span(table.rows).subspan(layout.header ? 1 : 0);
  const size_t first = layout.names ? 1 : 0;
  if (body.empty() || body[0].cells.size() <= first)
    return AtLine(table.rows.back().line,
                  "there is no matrix of numbers. For a list of edges or "
                  "targets, give --as.");
  std::vector<std::string> columns(body[0].cells.size() - first);
  if (layout.header) {
    // The header may have no cell over the rows' names.
    const auto top = table.rows[0].cells;
    const bool cornerless =
        top.size() == columns.size() && !top[0].empty() &&
        std::ranges::all_of(body, [&](const Table::Row& row) {
          return row.cells.size() == body[0].cells.size();
        });
    columns = std::vector<std::string>(
        top.begin() + (cornerless ? 0 : static_cast<ptrdiff_t>(first)),
        top.end());
    if (const auto total = std::ranges::find_if(columns, IsTotal);
        total != columns.end())
      return AtLine(
          table.rows[0].line, Quoted(*total),
          " looks like a sum of the other columns. Remove or rename it.");
    if (top.size() > 1 && Simplified(top[0]) == "source" &&
        Simplified(top[1]) == "target" && !source.options.header)
      return AtLine(table.rows[0].line,
                    "this looks like a list of edges. Give --as, or --header "
                    "if it is a matrix.");
  }
  RETURN_IF_ERROR(table.CheckRows(first + columns.size()));
  std::vector<std::string> rows;
  std::vector<Cell> cells;
  cells.reserve(table.cells.size());
  for (const Table::Row& row : body) {
    if (row.cells.size() < first + columns.size())
      return AtLine(row.line, "a number is missing: the row has ",
                    row.cells.size(), " cells, not ", first + columns.size(),
                    ". Fill it in.");
    rows.emplace_back(layout.names ? row.cells[0] : "");
    for (size_t j = 0; j < columns.size(); ++j) cells.push_back(row[first + j]);
  }
  const auto entries =
      ReadNumbers(cells, table.convention, source.options.decimal);
  if (!entries.ok())
    return Invalid(entries.status().message(),
                   " For a list of edges or targets, give --as.");
  if (layout.names && !layout.header && !source.options.header &&
      LooksLikeLabels(*entries, columns.size())) {
    return AtLine(body[0].line,
                  "these numbers count up, and could be the columns' names. "
                  "Give --header or --no-header.");
  }
  return MatrixGame(std::move(rows), std::move(columns), *entries,
                    !source.options.loss);
}

}  // namespace saddle::formats
