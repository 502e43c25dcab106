#include "common/formats/games/summaries.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"

namespace saddle::formats {
namespace {

// A table may end in its minima, maxima, sums and means at once.
constexpr size_t kMostSummaries = 4;
constexpr std::array kSummaries{"sum", "minimum", "maximum", "mean"};

// Views either the columns of a grid or its rows as lines, so that one check
// serves both. At() returns where a line's i-th entry is among the grid's
// cells.
struct Lines {
  size_t At(size_t line, size_t i) const { return line * stride + i * step; }

  const char* word;
  const std::vector<std::string>& names;
  size_t length;
  size_t stride;
  size_t step;
};

// Returns half a unit in the last decimal that a cell shows, or 0 for a whole
// number.
double RoundingOf(absl::string_view text) {
  const size_t mark = text.find_last_of(".,");
  if (mark == absl::string_view::npos) return 0;
  const auto decimals =
      std::ranges::count_if(text.substr(mark), absl::ascii_isdigit);
  return 0.5 * std::pow(10.0, -static_cast<double>(decimals)) /
         (absl::EndsWith(text, "%") ? 100 : 1);
}

// Returns the entry of kSummaries that `line` is of the lines from `first` up
// to `end`, or null. A copy of one of those lines is no summary, and neither is
// a constant line unless it is a sum other than 0.
const char* SummaryOf(const Grid& grid, const std::vector<double>& entries,
                      const Lines& lines, size_t line, size_t first,
                      size_t end) {
  if (end < first + 2 || lines.length < 2) return nullptr;
  std::array<bool, kSummaries.size()> fits{true, true, true, true};
  std::vector<bool> copies(end - first, true);
  bool varies = false;
  for (size_t i = 0; i < lines.length && std::ranges::count(fits, true) > 0;
       ++i) {
    const double own = entries[lines.At(line, i)];
    std::array<double, kSummaries.size()> summaries{0, INFINITY, -INFINITY, 0};
    for (size_t other = first; other < end; ++other) {
      const double entry = entries[lines.At(other, i)];
      summaries = {summaries[0] + entry, std::min(summaries[1], entry),
                   std::max(summaries[2], entry), 0};
      if (entry != own) copies[other - first] = false;
    }
    summaries[3] = summaries[0] / static_cast<double>(end - first);
    for (size_t k = 0; k < fits.size(); ++k) {
      const double rounding =
          k == 3 ? RoundingOf(grid.cells[lines.At(line, i)].text) : 0;
      fits[k] = fits[k] && std::abs(summaries[k] - own) <=
                               1.01 * rounding + 1e-9 * std::abs(own);
    }
    varies = varies || own != entries[lines.At(line, 0)];
  }
  const auto found = std::ranges::find(fits, true);
  if (found == fits.end() || std::ranges::count(copies, true) > 0)
    return nullptr;
  // Shares add up to the same in every row.
  return varies || (found == fits.begin() && entries[lines.At(line, 0)] != 0)
             ? kSummaries[found - fits.begin()]
             : nullptr;
}

// Returns whether `name` is like "Row min", which textbooks put beside a
// matrix.
bool IsSummaryName(absl::string_view name) {
  const std::string simple = Simplified(name);
  absl::string_view rest = simple;
  for (const char* prefix : {"row", "column", "col"})
    absl::ConsumePrefix(&rest, prefix);
  return std::ranges::count(
             std::array{"min", "max", "minimum", "maximum", "minima", "maxima",
                        "maximin", "minimax", "mean", "average", "avg", "sum",
                        "total", "overall"},
             rest) > 0;
}

absl::Status CheckForSummaries(const Grid& grid,
                               const std::vector<double>& entries,
                               const Lines& lines, const Notes& note) {
  const size_t count = lines.names.size();
  const size_t earliest = count - std::min(count, kMostSummaries);
  for (size_t line = 0; line < count; line = std::max(line + 1, earliest)) {
    const std::string& name = lines.names[line];
    // Among bare numbers, only a last line is likely to be more than chance.
    if (name.empty() && line + 1 < count) continue;
    const char* summary =
        line == 0 ? SummaryOf(grid, entries, lines, 0, 1, count) : nullptr;
    for (size_t end = line;
         summary == nullptr && end >= std::max<size_t>(earliest, 1); --end)
      summary = SummaryOf(grid, entries, lines, line, 0, end);
    if (summary == kSummaries[0] && Simplified(name) == "all")
      return Invalid(
          "\"All\" is a sum of the other rows or columns. Remove or rename "
          "it.");
    if (summary != nullptr) {
      note(line + 1 == count ? "the last " : "the ", lines.word,
           name.empty() ? "" : Message(" ", Quote(name)), " is the ", summary,
           " of the others, and is read as a strategy. If it is a "
           "total or a summary, remove it.");
    } else if (line + 1 == count && IsSummaryName(name)) {
      note(Quote(name),
           " is read as a strategy. If it sums up the others, remove it.");
    }
  }
  return absl::OkStatus();
}

// Returns whether cells such as 6/4 look like wins and losses. A fraction would
// be in its lowest terms, and scores often have the same total.
bool AreScores(const std::vector<Cell>& cells) {
  size_t count = 0;
  bool reducible = false;
  std::optional<int64_t> total;
  bool one_total = true;
  for (const Cell& cell : cells) {
    const size_t slash = cell.text.find('/');
    if (slash == absl::string_view::npos) continue;
    const int64_t won = WholeNumber(cell.text.substr(0, slash)).value_or(1);
    const int64_t lost = WholeNumber(cell.text.substr(slash + 1)).value_or(1);
    ++count;
    reducible = reducible || std::gcd(won, lost) > 1 || lost == 1;
    one_total = one_total && won + lost == total.value_or(won + lost);
    total = won + lost;
  }
  return 2 * count >= cells.size() && count > 1 && (reducible || one_total);
}

}  // namespace

absl::Status CheckForNonPayoffs(const Grid& grid,
                                const std::vector<double>& entries,
                                const Source& source) {
  const size_t width = grid.columns.size();
  RETURN_IF_ERROR(CheckForSummaries(
      grid, entries, {"column", grid.columns, grid.rows.size(), 1, width},
      source.note));
  RETURN_IF_ERROR(CheckForSummaries(
      grid, entries, {"row", grid.rows, width, width, 1}, source.note));
  if (AreScores(grid.cells)) {
    const Cell& first = *std::ranges::find_if(grid.cells, [](const Cell& cell) {
      return absl::StrContains(cell.text, '/');
    });
    source.account.Warn(first.line, first.text,
                        "is read as a fraction. If such cells are scores, "
                        "write each as a win rate: 0.6 for 6/4.");
  }
  if (source.options.decimal.empty() &&
      std::ranges::all_of(grid.cells, [](const Cell& cell) {
        return absl::StrContains(cell.text, ',') &&
               !absl::StrContains(cell.text, '.');
      }))
    source.note(
        Quote(grid.cells[0].text), " is read as one number, and ",
        Flag("decimal"),
        " comma confirms that. If it is a pair of payoffs, keep only the row "
        "player's, in a game where each pair has the same sum.");
  if (std::ranges::count_if(grid.columns, [](const std::string& name) {
        return absl::StrContains(Simplified(name), "covered");
      }) >= 2)
    source.note(
        "this is read as a matrix, but its columns are those of a security "
        "game. For that, give ",
        Flag("as"), " security.");
  if (width == 1 && grid.rows.size() > 1 && !grid.rows[0].empty())
    source.note(
        "this is read as a matrix with one column. If its rows are targets, "
        "give ",
        Flag("as"), " patrol.");
  return absl::OkStatus();
}

}  // namespace saddle::formats
