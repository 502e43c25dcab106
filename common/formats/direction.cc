#include "common/formats/direction.h"

#include <algorithm>
#include <initializer_list>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace saddle::formats {
namespace {

// Only the start of the comments describes the file.
constexpr size_t kCommentBytesRead = 1 << 16;

bool IsAmong(absl::string_view word, std::initializer_list<const char*> words) {
  return std::ranges::any_of(words, [&](const char* other) {
    return absl::EqualsIgnoreCase(word, other);
  });
}

std::optional<bool> YesOrNo(absl::string_view word) {
  if (IsAmong(word, {"true", "yes", "1"})) return true;
  if (IsAmong(word, {"false", "no", "0"})) return false;
  return std::nullopt;
}

// The first mention decides.
bool CommentsSayDirected(absl::string_view comments, const Notes& note) {
  std::string text =
      absl::AsciiStrToLower(comments.substr(0, kCommentBytesRead));
  std::ranges::replace_if(
      text, [](char c) { return !absl::ascii_isalnum(c); }, ' ');
  // Every real word has two before it and one after.
  text = "- - " + text + " -";
  const std::vector<absl::string_view> words =
      absl::StrSplit(text, ' ', absl::SkipEmpty());
  for (size_t i = 2; i + 1 < words.size(); ++i) {
    if (IsAmong(words[i], {"undirected", "nondirected", "bidirected"}))
      return false;
    if (!IsAmong(words[i], {"directed", "isdirected"})) continue;
    const absl::string_view before = words[i - (words[i - 1] == "a" ? 2 : 1)];
    // The "t" is what is left of "isn't".
    if (IsAmong(before, {"not", "non", "un", "bi", "t"})) return false;
    if (const auto answer = YesOrNo(words[i + 1])) return *answer;
    if (!IsAmong(words[i + 1], {"graph", "network", "-"}))
      note(
          "a comment has the word \"directed\", so the list is read as "
          "directed. Give --undirected if it is not.");
    return true;
  }
  return false;
}

// By a column called directed, by Gephi's Type, or by an arrow between the
// ends.
std::optional<bool> SaysDirected(const Network& network,
                                 const Network::Edge& edge) {
  const auto attributes = network.AttributesOf(edge);
  if (const absl::string_view* flag = Find(attributes, "directed"))
    return YesOrNo(*flag);
  const absl::string_view* type = Find(attributes, "type");
  if (type == nullptr) type = Find(attributes, "2");
  if (type == nullptr) return std::nullopt;
  if (IsAmong(*type, {"directed", "->"})) return true;
  if (IsAmong(*type, {"undirected", "--"})) return false;
  return std::nullopt;
}

// Absent unless every edge says.
absl::StatusOr<std::optional<bool>> DeclaredDirection(const Network& network) {
  std::optional<bool> directed;
  for (const Network::Edge& edge : network.edges) {
    const std::optional<bool> said = SaysDirected(network, edge);
    if (!said) return std::nullopt;
    if (directed && *directed != *said)
      return AtLine(edge.line,
                    "the list mixes directed and undirected edges. Make them "
                    "all one kind, or give --directed or --undirected.");
    directed = said;
  }
  return directed;
}

void NoteOneWayStreets(const Network& network, const Notes& note) {
  for (const Network::Edge& edge : network.edges) {
    const absl::string_view* flag = Find(network.AttributesOf(edge), "oneway");
    if (flag == nullptr || YesOrNo(*flag) != true) continue;
    note(absl::StrCat("line ", edge.line,
                      " is marked oneway, but every edge is read as two-way. "
                      "List each two-way street in both directions, or give "
                      "--directed if all are one-way."));
    return;
  }
}

bool HasReversedEdge(const Network& network, const Source& source) {
  if (!HasParallelEdges(network, false)) return false;
  absl::flat_hash_set<std::pair<int, int>> seen;
  for (const Network::Edge& edge : network.edges) {
    if (edge.tail != edge.head &&
        seen.contains(std::pair{edge.head, edge.tail})) {
      if (!source.options.two_way)
        source.note(absl::StrCat(
            "line ", edge.line,
            " reverses an earlier edge, so the list is read as directed. Give "
            "--two-way if the two are one street to inspect, or --undirected "
            "if they are parallel edges."));
      return true;
    }
    seen.emplace(edge.tail, edge.head);
  }
  return false;
}

}  // namespace

absl::StatusOr<bool> IsDirected(const Network& network,
                                absl::string_view comments,
                                const Source& source) {
  ASSIGN_OR_RETURN(const std::optional<bool> declared,
                   DeclaredDirection(network));
  if (declared) return *declared;
  if (CommentsSayDirected(comments, source.note) ||
      HasReversedEdge(network, source))
    return true;
  NoteOneWayStreets(network, source.note);
  return false;
}

}  // namespace saddle::formats
