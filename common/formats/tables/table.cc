#include "common/formats/tables/table.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/formats/tables/trimming.h"
#include "common/formats/text/shapes.h"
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

}  // namespace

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
    account.Warn(top.line, top.cells[j],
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
      account.Warn(row.line, row[numeric.back()].text,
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
  WorkMeter meter;
  while (!text.empty()) {
    meter.Add(100);
    if (const absl::string_view first = text.substr(0, text.find('\n'));
        IsComment(first)) {
      absl::StrAppend(&table.comments, first, "\n");
      comments.push_back({first, line});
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
  RETURN_IF_ERROR(TrimTable(comments, source, use, table));
  if (source.options.from_workbook) table.delimiter = 0;
  return table;
}

}  // namespace saddle::formats
