#include "common/formats/graphs/adjacency.h"

#include <algorithm>
#include <optional>

#include "common/formats/graphs/edge_columns.h"
#include "common/formats/graphs/readers.h"

namespace saddle::formats {
namespace {

struct Square {
  Cell At(size_t i, size_t j) const {
    const Cell cell = table.rows[top + i][left + j];
    return {cell.text.empty() ? "0" : cell.text, cell.line};
  }
  absl::string_view ColumnName(size_t j) const {
    return table.rows[0][table.rows[0].cells.size() - n + j].text;
  }

  const Table& table;
  size_t n;
  size_t top;   // 1 if a row of names is above the numbers.
  size_t left;  // 1 if a column of them is before.
};

std::optional<Square> FindSquare(const Table& table) {
  const size_t rows = table.rows.size();
  const size_t width = table.rows[0].cells.size();
  if (rows >= 2 && (width == rows || width + 1 == rows)) {
    const Square named{table, rows - 1, 1, 1};
    bool same = width == rows || table.rows[1].cells.size() == rows;
    for (size_t i = 0; i < named.n; ++i)
      same = same && table.rows[i + 1].cells[0] == named.ColumnName(i);
    if (same && (width != rows || !LooksNumeric(table.rows[0].cells[0])))
      return named;
  }
  if (width + 1 == rows) return Square{table, width, 1, 0};
  if (width == rows) return Square{table, rows, 0, 0};
  return std::nullopt;
}

}  // namespace

bool LooksLikeAdjacency(const Table& table, const Source& source) {
  const std::optional<Square> square = FindSquare(table);
  if (!square || square->n < 2 ||
      (square->left == 0 && !NamedEnds(table.rows[0]).empty()))
    return false;
  const auto header = table.rows[0].cells;
  if (square->top > square->left && std::ranges::any_of(header, LooksNumeric) &&
      !CountsUp(header.size(), [&](size_t j) { return header[j]; }))
    return false;
  const auto number = [&](size_t i, size_t j) {
    return PlainNumber(square->At(i, j).text);
  };
  bool symmetric = true, binary = true, hollow = true, whole_ends = true;
  WorkMeter meter;
  for (size_t i = 0; i < square->n; ++i) {
    for (size_t j = 0; j < square->n; ++j) {
      meter.Add(100);
      if (!LooksNumeric(square->At(i, j).text)) return false;
      symmetric = symmetric && square->At(i, j).text == square->At(j, i).text;
      binary = binary && (number(i, j) == 0 || number(i, j) == 1);
      hollow = hollow && (i != j || number(i, j) == 0);
      whole_ends = whole_ends && (j > 1 || WholeNumber(square->At(i, j).text));
    }
  }
  if (square->left == 1 &&
      (!LooksNumeric(square->ColumnName(0)) || square->n > 3 || hollow))
    return true;
  const bool adjacency =
      square->n >= 3 &&
      (hollow || (square->n >= 4 && (symmetric || binary || !whole_ends)));
  if (adjacency)
    source.note(
        "the table is taken for an adjacency matrix. If it is a list of edges, "
        "give --ends 1,2.");
  if (!adjacency && (symmetric || binary || !whole_ends))
    source.note(
        "the table is taken for a list of edges. If it is an adjacency matrix, "
        "give --format adjacency.");
  return adjacency;
}

absl::StatusOr<Network> AdjacencyNetwork(const Table& table,
                                         const Source& source) {
  const std::optional<Square> square = FindSquare(table);
  if (!square)
    return Invalid(
        "an adjacency matrix must be square, with the same names over its "
        "columns as before its rows. Correct it.");
  const size_t n = square->n;
  RETURN_IF_ERROR(table.CheckRows(n + square->left));
  Network network;
  network.convention = table.convention;
  network.origin = "an adjacency matrix";
  std::vector<Cell> cells;
  for (size_t i = 0; i < n; ++i) {
    RETURN_IF_ERROR(network.Declare(square->top == 1
                                        ? std::string(square->ColumnName(i))
                                        : absl::StrCat(i + 1),
                                    {}, table.rows[0].line));
    for (size_t j = 0; j < n; ++j) cells.push_back(square->At(i, j));
  }
  ASSIGN_OR_RETURN(
      const std::vector<double> entries,
      ReadNumbers(cells, table.convention, source.options.decimal));
  for (size_t i = 0; i < n * n; ++i)
    network.directed =
        network.directed || entries[i] != entries[i % n * n + i / n];
  const bool both_ways = network.directed || source.options.directed == true;
  for (size_t i = 0; i < n * n; ++i) {
    if (entries[i] == 0 || (!both_ways && i % n < i / n)) continue;
    network.AddEdge(static_cast<int>(i / n), static_cast<int>(i % n),
                    cells[i].line);
    network.AddAttribute("weight",
                         network.store.Keep(std::string(cells[i].text)));
  }
  return network;
}

absl::StatusOr<Network> ReadAdjacency(const Source& source) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(source, Use::kMatrix));
  return AdjacencyNetwork(table, source);
}

}  // namespace saddle::formats
