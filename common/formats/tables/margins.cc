// Stage 3 of the table reader: what people put around a table, such as titles,
// comments, rules and blank columns.
#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

// What the account calls each kind of Margin.
constexpr std::array kMarginNames{"the delimiter's declaration",
                                  "a comment",
                                  "a rule",
                                  "a title",
                                  "a heading above the header",
                                  "the name of the first column",
                                  "a count of the vertices and edges",
                                  "the matrix's size"};

constexpr size_t kMostTitles = 10;
// A warning on the first few comments is enough to make the user look, so only
// this many are compared with the table, and with this many of its rows.
constexpr size_t kCommentsCompared = 1000;

size_t FilledCells(const Table::Row& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

bool IsRule(const Table::Row& row) {
  for (const absl::string_view cell : row.cells) {
    const bool is_dashes =
        cell.size() >= 3 && std::ranges::all_of(cell, [](char c) {
          return c == '-' || c == '=' || c == ':' || c == '+';
        });
    if (!cell.empty() && !is_dashes) return false;
  }
  return true;
}

// Returns whether `cell` starts like "#edges", with no space after its mark.
bool HasCommentMark(absl::string_view cell) {
  return cell.size() > 1 && (cell[0] == '#' || cell[0] == '%') &&
         absl::ascii_isalpha(cell[1]);
}

// Returns whether a comment with these cells could be a row of the table. It
// needs the shapes of the last row, and either a number or a name that the
// table has too.
bool CouldBeRow(Texts cells, Rows rows) {
  if (!std::ranges::equal(cells, rows.back().cells, {}, ShapeOf, ShapeOf))
    return false;
  return HasNumber(cells) ||
         std::ranges::any_of(
             rows.first(std::min(rows.size(), kCommentsCompared)),
             [&](const Table::Row& row) {
               return row[0].text == cells[0] || row[1].text == cells[0];
             });
}

class MarginFinder {
 public:
  MarginFinder(Rows rows, const Source& source, Layout& layout)
      : rows_(rows), source_(source), layout_(layout) {}

  absl::Status Find() {
    for (const Table::Row& row : rows_) {
      if (IsRule(row))
        SkipMargin(Margin::kRule, {row.cells.back(), row.line}, source_,
                   layout_);
    }
    FindUnspacedComments();
    // Titles and headers are judged on copies of the first rows, without the
    // blank columns. The three extra rows are two of a header and one of data.
    const std::vector<Table::Row> first = FirstRows(kMostTitles + 3);
    if (first.empty())
      return Invalid("the file has no data. Check that it is the right one.");
    std::vector<Table::Row> top = first;
    std::vector<std::vector<absl::string_view>> copies;
    for (Table::Row& row : top)
      row.cells = copies.emplace_back(row.cells.begin(), row.cells.end());
    DropColumns(layout_.blank_columns = BlankColumns(), top);

    const size_t known = layout_.margins.size();
    const size_t titles = FindTitles(top);
    const bool has_heading = source_.options.header != false &&
                             FindSecondHeaderRow(Rows(top).subspan(titles));
    if (layout_.margins.size() > known) layout_.blank_columns = BlankColumns();
    // A group heading lends its names to the blank cells of the header.
    std::erase_if(layout_.blank_columns, [&](size_t j) {
      return has_heading && j < first[titles + 1].cells.size() &&
             !first[titles][j].text.empty();
    });
    return absl::OkStatus();
  }

 private:
  bool IsKept(const Table::Row& row) const {
    return !layout_.margins.contains(row.line);
  }

  // Returns up to `count` of the first rows that are not margins.
  std::vector<Table::Row> FirstRows(size_t count) const {
    std::vector<Table::Row> first;
    for (size_t i = 0; i < rows_.size() && first.size() < count; ++i) {
      if (IsKept(rows_[i])) first.push_back(rows_[i]);
    }
    return first;
  }

  std::vector<size_t> BlankColumns() const {
    std::vector<char> used;
    for (const Table::Row& row : rows_) {
      if (!IsKept(row)) continue;
      if (row.cells.size() > used.size()) used.resize(row.cells.size());
      for (size_t j = 0; j < row.cells.size(); ++j) {
        if (!row.cells[j].empty()) used[j] = 1;
      }
    }
    std::vector<size_t> blank;
    for (size_t j = 0; j < used.size(); ++j) {
      if (used[j] == 0) blank.push_back(j);
    }
    return blank;
  }

  // A line such as "#edges 7" is a comment if it does not fit the table. If
  // such names are in the second column too, all these lines are data.
  void FindUnspacedComments() {
    const auto is_marked = [](const Table::Row& row) {
      return HasCommentMark(row.cells[0]);
    };
    if (std::ranges::none_of(rows_, is_marked)) return;
    size_t width = 0;      // That of the last row without a mark.
    bool numbered = true;  // Whether all such rows start with a number.
    for (const Table::Row& row : rows_) {
      if (is_marked(row) || !IsKept(row)) continue;
      if (HasCommentMark(row[1].text)) return;
      width = row.cells.size();
      numbered = numbered && LooksNumeric(row.cells[0]);
    }
    if (width == 0) return;
    const int first_line = FirstRows(1)[0].line;
    const bool spaced = layout_.delimiter.value == ' ';
    for (const Table::Row& row : rows_) {
      const bool fits = row.cells.size() == width;
      if (!is_marked(row) || (fits && row.line == first_line &&
                              !HasNumber(row.cells) && (numbered || !spaced)))
        continue;  // It is data, or the header.
      if (numbered || (!fits && (spaced || row.cells.size() == 1))) {
        SkipMarginAndWarn(Margin::kComment, row[0], source_, layout_);
      } else if (spaced) {
        source_.account.Warn(row.line, row.cells[0],
                             "is taken for data. If it is a comment, put a "
                             "space after its mark.");
      }
    }
  }

  // A title is text above the table that is too short or too long to be its
  // header. Returns how many of the rows in `top` are titles.
  size_t FindTitles(Rows top) {
    const auto last =
        std::find_if(rows_.rbegin(), rows_.rend(),
                     [&](const Table::Row& row) { return IsKept(row); });
    const bool has_columns = FilledCells(*last) > 1;
    const auto is_title = [&](size_t i) {
      const Table::Row& row = top[i];
      const Table::Row& next = top[i + 1];
      if (row.cells[0].empty() || std::ranges::all_of(row.cells, LooksNumeric))
        return false;
      const bool stands_apart = next.line > row.line + 1 &&
                                i + 2 < top.size() &&
                                top[i + 2].line == next.line + 1;
      return (FilledCells(row) == 1 && has_columns) ||
             (stands_apart && row.cells.size() != next.cells.size() &&
              !HasNumber(next.cells));
    };
    size_t count = 0;
    for (; count + 1 < top.size() && count < kMostTitles && is_title(count);
         ++count)
      SkipMarginAndWarn(Margin::kTitle, top[count][0], source_, layout_);
    return count;
  }

  // Finds a group heading above the header, or the first column's name below
  // it. Returns whether it found a group heading.
  bool FindSecondHeaderRow(Rows top) {
    if (top.size() < 3 || HasNumber(top[0].cells) || HasNumber(top[1].cells) ||
        !HasNumber(top[2].cells))
      return false;
    const size_t width = top[2].cells.size();
    if (FilledCells(top[0]) < FilledCells(top[1]) &&
        top[1].cells.size() >= width) {
      const absl::string_view heading =
          *std::ranges::find_if_not(top[0].cells, &absl::string_view::empty);
      SkipMarginAndWarn(Margin::kGroupHeading, {heading, top[0].line}, source_,
                        layout_);
      return true;
    }
    if (top[1].cells.size() == 1 && top[0].cells.size() >= width && width > 2)
      SkipMarginAndWarn(Margin::kIndexName, top[1][0], source_, layout_);
    return false;
  }

  Rows rows_;
  const Source& source_;
  Layout& layout_;
};

}  // namespace

void SkipMargin(Margin kind, Cell cell, const Source& source, Layout& layout) {
  layout.margins[cell.line] = kind;
  source.account.Skip(kMarginNames[static_cast<size_t>(kind)], cell.line,
                      cell.text);
}

void SkipMarginAndWarn(Margin kind, Cell cell, const Source& source,
                       Layout& layout, const Message& remedy) {
  layout.margins[cell.line] = kind;
  source.account.SkipAndWarn(kMarginNames[static_cast<size_t>(kind)], cell.line,
                             cell.text, remedy);
}

absl::Status FindMargins(Rows rows, const Source& source, Layout& layout) {
  return MarginFinder(rows, source, layout).Find();
}

void SkipComments(const Table& table, const Source& source, Use use,
                  Layout& layout) {
  const Table::Row& first = table.rows[0];
  const char delimiter = layout.delimiter.value;
  TextStore store;
  for (size_t k = 0; k < table.comments.size(); ++k) {
    const auto [text, line] = table.comments[k];
    if (line == first.line) continue;  // It has become the header.
    const size_t marks = std::min(text.find_first_not_of("#%"), text.size());
    const std::vector<absl::string_view> cells = SplitLine(
        k < kCommentsCompared ? text.substr(marks) : "", delimiter, store);
    // Lists of edges often name their columns in a comment, and mean no more.
    const bool could_be_header = use != Use::kEdges && line + 1 == first.line &&
                                 delimiter != ' ' && cells.size() > 1 &&
                                 cells.size() == first.cells.size();
    if (could_be_header || CouldBeRow(cells, table.rows)) {
      SkipMarginAndWarn(Margin::kComment, {text, line}, source, layout,
                        "If it is part of the table, put its first cell in "
                        "quotes, or remove its mark.");
    } else {
      SkipMargin(Margin::kComment, {text, line}, source, layout);
    }
  }
}

}  // namespace saddle::formats
