// Stage 2 of the table reader: the delimiter.
#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/formats/tables/cells.h"
#include "common/formats/tables/stages.h"
#include "common/formats/text/scanner.h"

namespace saddle::formats {
namespace {

// Those that are least likely to be part of a cell come first.
constexpr absl::string_view kCandidates = "\t;|,";
constexpr size_t kSampleBytes = 1 << 20;

// A line of the sample, with how often it has each candidate outside quotes.
struct SampleLine {
  int Count(char c) const { return counts[kCandidates.find(c)]; }

  absl::string_view text;
  std::array<int, 4> counts{};
  // Whether it has a comma that is neither between digits nor before a space.
  // Such a comma is no decimal mark, and is not prose.
  bool has_bare_comma = false;
};

using Sample = std::vector<SampleLine>;

Sample SampleOf(absl::string_view text) {
  if (text.size() > kSampleBytes)
    text = text.substr(0, text.rfind('\n', kSampleBytes))
               .substr(0, 2 * kSampleBytes);
  Sample lines;
  bool quoted = false;
  for (const absl::string_view whole :
       absl::StrSplit(text, '\n', absl::SkipWhitespace())) {
    if (!quoted && IsComment(whole)) continue;
    const absl::string_view content = absl::StripAsciiWhitespace(whole);
    if (!quoted) lines.push_back({content});
    for (size_t i = 0; i < content.size(); ++i) {
      const char before = i > 0 ? content[i - 1] : ' ';
      const char after = i + 1 < content.size() ? content[i + 1] : ' ';
      // A quote inside a word, as in 5", does not open a quoted cell.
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

// Returns the first candidate that is on a third of the lines, and on nearly as
// many as any other candidate. Returns a space if there is none.
char Commonest(const Sample& lines) {
  std::map<char, ptrdiff_t> having;
  ptrdiff_t most = 0;
  for (const char c : kCandidates) {
    having[c] = std::ranges::count_if(
        lines, [&](const SampleLine& line) { return line.Count(c) > 0; });
    most = std::max(most, having[c]);
  }
  for (const char c : kCandidates) {
    if (having[c] > 0 && 3 * having[c] >= std::ssize(lines) &&
        4 * having[c] >= 3 * most)
      return c;
  }
  return ' ';
}

// Returns the number of words on each line, or 0 if the lines differ.
size_t WordsPerLine(const Sample& lines) {
  const size_t count = SplitWords(lines[0].text).size();
  for (const SampleLine& line : lines) {
    if (SplitWords(line.text).size() != count) return 0;
  }
  return count;
}

// Returns whether commas cut every line into the same number of cells, while
// `other` cuts some line into fewer. Then `other` is part of a cell.
bool CommasFitBetter(const Sample& lines, char other) {
  const int commas = lines.back().Count(',');
  return std::ranges::all_of(lines,
                             [&](const SampleLine& line) {
                               return line.has_bare_comma &&
                                      line.Count(',') == commas;
                             }) &&
         std::ranges::any_of(lines, [&](const SampleLine& line) {
           return line.Count(other) < commas;
         });
}

// Returns whether spaces cut the lines alike and every comma is then a decimal
// mark. An edge's two ends may have no comma, and a matrix only numbers.
bool CommasAreDecimal(const Sample& lines, Use use) {
  const size_t ends = use == Use::kEdges ? 2 : 0;
  const auto fits = [&](const SampleLine& line) {
    const std::vector<absl::string_view> words = SplitWords(line.text);
    for (size_t i = 0; i < words.size(); ++i) {
      const absl::string_view word = words[i];
      const auto commas = std::ranges::count(word, ',');
      if (commas == 0 && use == Use::kEdges) continue;
      const bool leading_zero =
          word.size() > 2 && word[0] == '0' && absl::ascii_isdigit(word[1]);
      if (commas > 1 || i < ends || leading_zero ||
          !absl::ascii_isdigit(word.back()) || !LooksNumeric(word))
        return false;
    }
    return true;
  };
  return WordsPerLine(lines) >= std::max<size_t>(ends + 1, 2) &&
         std::ranges::all_of(lines, fits);
}

char GuessDelimiter(absl::string_view text, Use use, const Notes& note) {
  const Sample lines = SampleOf(text);
  const char found = Commonest(lines);
  const auto lacks_tab = [](const SampleLine& line) {
    return line.Count('\t') == 0;
  };
  if (found == '\t' && std::ranges::any_of(lines, lacks_tab) &&
      WordsPerLine(lines) > 1)
    return ' ';
  if ((found == ';' || found == '|') && CommasFitBetter(lines, found)) {
    if (lines[0].Count(found) > 0)
      note("cells are cut at commas, and \"", std::string(1, found),
           "\" is taken for part of a cell. Give ", Flag("delimiter"),
           " if not.");
    return ',';
  }
  if (found == ',' && use != Use::kRecords && CommasAreDecimal(lines, use)) {
    note(
        "cells are cut at spaces, and commas are taken for decimal marks. "
        "Give ",
        Flag("delimiter"), " if not.");
    return ' ';
  }
  return found;
}

}  // namespace

void FindDelimiter(const Source& source, Use use, Layout& layout) {
  const std::string& text = source.text;
  const ReadOptions& options = source.options;
  const bool is_declared = absl::StartsWithIgnoreCase(text, "sep=") &&
                           text.size() > 5 && text[5] == '\n' &&
                           absl::StrContains("\t;|, :", text[4]);
  if (is_declared)
    SkipMargin(Margin::kDelimiterLine, {text.substr(0, 5), 1}, source, layout);
  if (options.delimiter) {
    // A workbook has become text with commas, which the user did not choose.
    layout.delimiter = {*options.delimiter, !options.from_workbook};
  } else {
    layout.delimiter.value =
        is_declared ? text[4] : GuessDelimiter(text, use, source.note);
  }
}

}  // namespace saddle::formats
