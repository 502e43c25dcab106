// networkx's own edge list, in which a vertex may be a tuple and an edge's
// attributes are a Python dict: (0, 1) (1, 1) {'weight': 2}
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/formats/graphs/direction.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"

namespace saddle::formats {
namespace {

using Parts = std::vector<absl::string_view>;

// Cuts at any of `marks` that is outside brackets and, if `quotes`, outside
// strings.
Parts Cut(absl::string_view text, absl::string_view marks, bool quotes) {
  Parts parts;
  int depth = 0;
  char quote = 0;
  size_t start = 0;
  for (size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() ||
        (depth == 0 && quote == 0 && absl::StrContains(marks, text[i]))) {
      const absl::string_view part =
          absl::StripAsciiWhitespace(text.substr(start, i - start));
      if (!part.empty()) parts.push_back(part);
      start = i + 1;
    } else if (quote != 0) {
      if (text[i] == quote) quote = 0;
      if (text[i] == '\\' && i + 1 < text.size()) ++i;
    } else if ((quotes || depth > 0) && (text[i] == '\'' || text[i] == '"')) {
      quote = text[i];
    } else {
      depth += absl::StrContains("([{", text[i])   ? 1
               : absl::StrContains(")]}", text[i]) ? -1
                                                   : 0;
    }
  }
  return parts;
}

// Returns `value` without its quotes, and without NumPy's np.float64( ).
absl::string_view Bare(absl::string_view value) {
  if (absl::StartsWith(value, "np.") && value.back() == ')' &&
      absl::StrContains(value, '('))
    value =
        value.substr(value.find('(') + 1, value.size() - value.find('(') - 2);
  const bool quoted = value.size() >= 2 &&
                      (value[0] == '\'' || value[0] == '"') &&
                      value.back() == value[0];
  return quoted ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

absl::StatusOr<Network> ReadNetworkx(const Source& source) {
  Network network;
  network.origin = "a networkx edge list";
  int line = 0;
  for (const absl::string_view content : absl::StrSplit(source.text, '\n')) {
    ++line;
    if (absl::StripAsciiWhitespace(content).empty() || content[0] == '#')
      continue;
    Parts parts = Cut(content, "\t", false);
    if (parts.size() < 2) parts = Cut(content, ",;", false);
    if (parts.size() < 2) parts = Cut(content, " ", false);
    absl::string_view data = parts.size() == 3 ? parts[2] : "{}";
    const bool dict =
        absl::ConsumePrefix(&data, "{") && absl::ConsumeSuffix(&data, "}");
    if (parts.size() < 2 || parts.size() > 3 || parts[1][0] == '{' ||
        (!dict && !LooksNumeric(data)))
      return AtLine(
          line,
          "an edge needs two ends, and then a dict or a weight. If a name "
          "holds a space, save the list with delimiter=\",\", or as GraphML.");
    const int tail = network.Intern(parts[0]);
    network.AddEdge(tail, network.Intern(parts[1]), line);
    if (!dict) network.AddAttribute("weight", data);
    for (const absl::string_view entry :
         dict ? Cut(data, ",", true) : Parts()) {
      const Parts pair = Cut(entry, ":", true);
      if (pair.size() != 2)
        return AtLine(line, Quote(entry),
                      " is not a key and a value. Save the graph as GraphML.");
      network.AddAttribute(Bare(pair[0]), Bare(pair[1]));
    }
  }
  if (!source.options.directed)
    network.directed = IsDirected(network, "", source);
  return network;
}

}  // namespace saddle::formats
