#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <span>

#include "absl/strings/str_join.h"
#include "common/formats/games/sets.h"
#include "common/formats/tables/stages.h"
#include "common/formats/text/shapes.h"
#include "common/models/beats.h"
#include "common/models/closures.h"
#include "common/models/contests.h"
#include "common/models/findings.h"
#include "common/models/staffing.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

using formats::AtLine;
using formats::Cell;
using formats::IsMostlyNumeric;
using formats::LooksNumeric;
using formats::Rows;
using formats::Simplified;
using formats::Table;

// The column that is wanted or called "value", or else the only one of numbers
// that is not an id.
absl::StatusOr<size_t> ValueColumn(const Table& table, bool header,
                                   const std::string& wanted) {
  const auto names = table.rows[0].cells;
  const Rows body = Rows(table.rows).subspan(header ? 1 : 0);
  std::vector<size_t> named;
  std::vector<size_t> numeric;
  for (size_t i = 0; i < names.size(); ++i) {
    if ((header ? Simplified(names[i]) : absl::StrCat(i + 1)) ==
        Simplified(wanted.empty() ? "value" : wanted))
      named.push_back(i);
    if (IsMostlyNumeric(body, i) &&
        !(header &&
          (formats::IsIdName(names[i]) || formats::IsCoordinateName(names[i]))))
      numeric.push_back(i);
  }
  if (named.size() == 1) return named[0];
  // Targets may have numbers for names.
  if (numeric.size() > 1 && numeric[0] == 0) numeric.erase(numeric.begin());
  if (numeric.size() == 1 && wanted.empty()) return numeric[0];
  return AtLine(table.rows[0].line,
                "it is not clear which column has the targets' values. Give ",
                Flag("weight"), " ",
                header
                    ? Message("with one of ", Quote(absl::StrJoin(names, ", ")))
                    : "with its number",
                ".");
}

// Returns the column of the targets' names: the first column of text other than
// `values`, or else the first other column. It returns `width`, for no names,
// if that column comes after the values and has repeats.
size_t NameColumn(Rows body, size_t width, size_t values) {
  for (size_t i = 0; i < width; ++i) {
    if (i != values && !IsMostlyNumeric(body, i)) return i;
  }
  const size_t other = values == 0 ? 1 : 0;
  std::set<absl::string_view> seen;
  const auto repeats = [&](const Table::Row& row) {
    return !seen.insert(row[other].text).second;
  };
  return other > values && std::ranges::any_of(body, repeats) ? width : other;
}

// Notes a first value that could be a heading, and a last one that could be a
// total.
void NoteSuspectValues(const std::vector<double>& values, bool header_known,
                       Question& question) {
  const auto is_year = [](double value) {
    return value >= 1900 && value <= 2100 && value == std::floor(value);
  };
  if (!header_known && is_year(values[0]) &&
      std::ranges::count_if(values, is_year) == 1)
    question.Note("the first row is read as a target worth ", values[0],
                  ". If that is a year at the head of the column, give ",
                  Flag("header"), ".");
  const double others = std::accumulate(values.begin(), values.end() - 1, 0.0);
  if (values.size() > 3 && others != 0 &&
      std::abs(others - values.back()) <= 1e-9 * std::abs(others))
    question.Note(
        "the last value is the sum of the others, and is read as a target. If "
        "it is a total, remove it.");
}

// Adds the payoffs: the guards lose an attacked target's value unless they
// cover it. The last of the guards' elements say whether each target is
// covered.
void AddWorths(const std::vector<double>& values, v1::Game& game) {
  game.mutable_column_linear()->Add(values.begin(), values.end());
  if (!game.row().has_integer_program()) {
    for (const double value : values)
      game.mutable_loss()->mutable_diagonal()->add_values(-value);
    return;
  }
  v1::SparseMatrix& loss = *game.mutable_loss()->mutable_sparse();
  loss.set_rows(game.row().labels_size());
  loss.set_cols(game.column_linear_size());
  for (int t = 0; t < loss.cols(); ++t)
    AddEntry(loss, loss.rows() - loss.cols() + t, t, -values[t]);
}

bool HasValues(const Table& table) {
  for (size_t i = 0; i < table.rows[0].cells.size(); ++i) {
    if (IsMostlyNumeric(table.rows, i) &&
        !formats::IsIdName(table.rows[0][i].text) &&
        !formats::IsCoordinateName(table.rows[0][i].text))
      return true;
  }
  return false;
}

absl::StatusOr<v1::Game> PosePatrol(Question& question) {
  const Options& options = question.options;
  for (const char* limit : {"min", "max", "cost", "budget"}) {
    if (options.Has("beats") && options.Has(limit))
      return Invalid(Flag("beats"), " cannot be combined with ", Flag(limit),
                     ". Leave one out.");
  }
  if (options.Has("staff") && !options.Has("beats"))
    return Invalid(Flag("staff"), " needs ", Flag("beats"),
                   ", with a column of teams. Give that too.");
  ASSIGN_OR_RETURN(Table table, question.ReadTable());
  // pandas writes a Series with a blank corner, and with 0 for its name.
  const bool blank_corner = table.rows.size() > 1 &&
                            table.rows[0].cells[0].empty() &&
                            !table.rows[1].cells[0].empty();
  const bool header = question.header().value_or(table.layout.header.value);
  if (header && !question.header())
    formats::WarnOfNumberInHeader(table.rows, question.account());
  if (blank_corner && !question.header() &&
      LooksNumeric(table.rows[0].cells.back()))
    question.account().Warn(
        table.rows[0].line, table.rows[0].cells.back(),
        {"has no name beside it, so it is taken for a header. Give ",
         Flag("no-header"), " if it is a target."});
  RETURN_IF_ERROR(table.CheckRows(table.rows[0].cells.size()));
  ASSIGN_OR_RETURN(const size_t column,
                   ValueColumn(table, header, options.Text("weight")));
  std::vector<std::string> names;
  std::vector<Cell> cells;
  const size_t first = header ? 1 : 0;
  const size_t name_column = NameColumn(Rows(table.rows).subspan(first),
                                        table.rows[0].cells.size(), column);
  RETURN_IF_ERROR(DropRows(options, table, first, name_column));
  for (const Table::Row& row : Rows(table.rows).subspan(first)) {
    if (formats::IsTotal(row[name_column].text))
      return AtLine(
          row.line, Quote(row[name_column].text),
          " looks like a sum of the other rows. Remove or rename it.");
    names.emplace_back(row[name_column].text);
    cells.push_back(row[column]);
  }
  if (names.empty())
    return Invalid("there are no targets. Add a row for each.");
  RETURN_IF_ERROR(formats::CheckNames(
      names.size(),
      [&](size_t i) { return table.rows[first + i][name_column]; }, "a target",
      question.account()));
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty() && name_column < table.rows[0].cells.size())
      question.account().Warn(
          cells[i].line, cells[i].text,
          "has no name, and is read as a target. If it is a total, remove it.");
  }
  if (header && !question.header() && !blank_corner &&
      LooksNumeric(table.rows[0][column].text))
    return AtLine(table.rows[0].line,
                  "this could be a header or a target. Give ", Flag("header"),
                  " or ", Flag("no-header"), ".");
  std::set<std::string_view> seen;
  for (size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty() && !seen.insert(names[i]).second)
      question.account().Warn(cells[i].line, names[i],
                              "is listed again, and is read as another "
                              "target. If it is the same, keep one row.");
  }
  formats::MakeDistinct(names);
  ASSIGN_OR_RETURN(const auto values, ReadNumbers(cells, table.convention,
                                                  options.Text("decimal")));
  NoteSuspectValues(values, header || question.header(), question);
  question.report.set_understood(
      absl::StrCat(names.size(), " targets; values from ",
                   header ? absl::StrCat("`", table.rows[0][column].text, "`")
                          : absl::StrCat("column ", column + 1)));
  v1::Game game;
  ASSIGN_OR_RETURN(
      *game.mutable_row(),
      options.Has("beats")
          ? BeatsOf(question, names)
          : formats::Picks("guards", options.Count("guards").value_or(1),
                           names));
  ASSIGN_OR_RETURN(
      *game.mutable_column(),
      formats::Picks("attacks", options.Count("attacks").value_or(1), names));
  AddWorths(values, game);
  game.set_title(absl::StrCat(
      "patrol",
      options.Has("staff")
          ? ""
          : absl::StrCat(", guards ", options.Count("guards").value_or(1)),
      ", attacks ", options.Count("attacks").value_or(1)));
  const PlaceNumbers numbers =
      [&](const std::string& option,
          Blanks blanks) -> absl::StatusOr<std::vector<double>> {
    if (!header)
      return Invalid(Flag(option),
                     " names a column, but the table has no header. Add one.");
    return ColumnNumbers(table, options, {Flag(option), " is"},
                         options.Text(option), blanks);
  };
  RETURN_IF_ERROR(LimitStaffing(options, numbers, *game.mutable_row()));
  question.Explain("guards", "attacker", v1::PLAYER_ROW,
                   "The value is the expected worth of the targets that are "
                   "attacked while unguarded.");
  return game;
}

}  // namespace

Template PatrolTemplate() {
  return {.name = "patrol",
          .help = "Guards against attacks on valued targets",
          .input = v1::INPUT_KIND_TABLE,
          .options = WithStaffingOptions(
              {{"guards", v1::OPTION_KIND_COUNT,
                "how many targets are guarded (default 1)"},
               {"attacks", v1::OPTION_KIND_COUNT,
                "how many are attacked (default 1)"},
               {"weight", v1::OPTION_KIND_COLUMN, "the targets' values"},
               {"beats", v1::OPTION_KIND_FILE,
                "a table with the columns beat, target and perhaps team; a "
                "guard then covers a whole beat"},
               {.name = "staff",
                .kind = v1::OPTION_KIND_TEXT,
                .help = "in place of guards, once for each team: as in boat=2",
                .repeats = true},
               WithoutOption()}),
          .pose = PosePatrol,
          .example_options = {{"guards", "1"}},
          .example_file = "target,value\nbank,9\nshop,3\nkiosk,1\n",
          .conclude = ConcludeGuarding,
          .fits = HasValues};
}

}  // namespace saddle::models
