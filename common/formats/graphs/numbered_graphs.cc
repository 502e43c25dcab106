// Matrix Market and DIMACS, which declare their sizes and count vertices
// from 1.
#include <algorithm>
#include <array>
#include <tuple>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/text/scanner.h"

namespace saddle::formats {
namespace {

using Words = std::vector<absl::string_view>;

class NumberedGraph {
 public:
  explicit NumberedGraph(const Source& source)
      : most_(100'000 + source.text.size()),
        text_(network_.store.Keep(absl::AsciiStrToLower(source.text))) {}

  // Returns the text in lower case, which the network keeps.
  absl::string_view text() const { return text_; }
  bool sized() const { return edges_ >= 0; }

  absl::Status SetSize(absl::string_view vertices, absl::string_view edges,
                       int line) {
    const std::optional<int> n = WholeNumber(vertices);
    if (sized() || !n || !WholeNumber(edges))
      return AtLine(
          line,
          "the sizes must be two whole numbers, given once. Correct them.");
    if (static_cast<size_t>(*n) > std::min<size_t>(most_, 10'000'000))
      return AtLine(line, *n,
                    " vertices are past the limit for a file of this length. "
                    "Correct the size.");
    edges_ = *WholeNumber(edges);
    for (int v = 1; v <= *n; ++v)
      network_.vertices.push_back({network_.store.Keep(absl::StrCat(v))});
    return absl::OkStatus();
  }

  // Adds an edge. `words` are its two ends, and then a value for each of
  // `names`.
  absl::Status Add(const Words& words, const std::vector<const char*>& names,
                   int line) {
    if (words.size() != 2 + names.size())
      return AtLine(line, "there are ", words.size(), " numbers, not ",
                    2 + names.size(), ". Correct the line.");
    for (const absl::string_view end : {words[0], words[1]}) {
      const int v = WholeNumber(end).value_or(0);
      if (v < 1 || v > std::ssize(network_.vertices))
        return AtLine(line, Quote(end), " is not a vertex from 1 to ",
                      network_.vertices.size(), ". Correct it.");
    }
    network_.AddEdge(*WholeNumber(words[0]) - 1, *WholeNumber(words[1]) - 1,
                     line);
    for (size_t i = 0; i < names.size(); ++i)
      network_.AddAttribute(names[i], words[2 + i]);
    return absl::OkStatus();
  }

  // Colouring files list each edge from both ends, and may count it once or
  // twice.
  void DropSecondListings(const Notes& note) {
    using Listing = std::tuple<int, int, absl::string_view>;
    std::array<std::vector<Listing>, 2> ways;
    for (const Network::Edge& edge : network_.edges) {
      const auto values = network_.AttributesOf(edge);
      if (edge.tail != edge.head)
        ways[edge.tail < edge.head ? 0 : 1].emplace_back(
            std::min(edge.tail, edge.head), std::max(edge.tail, edge.head),
            values.empty() ? "" : values[0].second);
    }
    if (ways[0].empty() || ways[0].size() != ways[1].size()) return;
    for (std::vector<Listing>& way : ways) std::ranges::sort(way);
    if (ways[0] != ways[1]) return;
    if (edges_ == std::ssize(network_.edges))
      edges_ -= static_cast<int>(ways[1].size());
    std::erase_if(network_.edges, [](const Network::Edge& edge) {
      return edge.tail > edge.head;
    });
    note("every edge is listed in both directions, and is read once. Give ",
         Flag("directed"), " to keep both.");
  }

  absl::StatusOr<Network> Finish(bool directed) {
    if (!sized())
      return Invalid(
          "the line with the sizes is missing. The file may be cut short.");
    if (edges_ != std::ssize(network_.edges))
      return Invalid("the file declares ", edges_, " edges but has ",
                     network_.edges.size(), ". It may be cut short.");
    network_.directed = directed;
    return std::move(network_);
  }

 private:
  size_t most_;
  int edges_ = -1;
  Network network_;
  absl::string_view text_;
};

}  // namespace

absl::StatusOr<Network> ReadMatrixMarket(const Source& source) {
  NumberedGraph graph(source);
  Words banner;
  int line = 0;
  for (const absl::string_view content : absl::StrSplit(graph.text(), '\n')) {
    ++line;
    const Words words = SplitWords(content);
    if (words.empty() || (!banner.empty() && words[0][0] == '%')) continue;
    if (banner.empty()) {
      banner = words;
      if (words.size() != 5 || words[2] != "coordinate" ||
          words[3] == "complex" ||
          (words[4] != "general" && words[4] != "symmetric")) {
        return AtLine(
            line,
            "a graph needs \"%%MatrixMarket matrix coordinate\", then pattern, "
            "integer or real, then general or symmetric. Save it in that form "
            "or, for a plain list of edges, give ",
            Flag("format"), " table.");
      }
    } else if (graph.sized()) {
      RETURN_IF_ERROR(banner[3] == "pattern"
                          ? graph.Add(words, {}, line)
                          : graph.Add(words, {"weight"}, line));
    } else if (words.size() != 3 || words[0] != words[1]) {
      return AtLine(line,
                    "a graph needs a square matrix, with its size as ROWS "
                    "COLUMNS ENTRIES. Correct it.");
    } else {
      RETURN_IF_ERROR(graph.SetSize(words[0], words[2], line));
    }
  }
  return graph.Finish(!banner.empty() && banner[4] == "general");
}

absl::StatusOr<Network> ReadDimacs(const Source& source) {
  NumberedGraph graph(source);
  absl::string_view problem;
  absl::string_view kind;
  int line = 0;
  for (const absl::string_view content : absl::StrSplit(graph.text(), '\n')) {
    ++line;
    Words words = SplitWords(content);
    if (words.empty() || words[0] == "c" || words[0] == "n") continue;
    if (words[0] == "p" && words.size() == 4) {
      problem = words[1];
      RETURN_IF_ERROR(graph.SetSize(words[2], words[3], line));
      continue;
    }
    if (kind.empty() && (words[0] == "a" || words[0] == "e")) kind = words[0];
    if (words[0] != kind || !graph.sized())
      return AtLine(
          line, Quote(content),
          " is out of place. DIMACS has a p line, then lines of a or of e.");
    words.erase(words.begin());
    RETURN_IF_ERROR(problem == "min"
                        ? graph.Add(words, {"low", "capacity", "cost"}, line)
                    : words.size() == 2 ? graph.Add(words, {}, line)
                                        : graph.Add(words, {"weight"}, line));
  }
  if (kind == "e" && source.options.directed != true)
    graph.DropSecondListings(source.note);
  return graph.Finish(kind == "a");
}

}  // namespace saddle::formats
