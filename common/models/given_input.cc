#include "common/models/given_input.h"

#include <array>
#include <charconv>
#include <cmath>

#include "core/base/checks.h"

namespace saddle::models {
namespace {

constexpr double kBytesPerCell = 120;
constexpr double kBytesPerItem = 300;  // A vertex or an edge.

std::string Digits(double number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), number).ptr};
}

absl::string_view CellOf(const v1::Column& column, int row,
                         formats::TextStore& store) {
  if (!column.texts().empty()) return column.texts(row);
  return std::isnan(column.numbers(row))
             ? ""
             : store.Keep(Digits(column.numbers(row)));
}

absl::Status CheckColumns(const char* field, const v1::Table& table, int rows) {
  for (const v1::Column& column : table.columns()) {
    if (column.texts_size() + column.numbers_size() != rows ||
        (column.texts_size() > 0 && column.numbers_size() > 0))
      return Invalid(Field(field), " has the column ", Quote(column.name()),
                     " with ", column.texts_size(), " texts and ",
                     column.numbers_size(), " numbers. Give it ", rows,
                     " of one kind.");
  }
  return absl::OkStatus();
}

absl::Status CheckGraph(const v1::Graph& graph) {
  const int n = graph.num_vertices();
  RETURN_IF_ERROR(CheckCount("num_vertices", n, 1));
  RETURN_IF_ERROR(
      CheckLength("heads", graph.heads_size(), graph.tails_size(), "tail"));
  RETURN_IF_ERROR(CheckIndices(
      "tails", {graph.tails().data(), size_t{1} * graph.tails_size()}, n,
      "vertices"));
  RETURN_IF_ERROR(CheckIndices(
      "heads", {graph.heads().data(), size_t{1} * graph.heads_size()}, n,
      "vertices"));
  if (!graph.vertex_labels().empty())
    RETURN_IF_ERROR(
        CheckLength("vertex_labels", graph.vertex_labels_size(), n, "vertex"));
  if (!graph.edge_labels().empty())
    RETURN_IF_ERROR(CheckLength("edge_labels", graph.edge_labels_size(),
                                graph.tails_size(), "edge"));
  if (!graph.x().empty())
    RETURN_IF_ERROR(CheckLength("x", graph.x_size(), n, "vertex"));
  return CheckLength("y", graph.y_size(), graph.x_size(), "entry of x");
}

}  // namespace

absl::StatusOr<formats::Table> FromMessage(
    const v1::Table& message,
    const std::function<absl::Status(double)>& reserve) {
  if (message.columns().empty())
    return Invalid(Field("table"), " has no columns. Give some.");
  const int rows =
      message.columns(0).texts_size() + message.columns(0).numbers_size();
  RETURN_IF_ERROR(CheckColumns("table", message, rows));
  RETURN_IF_ERROR(reserve(kBytesPerCell * rows * message.columns_size()));
  formats::Table table{.convention = formats::Convention::kPointOnly};
  const size_t width = message.columns_size();
  for (int row = -1; row < rows; ++row) {
    for (const v1::Column& column : message.columns())
      table.cells.push_back(row < 0 ? absl::string_view(column.name())
                                    : CellOf(column, row, table.store));
  }
  for (int row = 0; row <= rows; ++row)
    table.rows.push_back(
        {std::span(table.cells).subspan(row * width, width), row + 1});
  return table;
}

absl::StatusOr<formats::Network> FromMessage(
    const v1::Network& message,
    const std::function<absl::Status(double)>& reserve) {
  const v1::Graph& graph = message.graph();
  RETURN_IF_ERROR(InField("network.graph", CheckGraph(graph)));
  RETURN_IF_ERROR(
      CheckColumns("network.edges", message.edges(), graph.tails_size()));
  RETURN_IF_ERROR(CheckColumns("network.vertices", message.vertices(),
                               graph.num_vertices()));
  RETURN_IF_ERROR(
      reserve((kBytesPerItem + kBytesPerCell * message.edges().columns_size()) *
                  graph.tails_size() +
              (kBytesPerItem +
               kBytesPerCell * (message.vertices().columns_size() + 3)) *
                  graph.num_vertices()));
  formats::Network network;
  network.directed = graph.directed();
  network.has_numbered_ids = true;
  for (int v = 0; v < graph.num_vertices(); ++v) {
    formats::Attributes attributes;
    if (!graph.vertex_labels().empty())
      attributes.emplace_back("label", graph.vertex_labels(v));
    if (!graph.x().empty())
      attributes.insert(attributes.end(),
                        {{"x", Digits(graph.x(v))}, {"y", Digits(graph.y(v))}});
    for (const v1::Column& column : message.vertices().columns())
      attributes.emplace_back(column.name(), CellOf(column, v, network.store));
    RETURN_IF_ERROR(
        network.Declare(absl::StrCat(v), std::move(attributes), v + 2));
  }
  for (int e = 0; e < graph.tails_size(); ++e) {
    network.AddEdge(graph.tails(e), graph.heads(e), e + 2);
    if (!graph.edge_labels().empty())
      network.AddAttribute("name", graph.edge_labels(e));
    for (const v1::Column& column : message.edges().columns())
      network.AddAttribute(column.name(), CellOf(column, e, network.store));
  }
  return network;
}

}  // namespace saddle::models
