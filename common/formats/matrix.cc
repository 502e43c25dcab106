// A bare matrix, with or without names.
#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/formats/edge_columns.h"
#include "common/formats/formats.h"
#include "common/formats/sets.h"
#include "common/formats/table.h"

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

// Whether the last of every line adds up the others in it. Entry i of line j is
// at i·step + j·stride.
bool EndsInSums(const std::vector<double>& entries, size_t length, size_t step,
                size_t lines, size_t stride) {
  bool telling = false;
  for (size_t j = 0; length > 2 && lines > 1 && j < lines; ++j) {
    double sum = 0;
    int terms = 0;
    for (size_t i = 0; i + 1 < length; ++i) {
      sum += entries[i * step + j * stride];
      terms += entries[i * step + j * stride] != 0 ? 1 : 0;
    }
    if (std::abs(sum - entries[(length - 1) * step + j * stride]) >
        1e-9 * std::abs(sum))
      return false;
    telling = telling || (terms > 1 && sum != 0);
  }
  return telling;
}

// Such as "Row min", which textbooks put beside a matrix.
bool IsMarginName(absl::string_view name) {
  const std::string simple = Simplified(name);
  absl::string_view rest = simple;
  for (const char* prefix : {"row", "column", "col"})
    absl::ConsumePrefix(&rest, prefix);
  return std::ranges::count(
             std::array{"min", "max", "minimum", "maximum", "minima", "maxima",
                        "maximin", "minimax", "mean", "average", "avg", "sum",
                        "total"},
             rest) > 0;
}

absl::Status QuestionMargins(const std::vector<double>& entries,
                             const std::vector<std::string>& rows,
                             const std::vector<std::string>& columns,
                             const Notes& note) {
  const bool last_column =
      EndsInSums(entries, columns.size(), 1, rows.size(), columns.size());
  const bool last_row =
      EndsInSums(entries, rows.size(), columns.size(), columns.size(), 1);
  if ((last_column && Simplified(columns.back()) == "all") ||
      (last_row && Simplified(rows.back()) == "all"))
    return Invalid(
        "\"All\" is a sum of the other rows or columns. Remove or rename it.");
  if (last_column || last_row)
    note(absl::StrCat("the last ", last_row ? "row" : "column",
                      " is the sum of the others, and is read as a strategy. "
                      "If it is a total, remove it."));
  for (const std::string& name : {rows.back(), columns.back()}) {
    if (IsMarginName(name))
      note(Quoted(name) +
           " is read as a strategy. If it sums up the others, remove it.");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source) {
  ASSIGN_OR_RETURN(Table table, ReadTable(source, Use::kMatrix));
  DropSize(table, source);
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
  }
  RETURN_IF_ERROR(QuestionLayout(table, layout, source));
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
  if (!layout.header && !source.options.header)
    RETURN_IF_ERROR(QuestionFirstRow(table, layout.names, source.note));
  RETURN_IF_ERROR(QuestionMargins(*entries, rows, columns, source.note));
  if (source.options.decimal.empty() &&
      std::ranges::all_of(cells, [](const Cell& cell) {
        return absl::StrContains(cell.text, ',') &&
               !absl::StrContains(cell.text, '.');
      }))
    source.note(Quoted(cells[0].text) +
                " is read as one number, and --decimal comma confirms that. If "
                "it is a pair of payoffs, keep only the row player's, in a "
                "game where each pair has the same sum.");
  source.understood(absl::StrCat(
      rows.size(), " rows by ", columns.size(), " columns of the row player's ",
      source.options.loss ? "losses" : "gains",
      layout.header && layout.names ? "; names from the first row and column"
      : layout.header               ? "; names from the first row"
      : layout.names                ? "; names from the first column"
                                    : "; no names"));
  return MatrixGame(std::move(rows), std::move(columns), *entries,
                    !source.options.loss);
}

}  // namespace saddle::formats
