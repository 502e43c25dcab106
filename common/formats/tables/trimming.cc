#include "common/formats/tables/trimming.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

size_t Filled(const Table::Row& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

// A title is text above the table that is too short or too long to be its
// header.
void DropTitles(std::vector<Table::Row>& rows, Account& account) {
  const size_t width = Filled(rows.back());
  const auto is_title = [&](size_t i) {
    const Table::Row& row = rows[i];
    if (row.cells[0].empty() || std::ranges::all_of(row.cells, LooksNumeric))
      return false;
    const bool apart = rows[i + 1].line > row.line + 1 && i + 2 < rows.size() &&
                       rows[i + 2].line == rows[i + 1].line + 1;
    return (Filled(row) == 1 && width > 1) ||
           (apart && row.cells.size() != rows[i + 1].cells.size() &&
            std::ranges::none_of(rows[i + 1].cells, LooksNumeric));
  };
  size_t titles = 0;
  for (; titles + 1 < rows.size() && titles < 10 && is_title(titles); ++titles)
    account.SkipAndWarn("a title", rows[titles].line, rows[titles].cells[0]);
  rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(titles));
}

// A header may have a second row: a heading over a group of columns above it,
// or, as pandas writes, the name of the first column below it.
void JoinHeaderRows(Table& table, Account& account) {
  std::vector<Table::Row>& rows = table.rows;
  const auto is_text = [](const Table::Row& row) {
    return std::ranges::none_of(row.cells, LooksNumeric);
  };
  if (rows.size() < 3 || !is_text(rows[0]) || !is_text(rows[1]) ||
      is_text(rows[2]))
    return;
  const size_t width = rows[2].cells.size();
  const bool grouped =
      Filled(rows[0]) < Filled(rows[1]) && rows[1].cells.size() >= width;
  const bool named =
      rows[1].cells.size() == 1 && rows[0].cells.size() >= width && width > 2;
  if (!grouped && !named) return;
  const auto dropped = rows.begin() + (grouped ? 0 : 1);
  account.SkipAndWarn(
      grouped ? "a heading above the header" : "the name of the first column",
      dropped->line,
      *std::ranges::find_if_not(dropped->cells, &absl::string_view::empty));
  // A column whose name spans both rows has it in the upper one.
  for (size_t j = 0;
       grouped && j < std::min(rows[0].cells.size(), rows[1].cells.size());
       ++j) {
    if (rows[1].cells[j].empty()) rows[1].cells[j] = rows[0].cells[j];
  }
  rows.erase(dropped);
}

void DropBlankColumns(std::vector<Table::Row>& rows) {
  std::vector<bool> used;
  for (const Table::Row& row : rows) {
    used.resize(std::max(used.size(), row.cells.size()));
    for (size_t i = 0; i < row.cells.size(); ++i)
      used[i] = used[i] || !row.cells[i].empty();
  }
  if (std::ranges::count(used, false) == 0) return;
  for (Table::Row& row : rows) {
    size_t kept = 0;
    for (size_t i = 0; i < row.cells.size(); ++i) {
      if (used[i]) row.cells[kept++] = row.cells[i];
    }
    row.cells = row.cells.first(kept);
  }
}

// As under the header of a Markdown table.
bool IsRule(const Table::Row& row) {
  return std::ranges::all_of(row.cells, [](absl::string_view cell) {
    return cell.empty() ||
           (cell.size() >= 3 &&
            cell.find_first_not_of("-=:+") == absl::string_view::npos);
  });
}

// A line such as "#edges 7" is a comment if it does not fit the table. Where
// names start with the mark, all such lines are data.
void DropUnspacedComments(Table& table, Account& account) {
  const auto marked = [](absl::string_view cell) {
    return cell.size() > 1 && (cell[0] == '#' || cell[0] == '%') &&
           absl::ascii_isalpha(cell[1]);
  };
  const auto starts_marked = [&](const Table::Row& row) {
    return marked(row.cells[0]);
  };
  std::vector<Table::Row>& rows = table.rows;
  const auto count = std::ranges::count_if(rows, starts_marked);
  if (count == 0 || count == std::ssize(rows) ||
      std::ranges::any_of(rows, [&](const Table::Row& row) {
        return !starts_marked(row) && marked(row[1].text);
      }))
    return;
  const Table::Row model =
      *std::find_if_not(rows.rbegin(), rows.rend(), starts_marked);
  const bool numbered = std::ranges::all_of(rows, [&](const Table::Row& row) {
    return starts_marked(row) || LooksNumeric(row.cells[0]);
  });
  std::erase_if(rows, [&](const Table::Row& row) {
    if (!starts_marked(row)) return false;
    const bool fits = row.cells.size() == model.cells.size();
    const bool header = fits && row.line == rows[0].line &&
                        std::ranges::none_of(row.cells, LooksNumeric) &&
                        (numbered || table.delimiter != ' ');
    const bool comment =
        !header && (numbered || (!fits && (table.delimiter == ' ' ||
                                           row.cells.size() == 1)));
    if (comment) account.SkipAndWarn("a comment", row.line, row.cells[0]);
    if (!header && !comment && table.delimiter == ' ')
      account.Warn(
          row.line, row.cells[0],
          "is taken for data. If it is a comment, put a space after its mark.");
    return comment;
  });
}

// R's write.table has no cell over its rows' numbers.
void AddMissingCorner(Table& table) {
  std::vector<Table::Row>& rows = table.rows;
  const size_t width = rows[0].cells.size() + 1;
  if (rows.size() < 2 || std::ranges::any_of(rows[0].cells, LooksNumeric))
    return;
  int before = 0;
  for (const Table::Row& row : std::span(rows).subspan(1)) {
    const int number = WholeNumber(row.cells[0]).value_or(0);
    if (row.cells.size() != width || number <= std::exchange(before, number))
      return;
  }
  table.own_header.emplace_back("");
  table.own_header.insert(table.own_header.end(), rows[0].cells.begin(),
                          rows[0].cells.end());
  rows[0].cells = table.own_header;
}

// A comment with a cell for each column, over a row of numbers, may be the
// header.
void KeepCommentedHeader(Cell comment, bool wanted, Table& table) {
  const Table::Row first = table.rows[0];
  if (comment.text.empty() || !std::ranges::all_of(first.cells, LooksNumeric))
    return;
  Table cut;
  int line = comment.line;
  if (!TakeRow(comment.text, table.delimiter, line, cut).ok() ||
      cut.cells.size() != first.cells.size())
    return;
  table.has_commented_header = true;
  if (!wanted) return;
  for (const absl::string_view cell : cut.cells)
    table.own_header.push_back(table.store.Keep(std::string(cell)));
  table.rows.insert(table.rows.begin(), {table.own_header, comment.line});
}

// Whether a comment, cut into cells, could be a row of the table. Its text must
// be where the table's is, and if it has no number, a name must be the table's
// too.
bool CouldBeRow(std::span<const absl::string_view> cells, const Table& table) {
  const Table::Row& model = table.rows.back();
  if (cells.size() != model.cells.size()) return false;
  for (size_t j = 0; j < cells.size(); ++j) {
    if (ShapeOf(cells[j]) != ShapeOf(model.cells[j])) return false;
  }
  if (std::ranges::any_of(cells, LooksNumeric)) return true;
  return std::ranges::any_of(
      std::span(table.rows).first(std::min<size_t>(table.rows.size(), 1000)),
      [&](const Table::Row& row) {
        return row[0].text == cells[0] || row[1].text == cells[0];
      });
}

void AccountForComments(const std::vector<Cell>& comments, const Table& table,
                        Use use, Account& account) {
  // A note on the first few is enough to make the user look.
  constexpr size_t kCommentsCompared = 1000;
  for (size_t k = 0; k < comments.size(); ++k) {
    const auto [text, line] = comments[k];
    if (line == table.rows[0].line) continue;  // It has become the header.
    Table cut;
    absl::string_view rest =
        text.substr(std::min(text.find_first_not_of("#%"), text.size()));
    int unused = line;
    const bool is_cut = k < kCommentsCompared &&
                        TakeRow(rest, table.delimiter, unused, cut).ok();
    // Lists of edges often name their columns in a comment.
    const bool heads = use != Use::kEdges && line + 1 == table.rows[0].line &&
                       table.delimiter != ' ' && cut.cells.size() > 1 &&
                       cut.cells.size() == table.rows[0].cells.size();
    if (is_cut && (heads || CouldBeRow(cut.cells, table))) {
      account.SkipAndWarn("a comment", line, text,
                          "If it is part of the table, put its first cell in "
                          "quotes, or remove its mark.");
    } else {
      account.Skip("a comment", line, text);
    }
  }
}

}  // namespace

absl::Status TrimTable(const std::vector<Cell>& comments, const Source& source,
                       Use use, Table& table) {
  Cell last_comment;  // Above the first row.
  for (const auto [text, line] : comments) {
    if (!table.rows.empty() && line < table.rows[0].line)
      last_comment = {text.substr(1), line};
  }
  std::erase_if(table.rows, [&](const Table::Row& row) {
    if (!IsRule(row)) return false;
    source.account.Skip("a rule", row.line, row.cells.back());
    return true;
  });
  DropUnspacedComments(table, source.account);
  if (table.rows.empty())
    return Invalid("the file has no data. Check that it is the right one.");
  DropBlankColumns(table.rows);
  DropTitles(table.rows, source.account);
  if (source.options.header != false) JoinHeaderRows(table, source.account);
  DropBlankColumns(table.rows);
  if (use != Use::kMatrix) AddMissingCorner(table);
  KeepCommentedHeader(last_comment, source.options.header == true, table);
  AccountForComments(comments, table, use, source.account);
  return absl::OkStatus();
}

}  // namespace saddle::formats
