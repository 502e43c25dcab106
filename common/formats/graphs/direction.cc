#include "common/formats/graphs/direction.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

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
  if (IsAmong(word, {"true", "yes", "y", "1", "1.0"})) return true;
  if (IsAmong(word, {"false", "no", "n", "0", "0.0"})) return false;
  return std::nullopt;
}

// Returns whether the first comment that mentions direction calls the graph
// directed.
bool CommentsSayDirected(absl::string_view comments, const Notes& note) {
  std::string text =
      absl::AsciiStrToLower(comments.substr(0, kCommentBytesRead));
  std::ranges::replace_if(
      text, [](char c) { return !absl::ascii_isalnum(c); }, ' ');
  // The padding gives every real word two words before it and one after.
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
          "directed. Give ",
          Flag("undirected"), " if it is not.");
    return true;
  }
  return false;
}

enum class Way { kUnsaid, kUnknown, kForward, kBackward, kBoth };

// What an edge's attributes say of its direction, and in which word.
struct Saying {
  Way way = Way::kUnsaid;
  absl::string_view word;
  // Whether the attribute is `oneway` or its opposite. Files that have those
  // may list a two-way road once in each direction.
  bool is_oneway = false;
};

// The kinds of attribute that can state an edge's direction.
enum class DirectionKey { kNone, kOneWay, kDirected, kTwoWay, kType };

DirectionKey KeyOf(absl::string_view name) {
  if (IsAmong(name, {"oneway", "one_way", "one-way", "one way", "is_oneway"}))
    return DirectionKey::kOneWay;
  if (IsAmong(name, {"directed", "is_directed"}))
    return DirectionKey::kDirected;
  if (IsAmong(name, {"two_way", "twoway", "two-way", "bidirectional"}))
    return DirectionKey::kTwoWay;
  // Gephi writes a Type, and column 2 may hold an arrow between the ends.
  return IsAmong(name, {"type", "2", "direction"}) ? DirectionKey::kType
                                                   : DirectionKey::kNone;
}

// Returns what the first attribute that states the edge's direction says. F, T
// and B are left to the caller: they mean forward, backward and both in
// Geofabrik's extracts, but R writes T and F for true and false.
Saying SayingOf(const Network& network, const Network::Edge& edge) {
  for (const auto& [name, word] : network.AttributesOf(edge)) {
    const DirectionKey key = KeyOf(name);
    const bool is_oneway = key == DirectionKey::kOneWay;
    if (is_oneway || key == DirectionKey::kDirected) {
      const std::optional<bool> yes = YesOrNo(word);
      const Way way =
          yes ? (*yes ? Way::kForward : Way::kBoth)
          : IsAmong(word, {"-1", "-1.0", "reverse", "TF"}) ? Way::kBackward
          : IsAmong(word, {"FT", "forward"})               ? Way::kForward
          : IsAmong(word, {"both", "reversible", "alternating"}) ? Way::kBoth
          : IsAmong(word, {"", "nan", "null", "none", "NA"})     ? Way::kUnsaid
                                                             : Way::kUnknown;
      if (way != Way::kUnsaid) return {way, word, is_oneway};
    }
    if (key == DirectionKey::kTwoWay && YesOrNo(word))
      return {YesOrNo(word) == true ? Way::kBoth : Way::kForward, word, true};
    if (key != DirectionKey::kType) continue;
    if (IsAmong(word, {"directed", "->", "oneway", "one-way", "one way"}))
      return {Way::kForward, word};
    if (IsAmong(word,
                {"undirected", "--", "<->", "twoway", "two-way", "two way"}))
      return {Way::kBoth, word};
    if (IsAmong(name, {"direction"}) &&
        IsAmong(word, {"both", "forward", "backward"}))
      return {IsAmong(word, {"both"})      ? Way::kBoth
              : IsAmong(word, {"forward"}) ? Way::kForward
                                           : Way::kBackward,
              word};
  }
  return {};
}

// Returns whether any edge states its direction.
bool HasSaying(const Network& network) {
  // The edges of a large file all have the same attributes, so names that were
  // found to state nothing are not looked up again.
  std::span<const Network::Attribute> silent;
  constexpr auto kName = &Network::Attribute::first;
  for (const Network::Edge& edge : network.edges) {
    const auto attributes = network.AttributesOf(edge);
    if (std::ranges::equal(attributes, silent, {}, kName, kName)) continue;
    if (SayingOf(network, edge).way != Way::kUnsaid) return true;
    if (std::ranges::all_of(attributes, [](const auto& attribute) {
          return KeyOf(attribute.first) == DirectionKey::kNone;
        }))
      silent = attributes;
  }
  return false;
}

// Makes twins of the two-way edges, if nearly all of them are listed once each
// way. Otherwise two that are each other's reverse are parallel roads.
void PairListedReverses(Network& network, const std::vector<Saying>& sayings) {
  const auto may_pair = [&](int e) {
    return sayings[e].way == Way::kBoth &&
           (sayings[e].is_oneway || network.directed);
  };
  std::vector<int> partners(network.edges.size(), -1);
  size_t two_way = 0;
  for (int e = 0; e < std::ssize(partners); ++e) {
    if (!may_pair(e)) partners[e] = e;
    two_way +=
        may_pair(e) && network.edges[e].tail != network.edges[e].head ? 1 : 0;
  }
  // Among parallel roads, the two directions of one have the same length.
  PairReverses(
      network,
      [&](int e) {
        const absl::string_view* length =
            Find(network.AttributesOf(network.edges[e]), "length");
        return length == nullptr ? 0
                                 : std::round(static_cast<double>(
                                       PlainNumber(*length).value_or(0)));
      },
      partners);
  PairReverses(
      network, [](int) { return 0; }, partners);
  size_t paired = 0;
  for (int e = 0; e < std::ssize(partners); ++e)
    paired += partners[e] >= 0 && partners[e] != e ? 1 : 0;
  if (10 * paired < 9 * two_way) return;
  for (int e = 0; e < std::ssize(partners); ++e) {
    if (partners[e] != e) network.edges[e].twin = partners[e];
  }
}

// OSMnx marks a graph that it has made undirected with the attributes from and
// to.
bool WasMadeUndirected(const Network& network) {
  const auto first = network.AttributesOf(network.edges[0]);
  return !network.directed && Find(first, "osmid") != nullptr &&
         Find(first, "from") != nullptr && Find(first, "to") != nullptr;
}

bool HasReversedEdge(const Network& network, const Source& source) {
  if (!HasParallelEdges(network, false)) return false;
  absl::flat_hash_set<std::pair<int, int>> seen;
  for (const Network::Edge& edge : network.edges) {
    if (edge.tail != edge.head &&
        seen.contains(std::pair{edge.head, edge.tail})) {
      if (!source.options.two_way)
        source.note(
            LineNumber(edge.line),
            " reverses an earlier edge, so the list is read as directed. Give ",
            Flag("two-way"), " if the two are one street to inspect, or ",
            Flag("undirected"), " if they are parallel edges.");
      return true;
    }
    seen.emplace(edge.tail, edge.head);
  }
  return false;
}

}  // namespace

bool IsDirected(const Network& network, absl::string_view comments,
                const Source& source) {
  if (HasSaying(network)) return false;
  return CommentsSayDirected(comments, source.note) ||
         HasReversedEdge(network, source);
}

absl::Status SettleDirections(Network& network, const Source& source) {
  std::vector<Network::Edge>& edges = network.edges;
  if (source.options.directed) {
    network.directed = *source.options.directed;
    for (Network::Edge& edge : edges) edge.twin = -1;
    return absl::OkStatus();
  }
  const auto twins = std::ranges::count_if(
      edges, [](const Network::Edge& edge) { return edge.twin >= 0; });
  const bool silent = !HasSaying(network);
  if ((silent && twins == 0) || WasMadeUndirected(network))
    return absl::OkStatus();
  std::vector<Saying> sayings;
  sayings.reserve(edges.size());
  for (const Network::Edge& edge : edges)
    sayings.push_back(SayingOf(network, edge));
  const auto count = [&](Way way) {
    return std::ranges::count(sayings, way, &Saying::way);
  };

  // Geofabrik's extracts are known by a B, or by their attribute fclass.
  const auto has_word = [&](absl::string_view word) {
    return std::ranges::count(sayings, word, &Saying::word) > 0;
  };
  const bool is_geofabrik =
      has_word("B") ||
      Find(network.AttributesOf(edges[0]), "fclass") != nullptr;
  if (!is_geofabrik && network.from_lines && (has_word("F") || has_word("T")))
    source.note(
        "T and F in `oneway` are read as true and false. If they are "
        "Geofabrik's backward and forward, write -1 and yes.");
  for (size_t e = 0; e < edges.size(); ++e) {
    Saying& saying = sayings[e];
    if (saying.word == "B") saying.way = Way::kBoth;
    if (saying.word == "F")
      saying.way = is_geofabrik ? Way::kForward : Way::kBoth;
    if (saying.word == "T")
      saying.way = is_geofabrik ? Way::kBackward : Way::kForward;
    if (saying.way == Way::kUnknown)
      return AtLine(edges[e].line, Quote(saying.word),
                    " does not say whether a road is one-way. Write yes, no or "
                    "-1, or give ",
                    Flag("directed"), " or ", Flag("undirected"), " for all.");
  }
  // Where most roads are listed each way, one that is listed once is one-way.
  const bool by_listing = silent && 2 * twins > std::ssize(edges);
  if (by_listing && twins < std::ssize(edges))
    source.note("most roads are listed once in each direction, so the ",
                edges.size() - twins,
                " that are listed only once are read as one-way. Give "
                "each a property `oneway` if not.");
  // A map's lines have been paired by their courses.
  if (!network.from_lines) PairListedReverses(network, sayings);
  for (size_t e = 0; e < edges.size(); ++e) {
    Way& way = sayings[e].way;
    if (way == Way::kUnsaid)
      way = network.directed || (by_listing && edges[e].twin < 0)
                ? Way::kForward
                : Way::kBoth;
    edges[e].turned = way == Way::kBackward;
    if (way == Way::kBackward) std::swap(edges[e].tail, edges[e].head);
    // Two one-way lines on one course are the two directions of one road,
    // unless one has just been turned.
    if (way == Way::kBackward && edges[e].twin >= 0)
      edges[std::exchange(edges[e].twin, -1)].twin = -1;
  }
  network.directed = count(Way::kBoth) < std::ssize(edges) ||
                     std::ranges::any_of(edges, [](const Network::Edge& edge) {
                       return edge.twin >= 0;
                     });
  for (size_t e = 0; network.directed && e < sayings.size(); ++e) {
    if (sayings[e].way != Way::kBoth || edges[e].twin >= 0 ||
        edges[e].tail == edges[e].head)
      continue;
    Network::Edge back = edges[e];
    std::swap(back.tail, back.head);
    back.twin = static_cast<int>(e);
    edges[e].twin = static_cast<int>(edges.size());
    edges.push_back(back);
  }
  return absl::OkStatus();
}

}  // namespace saddle::formats
