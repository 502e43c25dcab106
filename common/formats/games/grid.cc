#include "common/formats/games/grid.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

constexpr size_t kMostPairsNamed = 5;

// Numbers names in the order of their first use.
struct Numbering {
  size_t Add(absl::string_view name) {
    const auto [entry, is_new] = numbers.try_emplace(name, names.size());
    if (is_new) names.emplace_back(name);
    return entry->second;
  }

  absl::flat_hash_map<absl::string_view, size_t> numbers;
  std::vector<std::string> names;
};

using PairCells = absl::flat_hash_map<std::pair<size_t, size_t>, Cell>;

// Refuses `given` if it lacks a pair. If both players have the `same_names`, a
// strategy need not be listed against itself.
absl::Status CheckEveryPair(const Grid& grid, const PairCells& given,
                            bool same_names) {
  Message missing;
  size_t count = 0;
  for (size_t i = 0; i < grid.rows.size() && count < kMostPairsNamed; ++i) {
    for (size_t j = 0; j < grid.columns.size() && count < kMostPairsNamed;
         ++j) {
      if (given.contains(std::pair{i, j}) || (same_names && i == j)) continue;
      missing.Append(count++ > 0 ? ", " : "", Quote(grid.rows[i]), " against ",
                     Quote(grid.columns[j]));
    }
  }
  if (count == 0) return absl::OkStatus();
  return Invalid("this has a row for each pair, but lacks ", missing,
                 count == kMostPairsNamed ? " and perhaps more" : "",
                 ". Add a row for each.",
                 same_names ? " For win rates, B against A is 1 less A against "
                              "B, and 0.5 stands for a pair that never met."
                            : "",
                 IfNoMatrix());
}

absl::StatusOr<Grid> CutPairs(const Table& table, const Source& source) {
  const Layout& layout = table.layout;
  const Rows body = table.body();
  const auto [own, rival] = layout.ends.value;
  const size_t payoffs = layout.values.value_or(0);
  Numbering rows;
  Numbering columns;
  for (const Table::Row& row : body) {
    rows.Add(row[own].text);
    columns.Add(row[rival].text);
  }
  // A list of matchups may leave out each strategy's match against itself.
  const bool same_names =
      rows.names.size() * columns.names.size() != body.size() &&
      std::ranges::any_of(columns.names, [&](const std::string& name) {
        return rows.numbers.contains(name);
      });
  if (same_names) {
    for (const Table::Row& row : body) rows.Add(row[rival].text);
    columns = rows;
  }
  PairCells given;
  for (const Table::Row& row : body) {
    const auto [entry, is_new] = given.try_emplace(
        std::pair{rows.Add(row[own].text), columns.Add(row[rival].text)},
        row[payoffs]);
    if (!is_new)
      return AtLine(row.line, Quote(row[own].text), " against ",
                    Quote(row[rival].text), " is on ",
                    LineNumber(entry->second.line), " too. Keep one.",
                    IfNoMatrix());
  }
  Grid grid{std::move(rows.names), std::move(columns.names)};
  RETURN_IF_ERROR(table.CheckRows(layout.width));
  RETURN_IF_ERROR(CheckEveryPair(grid, given, same_names));

  if (layout.shapes[own] != Shape::kText)
    source.note(
        "each row is read as a pair of strategies and its payoff. If "
        "the table is a matrix, give ",
        Flag("no-row-names"), ".");
  const Table::Row& top = table.rows[0];
  const Message payoff_name = layout.header.value
                                  ? Quote(top[payoffs].text)
                                  : Message("column ", payoffs + 1);
  for (size_t j = 0; j < layout.width; ++j) {
    if (j != payoffs && j != own && j != rival)
      source.account.SkipAndWarn("a column that is not needed", top.line,
                                 top[j].text,
                                 {"The payoffs are from ", payoff_name, "."});
  }
  grid.origin = {"a row for each pair, with payoffs from ", payoff_name};
  grid.cells.resize(grid.rows.size() * grid.columns.size());
  for (const auto& [pair, cell] : given)
    grid.at(pair.first, pair.second) = cell;
  return grid;
}

Grid CutMatrix(const Table& table) {
  const Layout& layout = table.layout;
  const bool header = layout.header.value;
  const bool names = layout.row_names.value;
  const size_t first = names ? 1 : 0;
  Grid grid{.origin = header && names ? "names from the first row and column"
                      : header        ? "names from the first row"
                      : names         ? "names from the first column"
                                      : "no names"};
  grid.columns.resize(layout.width - first);
  const Texts top = table.rows[0].cells.last(grid.columns.size());
  for (size_t j = 0; header && j < top.size(); ++j)
    grid.columns[j] = std::string(top[j]);
  grid.cells.reserve(table.cells.size());
  for (const Table::Row& row : table.body()) {
    grid.rows.emplace_back(names ? row.cells[0] : "");
    for (size_t j = first; j < layout.width; ++j) grid.cells.push_back(row[j]);
  }
  return grid;
}

}  // namespace

absl::StatusOr<Grid> CutGrid(const Table& table, const Source& source) {
  if (table.layout.form == Form::kPairs) return CutPairs(table, source);
  return CutMatrix(table);
}

}  // namespace saddle::formats
