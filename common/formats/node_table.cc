// A table of the vertices, such as a TNTP node file.
#include <utility>

#include "common/formats/network.h"
#include "common/formats/table.h"

namespace saddle::formats {

absl::Status AddNodeTable(const Source& source, Network& network) {
  // TNTP ends each row with a semicolon, which is no delimiter there.
  Source plain = source;
  for (size_t end = 1; end <= plain.text.size(); ++end) {
    if ((end == plain.text.size() || plain.text[end] == '\n') &&
        plain.text[end - 1] == ';')
      plain.text[end - 1] = ' ';
  }
  ASSIGN_OR_RETURN(const Table table, ReadTable(plain));
  const Table::Row& first = table.rows[0];
  const bool header =
      network.NumberOf(first.cells[0]) < 0 && !LooksNumeric(first.cells.back());
  std::vector<absl::string_view> names{"", "x", "y"};
  if (header) {
    names.clear();
    for (const absl::string_view name : first.cells)
      names.push_back(network.store.Keep(std::string(name)));
  }
  RETURN_IF_ERROR(table.CheckRows(names.size()));
  std::vector<bool> listed(network.vertices.size());
  size_t found = 0;
  for (const Table::Row& row : std::span(table.rows).subspan(header ? 1 : 0)) {
    const int v = network.NumberOf(row.cells[0]);
    if (v < 0) continue;
    if (listed[v])
      return AtLine(row.line, Quoted(row.cells[0]),
                    " is listed twice. Keep one row.");
    listed[v] = true;
    ++found;
    Network::Vertex& vertex = network.vertices[v];
    const Network::Run own = std::exchange(
        vertex.attributes, {static_cast<int>(network.attributes.size())});
    for (size_t j = 1; j < row.cells.size(); ++j)
      network.attributes.emplace_back(
          names[j], network.store.Keep(std::string(row.cells[j])));
    for (int i = 0; i < own.count; ++i)
      network.attributes.push_back(
          Network::Attribute(network.attributes[own.first + i]));
    vertex.attributes.count =
        static_cast<int>(network.attributes.size()) - vertex.attributes.first;
    vertex.line = row.line;
  }
  if (found == 0)
    return Invalid("no row starts with the id of a vertex, such as ",
                   Quoted(network.vertices[0].id),
                   ". Put the ids in the first column.");
  if (const size_t others = table.rows.size() - found - (header ? 1 : 0);
      others > 0)
    source.note(
        absl::StrCat(others, " rows are of vertices that the network lacks."));
  return absl::OkStatus();
}

}  // namespace saddle::formats
