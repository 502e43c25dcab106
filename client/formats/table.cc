#include "client/formats/table.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace saddle::formats {
namespace {

constexpr size_t kNone = absl::string_view::npos;

std::string Trimmed(absl::string_view text) {
  do {
    text = absl::StripAsciiWhitespace(text);
  } while (absl::ConsumePrefix(&text, "\u00a0") ||
           absl::ConsumeSuffix(&text, "\u00a0") ||
           absl::ConsumePrefix(&text, "\u200b") ||
           absl::ConsumeSuffix(&text, "\u200b"));
  return Normalized(std::string(text));
}

// "#1 Mill" may be a name, so a space must follow the mark.
bool IsComment(absl::string_view line) {
  return !line.empty() && (line[0] == '#' || line[0] == '%') &&
         (line.size() == 1 || line[1] == ' ' || line[1] == line[0]);
}

// The first delimiter that most lines have outside quotes.
char FindDelimiter(absl::string_view text) {
  constexpr absl::string_view kCandidates = "\t;|,";
  std::map<char, int> having;
  int lines = 0;
  bool quoted = false;
  for (const absl::string_view line :
       absl::StrSplit(text.substr(0, 1 << 22), '\n', absl::SkipWhitespace())) {
    if (!quoted && IsComment(line)) continue;
    lines += quoted ? 0 : 1;
    std::string seen;
    const absl::string_view content = absl::StripAsciiWhitespace(line);
    for (size_t i = 0; i < content.size(); ++i) {
      const char c = content[i];
      // A quote inside a word, as in 5", opens nothing.
      if (c == '"' &&
          (quoted || i == 0 || !absl::ascii_isalnum(content[i - 1])))
        quoted = !quoted;
      if (!quoted && absl::StrContains(kCandidates, c) &&
          !absl::StrContains(seen, c))
        seen += c;
    }
    for (const char c : seen) ++having[c];
  }
  int most = 0;
  for (const auto& [c, count] : having) most = std::max(most, count);
  for (const char c : kCandidates) {
    if (having[c] > 0 && 3 * having[c] >= lines && 4 * having[c] >= 3 * most)
      return c;
  }
  return ' ';
}

// Takes one row from the front of `text`.
absl::StatusOr<Table::Row> TakeRow(absl::string_view& text, char delimiter,
                                   int& line) {
  Table::Row row{.line = line};
  const std::string ends =
      delimiter == ' ' ? " \t\n" : std::string{delimiter, '\n'};
  for (bool more = true; more;) {
    text.remove_prefix(std::min(
        text.find_first_not_of(delimiter == '\t' ? " " : " \t"), text.size()));
    std::string cell;
    const bool quoted = absl::StartsWith(text, "\"");
    for (int pieces = 0; quoted && absl::ConsumePrefix(&text, "\""); ++pieces) {
      const size_t close = text.find('"');
      if (close == kNone)
        return AtLine(line, "a quote is never closed. Close it, or double it.");
      absl::StrAppend(&cell, pieces > 0 ? "\"" : "", text.substr(0, close));
      text.remove_prefix(close + 1);
    }
    line += static_cast<int>(std::ranges::count(cell, '\n'));
    const size_t end = std::min(text.find_first_of(ends), text.size());
    if (quoted && !Trimmed(text.substr(0, end)).empty())
      return AtLine(line, Quoted(text.substr(0, end)),
                    " follows a closing quote. Double a quote inside a cell.");
    row.cells.push_back(Trimmed(quoted ? cell : text.substr(0, end)));
    more = end < text.size() && text[end] != '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  ++line;
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

size_t Filled(const Table::Row& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

// A title is text above the table that is too short or too long to be its
// header.
void DropTitles(std::vector<Table::Row>& rows, const Notes& note) {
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
  for (; titles + 1 < rows.size() && titles < 10 && is_title(titles);
       ++titles) {
    note(absl::StrCat("line ", rows[titles].line, ", ",
                      Quoted(rows[titles].cells[0]),
                      ", is taken for a title."));
  }
  rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(titles));
}

void DropBlankColumns(std::vector<Table::Row>& rows) {
  std::vector<bool> used;
  for (const Table::Row& row : rows) {
    used.resize(std::max(used.size(), row.cells.size()));
    for (size_t i = 0; i < row.cells.size(); ++i)
      used[i] = used[i] || !row.cells[i].empty();
  }
  for (Table::Row& row : rows) {
    size_t kept = 0;
    for (size_t i = 0; i < row.cells.size(); ++i) {
      if (used[i]) row.cells[kept++].swap(row.cells[i]);
    }
    row.cells.resize(kept);
  }
}

}  // namespace

std::string Simplified(absl::string_view name) {
  std::string simple = absl::AsciiStrToLower(name);
  std::erase_if(simple, [](char c) {
    return absl::ascii_isascii(c) && !absl::ascii_isalnum(c);
  });
  return simple;
}

bool IsTotal(absl::string_view name) {
  const std::string simple = Simplified(name);
  return simple == "total" || simple == "totals" || simple == "grandtotal" ||
         simple == "sum";
}

bool Table::HasTextOverNumbers(size_t column) const {
  for (; rows.size() > 1 && column < rows[0].cells.size(); ++column) {
    const std::string& top = rows[0].cells[column];
    const auto numeric = [&](const Row& row) {
      return LooksNumeric(row[column].text);
    };
    const auto end = rows.begin() + std::min<ptrdiff_t>(std::ssize(rows), 100);
    if (!top.empty() && !LooksNumeric(top) &&
        2 * std::count_if(rows.begin() + 1, end, numeric) >= end - rows.begin())
      return true;
  }
  return false;
}

absl::Status Table::CheckRows(size_t most) const {
  for (const Row& row : rows) {
    if (row.cells.size() > most) {
      return AtLine(
          row.line, "there are ", row.cells.size(),
          " cells, but the table has ", most,
          " columns. Put quotes around a cell that holds the delimiter.");
    }
    if (IsTotal(row.cells[0]))
      return AtLine(
          row.line, Quoted(row.cells[0]),
          " looks like a sum of the other rows. Remove or rename it.");
  }
  return absl::OkStatus();
}

absl::StatusOr<Table> ReadTable(const Source& source) {
  absl::string_view text = source.text;
  char delimiter = FindDelimiter(text);
  int line = 1;
  if (absl::StartsWithIgnoreCase(text, "sep=") && text.size() > 5 &&
      text[5] == '\n' && absl::StrContains("\t;|, :", text[4])) {
    delimiter = text[4];
    text.remove_prefix(6);
    ++line;
  }
  Table table;
  if (delimiter == ';') table.convention = Convention::kCommaLikely;
  while (!text.empty()) {
    if (const absl::string_view first = text.substr(0, text.find('\n'));
        IsComment(first)) {
      absl::StrAppend(&table.comments, first, "\n");
      text.remove_prefix(std::min(first.size() + 1, text.size()));
      ++line;
      continue;
    }
    ASSIGN_OR_RETURN(Table::Row row, TakeRow(text, delimiter, line));
    if (!row.cells.empty()) table.rows.push_back(std::move(row));
  }
  if (table.rows.empty())
    return Invalid("the file has no data. Check that it is the right one.");
  DropBlankColumns(table.rows);
  DropTitles(table.rows, source.note);
  DropBlankColumns(table.rows);
  return table;
}

}  // namespace saddle::formats
