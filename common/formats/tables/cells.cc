#include "common/formats/tables/cells.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

constexpr size_t kNone = absl::string_view::npos;

// Returns `text` without the spaces around it, visible or not, and with its
// accents in composed form.
absl::string_view Trimmed(absl::string_view text, TextStore& store) {
  text = absl::StripAsciiWhitespace(text);
  if (std::ranges::all_of(text, absl::ascii_isascii)) return text;
  while (absl::ConsumePrefix(&text, "\u00a0") ||
         absl::ConsumeSuffix(&text, "\u00a0") ||
         absl::ConsumePrefix(&text, "\u200b") ||
         absl::ConsumeSuffix(&text, "\u200b"))
    text = absl::StripAsciiWhitespace(text);
  std::string normal = Normalized(std::string(text));
  return normal == text ? text : store.Keep(std::move(normal));
}

// Takes rows from the front of a text.
struct RowSplitter {
  // Adds the next row's cells to `cells`, up to the last one that has text.
  absl::Status TakeRow(std::vector<absl::string_view>& cells) {
    const size_t first = cells.size();
    for (bool more = true; more;) {
      if (!TakePlainCell(cells)) RETURN_IF_ERROR(TakeAnyCell(cells));
      more = !text.empty() && text[0] != '\n';
      if (!text.empty()) text.remove_prefix(1);
    }
    ++line;
    written_cells = static_cast<int>(cells.size() - first);
    while (cells.size() > first && cells.back().empty()) cells.pop_back();
    return absl::OkStatus();
  }

  // Takes the next cell if it needs no unquoting and no trimming, as nearly all
  // cells of a large file do. Returns whether it did.
  bool TakePlainCell(std::vector<absl::string_view>& cells) {
    const char* end = text.begin();
    while (end != text.end() && *end > '"' && *end <= '~' && *end != delimiter)
      ++end;
    const size_t size = end - text.begin();
    if (size == 0 || (end != text.end() && !EndsCell(*end))) return false;
    cells.emplace_back(text.data(), size);
    text.remove_prefix(size);
    return true;
  }

  absl::Status TakeAnyCell(std::vector<absl::string_view>& cells) {
    while (!text.empty() &&
           (text[0] == ' ' || (text[0] == '\t' && delimiter != '\t')))
      text.remove_prefix(1);
    std::optional<absl::string_view> quoted;
    if (!text.empty() && text[0] == '"') {
      ASSIGN_OR_RETURN(quoted, TakeQuoted());
    }
    size_t end = 0;
    while (end < text.size() && !EndsCell(text[end])) ++end;
    const absl::string_view bare = Trimmed(text.substr(0, end), store);
    if (quoted && !bare.empty())
      return AtLine(line, Quote(text.substr(0, end)),
                    " follows a closing quote. Double a quote inside a cell.");
    cells.push_back(quoted ? Trimmed(*quoted, store) : bare);
    text.remove_prefix(end);
    return absl::OkStatus();
  }

  absl::StatusOr<absl::string_view> TakeQuoted() {
    size_t close = text.find('"', 1);
    while (close != kNone && close + 1 < text.size() && text[close + 1] == '"')
      close = text.find('"', close + 2);
    if (close == kNone)
      return AtLine(line, "a quote is never closed. Close it, or double it.");
    const absl::string_view inside = text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    line += static_cast<int>(std::ranges::count(inside, '\n'));
    if (!absl::StrContains(inside, '"')) return inside;
    return store.Keep(absl::StrReplaceAll(inside, {{"\"\"", "\""}}));
  }

  bool EndsCell(char c) const {
    return c == delimiter || c == '\n' || (c == '\t' && delimiter == ' ');
  }

  absl::string_view text;  // What has not been taken yet.
  char delimiter;
  TextStore& store;
  int line = 1;           // The line on which `text` starts.
  int written_cells = 0;  // Of the last row taken, with its blank cells.
};

}  // namespace

bool IsComment(absl::string_view line) {
  if (line.empty()) return false;
  if (line[0] == '#' || line[0] == '%')
    return line.size() == 1 || line[1] == ' ' || line[1] == '\n' ||
           line[1] == line[0];
  return line.size() >= 3 && (line[0] == '`' || line[0] == '~') &&
         line[1] == line[0] && line[2] == line[0];
}

absl::Status SplitIntoRows(absl::string_view text, Table& table) {
  RowSplitter in{text, table.layout.delimiter.value, table.store};
  // The rows view `cells`, so it must never move. A cell ends at a delimiter or
  // at the end of a line, and this reserves room for one at each.
  size_t lines = 1;
  size_t cells = 1;
  for (const char c : text) {
    lines += c == '\n' ? 1 : 0;
    cells += in.EndsCell(c) ? 1 : 0;
  }
  table.rows.reserve(lines);
  table.cells.reserve(cells);
  const bool has_delimiter_line = table.layout.margins.contains(1);
  WorkMeter meter;
  while (!in.text.empty()) {
    meter.Add(100);
    const int line = in.line;
    if (const bool is_comment = IsComment(in.text);
        is_comment || (has_delimiter_line && line == 1)) {
      const absl::string_view whole = in.text.substr(0, in.text.find('\n'));
      if (is_comment) table.comments.push_back({whole, line});
      in.text.remove_prefix(std::min(whole.size() + 1, in.text.size()));
      ++in.line;
      continue;
    }
    const size_t first = table.cells.size();
    RETURN_IF_ERROR(in.TakeRow(table.cells));
    if (table.cells.size() > first)
      table.rows.push_back(
          {std::span(table.cells).subspan(first), line, in.written_cells});
  }
  return absl::OkStatus();
}

std::vector<absl::string_view> SplitLine(absl::string_view line, char delimiter,
                                         TextStore& store) {
  std::vector<absl::string_view> cells;
  if (!RowSplitter{line, delimiter, store}.TakeRow(cells).ok()) cells.clear();
  return cells;
}

void DropColumns(const std::vector<size_t>& columns,
                 std::span<Table::Row> rows) {
  if (columns.empty()) return;
  for (Table::Row& row : rows) {
    size_t dropped = 0;
    for (size_t j = 0; j < row.cells.size(); ++j) {
      if (dropped < columns.size() && columns[dropped] == j) {
        ++dropped;
      } else {
        row.cells[j - dropped] = row.cells[j];
      }
    }
    row.cells = row.cells.first(row.cells.size() - dropped);
  }
}

absl::Status CheckRows(Rows rows, size_t width, bool from_workbook) {
  for (const Table::Row& row : rows) {
    if (row.cells.size() > width && from_workbook)
      return AtLine(
          row.line, Quote(row.cells.back()), " is outside the table's ", width,
          " columns. Give its column a name in the header, or remove it.");
    if (row.cells.size() > width)
      return AtLine(row.line, "there are ", row.cells.size(),
                    " cells, but the table has ", width,
                    " columns. Put quotes around a cell that holds the "
                    "delimiter, or give each column a name in one row.");
    const auto name =
        std::ranges::find_if_not(row.cells, &absl::string_view::empty);
    if (name != row.cells.end() && IsTotal(*name))
      return AtLine(
          row.line, Quote(*name),
          " looks like a sum of the other rows. Remove or rename it.");
  }
  return absl::OkStatus();
}

}  // namespace saddle::formats
