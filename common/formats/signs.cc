#include "common/formats/signs.h"

#include <algorithm>
#include <array>
#include <set>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/scanner.h"

namespace saddle::formats {
namespace {

using LineWords = std::vector<absl::string_view>;

constexpr size_t kStartBytes = 1 << 14;

absl::string_view Start(absl::string_view text) {
  return absl::StripLeadingAsciiWhitespace(text).substr(0, kStartBytes);
}
bool Opens(absl::string_view text, absl::string_view opening) {
  return absl::StartsWithIgnoreCase(Start(text), opening);
}
bool IsRemark(absl::string_view line) {
  return !line.empty() &&
         (line[0] == '#' || line[0] == '%' || absl::StartsWith(line, "//"));
}

absl::string_view FirstLine(absl::string_view text) {
  for (const absl::string_view line :
       absl::StrSplit(Start(text), '\n', absl::SkipWhitespace())) {
    if (!IsRemark(line)) return absl::StripAsciiWhitespace(line);
  }
  return "";
}

// Returns whether `test` accepts the words of some line near the start of
// `text`. The words are in lower case.
template <class Test>
bool AnyLine(absl::string_view text, Test test) {
  const std::string start = absl::AsciiStrToLower(Start(text));
  for (const absl::string_view line : absl::StrSplit(start, '\n')) {
    if (const LineWords words = SplitWords(line); !words.empty() && test(words))
      return true;
  }
  return false;
}

bool HasKey(absl::string_view text, absl::string_view quoted) {
  for (size_t at = 0; (at = text.find(quoted, at)) != absl::string_view::npos;
       ++at) {
    if (absl::StartsWith(
            absl::StripLeadingAsciiWhitespace(text.substr(at + quoted.size())),
            ":"))
      return true;
  }
  return false;
}

// Returns whether `text` is XML with an element of this name near its start.
bool HasElement(absl::string_view text, const std::string& name) {
  absl::ConsumePrefix(&text, "\xef\xbb\xbf");
  return Opens(text, "<") && !absl::StrContains(Start(text), "<graphml") &&
         std::ranges::any_of(
             std::array{" ", ">", "\n", "\r"}, [&](const char* after) {
               return absl::StrContains(Start(text), "<" + name + after);
             });
}

}  // namespace

bool IsOsm(absl::string_view text) {
  return HasElement(text, "osm") ||
         (text.size() > 15 && text[0] == 0 && text.substr(6, 9) == "OSMHeader");
}
bool IsMatsim(absl::string_view text) { return HasElement(text, "network"); }
bool IsSumo(absl::string_view text) {
  return HasElement(text, "net") ||
         (HasElement(text, "edges") && !HasElement(text, "gexf"));
}
bool IsShapefile(absl::string_view text) {
  return absl::StartsWith(text, {"\0\0\x27\x0a", 4});
}
bool IsSqlite(absl::string_view text) {
  return absl::StartsWith(text, "SQLite format 3");
}
bool IsNumpy(absl::string_view text) {
  return absl::StartsWith(text, "\x93NUMPY");
}
bool IsParquet(absl::string_view text) {
  return absl::StartsWith(text, "PAR1") && absl::EndsWith(text, "PAR1");
}
bool IsOldExcel(absl::string_view text) {
  return absl::StartsWith(text, "\xd0\xcf\x11\xe0");
}
bool IsLfsPointer(absl::string_view text) {
  return Opens(text, "version https://git-lfs");
}

bool IsJson(absl::string_view text) { return Opens(text, "{"); }
bool IsGeoJson(absl::string_view text) {
  return IsJson(text) && (HasKey(Start(text), "\"features\"") ||
                          (HasKey(Start(text), "\"geometry\"") &&
                           HasKey(Start(text), "\"coordinates\"") &&
                           absl::StrContains(text, "\"Feature\"")));
}
bool IsOverpassJson(absl::string_view text) {
  const absl::string_view start = Start(text);
  return IsJson(text) && HasKey(start, "\"elements\"") &&
         !HasKey(start, "\"features\"") &&
         (HasKey(start, "\"osm3s\"") ||
          (HasKey(start, "\"type\"") && !HasKey(start, "\"data\"") &&
           (absl::StrContains(start, "\"node\"") ||
            absl::StrContains(start, "\"way\""))));
}
bool IsNodeLink(absl::string_view text) {
  return IsJson(text) && (HasKey(Start(text), "\"nodes\"") ||
                          HasKey(Start(text), "\"links\"") ||
                          HasKey(Start(text), "\"multigraph\""));
}
bool IsNfg(absl::string_view text) { return Opens(text, "nfg 1"); }
bool IsEfg(absl::string_view text) { return Opens(text, "efg 2"); }
bool IsMatrixMarket(absl::string_view text) {
  return Opens(text, "%%matrixmarket");
}
bool IsXml(absl::string_view text) {
  return Opens(text, "<?") || Opens(text, "<!") || Opens(text, "<graphml");
}
bool IsGexf(absl::string_view text) {
  return Opens(text, "<") && absl::StrContains(Start(text), "<gexf");
}
bool IsTntp(absl::string_view text) {
  // A file of nodes has no metadata, and ends each row with a semicolon.
  const LineWords words = SplitWords(FirstLine(text));
  return Opens(text, "<number of") ||
         (words.size() > 3 && Opens(words[0], "node") && words.back() == ";");
}
bool IsPajek(absl::string_view text) {
  return Opens(FirstLine(text), "*vertices") ||
         Opens(FirstLine(text), "*network");
}

bool IsGml(absl::string_view text) {
  return AnyLine(text, [](const LineWords& words) {
    return words[0] == "graph[" ||
           (words[0] == "graph" && (words.size() == 1 || words[1] == "["));
  });
}

bool IsDimacs(absl::string_view text) {
  return AnyLine(text, [](const LineWords& words) {
    return words[0] == "p" && words.size() == 4 && !WholeNumber(words[1]) &&
           words[1].size() > 1 && WholeNumber(words[2]);
  });
}

bool IsDot(absl::string_view text) {
  const absl::string_view line = FirstLine(text);
  return (Opens(line, "graph") || Opens(line, "digraph") ||
          Opens(line, "strict ")) &&
         (absl::EndsWith(line, "{") || absl::StrContains(line, "{ ")) &&
         absl::EndsWith(absl::StripTrailingAsciiWhitespace(text), "}") &&
         !absl::StrContains(line, "{'");
}

bool IsNetworkx(absl::string_view text) {
  const absl::string_view line = FirstLine(text);
  return (absl::EndsWith(line, "}") &&
          (absl::EndsWith(line, "{}") || absl::StrContains(line, "{'"))) ||
         (absl::StartsWith(line, "(") &&
          (absl::StrContains(line, ") (") || absl::StrContains(line, "),(")));
}

// TGF lists the vertices, then a line with only "#", and then the edges.
bool IsTgf(absl::string_view text) {
  const size_t mark = text.find("\n#\n");
  if (mark == absl::string_view::npos || IsRemark(Start(text))) return false;
  std::set<absl::string_view> ids;
  for (const absl::string_view line :
       absl::StrSplit(text.substr(0, mark), '\n', absl::SkipWhitespace())) {
    if (const LineWords words = SplitWords(line);
        words.empty() || !ids.insert(words[0]).second)
      return false;
  }
  const LineWords edge = SplitWords(FirstLine(text.substr(mark)));
  return edge.size() >= 2 && ids.contains(edge[0]) && ids.contains(edge[1]);
}

// METIS has the counts of vertices and edges, and then a line of neighbours for
// each vertex.
bool IsMetis(absl::string_view text) {
  const LineWords counts = SplitWords(FirstLine(text));
  if (counts.size() < 2 || counts.size() > 4 ||
      !std::ranges::all_of(counts, [](absl::string_view word) {
        return WholeNumber(word).has_value();
      }))
    return false;
  const int64_t n = WholeNumber(counts[0]).value_or(0);
  const int64_t lines = std::ranges::count(text, '\n');
  if (lines < n || lines > n + 100) return false;
  int64_t vertex = -1;
  int64_t entries = 0;
  // This comes to 0 if each edge is listed from both of its ends.
  int64_t balance = 0;
  std::set<size_t> widths;
  for (const absl::string_view line :
       absl::StrSplit(absl::StripAsciiWhitespace(text), '\n')) {
    if (IsRemark(line) || ++vertex == 0) continue;
    const LineWords words = SplitWords(line);
    widths.insert(words.size());
    entries += std::ssize(words);
    for (const absl::string_view word : words)
      balance += vertex - WholeNumber(word).value_or(0);
  }
  if (vertex != n || widths.empty()) return false;
  return counts.size() > 2 && counts[2] != "0"
             ? widths.size() > 1 && *widths.rbegin() > 3
             : entries == int64_t{2} * WholeNumber(counts[1]).value_or(0) &&
                   balance == 0 && *widths.rbegin() > 2;
}

}  // namespace saddle::formats
