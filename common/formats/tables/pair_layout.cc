// Stages 4 and 5 of the table reader, for a game with a row for each pair of
// strategies: two columns of names, and one of payoffs.
#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/match.h"
#include "common/formats/tables/stages.h"

namespace saddle::formats {
namespace {

bool IsPayoffName(absl::string_view column) {
  const std::string name = Simplified(column);
  return absl::StrContains(column, '%') ||
         std::ranges::any_of(
             std::array{"rate", "payoff", "pct", "percent", "prob", "value",
                        "utility"},
             [&](const char* word) { return absl::StrContains(name, word); });
}

// Returns whether the columns `ends` pair up strategies. If they are
// `numbered`, they must hold every pair of whole numbers exactly once.
bool HoldPairs(Rows body, Ends ends, bool numbered) {
  absl::flat_hash_set<absl::string_view> rows;
  absl::flat_hash_set<absl::string_view> columns;
  for (const Table::Row& row : body) {
    rows.insert(row[ends[0]].text);
    columns.insert(row[ends[1]].text);
  }
  // A matrix with a stray column of text has no name twice.
  if (!numbered)
    return rows.size() < body.size() || columns.size() < body.size() ||
           rows.contains(body[0][ends[1]].text);
  absl::flat_hash_set<std::pair<absl::string_view, absl::string_view>> pairs;
  return rows.size() > 1 && columns.size() > 1 &&
         rows.size() * columns.size() == body.size() &&
         std::ranges::all_of(body, [&](const Table::Row& row) {
           return WholeNumber(row[ends[0]].text) &&
                  pairs.emplace(row[ends[0]].text, row[ends[1]].text).second;
         });
}

}  // namespace

absl::StatusOr<bool> FindPairLayout(Rows rows, const Source& source,
                                    Layout& layout) {
  const Texts top = rows[0].cells;
  const Setting<bool> header =
      GivenOr(source.options.header, HasTextOverNumbers(rows));
  const Rows body = rows.subspan(header.value ? 1 : 0);
  if (source.options.row_names || body.size() < 2 || !NamedEnds(top).empty())
    return false;
  std::vector<Shape> shapes = ShapesOf(body, top.size());
  std::vector<size_t> names;
  std::vector<size_t> payoffs;
  for (size_t j = 0; j < shapes.size(); ++j) {
    if (shapes[j] == Shape::kText) names.push_back(j);
    if (shapes[j] == Shape::kNumber) payoffs.push_back(j);
  }
  const bool numbered = names.empty() && payoffs.size() == 3;
  if (numbered) {
    names = {0, 1};
    payoffs = {2};
  }
  if (names.size() < 2 || payoffs.empty() || names[1] != names[0] + 1 ||
      !HoldPairs(body, {names[0], names[1]}, numbered))
    return false;
  if (numbered && !header.value) {
    source.note(
        "this is read as a matrix. If it has a row for each pair, put a header "
        "such as row,column,payoff above it.");
    return false;
  }
  const auto is_called_payoff = [&](size_t j) {
    const std::string name = Simplified(top[j]);
    return header.value && (name == "payoff" || name == "payoffs");
  };
  const auto called_payoff = std::ranges::count_if(payoffs, is_called_payoff);
  if (called_payoff > 1)
    return AtLine(rows[0].line, "several columns are called payoff. Keep one.");
  if (called_payoff == 1)
    payoffs = {*std::ranges::find_if(payoffs, is_called_payoff)};
  if (payoffs.size() > 1)
    std::erase_if(payoffs, [&](size_t j) {
      return !header.value || !IsPayoffName(top[j]);
    });
  if (payoffs.size() != 1)
    return AtLine(rows[0].line,
                  "this has a row for each pair, but several columns of "
                  "numbers. Call the one to use payoff. For a list of edges, "
                  "give ",
                  Flag("as"), ".");
  layout.form = Form::kPairs;
  layout.header = header;
  layout.ends.value = {names[0], names[1]};
  layout.values = payoffs[0];
  layout.width = top.size();
  layout.shapes = std::move(shapes);
  return true;
}

}  // namespace saddle::formats
