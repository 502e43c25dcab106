// A sheet of an .xlsx workbook as CSV, with each cell as its user sees it.
#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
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

// Returns the address of a reference such as AB12. A missing row is 0, and a
// missing column -1.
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

// Returns a number of days as a date or a time, such as 2024-05-01, 06:30 or
// both.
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

// Returns a number such as 0.5 as 50%, with the 15 digits that a spreadsheet
// keeps. The sign tells a share from a count, as in a quota.
std::string PercentText(const std::string& text) {
  const auto share = PlainNumber(text);
  return share ? absl::StrFormat("%.15g%%", *share * 100) : text;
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
      note_(told.first, what,
            told.second > 1
                ? absl::StrCat(" There are ", told.second - 1, " more like it.")
                : "");
    return Csv();
  }

 private:
  // Counts a note, which is the place and then `what`. Read() passes on only
  // the
  // first of each kind.
  void Tell(const Message& place, const char* what) {
    ++told_.try_emplace(what, place, 0).first->second.second;
  }

  // Counts `bytes` more of output against the limits. A shared text or a merged
  // cell can be used any number of times, so the output can far exceed the
  // file.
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
      Tell(SheetCell(line, 0),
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
      Tell(SheetCell(at.row, at.column + 1),
           " has a formula with no saved value. Open the workbook in a "
           "spreadsheet program, and save it there.");
      return absl::StrCat("=", formula.text().get());
    }
    if (type == "e")
      Tell(SheetCell(at.row, at.column + 1),
           " holds an error, such as #N/A, in place of a value.");
    if (type == "str") return Unescaped(text);
    if (type == "s") {
      // Some programs write a blank cell as a shared text without a number.
      absl::StripAsciiWhitespace(&text);
      if (text.empty()) return text;
      const size_t number = WholeNumber(text).value_or(INT32_MAX);
      if (number >= sheet_.shared_texts.size())
        return Invalid("the workbook is damaged: the text of ",
                       SheetCell(at.row, at.column + 1),
                       " is missing. Save it again.");
      return sheet_.shared_texts[number];
    }
    const size_t style = cell.attribute("s").as_uint();
    if ((!type.empty() && type != "n") || style >= sheet_.styles.size() ||
        sheet_.styles[style] == NumberStyle::kPlain)
      return text;
    if (sheet_.styles[style] == NumberStyle::kPercent) return PercentText(text);
    const auto days = static_cast<double>(PlainNumber(text).value_or(-1));
    if (days < 0 || days > kLastDate) return text;
    Tell(SheetCell(at.row, at.column + 1),
         " is a date or a time, so it is read as text and not as a number.");
    return TimeText(days, sheet_.from_1904);
  }

  // Copies a merged cell's value to each row of its range. A number is also
  // copied to each column, but a text is taken for a heading and is not.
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

  // Returns the cells as CSV in which line n is row n.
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
  std::map<std::string, std::pair<Message, int>>
      told_;  // The first place of each kind, and a count.
  int width_ = 0;
  int64_t bytes_ = 0;
  int64_t reserved_ = 0;
  WorkMeter meter_;
};

// Returns the column, from 1, of the cell that `quote` quotes in one line of a
// sheet's CSV, or 0 if there is none. A long quotation is only a cell's start.
int ColumnWith(absl::string_view line, absl::string_view quote) {
  const bool is_cut = absl::ConsumeSuffix(&quote, "...");
  const size_t at = line.find(absl::StrCat(
      "\"", absl::StrReplaceAll(quote, {{"\"", "\"\""}}), is_cut ? "" : "\""));
  if (at == absl::string_view::npos) return 0;
  int column = 1;
  bool quoted = false;
  for (const char c : line.substr(0, at)) {
    quoted = quoted != (c == '"');
    column += c == ',' && !quoted ? 1 : 0;
  }
  return column;
}

// Returns the column of the cell in `row` that `quote` quotes, or else the
// column that has it for a name, or else 0.
int ColumnOfQuote(absl::string_view csv, int64_t row, absl::string_view quote) {
  // A header is within the first few rows, under any titles.
  constexpr int kHeaderRows = 12;
  int named = 0;
  int line = 0;
  for (const absl::string_view text : absl::StrSplit(csv, '\n')) {
    if (++line == row) {
      const int own = ColumnWith(text, quote);
      return own > 0 ? own : named;
    }
    if (line <= kHeaderRows && named == 0) named = ColumnWith(text, quote);
  }
  return named;
}

// Returns the first quotation among `parts` before their sentence ends, or
// null.
const std::string* NextQuote(std::span<const Message::Part> parts) {
  for (const Message::Part& part : parts) {
    if (part.kind == Message::Kind::kQuote) return &part.text;
    if (absl::StrContains(part.text, ". ")) break;
  }
  return nullptr;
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

Message WithSheetPlaces(const Message& message, absl::string_view csv) {
  const std::span parts(message.parts());
  Message placed;
  bool in_sheet = true;
  for (size_t i = 0; i < parts.size(); ++i) {
    const Message::Part& part = parts[i];
    in_sheet = in_sheet && part.kind != Message::Kind::kSecondFile;
    if (!in_sheet || part.kind != Message::Kind::kLine) {
      placed.Append(part);
      continue;
    }
    const std::string* quote = NextQuote(parts.subspan(i));
    placed.Append(SheetCell(
        part.line,
        quote == nullptr ? 0 : ColumnOfQuote(csv, part.line, *quote)));
  }
  return placed;
}

}  // namespace saddle::formats
