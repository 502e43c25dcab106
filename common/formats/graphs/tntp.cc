// The TNTP format of transport research: metadata, and then a directed link in
// each row.
#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

constexpr absl::string_view kUsualColumns =
    "init_node term_node capacity length free_flow_time b power speed toll "
    "link_type";

// Returns the names in a header line, in lower case and with underscores. If
// the line has tabs, a name may have spaces, as "Free Flow Time" does.
std::vector<absl::string_view> NamesIn(absl::string_view line,
                                       TextStore& store) {
  std::vector<absl::string_view> names;
  for (absl::string_view name : absl::StrSplit(
           line, absl::ByAnyChar(absl::StrContains(line, '\t') ? "\t;" : " ;"),
           absl::SkipWhitespace())) {
    name = absl::StripAsciiWhitespace(name.substr(0, name.find('(')));
    names.push_back(store.Keep(
        absl::StrReplaceAll(absl::AsciiStrToLower(name), {{" ", "_"}})));
  }
  return names;
}

}  // namespace

absl::StatusOr<Table> ReadTntpNodes(const Source& source) {
  // Any run of blanks parts two cells, and a semicolon only ends a row.
  Table table{.convention = Convention::kPointOnly};
  std::vector<size_t> starts{0};
  int line = 0;
  for (const absl::string_view content : absl::StrSplit(source.text, '\n')) {
    ++line;
    for (const absl::string_view cell :
         absl::StrSplit(content, absl::ByAnyChar(" \t;"), absl::SkipEmpty()))
      table.cells.push_back(cell);
    if (table.cells.size() == starts.back()) continue;
    starts.push_back(table.cells.size());
    table.rows.push_back({.line = line});
  }
  for (size_t i = 0; i < table.rows.size(); ++i)
    table.rows[i].cells =
        std::span(table.cells).subspan(starts[i], starts[i + 1] - starts[i]);
  if (table.rows.empty() || absl::StartsWith(table.cells[0], "<"))
    return Invalid("this is a graph, and no table. Give ", Flag("as"),
                   " interdiction, or another template for a network.");
  FindRecordLayout(table.rows, source.options, table.layout);
  return table;
}

absl::StatusOr<Network> ReadTntp(const Source& source) {
  Network network;
  network.directed = true;
  std::map<std::string, int> metadata;
  std::vector<absl::string_view> names = NamesIn(kUsualColumns, network.store);
  int line = 0;
  for (absl::string_view content : absl::StrSplit(source.text, '\n')) {
    ++line;
    content = absl::StripAsciiWhitespace(content);
    if (absl::ConsumePrefix(&content, "<")) {
      const std::pair<absl::string_view, absl::string_view> entry =
          absl::StrSplit(content, absl::MaxSplits('>', 1));
      if (const auto number =
              WholeNumber(absl::StripAsciiWhitespace(entry.second)))
        metadata[absl::AsciiStrToUpper(entry.first)] = *number;
    } else if (absl::ConsumePrefix(&content, "~")) {
      if (auto given = NamesIn(content, network.store);
          network.edges.empty() && given.size() > 2)
        names = std::move(given);
    } else if (!content.empty()) {
      const std::vector<absl::string_view> values =
          absl::StrSplit(content, absl::ByAnyChar(" \t;"), absl::SkipEmpty());
      if (values.size() < 2 || !WholeNumber(values[0]) ||
          !WholeNumber(values[1]))
        return AtLine(
            line,
            "a link must start with two node numbers. Check that this is the "
            "network file, and not that of its nodes or trips.");
      const int tail = network.Intern(values[0]);
      network.AddEdge(tail, network.Intern(values[1]), line);
      for (size_t j = 2; j < values.size(); ++j)
        network.AddAttribute(j < names.size()
                                 ? names[j]
                                 : network.store.Keep(absl::StrCat(j + 1)),
                             values[j]);
    }
  }
  if (const auto links = metadata.find("NUMBER OF LINKS");
      links != metadata.end() && links->second != std::ssize(network.edges))
    return Invalid("the file declares ", links->second, " links but has ",
                   network.edges.size(), ". It may be cut short.");
  const int first_through = metadata["FIRST THRU NODE"];
  for (Network::Vertex& vertex : network.vertices)
    vertex.zone = WholeNumber(vertex.id) < first_through;
  // Some nodes have no link.
  if (const int declared = metadata["NUMBER OF NODES"];
      declared > std::ssize(network.vertices))
    source.note("only ", network.vertices.size(), " of the ", declared,
                " nodes have a link.");
  return network;
}

}  // namespace saddle::formats
