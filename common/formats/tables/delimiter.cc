#include "common/formats/tables/delimiter.h"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {
namespace {

constexpr absl::string_view kCandidates = "\t;|,";  // The likeliest first.
constexpr size_t kSampleBytes = 1 << 20;

// What one line has outside quotes.
struct Line {
  int Count(char c) const { return counts[kCandidates.find(c)]; }

  absl::string_view text;
  std::array<int, 4> counts{};
  // A comma that is neither between digits nor before a space, so not a decimal
  // mark or prose.
  bool has_bare_comma = false;
};

std::vector<Line> Sample(absl::string_view text) {
  if (text.size() > kSampleBytes)
    text = text.substr(0, text.rfind('\n', kSampleBytes))
               .substr(0, 2 * kSampleBytes);
  std::vector<Line> lines;
  bool quoted = false;
  for (const absl::string_view whole :
       absl::StrSplit(text, '\n', absl::SkipWhitespace())) {
    if (!quoted && IsComment(whole)) continue;
    const absl::string_view content = absl::StripAsciiWhitespace(whole);
    if (!quoted) lines.push_back({content});
    for (size_t i = 0; i < content.size(); ++i) {
      const char before = i > 0 ? content[i - 1] : ' ';
      const char after = i + 1 < content.size() ? content[i + 1] : ' ';
      // A quote inside a word, as in 5", opens nothing.
      if (content[i] == '"' && (quoted || !absl::ascii_isalnum(before)))
        quoted = !quoted;
      const size_t candidate = kCandidates.find(content[i]);
      if (quoted || candidate == absl::string_view::npos) continue;
      ++lines.back().counts[candidate];
      if (content[i] == ',' && after != ' ' &&
          !(absl::ascii_isdigit(before) && absl::ascii_isdigit(after)))
        lines.back().has_bare_comma = true;
    }
  }
  return lines;
}

// The first candidate that most lines have.
char Commonest(const std::vector<Line>& lines) {
  std::map<char, ptrdiff_t> having;
  ptrdiff_t most = 0;
  for (const char c : kCandidates)
    most = std::max(
        most, having[c] = std::ranges::count_if(
                  lines, [&](const Line& line) { return line.Count(c) > 0; }));
  for (const char c : kCandidates) {
    if (having[c] > 0 && 3 * having[c] >= std::ssize(lines) &&
        4 * having[c] >= 3 * most)
      return c;
  }
  return ' ';
}

std::vector<absl::string_view> WordsOfLine(const Line& line) {
  return absl::StrSplit(line.text, absl::ByAnyChar(" \t"), absl::SkipEmpty());
}

// The number of words that every line has; 0 if they differ.
size_t CommonWords(const std::vector<Line>& lines) {
  const size_t count = WordsOfLine(lines[0]).size();
  return std::ranges::all_of(lines,
                             [&](const Line& line) {
                               return WordsOfLine(line).size() == count;
                             })
             ? count
             : 0;
}

// Whether commas cut every line alike and `other` does not, or into fewer
// cells. It is then part of a cell.
bool CommasFitBetter(const std::vector<Line>& lines, char other) {
  const int commas = lines.back().Count(',');
  return std::ranges::all_of(lines,
                             [&](const Line& line) {
                               return line.has_bare_comma &&
                                      line.Count(',') == commas;
                             }) &&
         std::ranges::any_of(lines, [&](const Line& line) {
           return line.Count(other) < commas;
         });
}

// Whether every comma is in a number, in the words from `first` on.
bool CommasAreDecimal(const std::vector<Line>& lines, size_t first,
                      bool only_numbers) {
  const auto fits = [&](const Line& line) {
    const std::vector<absl::string_view> words = WordsOfLine(line);
    for (size_t i = 0; i < words.size(); ++i) {
      const auto commas = std::ranges::count(words[i], ',');
      const bool grouped = words[i].size() > 2 && words[i][0] == '0' &&
                           absl::ascii_isdigit(words[i][1]);
      if ((commas > 0 || only_numbers) &&
          (commas > 1 || i < first || grouped ||
           !absl::ascii_isdigit(words[i].back()) || !LooksNumeric(words[i])))
        return false;
    }
    return true;
  };
  return CommonWords(lines) >= std::max<size_t>(first + 1, 2) &&
         std::ranges::all_of(lines, fits);
}

}  // namespace

bool IsComment(absl::string_view line) {
  if (absl::StartsWith(line, "```") || absl::StartsWith(line, "~~~"))
    return true;
  return !line.empty() && (line[0] == '#' || line[0] == '%') &&
         (line.size() == 1 || line[1] == ' ' || line[1] == line[0]);
}

char FindDelimiter(absl::string_view text, Use use, const Notes& note) {
  const std::vector<Line> lines = Sample(text);
  const char found = Commonest(lines);
  if (found == '\t' &&
      std::ranges::any_of(
          lines, [](const Line& line) { return line.Count('\t') == 0; }) &&
      CommonWords(lines) > 1)
    return ' ';
  if ((found == ';' || found == '|') && CommasFitBetter(lines, found)) {
    if (lines[0].Count(found) > 0)
      note(absl::StrCat(
          "cells are cut at commas, and \"", std::string(1, found),
          "\" is taken for part of a cell. Give --delimiter if not."));
    return ',';
  }
  if (found == ',' && use != Use::kRecords &&
      CommasAreDecimal(lines, use == Use::kEdges ? 2 : 0,
                       use == Use::kMatrix)) {
    note(
        "cells are cut at spaces, and commas are taken for decimal marks. Give "
        "--delimiter if not.");
    return ' ';
  }
  return found;
}

}  // namespace saddle::formats
