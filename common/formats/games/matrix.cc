// A bare matrix, with or without names.
#include <algorithm>
#include <array>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/games/margins.h"
#include "common/formats/games/readers.h"
#include "common/formats/games/sets.h"
#include "common/formats/graphs/edge_columns.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {
namespace {

// Text that is not a missing or a spoilt number.
bool IsName(absl::string_view text) {
  return !IsMissing(text) && Simplified(text) != "value" && !LooksNumeric(text);
}

struct Layout {
  bool header;
  bool names;
};

// The header may have no cell over the rows' names, as R writes it.
bool LacksCorner(const Table& table) {
  const auto top = table.rows[0].cells;
  return !top[0].empty() && table.rows.size() > 1 &&
         std::ranges::all_of(std::span(table.rows).subspan(1),
                             [&](const Table::Row& row) {
                               return row.cells.size() == top.size() + 1;
                             });
}

// Whether it is a square of numbers with a blank diagonal, and so with no
// names.
bool IsHollow(const Table& table) {
  const size_t n = table.rows.size();
  for (size_t i = 0; i < n; ++i) {
    if (!table.rows[i][i].text.empty() ||
        !LooksNumeric(table.rows[i][i == 0 ? 1 : 0].text))
      return false;
  }
  return table.rows[0].cells.size() == n && n > 2 &&
         !CountsUp(n - 1, [&](size_t j) { return table.rows[0].cells[j + 1]; });
}

absl::StatusOr<Layout> FindLayout(const Table& table,
                                  const ReadOptions& options,
                                  const Notes& note) {
  const std::vector<Table::Row>& rows = table.rows;
  const auto top = rows[0].cells;
  const bool blank_corner =
      top[0].empty() && rows.size() > 1 && !IsHollow(table);
  const std::span<const Table::Row> body =
      std::span(rows).subspan(rows.size() > 1 ? 1 : 0);
  const auto named = std::ranges::count_if(
      body, [](const Table::Row& row) { return IsName(row.cells[0]); });
  const auto titled = std::count_if(top.begin() + 1, top.end(), IsName);
  Layout layout{.header = 2 * titled >= std::ssize(top),
                .names = 2 * named > std::ssize(body)};
  if (top.size() == 1) layout.header = IsName(top[0]) && rows.size() > 1;
  // Names that are numbers show only by the corner.
  layout.names = layout.names || (layout.header && LacksCorner(table));
  if (blank_corner) {
    if (!layout.header && !layout.names && !options.header)
      note(
          "the first cell is blank, so the first row and column are taken for "
          "names.");
    layout = {true, true};
  } else if (IsName(top[0]) && top[0] != rows.back().cells.back() &&
             !layout.header && !layout.names && !options.header &&
             !options.row_names) {
    return AtLine(
        rows[0].line, Quoted(top[0]),
        " is not a number. Correct it or, if the first row and column hold "
        "names, give --header --row-names.");
  }
  if (layout.header && !layout.names && !options.header &&
      std::ranges::any_of(top, LooksNumeric))
    return AtLine(rows[0].line, Quoted(*std::ranges::find_if(top, IsName)),
                  " is not a number, but others in its row are. Correct it or, "
                  "if the row holds names, give --header.");
  return Layout{options.header.value_or(layout.header),
                options.row_names.value_or(layout.names)};
}

// Whether the cells from `first` on go up in ones, as years do.
bool GoesUpInOnes(const Table::Row& row, size_t first) {
  for (size_t j = first + 1; j < row.cells.size(); ++j) {
    const auto before = PlainNumber(row.cells[j - 1]);
    if (!before || PlainNumber(row.cells[j]) != *before + 1) return false;
  }
  return row.cells.size() > first + 1;
}

// Such as "Strategy" or "Row\Column", over the rows' names.
bool IsCornerName(absl::string_view text) {
  return absl::StrContains(text, '\\') ||
         std::ranges::count(std::array{"strategy", "strategies", "player",
                                       "name", "action", "payoff", "payoffs"},
                            Simplified(text)) > 0;
}

// For a first row of numbers, which may yet name the columns.
absl::Status QuestionFirstRow(const Table& table, bool names,
                              const Notes& note) {
  const Table::Row& top = table.rows[0];
  const size_t first = names ? 1 : 0;
  const bool counts = GoesUpInOnes(top, first);
  const bool wide = top.cells.size() - first >= 3;
  if (names && counts && wide)
    return AtLine(top.line,
                  "these numbers count up, and could be the columns' names. "
                  "Give --header or --no-header.");
  if (table.rows.size() < 2) return absl::OkStatus();
  // Two small numbers go up in one by chance too often.
  const bool telling =
      wide || top.cells[0] == "0" || top.cells.back().size() >= 4;
  if ((counts && telling) || IsCornerName(top.cells[0]))
    note(
        "the first row is read as payoffs. If it names or numbers the columns, "
        "give --header.");
  return absl::OkStatus();
}

// A first line with the numbers of rows and columns.
void DropSize(Table& table, const Source& source) {
  const auto size = table.rows[0].cells;
  if (source.options.header || table.rows.size() < 3 || size.size() != 2 ||
      WholeNumber(size[0]) != static_cast<int>(table.rows.size()) - 1 ||
      WholeNumber(size[1]) != static_cast<int>(table.rows[1].cells.size()))
    return;
  if (table.rows[1].cells.size() == 2) {
    source.note(
        "the first row is read as payoffs. If it is the matrix's size, give "
        "--header.");
    return;
  }
  source.note("the first row is taken for the matrix's size.");
  table.rows.erase(table.rows.begin());
}

// Notes, or refuses, what could be read in another way.
absl::Status QuestionLayout(const Table& table, Layout layout,
                            const Source& source) {
  const ReadOptions& options = source.options;
  const Table::Row& top = table.rows[0];
  const auto body = std::span(table.rows).subspan(layout.header ? 1 : 0);
  if (layout.header && !options.header && !NamedEnds(top).empty())
    return AtLine(top.line,
                  "this looks like a list of edges. Give --as, or --header if "
                  "it is a matrix.");
  if (!layout.names && !options.row_names && top.cells.size() > 1 &&
      CountsUp(body.size(), [&](size_t i) { return body[i].cells[0]; })) {
    if (table.has_commented_header && !options.header)
      return AtLine(
          top.line,
          "the comment above could be a header, and the first column could "
          "number the rows. Give --header --row-names, or --no-row-names.");
    if (layout.header || body.size() > 2)
      source.note(
          "the first column is read as payoffs. If it numbers the rows, give "
          "--row-names.");
  }
  const auto starts_as_number = [](absl::string_view cell) {
    return !cell.empty() && (absl::ascii_isdigit(cell[0]) || cell[0] == '-');
  };
  if (layout.header && !layout.names && !options.header &&
      std::ranges::all_of(top.cells, starts_as_number))
    source.note(
        "the first row is taken for names, and --header confirms that. If it "
        "holds payoffs, remove their units.");
  if (layout.header || layout.names || options.header) return absl::OkStatus();
  const auto is_edge = [](const Table::Row& row) {
    return row.cells.size() <= 3 && WholeNumber(row[0].text) &&
           WholeNumber(row[1].text);
  };
  // Small tables of whole numbers are too often matrices to be worth a note.
  const bool weighted =
      top.cells.size() == 3 && absl::StrContains(top.cells[2], '.');
  if ((weighted || body.size() > top.cells.size() + 1) &&
      std::ranges::all_of(body, is_edge))
    source.note(
        "this is read as a matrix. If it is a list of edges, give --as.");
  return absl::OkStatus();
}

// The table's cells, in rows and columns as it has them.
absl::StatusOr<Grid> GridOf(const Table& table, const Source& source) {
  ASSIGN_OR_RETURN(const Layout layout,
                   FindLayout(table, source.options, source.note));
  const std::span<const Table::Row> body =
      std::span(table.rows).subspan(layout.header ? 1 : 0);
  const size_t first = layout.names ? 1 : 0;
  if (body.empty() || body[0].cells.size() <= first)
    return AtLine(table.rows.back().line,
                  "there is no matrix of numbers. For a list of edges or "
                  "targets, give --as.");
  Grid grid{.layout = layout.header && layout.names
                          ? "names from the first row and column"
                      : layout.header ? "names from the first row"
                      : layout.names  ? "names from the first column"
                                      : "no names"};
  grid.columns.resize(body[0].cells.size() - first);
  if (layout.header) {
    const auto top = table.rows[0].cells;
    grid.columns = std::vector<std::string>(
        top.begin() + (LacksCorner(table) ? 0 : static_cast<ptrdiff_t>(first)),
        top.end());
    if (const auto total = std::ranges::find_if(grid.columns, IsTotal);
        total != grid.columns.end())
      return AtLine(
          table.rows[0].line, Quoted(*total),
          " looks like a sum of the other columns. Remove or rename it.");
  }
  RETURN_IF_ERROR(QuestionLayout(table, layout, source));
  const size_t width = first + grid.columns.size();
  RETURN_IF_ERROR(table.CheckRows(width));
  grid.cells.reserve(table.cells.size());
  for (const Table::Row& row : body) {
    // The last row ends in the diagonal, which may be blank.
    if (row.cells.size() +
            (&row == &body.back() || table.delimiter == 0 ? 1 : 0) <
        width)
      return AtLine(row.line, "a number is missing: the row has ",
                    row.cells.size(), " cells, not ", width, ". Fill it in.");
    grid.rows.emplace_back(layout.names ? row.cells[0] : "");
    for (size_t j = first; j < width; ++j) grid.cells.push_back(row[j]);
  }
  if (!layout.header && !source.options.header &&
      std::ranges::all_of(table.rows[0].cells.subspan(first), LooksNumeric))
    RETURN_IF_ERROR(QuestionFirstRow(table, layout.names, source.note));
  return grid;
}

}  // namespace

absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source) {
  ASSIGN_OR_RETURN(Table table, ReadTable(source, Use::kMatrix));
  DropSize(table, source);
  ASSIGN_OR_RETURN(std::optional<Grid> pairs, ReadPairs(table, source));
  ASSIGN_OR_RETURN(Grid grid,
                   pairs ? *std::move(pairs) : GridOf(table, source));
  ASSIGN_OR_RETURN(const std::vector<double> entries,
                   ReadEntries(grid, table.convention, source));
  RETURN_IF_ERROR(QuestionEntries(grid, entries, source));
  source.understood(
      absl::StrCat(grid.rows.size(), " rows by ", grid.columns.size(),
                   " columns of the row player's ",
                   source.options.loss ? "losses; " : "gains; ", grid.layout));
  return MatrixGame(std::move(grid.rows), std::move(grid.columns), entries,
                    !source.options.loss);
}

}  // namespace saddle::formats
