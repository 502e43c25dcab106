#include "common/formats/text/numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

template <class Real>
std::optional<Real> Decimal(absl::string_view text) {
  if (absl::ConsumePrefix(&text, "+") && absl::StartsWith(text, "-"))
    return std::nullopt;
  Real value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !(std::abs(value) <= 1e300))
    return std::nullopt;
  return value;
}

template <class Real>
std::optional<Real> Fraction(absl::string_view text) {
  const size_t slash = text.find('/');
  const std::optional<Real> top = Decimal<Real>(text.substr(0, slash));
  if (!top || slash == absl::string_view::npos) return top;
  const Real bottom = Decimal<Real>(text.substr(slash + 1)).value_or(0);
  if (!(bottom > 0 && std::abs(*top / bottom) <= 1e300)) return std::nullopt;
  return *top / bottom;
}

// Returns whether `mark` groups `digits` in thousands, as in 1,234,567.
bool IsGrouped(absl::string_view digits, char mark) {
  const std::vector<absl::string_view> groups = absl::StrSplit(digits, mark);
  for (size_t i = 0; i < groups.size(); ++i) {
    const absl::string_view group = groups[i];
    if (group.empty() || !std::ranges::all_of(group, absl::ascii_isdigit) ||
        (i > 0 ? group.size() != 3 : group.size() > 3 || group[0] == '0'))
      return false;
  }
  return true;
}

// Removes one currency sign from before or after the digits. Accountants put a
// loss in brackets, as in ($8).
void DropCurrency(std::string& text) {
  for (const absl::string_view sign : {"$", "€", "£", "¥", "₹"}) {
    absl::string_view rest = text;
    const bool bracketed =
        rest.size() > 2 && rest.front() == '(' && rest.back() == ')';
    if (bracketed) rest = rest.substr(1, rest.size() - 2);
    const bool negative = bracketed || absl::ConsumePrefix(&rest, "-");
    if (!absl::ConsumePrefix(&rest, sign) && !absl::ConsumeSuffix(&rest, sign))
      continue;
    text = absl::StrCat(negative ? "-" : "", absl::StripAsciiWhitespace(rest));
    return;
  }
}

std::optional<double> Read(absl::string_view given, char decimal) {
  if (given.find(decimal == '.' ? ',' : '.') == absl::string_view::npos) {
    if (const auto plain = Decimal<double>(given)) return plain;
  }
  std::string text = absl::StrReplaceAll(
      given,
      {{"−", "-"}, {"–", "-"}, {"\u00a0", " "}, {"\u202f", " "}, {"’", "'"}});
  DropCurrency(text);
  const bool percent = text.ends_with('%');
  if (percent) text.erase(text.find_last_not_of("% ") + 1);
  const size_t first = std::min(text.find_first_not_of("+-"), text.size());
  std::string whole = text.substr(first, text.find(decimal, first) - first);
  const size_t length = whole.size();
  for (const char mark : {decimal == '.' ? ',' : '.', ' ', '\''}) {
    if (IsGrouped(whole, mark)) std::erase(whole, mark);
  }
  text.replace(first, length, whole);
  if (decimal == ',' && absl::StrContains(text, '.')) return std::nullopt;
  if (decimal == ',') std::ranges::replace(text, ',', '.');
  return Fraction<double>(percent ? text + "e-2" : text);
}

// Returns the decimal mark of the first cell that can be read with only one.
absl::StatusOr<char> DecimalMark(const std::vector<Cell>& cells,
                                 Convention convention) {
  const Cell* ambiguous = nullptr;
  for (const Cell& cell : cells) {
    if (cell.text.find('.') == std::string::npos &&
        cell.text.find(',') == std::string::npos)
      continue;
    const std::optional<double> by_point = Read(cell.text, '.');
    const std::optional<double> by_comma = Read(cell.text, ',');
    if (by_point.has_value() != by_comma.has_value())
      return by_point ? '.' : ',';
    if (by_point && ambiguous == nullptr &&
        absl::StrContains(cell.text,
                          convention == Convention::kCommaLikely ? '.' : ','))
      ambiguous = &cell;
  }
  if (ambiguous == nullptr)
    return convention == Convention::kCommaLikely ? ',' : '.';
  return AtLine(ambiguous->line, Quote(ambiguous->text),
                " could have a decimal mark or a thousands separator. Give ",
                Flag("decimal"), " point or ", Flag("decimal"), " comma.");
}

}  // namespace

std::optional<long double> PlainNumber(absl::string_view text) {
  return Fraction<long double>(text);
}

bool AreDigits(absl::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<int> WholeNumber(absl::string_view text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value < 0)
    return std::nullopt;
  return value;
}

bool LooksNumeric(absl::string_view text) {
  return Read(text, '.') || Read(text, ',');
}

absl::StatusOr<std::vector<double>> ReadNumbers(const std::vector<Cell>& cells,
                                                Convention convention,
                                                const std::string& decimal) {
  char mark = decimal == "comma" ? ',' : '.';
  if (decimal.empty() && convention != Convention::kPointOnly) {
    ASSIGN_OR_RETURN(mark, DecimalMark(cells, convention));
  }
  std::vector<double> values;
  values.reserve(cells.size());
  for (const Cell& cell : cells) {
    if (cell.text.empty())
      return AtLine(
          cell.line,
          "a number is missing. Fill it in, with 0 if that is meant.");
    const bool foreign = convention == Convention::kPointOnly &&
                         decimal.empty() && absl::StrContains(cell.text, ',');
    const std::optional<double> value =
        foreign ? std::nullopt : Read(cell.text, mark);
    if (!value && ShapeOf(cell.text) == Shape::kTime)
      return AtLine(cell.line, Quote(cell.text),
                    " is a date or a time, and not a number. Write it as a "
                    "number, such as of minutes.");
    if (!value && (ShapeOf(cell.text) == Shape::kError || cell.text[0] == '='))
      return AtLine(cell.line, Quote(cell.text),
                    " is a formula that has no value. Correct it in a "
                    "spreadsheet program, and save the file there.");
    if (!value) {
      return AtLine(cell.line, Quote(cell.text),
                    " is not a finite number with a decimal ",
                    mark == '.' ? "point" : "comma", ". Correct it, or give ",
                    Flag("decimal"), ".");
    }
    values.push_back(*value);
  }
  return values;
}

}  // namespace saddle::formats
