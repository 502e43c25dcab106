#include "server/formats/formats.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "server/formats/json.h"

namespace saddle::formats {
namespace {

using Words = std::vector<absl::string_view>;

absl::StatusOr<v1::Game> ReadJsonGame(const Source& source) {
  v1::Game game;
  RETURN_IF_ERROR(FromJson(source.text, game));
  return game;
}

bool OpensGml(const Words& words) {
  return words[0] == "graph[" ||
         (words[0] == "graph" && (words.size() == 1 || words[1] == "["));
}

bool IsDimacsProblem(const Words& words) {
  return words[0] == "p" && words.size() == 4 && !WholeNumber(words[1]) &&
         words[1].size() > 1 && WholeNumber(words[2]);
}

}  // namespace

std::span<const Format> Formats() {
  // The first is also what any other file is taken for.
  static const std::vector<Format> formats{
      {"table", {".csv", ".tsv"}, {}, nullptr, ReadEdgeList, ReadMatrixGame},
      {"json", {".json"}, {"{"}, nullptr, nullptr, ReadJsonGame},
      {"nfg", {".nfg"}, {"nfg 1", "efg 2"}, nullptr, nullptr, ReadNfg},
      {"gml", {".gml"}, {}, OpensGml, ReadGml, nullptr},
      {"graphml",
       {".graphml"},
       {"<?", "<!", "<graphml"},
       nullptr,
       ReadGraphMl,
       nullptr},
      {"mtx", {".mtx"}, {"%%matrixmarket"}, nullptr, ReadMatrixMarket, nullptr},
      {"dimacs",
       {".gr", ".dimacs", ".col"},
       {},
       IsDimacsProblem,
       ReadDimacs,
       nullptr},
  };
  return formats;
}

const Format& FindFormat(const std::string& given, const std::string& file_name,
                         absl::string_view text) {
  const std::string start = absl::AsciiStrToLower(
      absl::StripLeadingAsciiWhitespace(text).substr(0, 1 << 14));
  const std::string name = absl::AsciiStrToLower(file_name);
  for (const Format& format : Formats()) {
    if (format.name == given) return format;
  }
  for (const Format& format : Formats()) {
    if (std::ranges::any_of(format.openings, [&](const std::string& opening) {
          return start.starts_with(opening);
        }))
      return format;
  }
  for (const Format& format : Formats()) {
    if (std::ranges::any_of(format.extensions,
                            [&](const std::string& extension) {
                              return name.ends_with(extension);
                            }))
      return format;
  }
  for (const absl::string_view line : absl::StrSplit(start, '\n')) {
    const Words words =
        absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    for (const Format& format : Formats()) {
      if (!words.empty() && format.shown_by != nullptr &&
          format.shown_by(words))
        return format;
    }
  }
  return Formats()[0];
}

}  // namespace saddle::formats
