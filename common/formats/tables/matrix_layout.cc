// Stages 4 and 5 of the table reader, for a payoff matrix: whether its first
// row and its first column hold names.
#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

// Returns whether `text` is neither a number nor a stand-in for one, such as
// "n/a" or "#VALUE!".
bool IsName(absl::string_view text) {
  return !LooksNumeric(text) && !IsMissing(text) && Simplified(text) != "value";
}

// Returns whether the rows are a square of numbers with a blank diagonal. The
// blank first cell is then no sign of names.
bool HasBlankDiagonal(Rows rows) {
  for (size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i][i].text.empty() || !LooksNumeric(rows[i][i == 0 ? 1 : 0].text))
      return false;
  }
  return rows[0].cells.size() == rows.size() && rows.size() > 2 &&
         !CountsUp(rows[0].cells.subspan(1));
}

// Returns the rows without a first line that gives the matrix's size.
Rows WithoutSize(Rows rows, const Source& source, Layout& layout) {
  const Texts size = rows[0].cells;
  if (source.options.header || rows.size() < 3 || size.size() != 2 ||
      WholeNumber(size[0]) != static_cast<int>(rows.size()) - 1 ||
      WholeNumber(size[1]) != static_cast<int>(rows[1].cells.size()))
    return rows;
  if (rows[1].cells.size() == 2) {
    source.note(
        "the first row is read as payoffs. If it is the matrix's size, "
        "give ",
        Flag("header"), ".");
    return rows;
  }
  source.note("the first row is taken for the matrix's size.");
  SkipMargin(Margin::kSize, rows[0][0], source, layout);
  return rows.subspan(1);
}

// Decides whether the first row and the first column hold names.
absl::Status FindNames(Rows rows, const Source& source, Layout& layout) {
  const ReadOptions& options = source.options;
  const Texts top = rows[0].cells;
  const Rows rest = rows.subspan(rows.size() > 1 ? 1 : 0);
  const bool lacks_corner = !top[0].empty() && IsFirstRowShort(rows);
  const auto named_rows = std::ranges::count_if(
      rest, [](const Table::Row& row) { return IsName(row.cells[0]); });
  bool header = top.size() == 1
                    ? IsName(top[0]) && rows.size() > 1
                    : 2 * std::ranges::count_if(top.subspan(1), IsName) >=
                          std::ssize(top);
  // If the rows' names are numbers, only the corner shows that they are names.
  bool names = 2 * named_rows > std::ssize(rest) || (header && lacks_corner);
  const bool shows_no_names = !header && !names && !options.header;
  if (top[0].empty() && rows.size() > 1 && !HasBlankDiagonal(rows)) {
    if (shows_no_names)
      source.note(
          "the first cell is blank, so the first row and column are taken for "
          "names.");
    header = names = true;
  } else if (shows_no_names && !options.row_names && IsName(top[0]) &&
             top[0] != rows.back().cells.back()) {
    return AtLine(rows[0].line, Quote(top[0]),
                  " is not a number. Correct it or, if the first row and "
                  "column hold names, give ",
                  Flag("header"), " ", Flag("row-names"), ".");
  }
  if (header && !names && !options.header && HasNumber(top))
    return AtLine(rows[0].line, Quote(*std::ranges::find_if(top, IsName)),
                  " is not a number, but others in its row are. Correct it or, "
                  "if the row holds names, give ",
                  Flag("header"), ".");
  layout.header = GivenOr(options.header, header);
  layout.row_names = GivenOr(options.row_names, names);
  layout.lacks_corner = layout.header.value && lacks_corner;
  return absl::OkStatus();
}

// Notes or refuses a table that could be a list of edges, or that could have
// names where it was read as having none, or the reverse.
absl::Status CheckOtherReadings(Rows rows, const Layout& layout,
                                const Notes& note) {
  const Texts top = rows[0].cells;
  const auto [header, header_given] = layout.header;
  const auto [names, names_given] = layout.row_names;
  const Rows body = rows.subspan(header ? 1 : 0);
  if (header && !header_given && !NamedEnds(top).empty())
    return AtLine(rows[0].line, "this looks like a list of edges. Give ",
                  Flag("as"), ", or ", Flag("header"), " if it is a matrix.");
  if (names) return absl::OkStatus();
  if (!names_given && top.size() > 1 &&
      CountsUp(body.size(), [&](size_t i) { return body[i].cells[0]; })) {
    if (layout.commented_header > 0 && !header_given)
      return AtLine(rows[0].line,
                    "the comment above could be a header, and the first column "
                    "could number the rows. Give ",
                    Flag("header"), " ", Flag("row-names"), ", or ",
                    Flag("no-row-names"), ".");
    if (header || body.size() > 2)
      note("the first column is read as payoffs. If it numbers the rows, give ",
           Flag("row-names"), ".");
  }
  if (header_given) return absl::OkStatus();
  const auto starts_as_number = [](absl::string_view cell) {
    return !cell.empty() && (absl::ascii_isdigit(cell[0]) || cell[0] == '-');
  };
  if (header && std::ranges::all_of(top, starts_as_number))
    note("the first row is taken for names, and ", Flag("header"),
         " confirms that. If it holds payoffs, remove their units.");
  const auto is_edge = [](const Table::Row& row) {
    return row.cells.size() <= 3 && WholeNumber(row[0].text) &&
           WholeNumber(row[1].text);
  };
  // Small tables of whole numbers are too often matrices to be worth a note.
  const bool weighted = top.size() == 3 && absl::StrContains(top[2], '.');
  if (!header && (weighted || body.size() > top.size() + 1) &&
      std::ranges::all_of(body, is_edge))
    note("this is read as a matrix. If it is a list of edges, give ",
         Flag("as"), ".");
  return absl::OkStatus();
}

// Returns whether two or more cells go up in ones, as years do.
bool GoUpInOnes(Texts cells) {
  for (size_t j = 1; j < cells.size(); ++j) {
    const auto before = PlainNumber(cells[j - 1]);
    if (!before || PlainNumber(cells[j]) != *before + 1) return false;
  }
  return cells.size() > 1;
}

// Returns whether `text` is what people write over the rows' names, such as
// "Strategy" or "Row\Column".
bool IsCornerName(absl::string_view text) {
  return absl::StrContains(text, '\\') ||
         std::ranges::count(std::array{"strategy", "strategies", "player",
                                       "name", "action", "payoff", "payoffs"},
                            Simplified(text)) > 0;
}

// Notes or refuses a first row of numbers that could name the columns.
absl::Status CheckNumbersAsHeader(Rows rows, bool names, const Notes& note) {
  const Texts top = rows[0].cells;
  const Texts entries = top.subspan(names ? 1 : 0);
  if (!std::ranges::all_of(entries, LooksNumeric)) return absl::OkStatus();
  const bool counts = GoUpInOnes(entries);
  const bool wide = entries.size() >= 3;
  if (names && counts && wide)
    return AtLine(rows[0].line,
                  "these numbers count up, and could be the columns' names. "
                  "Give ",
                  Flag("header"), " or ", Flag("no-header"), ".");
  // Two small numbers differ by one too often for that to mean anything.
  const bool is_telling = wide || top[0] == "0" || top.back().size() >= 4;
  if (rows.size() > 1 && ((counts && is_telling) || IsCornerName(top[0])))
    note(
        "the first row is read as payoffs. If it names or numbers the "
        "columns, give ",
        Flag("header"), ".");
  return absl::OkStatus();
}

}  // namespace

absl::Status FindMatrixLayout(Rows rows, const Source& source, Layout& layout) {
  const bool from_workbook = source.options.from_workbook;
  rows = WithoutSize(rows, source, layout);
  ASSIGN_OR_RETURN(const bool has_pairs, FindPairLayout(rows, source, layout));
  if (has_pairs) return absl::OkStatus();
  layout.form = Form::kMatrix;
  RETURN_IF_ERROR(FindNames(rows, source, layout));

  const bool header = layout.header.value;
  const Rows body = rows.subspan(header ? 1 : 0);
  const size_t first = layout.row_names.value ? 1 : 0;
  if (body.empty() || body[0].cells.size() <= first)
    return AtLine(rows.back().line, "there is no matrix of numbers.",
                  IfNoMatrix());
  const Texts columns = rows[0].cells.subspan(layout.lacks_corner ? 0 : first);
  layout.width = first + columns.size();
  layout.shapes = ShapesOf(body, layout.width);

  if (const auto total = std::ranges::find_if(columns, IsTotal);
      header && total != columns.end())
    return AtLine(
        rows[0].line, Quote(*total),
        " looks like a sum of the other columns. Remove or rename it.");
  RETURN_IF_ERROR(CheckOtherReadings(rows, layout, source.note));
  RETURN_IF_ERROR(CheckRows(rows, layout.width, from_workbook));
  for (const Table::Row& row : body) {
    // The last row ends in the diagonal, which may be blank. In a workbook, a
    // blank last cell is reported later, by its address.
    const size_t excused = &row == &body.back() || from_workbook ? 1 : 0;
    if (row.cells.size() + excused < layout.width)
      return AtLine(row.line, "a number is missing: the row has ",
                    row.cells.size(), " cells, not ", layout.width,
                    ". Fill it in.");
  }
  if (header || layout.header.given) return absl::OkStatus();
  return CheckNumbersAsHeader(rows, layout.row_names.value, source.note);
}

}  // namespace saddle::formats
