#include "common/models/columns.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/str_join.h"

namespace saddle::models {
namespace {

using formats::AtLine;
using formats::Cell;
using formats::Network;

// Reads the cells that have text, and gives NaN for the others.
absl::StatusOr<std::vector<double>> Read(const std::vector<Cell>& cells,
                                         formats::Convention convention,
                                         const Options& options) {
  const auto has_text = [](const Cell& cell) { return !cell.text.empty(); };
  if (std::ranges::all_of(cells, has_text))
    return ReadNumbers(cells, convention, options.Text("decimal"));
  std::vector<Cell> filled;
  std::ranges::copy_if(cells, std::back_inserter(filled), has_text);
  ASSIGN_OR_RETURN(const std::vector<double> read,
                   ReadNumbers(filled, convention, options.Text("decimal")));
  std::vector<double> numbers;
  numbers.reserve(cells.size());
  auto next = read.begin();
  for (const Cell& cell : cells)
    numbers.push_back(has_text(cell) ? *next++ : NAN);
  return numbers;
}

// The edges or the vertices whose attribute is read.
struct Items {
  const char* one;
  const char* many;
  size_t count;
  std::function<std::span<const Network::Attribute>(size_t)> attributes;
  std::function<int(size_t)> line;  // 0 if it is not known.
  std::function<Message(size_t)> describe;
};

absl::StatusOr<std::vector<double>> AttributeNumbers(const Network& network,
                                                     const Items& items,
                                                     const Options& options,
                                                     const std::string& option,
                                                     Blanks blanks) {
  const std::string name = options.Text(option);
  std::vector<Cell> cells;
  cells.reserve(items.count);
  std::set<absl::string_view> known;
  std::vector<size_t> lacking;
  for (size_t i = 0; i < items.count; ++i) {
    const auto attributes = items.attributes(i);
    const absl::string_view* value = formats::Find(attributes, name);
    cells.push_back({value != nullptr ? *value : "", items.line(i)});
    if (std::ranges::count(attributes, absl::string_view(name),
                           &Network::Attribute::first) > 1)
      return AtLine(items.line(i), "the ", items.one, " has ", Quote(name),
                    " twice. Keep one.");
    if (!cells.back().text.empty()) continue;
    lacking.push_back(i);
    for (const auto& [other, unused] : attributes) {
      if (known.size() < 20) known.insert(other);
    }
  }
  if (lacking.size() == items.count)
    return Invalid(
        Flag(option), " is ", Quote(name), ", which no ", items.one, " has. ",
        known.empty() ? "Leave it out."
                      : "Use one of " + absl::StrJoin(known, ", ") + ".");
  if (!lacking.empty() && blanks == Blanks::kRefused)
    return AtLine(items.line(lacking[0]), items.describe(lacking[0]),
                  " has no ", Quote(name), ". It is missing on ",
                  lacking.size(), " of ", items.count, " ", items.many,
                  ". Fill it in, or leave out ", Flag(option), ".");
  return Read(cells, network.convention, options);
}

}  // namespace

absl::StatusOr<std::vector<double>> EdgeNumbers(const Network& network,
                                                const Options& options,
                                                const std::string& option,
                                                Blanks blanks) {
  const std::vector<Network::Edge>& edges = network.edges;
  return AttributeNumbers(
      network,
      {"edge", "edges", edges.size(),
       [&](size_t e) { return network.AttributesOf(edges[e]); },
       [&](size_t e) { return edges[e].line; },
       [&](size_t e) {
         return Message("the edge from ",
                        Quote(network.vertices[edges[e].tail].id), " to ",
                        Quote(network.vertices[edges[e].head].id));
       }},
      options, option, blanks);
}

absl::StatusOr<std::vector<double>> VertexNumbers(
    const Network& network, const std::vector<int>& vertices,
    const Options& options, const std::string& option, Blanks blanks) {
  const auto vertex = [&](size_t i) { return network.vertices[vertices[i]]; };
  return AttributeNumbers(
      network,
      {"vertex", "vertices", vertices.size(),
       [&](size_t i) { return network.AttributesOf(vertex(i)); },
       [&](size_t i) { return vertex(i).line; },
       [&](size_t i) { return Message("the vertex ", Quote(vertex(i).id)); }},
      options, option, blanks);
}

absl::StatusOr<size_t> FindColumn(const formats::Table& table,
                                  const Message& what, const std::string& name,
                                  const char* other) {
  const auto header = table.rows[0].cells;
  if (std::ranges::count(header, name) == 1)
    return std::ranges::find(header, name) - header.begin();
  const auto is_it = [&](absl::string_view cell) {
    return formats::Simplified(cell) == formats::Simplified(name);
  };
  const auto found = std::ranges::find_if(header, is_it);
  if (found == header.end() && other != nullptr) {
    if (const auto second = FindColumn(table, what, other); second.ok())
      return second;
  }
  if (found == header.end())
    return AtLine(table.rows[0].line, what, " ", Quote(name),
                  ", which is no column. ",
                  formats::Nearest(name, {header.begin(), header.end()}));
  if (std::ranges::count_if(header, is_it) > 1)
    return AtLine(table.rows[0].line, "two columns are called ", Quote(name),
                  ". Keep one.");
  return found - header.begin();
}

absl::StatusOr<std::vector<double>> ColumnNumbers(const formats::Table& table,
                                                  const Options& options,
                                                  const Message& what,
                                                  const std::string& name,
                                                  Blanks blanks) {
  ASSIGN_OR_RETURN(const size_t column, FindColumn(table, what, name));
  std::vector<Cell> cells;
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1)) {
    cells.push_back(row[column]);
    if (cells.back().text.empty() && blanks == Blanks::kRefused)
      return AtLine(row.line, Quote(name), " is blank. Fill it in.");
  }
  return Read(cells, table.convention, options);
}

}  // namespace saddle::models
