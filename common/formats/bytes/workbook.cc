// A sheet of an .xlsx workbook as CSV, with each cell as its user sees it.
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/time/civil_time.h"
#include "common/formats/bytes/unpack.h"
#include "common/formats/bytes/workbook_parts.h"
#include "common/formats/text/numbers.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

constexpr int kMostColumns = 16'384;
constexpr int kMostRows = 1'048'576;
// Smaller numbers of days are durations, and larger ones are past the year
// 9999.
constexpr double kFirstDate = 61;
constexpr double kLastDate = 2'958'465;

// Rows count from 1, and columns from 0.
struct Address {
  int row;
  int column;
  auto operator<=>(const Address&) const = default;
};

// For a reference such as AB12. What it lacks is 0 or -1.
Address AddressOf(absl::string_view reference) {
  int column = 0;
  size_t i = 0;
  for (; i < std::min<size_t>(reference.size(), 4) &&
         absl::ascii_isupper(reference[i]);
       ++i)
    column = 26 * column + reference[i] - 'A' + 1;
  return {std::min(WholeNumber(reference.substr(i)).value_or(0), kMostRows),
          std::min(column, kMostColumns) - 1};
}

std::string CellName(Address at) {
  return absl::StrCat(ColumnLetters(at.column + 1), at.row);
}

// As in 2024-05-01, 06:30 or both.
std::string TimeText(double days, bool from_1904) {
  const int64_t seconds = std::llround(days * 86'400);
  const int64_t clock = days < kFirstDate ? seconds : seconds % 86'400;
  std::string time =
      absl::StrFormat("%02d:%02d", clock / 3600, clock / 60 % 60) +
      (clock % 60 == 0 ? "" : absl::StrFormat(":%02d", clock % 60));
  if (days < kFirstDate) return time;
  const absl::CivilDay day =
      (from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30)) +
      seconds / 86'400;
  return absl::StrFormat("%04d-%02d-%02d", day.year(), day.month(), day.day()) +
         (clock == 0 ? "" : " " + time);
}

class SheetReader {
 public:
  SheetReader(const Sheet& sheet, const UnpackOptions& options,
              const Notes& note)
      : sheet_(sheet), options_(options), note_(note) {}

  absl::StatusOr<std::string> Read() {
    const pugi::xml_node root = sheet_.document.document_element();
    int line = 0;
    for (const pugi::xml_node row : Children(Child(root, "sheetData"), "row")) {
      line =
          std::max(line + 1, std::min(row.attribute("r").as_int(), kMostRows));
      RETURN_IF_ERROR(ReadRow(row, line));
    }
    for (const pugi::xml_node columns : Children(Child(root, "cols"), "col")) {
      const int first =
          std::clamp(columns.attribute("min").as_int(), 1, kMostColumns) - 1;
      if (columns.attribute("hidden").as_bool() && first < width_)
        Tell("column " + ColumnLetters(first + 1),
             " is hidden, and is read like the others. To leave it out, delete "
             "it.");
    }
    for (const pugi::xml_node range :
         Children(Child(root, "mergeCells"), "mergeCell"))
      RETURN_IF_ERROR(Unmerge(range.attribute("ref").value()));
    for (const auto& [what, told] : told_)
      note_(absl::StrCat(
          told.first, what,
          told.second > 1
              ? absl::StrCat(" There are ", told.second - 1, " more like it.")
              : ""));
    return Csv();
  }

 private:
  void Tell(const std::string& place, const char* what) {
    ++told_.try_emplace(what, place, 0).first->second.second;
  }

  // A shared text or a merged cell can be used any number of times.
  absl::Status Count(size_t bytes) {
    meter_.Add(100 + bytes);
    bytes_ += static_cast<int64_t>(bytes);
    if (bytes_ > options_.most_bytes)
      return UnpacksTooLarge(options_.most_bytes);
    if (bytes_ < reserved_ + (1 << 20)) return absl::OkStatus();
    return options_.reserve(
        static_cast<double>(bytes_ - std::exchange(reserved_, bytes_)));
  }

  absl::Status Put(Address at, std::string text) {
    RETURN_IF_ERROR(Count(text.size() + 20));
    width_ = std::max(width_, at.column + 1);
    cells_.insert_or_assign(cells_.end(), at, std::move(text));
    return absl::OkStatus();
  }

  absl::Status ReadRow(pugi::xml_node row, int line) {
    Address at{line, -1};
    const size_t before = cells_.size();
    for (const pugi::xml_node cell : Children(row, "c")) {
      at.column = std::max(AddressOf(cell.attribute("r").value()).column,
                           at.column + 1);
      ASSIGN_OR_RETURN(std::string text, TextAt(cell, at));
      if (!text.empty()) RETURN_IF_ERROR(Put(at, std::move(text)));
    }
    if (row.attribute("hidden").as_bool() && cells_.size() > before)
      Tell(absl::StrCat("row ", line),
           " is hidden, and is read like the others. To leave it out, delete "
           "it.");
    return absl::OkStatus();
  }

  absl::StatusOr<std::string> TextAt(pugi::xml_node cell, Address at) {
    const absl::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return CellText(Child(cell, "is"));
    std::string text = Child(cell, "v").text().get();
    // A formula that gives an empty text has been worked out.
    if (const pugi::xml_node formula = Child(cell, "f");
        formula && text.empty() && (type != "str" || !Child(cell, "v"))) {
      Tell("cell " + CellName(at),
           " has a formula with no saved value. Open the workbook in a "
           "spreadsheet program, and save it there.");
      return absl::StrCat("=", formula.text().get());
    }
    if (type == "e")
      Tell("cell " + CellName(at),
           " holds an error, such as #N/A, in place of a value.");
    if (type == "s") {
      const size_t number = WholeNumber(text).value_or(INT32_MAX);
      if (number >= sheet_.shared_texts.size())
        return Invalid("the workbook is damaged: the text of cell ",
                       CellName(at), " is missing. Save it again.");
      return sheet_.shared_texts[number];
    }
    const size_t style = cell.attribute("s").as_uint();
    if ((!type.empty() && type != "n") || style >= sheet_.shows_time.size() ||
        !sheet_.shows_time[style])
      return text;
    const auto days = static_cast<double>(PlainNumber(text).value_or(-1));
    if (days < 0 || days > kLastDate) return text;
    Tell("cell " + CellName(at),
         " is a date or a time, so it is read as text and not as a number.");
    return TimeText(days, sheet_.from_1904);
  }

  // Each row of the range gets its value. So does each column, unless it is a
  // text, which is then a heading.
  absl::Status Unmerge(absl::string_view range) {
    const std::pair<absl::string_view, absl::string_view> corners =
        absl::StrSplit(range, ':');
    const Address first = AddressOf(corners.first);
    Address last = AddressOf(corners.second);
    const auto cell = cells_.find(first);
    if (cell == cells_.end()) return absl::OkStatus();
    if (!LooksNumeric(cell->second)) last.column = first.column;
    last = {std::min(last.row, cells_.rbegin()->first.row),
            std::min(last.column, width_ - 1)};
    if (last.row < first.row || last.column < first.column || last == first)
      return absl::OkStatus();
    Tell(absl::StrCat("cells ", CellName(first), " to ", CellName(last)),
         " are merged, so each is read with the same value.");
    for (int row = first.row; row <= last.row; ++row) {
      for (int column = first.column; column <= last.column; ++column)
        RETURN_IF_ERROR(Put({row, column}, cell->second));
    }
    return absl::OkStatus();
  }

  // Lines keep the numbers of their rows.
  absl::StatusOr<std::string> Csv() {
    std::string csv;
    Address end{1, 0};
    for (const auto& [at, text] : cells_) {
      if (at.row > end.row) end.column = 0;
      RETURN_IF_ERROR(Count(at.row - end.row + at.column - end.column));
      csv.append(at.row - end.row, '\n').append(at.column - end.column, ',');
      absl::StrAppend(
          &csv, "\"",
          absl::StrReplaceAll(text, {{"\"", "\"\""}, {"\n", " "}, {"\r", " "}}),
          "\"");
      end = at;
    }
    return csv + "\n";
  }

  const Sheet& sheet_;
  const UnpackOptions& options_;
  const Notes& note_;
  std::map<Address, std::string> cells_;
  std::map<std::string, std::pair<std::string, int>>
      told_;  // The first place of each kind, and a count.
  int width_ = 0;
  int64_t bytes_ = 0;
  int64_t reserved_ = 0;
  WorkMeter meter_;
};

// The column of the first cell in a line of that CSV which starts with the
// text, or -1.
int ColumnWith(absl::string_view line, absl::string_view text) {
  const size_t at = line.find(
      absl::EndsWith(text, "...\"") ? text.substr(0, text.size() - 4) : text);
  if (at == absl::string_view::npos) return -1;
  int column = 0;
  bool quoted = false;
  for (const char c : line.substr(0, at)) {
    quoted = quoted != (c == '"');
    column += c == ',' && !quoted ? 1 : 0;
  }
  return column;
}

}  // namespace

absl::StatusOr<std::string> SheetAsCsv(
    const std::map<std::string, std::string>& parts,
    const UnpackOptions& options, const Notes& note) {
  // These are the sizes of a node and of an attribute in pugixml. Four bytes of
  // markup are enough to make one.
  constexpr double kBytesPerTag = 64;
  constexpr double kBytesPerAttribute = 40;
  double parsed = 0;
  for (const auto& [path, text] : parts) {
    CheckInterrupt();
    parsed +=
        kBytesPerTag * static_cast<double>(std::ranges::count(text, '<')) +
        kBytesPerAttribute * static_cast<double>(std::ranges::count(text, '='));
  }
  RETURN_IF_ERROR(options.reserve_for_parser(parsed));
  Sheet sheet;
  RETURN_IF_ERROR(LoadSheet(parts, options.sheet, note, sheet));
  return SheetReader(sheet, options, note).Read();
}

std::string InSheetWords(absl::string_view message, absl::string_view csv) {
  // A header is within the first few rows, under any titles.
  constexpr int kHeaderRows = 12;
  std::string result;
  for (size_t at = 0;
       (at = message.find("line ")) != absl::string_view::npos;) {
    const size_t end = std::min(message.find_first_not_of("0123456789", at + 5),
                                message.size());
    const std::optional<int> row =
        WholeNumber(message.substr(at + 5, end - at - 5));
    const bool is_word = at == 0 || message[at - 1] == ' ';
    absl::StrAppend(&result, message.substr(0, row && is_word ? at : end));
    message.remove_prefix(end);
    if (!row || !is_word) continue;
    // What the same sentence quotes is the cell, or else the name of its
    // column.
    const size_t open = message.substr(0, message.find(". ")).find('"');
    const absl::string_view quote =
        open == absl::string_view::npos
            ? ""
            : message.substr(open, message.find('"', open + 1) - open + 1);
    int column = -1;
    int line = 0;
    for (const absl::string_view text : absl::StrSplit(csv, '\n')) {
      if (++line > *row || quote.empty()) break;
      const int found = line == *row || (line <= kHeaderRows && column < 0)
                            ? ColumnWith(text, quote)
                            : -1;
      if (found >= 0) column = found;
    }
    result += column < 0 ? absl::StrCat("row ", *row)
                         : "cell " + CellName({*row, column});
  }
  return absl::StrCat(result, message);
}

}  // namespace saddle::formats
