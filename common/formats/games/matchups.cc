#include "common/formats/games/matchups.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "common/formats/tables/stages.h"
#include "common/formats/text/shapes.h"

namespace saddle::formats {
namespace {

// Opposite cells may miss their constant by this share of it. Win rates in
// whole percents miss by 1%, and rates from separate samples by a little more.
constexpr double kMatchupSlack = 0.02;

// Returns whether `text` only fills a cell, as a blank, a dash, a cross or a
// word does. That is any text without a digit, except a spreadsheet's error.
bool IsPlaceholder(absl::string_view text) {
  return ShapeOf(text) != Shape::kError &&
         std::ranges::none_of(text, absl::ascii_isdigit);
}

// Returns the index of each of `names` in `others`, or nothing if one is
// missing.
std::vector<size_t> IndicesAmong(const std::vector<std::string>& names,
                                 const std::vector<std::string>& others) {
  absl::flat_hash_map<std::string, size_t> known;
  for (size_t j = 0; j < others.size(); ++j)
    known.try_emplace(Normalized(others[j], true), j);
  std::vector<size_t> indices;
  for (const std::string& name : names) {
    const auto found = known.extract(Normalized(name, true));
    if (!found) return {};
    indices.push_back(found.mapped());
  }
  return indices;
}

// Returns for each row the column in which that strategy faces itself, or
// nothing if there are no such columns. They are found by name. Failing that,
// they are the diagonal of a square without names, or a diagonal of
// placeholders.
std::vector<size_t> OwnColumns(const Grid& grid) {
  std::vector<size_t> own(grid.rows.size());
  std::iota(own.begin(), own.end(), 0);
  const auto nameless = [](const auto& names) {
    return std::ranges::all_of(names, &std::string::empty);
  };
  if (nameless(grid.rows) || nameless(grid.columns))
    return own.size() == grid.columns.size() ? own : std::vector<size_t>();
  if (std::vector<size_t> named = IndicesAmong(grid.rows, grid.columns);
      !named.empty())
    return named;
  const bool marked =
      own.size() <= grid.columns.size() &&
      std::ranges::all_of(own, [&](size_t i) {
        return IsPlaceholder(grid.cells[i * grid.columns.size() + i].text);
      });
  return marked ? own : std::vector<size_t>();
}

// Warns of each row that has no column of its name, if every column has a row.
void WarnOfExtraRows(const Grid& grid, Account& account) {
  if (grid.rows.size() > 2 * grid.columns.size() || grid.columns.size() < 2)
    return;
  std::vector<bool> has_column(grid.rows.size());
  const std::vector<size_t> own = IndicesAmong(grid.columns, grid.rows);
  for (const size_t i : own) has_column[i] = true;
  for (size_t i = 0; i < grid.rows.size() && !own.empty(); ++i) {
    if (!has_column[i])
      account.Warn(grid.cells[i * grid.columns.size()].line, grid.rows[i],
                   "is read as a strategy, though it has no column as the "
                   "others do. If it sums them up, remove it.");
  }
}

// The square part of a grid, in which row i faces itself in column own[i].
class Matchups {
 public:
  Matchups(const Grid& grid, const std::vector<size_t>& own,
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
  // Returns whether the numbers alone show this to be a table of matchups. A
  // constant sum proves nothing for a single pair, or if opposite cells are
  // equal.
  bool IsEvident() const {
    return varies_ && (own_.size() > 2 || constant_ == 1 || constant_ == 100) &&
           CheckSums().ok();
  }
  // Returns whether row i's diagonal entry is half of the constant.
  bool IsEven(size_t i) const {
    return std::abs(2 * entries_[At(i, i)] - constant_) <= 2 * slack_;
  }

  // Returns whether the diagonal has even matches, or one filler throughout.
  // Payoffs whose opposite cells add up by chance hardly ever have that too.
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
        return AtLine(cell.line, Quote(cell.text),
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
                  grid.columns[j].empty()
                      ? Message("in column ", j + 1)
                      : Message("under ", Quote(grid.columns[j])),
                  ". Fill it in, with 0 if that is meant.", IfNoMatrix());
  }
  auto entries = ReadNumbers(grid.cells, convention, source.options.decimal);
  if (entries.ok()) return entries;
  return Invalid(MessageOf(entries.status()), IfNoMatrix());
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

absl::StatusOr<std::vector<double>> ReadEntries(Grid& grid,
                                                Convention convention,
                                                const Source& source) {
  WarnOfExtraRows(grid, source.account);
  const std::vector<size_t> own = OwnColumns(grid);
  if (own.size() < 2) return ReadAll(grid, convention, source);
  std::vector<size_t> marked;
  for (size_t i = 0; i < own.size(); ++i) {
    if (IsPlaceholder(grid.at(i, own[i]).text)) marked.push_back(i);
  }
  // A lone placeholder among numbers is more likely a slip.
  if (marked.size() == 1) marked.clear();
  for (const size_t i : marked) grid.at(i, own[i]).text = "0";
  ASSIGN_OR_RETURN(std::vector<double> entries,
                   ReadAll(grid, convention, source));
  const Matchups matchups(grid, own, entries);
  if (!marked.empty()) {
    RETURN_IF_ERROR(matchups.CheckSums());
    for (const size_t i : marked)
      entries[matchups.At(i, i)] = matchups.constant() / 2;
    source.note(
        "opposite cells add up to ", matchups.constant(),
        ", so the diagonal, which has no numbers, is read as an even match: ",
        matchups.constant() / 2, ".");
  }
  const bool evident = !marked.empty() || matchups.IsEvident();
  for (size_t i = 0; evident && i < own.size(); ++i) {
    if (matchups.IsEven(i)) continue;
    source.account.Warn(
        grid.at(i, own[i]).line, grid.at(i, own[i]).text,
        absl::StrCat("is on the diagonal, where an even match would be ",
                     matchups.constant() / 2,
                     ". It is read as it is. If it only fills the cell, leave "
                     "the diagonal blank."));
    break;
  }
  std::vector<bool> has_row(grid.columns.size());
  for (const size_t j : own) has_row[j] = true;
  const bool leaves_out =
      evident && own.size() > 2 && matchups.HasPlainDiagonal();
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
