#include "common/formats/table.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/formats/shapes.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

constexpr size_t kNone = absl::string_view::npos;

bool IsAscii(absl::string_view text) {
  return std::ranges::all_of(text, absl::ascii_isascii);
}

absl::string_view Trimmed(absl::string_view text, TextStore& store) {
  text = absl::StripAsciiWhitespace(text);
  if (IsAscii(text)) return text;
  while (absl::ConsumePrefix(&text, "\u00a0") ||
         absl::ConsumeSuffix(&text, "\u00a0") ||
         absl::ConsumePrefix(&text, "\u200b") ||
         absl::ConsumeSuffix(&text, "\u200b"))
    text = absl::StripAsciiWhitespace(text);
  std::string normal = Normalized(std::string(text));
  return normal == text ? text : store.Keep(std::move(normal));
}

// Takes a quoted cell from the front of `text`.
absl::StatusOr<absl::string_view> TakeQuoted(absl::string_view& text, int line,
                                             TextStore& store) {
  size_t close = text.find('"', 1);
  while (close != kNone && close + 1 < text.size() && text[close + 1] == '"')
    close = text.find('"', close + 2);
  if (close == kNone)
    return AtLine(line, "a quote is never closed. Close it, or double it.");
  const absl::string_view inside = text.substr(1, close - 1);
  text.remove_prefix(close + 1);
  if (!absl::StrContains(inside, '"')) return inside;
  return store.Keep(absl::StrReplaceAll(inside, {{"\"\"", "\""}}));
}

// Takes one row from the front of `text`, and adds its cells to the table's.
absl::Status TakeRow(absl::string_view& text, char delimiter, int& line,
                     Table& table) {
  const size_t first = table.cells.size();
  const auto is_blank = [&](char c) {
    return c == ' ' || (c == '\t' && delimiter != '\t');
  };
  const auto ends_cell = [&](char c) {
    return c == delimiter || c == '\n' || (c == '\t' && delimiter == ' ');
  };
  for (bool more = true; more;) {
    text.remove_prefix(std::ranges::find_if_not(text, is_blank) - text.begin());
    std::optional<absl::string_view> quoted;
    if (!text.empty() && text[0] == '"') {
      ASSIGN_OR_RETURN(quoted, TakeQuoted(text, line, table.store));
      line += static_cast<int>(std::ranges::count(*quoted, '\n'));
    }
    const size_t end = std::ranges::find_if(text, ends_cell) - text.begin();
    const absl::string_view bare = Trimmed(text.substr(0, end), table.store);
    if (quoted && !bare.empty())
      return AtLine(line, Quoted(text.substr(0, end)),
                    " follows a closing quote. Double a quote inside a cell.");
    table.cells.push_back(quoted ? Trimmed(*quoted, table.store) : bare);
    more = end < text.size() && text[end] != '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  ++line;
  while (table.cells.size() > first && table.cells.back().empty())
    table.cells.pop_back();
  return absl::OkStatus();
}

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
    account.SkipDoubtful("a title", rows[titles].line, rows[titles].cells[0]);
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
  account.SkipDoubtful(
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
           (cell.size() >= 3 && cell.find_first_not_of("-=:+") == kNone);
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
    if (comment) account.SkipDoubtful("a comment", row.line, row.cells[0]);
    if (!header && !comment && table.delimiter == ' ')
      account.Doubt(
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
      account.SkipDoubtful("a comment", line, text,
                           "If it is part of the table, put its first cell in "
                           "quotes, or remove its mark.");
    } else {
      account.Skip("a comment", line, text);
    }
  }
}

}  // namespace

bool IsMissing(absl::string_view text) {
  const std::string simple = Simplified(text);
  return std::ranges::count(
             std::array{"", "na", "nan", "null", "none", "inf", "infinity",
                        "div0", "ref", "tbd", "tbc", "unknown", "missing"},
             simple) > 0 ||
         text == "#VALUE!";
}

bool IsIdName(absl::string_view name) {
  const std::string lower = absl::AsciiStrToLower(name);
  return lower.starts_with("unnamed") || lower.ends_with("_id") ||
         lower.ends_with(" id") ||
         std::ranges::count(std::array{"", "id", "fid", "gid", "objectid",
                                       "index", "row", "no", "nr", "number"},
                            Simplified(name)) > 0;
}

bool CountsUp(size_t count, absl::FunctionRef<absl::string_view(size_t)> text) {
  const int first = count > 1 ? WholeNumber(text(0)).value_or(-1) : -1;
  for (size_t i = 1; i < count && (first == 0 || first == 1); ++i) {
    if (WholeNumber(text(i)) != first + static_cast<int>(i)) return false;
  }
  return first == 0 || first == 1;
}

std::string Simplified(absl::string_view name) {
  std::string simple = absl::AsciiStrToLower(name);
  std::erase_if(simple, [](char c) {
    return absl::ascii_isascii(c) && !absl::ascii_isalnum(c);
  });
  return simple;
}

bool IsTotal(absl::string_view name) {
  // Each of these words has an m or an l, which is quicker to look for.
  if (std::ranges::none_of(name, [](char c) { return (c | 0x21) == 'm'; }))
    return false;
  const std::string simple = Simplified(name);
  return simple == "total" || simple == "totals" || simple == "grandtotal" ||
         simple == "sum";
}

bool Table::HasTextOverNumbers(size_t column) const {
  for (; rows.size() > 1 && column < rows[0].cells.size(); ++column) {
    const absl::string_view top = rows[0].cells[column];
    const auto numeric = [&](const Row& row) {
      return LooksNumeric(row[column].text);
    };
    const auto end = rows.begin() + std::min<ptrdiff_t>(std::ssize(rows), 100);
    if (!IsMissing(top) && !LooksNumeric(top) &&
        2 * std::count_if(rows.begin() + 1, end, numeric) >= end - rows.begin())
      return true;
  }
  return false;
}

void Table::DoubtHeader(Account& account) const {
  const Row& top = rows[0];
  // Headers such as Q1, Q2 and Q3 are all alike.
  if (rows.size() < 2 || std::ranges::count_if(top.cells, IsNearlyNumber) != 1)
    return;
  const size_t j =
      std::ranges::find_if(top.cells, IsNearlyNumber) - top.cells.begin();
  if (LooksNumeric(rows[1][j].text))
    account.Doubt(top.line, top.cells[j],
                  "is taken for the name of a column, and --header confirms "
                  "that. If it is a number, correct it.");
}

void Table::DoubtRows(size_t first, Account& account) const {
  const auto body = std::span(rows).subspan(first);
  std::vector<size_t> numeric;
  for (size_t j = 0; j < std::min<size_t>(rows[0].cells.size(), 100); ++j) {
    if (UsualShape(body.size(), [&](size_t i) { return body[i][j].text; }) ==
        Shape::kNumber)
      numeric.push_back(j);
  }
  for (const Row& row : numeric.empty() ? body.first(0) : body) {
    if (std::ranges::all_of(numeric, [&](size_t j) {
          return ShapeOf(row[j].text) == Shape::kText &&
                 !IsMissing(row[j].text);
        }))
      account.Doubt(row.line, row[numeric.back()].text,
                    "is text where the other rows have numbers. The row is "
                    "read like them. If it is a second header, remove it.");
  }
}

absl::Status Table::CheckRows(size_t most) const {
  for (const Row& row : rows) {
    if (row.cells.size() > most && delimiter == 0)
      return AtLine(
          row.line, Quoted(row.cells.back()), " is outside the table's ", most,
          " columns. Give its column a name in the header, or remove it.");
    if (row.cells.size() > most) {
      return AtLine(row.line, "there are ", row.cells.size(),
                    " cells, but the table has ", most,
                    " columns. Put quotes around a cell that holds the "
                    "delimiter, or give each column a name in one row.");
    }
    const auto name =
        std::ranges::find_if_not(row.cells, &absl::string_view::empty);
    if (name != row.cells.end() && IsTotal(*name))
      return AtLine(
          row.line, Quoted(*name),
          " looks like a sum of the other rows. Remove or rename it.");
  }
  return absl::OkStatus();
}

absl::StatusOr<Table> ReadTable(const Source& source, Use use) {
  absl::string_view text = source.text;
  char delimiter = source.options.delimiter
                       ? *source.options.delimiter
                       : FindDelimiter(text, use, source.note);
  int line = 1;
  if (absl::StartsWithIgnoreCase(text, "sep=") && text.size() > 5 &&
      text[5] == '\n' && absl::StrContains("\t;|, :", text[4])) {
    delimiter = source.options.delimiter.value_or(text[4]);
    text.remove_prefix(6);
    ++line;
  }
  Table table{.delimiter = delimiter};
  if (delimiter == ';') table.convention = Convention::kCommaLikely;
  const size_t lines = 1 + std::ranges::count(text, '\n');
  table.rows.reserve(lines);
  table.cells.reserve(lines + std::ranges::count(text, delimiter));
  std::vector<size_t> starts{0};
  std::vector<Cell> comments;
  Cell last_comment;  // Above the first row.
  WorkMeter meter;
  while (!text.empty()) {
    meter.Add(100);
    if (const absl::string_view first = text.substr(0, text.find('\n'));
        IsComment(first)) {
      absl::StrAppend(&table.comments, first, "\n");
      comments.push_back({first, line});
      if (table.rows.empty()) last_comment = {first.substr(1), line};
      text.remove_prefix(std::min(first.size() + 1, text.size()));
      ++line;
      continue;
    }
    const int first_line = line;
    RETURN_IF_ERROR(TakeRow(text, delimiter, line, table));
    if (table.cells.size() == starts.back()) continue;
    starts.push_back(table.cells.size());
    table.rows.push_back({.line = first_line});
  }
  for (size_t i = 0; i < table.rows.size(); ++i)
    table.rows[i].cells =
        std::span(table.cells).subspan(starts[i], starts[i + 1] - starts[i]);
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
  if (source.options.from_workbook) table.delimiter = 0;
  return table;
}

}  // namespace saddle::formats
