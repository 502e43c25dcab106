#include "common/formats/games/matchups.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/formats/graphs/edge_columns.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

// Opposite cells may miss their constant by this share of it. Win rates in
// whole percents miss by 1%, and rates from separate samples by a little more.
constexpr double kMatchupSlack = 0.02;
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

// The only column of numbers, or the only one whose name suits a payoff.
absl::StatusOr<size_t> PayoffColumn(const Table& table, bool header,
                                    std::vector<size_t> numeric) {
  if (numeric.size() == 1) return numeric[0];
  const Table::Row& top = table.rows[0];
  std::erase_if(numeric, [&](size_t j) {
    const std::string name = Simplified(top[j].text);
    return !header ||
           (!absl::StrContains(top[j].text, '%') &&
            std::ranges::none_of(std::array{"rate", "payoff", "pct", "percent",
                                            "prob", "value", "utility"},
                                 [&](const char* word) {
                                   return absl::StrContains(name, word);
                                 }));
  });
  if (numeric.size() == 1) return numeric[0];
  return AtLine(top.line,
                "this has a row for each pair, but several columns of numbers. "
                "Call the one to use "
                "payoff. For a list of edges, give --as.");
}

absl::Status MissingPairs(
    const Numbering& rows, const Numbering& columns,
    const absl::flat_hash_map<std::pair<size_t, size_t>, Cell>& given,
    bool mirrors) {
  std::vector<std::string> named;
  for (size_t i = 0; i < rows.names.size() && named.size() < kMostPairsNamed;
       ++i) {
    for (size_t j = 0;
         j < columns.names.size() && named.size() < kMostPairsNamed; ++j) {
      if (!given.contains(std::pair{i, j}) && !(mirrors && i == j))
        named.push_back(Quoted(rows.names[i]) + " against " +
                        Quoted(columns.names[j]));
    }
  }
  if (named.empty()) return absl::OkStatus();
  return Invalid("this has a row for each pair, but lacks ",
                 absl::StrJoin(named, ", "),
                 named.size() == kMostPairsNamed ? " and perhaps more" : "",
                 ". Add a row for each. ",
                 mirrors ? "For win rates, B against A is 1 less A against B, "
                           "and 0.5 stands for a pair "
                           "that never met. "
                         : "",
                 "For a list of edges or targets, give --as.");
}

// A blank, a dash, a cross or a word: anything without a digit but an error.
bool IsMark(absl::string_view text) {
  return ShapeOf(text) != Shape::kError &&
         std::ranges::none_of(text, absl::ascii_isdigit);
}

// For each of `names`, its place among `others`. Empty unless each has one.
std::vector<size_t> PlacesAmong(const std::vector<std::string>& names,
                                const std::vector<std::string>& others) {
  absl::flat_hash_map<std::string, size_t> known;
  for (size_t j = 0; j < others.size(); ++j)
    known.try_emplace(Normalized(others[j], true), j);
  std::vector<size_t> places;
  for (const std::string& name : names) {
    const auto found = known.extract(Normalized(name, true));
    if (!found) return {};
    places.push_back(found.mapped());
  }
  return places;
}

// For each row, the column in which it faces itself, or nothing. Names show
// that, or else a square's shape, or a diagonal that is all marks.
std::vector<size_t> OwnColumns(const Grid& grid) {
  std::vector<size_t> own(grid.rows.size());
  std::iota(own.begin(), own.end(), 0);
  const auto nameless = [](const auto& names) {
    return std::ranges::all_of(names, &std::string::empty);
  };
  if (nameless(grid.rows) || nameless(grid.columns))
    return own.size() == grid.columns.size() ? own : std::vector<size_t>();
  if (std::vector<size_t> named = PlacesAmong(grid.rows, grid.columns);
      !named.empty())
    return named;
  const bool marked =
      own.size() <= grid.columns.size() &&
      std::ranges::all_of(own, [&](size_t i) {
        return IsMark(grid.cells[i * grid.columns.size() + i].text);
      });
  return marked ? own : std::vector<size_t>();
}

// Doubts the rows that have no column, where each column has a row.
void DoubtExtraRows(const Grid& grid, Account& account) {
  if (grid.rows.size() > 2 * grid.columns.size() || grid.columns.size() < 2)
    return;
  std::vector<bool> has_column(grid.rows.size());
  const std::vector<size_t> own = PlacesAmong(grid.columns, grid.rows);
  for (const size_t i : own) has_column[i] = true;
  for (size_t i = 0; i < grid.rows.size() && !own.empty(); ++i) {
    if (!has_column[i])
      account.Warn(grid.cells[i * grid.columns.size()].line, grid.rows[i],
                   "is read as a strategy, though it has no column as the "
                   "others do. If it sums them up, remove it.");
  }
}

// The square part of a grid, in which row i faces itself in column own[i].
class Duels {
 public:
  Duels(const Grid& grid, const std::vector<size_t>& own,
        const std::vector<double>& entries)
      : grid_(grid), own_(own), entries_(entries) {
    std::vector<double> sums;
    double largest = 0;
    for (size_t i = 0; i < own.size(); ++i) {
      for (size_t k = 0; k < i; ++k) {
        sums.push_back(Sum(i, k));
        largest = std::max(largest, std::abs(entries[At(i, k)]));
        varies_ = varies_ || entries[At(i, k)] != entries[At(k, i)];
      }
    }
    const auto middle = sums.begin() + std::ssize(sums) / 2;
    std::ranges::nth_element(sums, middle);
    constant_ = *middle;
    slack_ = kMatchupSlack * std::max(std::abs(constant_), largest);
    for (const double round : {0, 1, 10, 100}) {
      if (std::abs(constant_ - round) <= slack_) constant_ = round;
    }
  }

  size_t At(size_t i, size_t k) const {
    return i * grid_.columns.size() + own_[k];
  }
  double constant() const { return constant_; }
  // Whether it shows itself to be a table of matchups. One pair always has a
  // constant sum, and so does a table whose cells are all alike.
  bool IsEvident() const {
    return varies_ && (own_.size() > 2 || constant_ == 1 || constant_ == 100) &&
           CheckSums().ok();
  }
  bool IsEven(size_t i) const {
    return std::abs(2 * entries_[At(i, i)] - constant_) <= 2 * slack_;
  }

  // Whether the diagonal has even matches, or one filler throughout. Payoffs
  // whose opposite cells add up by chance hardly ever have that too.
  bool HasPlainDiagonal() const {
    bool even = true;
    bool alike = true;
    for (size_t i = 0; i < own_.size(); ++i) {
      even = even && IsEven(i);
      alike = alike && entries_[At(i, i)] == entries_[At(0, 0)];
    }
    return even || alike;
  }

  absl::Status CheckSums() const {
    for (size_t i = 0; i < own_.size(); ++i) {
      for (size_t k = 0; k < i; ++k) {
        if (std::abs(Sum(i, k) - constant_) <= slack_) continue;
        const Cell& cell = grid_.cells[At(i, k)];
        return AtLine(cell.line, Quoted(cell.text),
                      " and its opposite cell add up to ", Sum(i, k),
                      ", but others to ", constant_,
                      ". So the numbers that the diagonal lacks cannot be "
                      "worked out. Fill them in.");
      }
    }
    return absl::OkStatus();
  }

 private:
  double Sum(size_t i, size_t k) const {
    return entries_[At(i, k)] + entries_[At(k, i)];
  }

  const Grid& grid_;
  const std::vector<size_t>& own_;
  const std::vector<double>& entries_;
  double constant_ = 0;
  double slack_ = 0;
  bool varies_ = false;
};

absl::StatusOr<std::vector<double>> ReadAll(const Grid& grid,
                                            Convention convention,
                                            const Source& source) {
  const auto blank = std::ranges::find(grid.cells, "", &Cell::text);
  if (blank != grid.cells.end()) {
    const size_t j = (blank - grid.cells.begin()) % grid.columns.size();
    return AtLine(blank->line, "a number is missing ",
                  grid.columns[j].empty() ? absl::StrCat("in column ", j + 1)
                                          : "under " + Quoted(grid.columns[j]),
                  ". Fill it in, with 0 if that is meant. For a list of edges "
                  "or targets, give --as.");
  }
  auto entries = ReadNumbers(grid.cells, convention, source.options.decimal);
  if (entries.ok()) return entries;
  return Invalid(entries.status().message(),
                 " For a list of edges or targets, give --as.");
}

void KeepColumns(std::vector<size_t> kept, Grid& grid,
                 std::vector<double>& entries) {
  std::ranges::sort(kept);
  size_t next = 0;
  for (size_t i = 0; i < grid.rows.size(); ++i) {
    for (const size_t j : kept) {
      entries[next] = entries[i * grid.columns.size() + j];
      grid.cells[next++] = grid.at(i, j);
    }
  }
  entries.resize(next);
  grid.cells.resize(next);
  for (size_t k = 0; k < kept.size(); ++k)
    grid.columns[k] = std::string(grid.columns[kept[k]]);
  grid.columns.resize(kept.size());
}

}  // namespace

absl::StatusOr<std::optional<Grid>> ReadPairs(const Table& table,
                                              const Source& source) {
  const Table::Row& top = table.rows[0];
  const bool header =
      source.options.header.value_or(table.HasTextOverNumbers());
  const auto body = std::span(table.rows).subspan(header ? 1 : 0);
  if (source.options.row_names || body.size() < 2 || !NamedEnds(top).empty())
    return std::nullopt;
  std::vector<size_t> keys;
  std::vector<size_t> numeric;
  for (size_t j = 0; j < top.cells.size() && keys.size() + numeric.size() < 100;
       ++j) {
    const Shape shape =
        UsualShape(body.size(), [&](size_t i) { return body[i][j].text; });
    if (shape == Shape::kNumber) numeric.push_back(j);
    if (shape == Shape::kText) keys.push_back(j);
  }
  const bool numbered = keys.empty() && numeric.size() == 3;
  if (numbered) keys = {0, 1};
  if (numbered) numeric = {2};
  if (keys.size() < 2 || numeric.empty() || keys[1] != keys[0] + 1)
    return std::nullopt;

  Numbering rows;
  Numbering columns;
  for (const Table::Row& row : body) {
    rows.Add(row[keys[0]].text);
    columns.Add(row[keys[1]].text);
  }
  const bool whole = rows.names.size() * columns.names.size() == body.size();
  // A matrix with a stray column of text has no name twice.
  if (rows.names.size() == body.size() && columns.names.size() == body.size() &&
      !rows.numbers.contains(columns.names[0]))
    return std::nullopt;
  if (numbered &&
      (!whole || rows.names.size() < 2 || columns.names.size() < 2 ||
       !std::ranges::all_of(rows.names, [](const std::string& name) {
         return WholeNumber(name).has_value();
       })))
    return std::nullopt;
  const bool mirrors =
      !whole &&
      std::ranges::any_of(columns.names, [&](const std::string& name) {
        return rows.numbers.contains(name);
      });
  for (const Table::Row& row : mirrors ? body : body.first(0))
    rows.Add(row[keys[1]].text);
  if (mirrors) columns = rows;

  ASSIGN_OR_RETURN(const size_t payoffs, PayoffColumn(table, header, numeric));
  absl::flat_hash_map<std::pair<size_t, size_t>, Cell> given;
  for (const Table::Row& row : body) {
    const std::pair pair{rows.Add(row[keys[0]].text),
                         columns.Add(row[keys[1]].text)};
    const auto [entry, is_new] = given.try_emplace(pair, row[payoffs]);
    if (!is_new && numbered) return std::nullopt;
    if (!is_new)
      return AtLine(
          row.line, Quoted(row[keys[0]].text), " against ",
          Quoted(row[keys[1]].text), " is on line ", entry->second.line,
          " too. Keep one. For a list of edges or targets, give --as.");
  }
  if (numbered && !header) {
    source.note(
        "this is read as a matrix. If it has a row for each pair, put a header "
        "such as row,column,payoff above it.");
    return std::nullopt;
  }
  RETURN_IF_ERROR(table.CheckRows(top.cells.size()));
  RETURN_IF_ERROR(MissingPairs(rows, columns, given, mirrors));
  const std::string payoff_name =
      header ? Quoted(top[payoffs].text) : absl::StrCat("column ", payoffs + 1);
  if (numbered)
    source.note(
        "each row is read as a pair of strategies and its payoff. If the table "
        "is a matrix, give --no-row-names.");
  for (size_t j = 0; j < top.cells.size(); ++j) {
    if (j != payoffs && j != keys[0] && j != keys[1])
      source.account.SkipAndWarn("a column that is not needed", top.line,
                                 top[j].text,
                                 "The payoffs are from " + payoff_name + ".");
  }
  Grid grid{rows.names, columns.names,
            std::vector<Cell>(rows.names.size() * columns.names.size()),
            "a row for each pair, with payoffs from " + payoff_name};
  for (const auto& [pair, cell] : given)
    grid.at(pair.first, pair.second) = cell;
  return grid;
}

absl::StatusOr<std::vector<double>> ReadEntries(Grid& grid,
                                                Convention convention,
                                                const Source& source) {
  DoubtExtraRows(grid, source.account);
  const std::vector<size_t> own = OwnColumns(grid);
  if (own.size() < 2) return ReadAll(grid, convention, source);
  std::vector<size_t> marked;
  for (size_t i = 0; i < own.size(); ++i) {
    if (IsMark(grid.at(i, own[i]).text)) marked.push_back(i);
  }
  // A lone mark among numbers is more likely a slip.
  if (marked.size() == 1) marked.clear();
  for (const size_t i : marked) grid.at(i, own[i]).text = "0";
  ASSIGN_OR_RETURN(std::vector<double> entries,
                   ReadAll(grid, convention, source));
  const Duels duels(grid, own, entries);
  if (!marked.empty()) {
    RETURN_IF_ERROR(duels.CheckSums());
    for (const size_t i : marked)
      entries[duels.At(i, i)] = duels.constant() / 2;
    source.note(absl::StrCat(
        "opposite cells add up to ", duels.constant(),
        ", so the diagonal, which has no numbers, is read as an even match: ",
        duels.constant() / 2, "."));
  }
  const bool evident = !marked.empty() || duels.IsEvident();
  for (size_t i = 0; evident && i < own.size(); ++i) {
    if (duels.IsEven(i)) continue;
    source.account.Warn(
        grid.at(i, own[i]).line, grid.at(i, own[i]).text,
        absl::StrCat("is on the diagonal, where an even match would be ",
                     duels.constant() / 2,
                     ". It is read as it is. If it only fills the cell, leave "
                     "the diagonal blank."));
    break;
  }
  std::vector<bool> has_row(grid.columns.size());
  for (const size_t j : own) has_row[j] = true;
  const bool leaves_out = evident && own.size() > 2 && duels.HasPlainDiagonal();
  for (size_t j = 0;
       j < grid.columns.size() && grid.columns.size() <= 2 * own.size(); ++j) {
    if (has_row[j]) continue;
    if (leaves_out) {
      source.account.SkipAndWarn("a summary, since it has no row", 0,
                                 grid.columns[j],
                                 "If it is a strategy, add its row.");
    } else {
      source.account.Warn(0, grid.columns[j],
                          "is read as a strategy, though it has no row as the "
                          "others do. If it sums them up, remove it.");
    }
  }
  if (leaves_out && grid.columns.size() <= 2 * own.size())
    KeepColumns(own, grid, entries);
  return entries;
}

}  // namespace saddle::formats
