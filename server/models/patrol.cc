#include <span>

#include "absl/strings/str_join.h"
#include "server/formats/sets.h"
#include "server/models/staffing.h"
#include "server/models/templates.h"

namespace saddle::models {
namespace {

using formats::AtLine;
using formats::Cell;
using formats::LooksNumeric;
using formats::Quoted;
using formats::Simplified;
using formats::Table;

absl::StatusOr<size_t> ValueColumn(const Table& table, bool header,
                                   const std::string& wanted) {
  const auto names = table.rows[0].cells;
  std::vector<size_t> found;
  for (const bool by_name : {true, false}) {
    for (size_t i = 0; i < names.size(); ++i) {
      const std::string name =
          header ? Simplified(names[i]) : absl::StrCat(i + 1);
      if (by_name ? name == Simplified(wanted.empty() ? "value" : wanted)
                  : wanted.empty() && (i > 0 || names.size() == 1) &&
                        (names.size() <= 2 ||
                         LooksNumeric(table.rows.back()[i].text)))
        found.push_back(i);
    }
    if (found.size() == 1) return found[0];
  }
  return AtLine(
      table.rows[0].line,
      "it is not clear which column has the targets' values. Give --weight ",
      header ? "with one of " + Quoted(absl::StrJoin(names, ", "))
             : "with its number",
      ".");
}

// The guards lose a target's value unless they cover it.
absl::StatusOr<v1::Game> PosePatrol(Question& question) {
  const Options& options = question.options;
  ASSIGN_OR_RETURN(const Table table, question.ReadTable());
  const bool header = question.header().value_or(
      table.HasTextOverNumbers(table.rows[0].cells.size() > 1 ? 1 : 0));
  RETURN_IF_ERROR(table.CheckRows(table.rows[0].cells.size()));
  ASSIGN_OR_RETURN(const size_t column,
                   ValueColumn(table, header, options.Text("weight")));
  std::vector<std::string> names;
  std::vector<Cell> cells;
  for (const Table::Row& row : std::span(table.rows).subspan(header ? 1 : 0)) {
    names.emplace_back(column > 0                       ? row[0].text
                       : table.rows[0].cells.size() > 1 ? row[1].text
                                                        : "");
    cells.push_back(row[column]);
  }
  if (names.empty())
    return Invalid("there are no targets. Add a row for each.");
  if (header && !question.header() && LooksNumeric(table.rows[0][column].text))
    return AtLine(
        table.rows[0].line,
        "this could be a header or a target. Give --header or --no-header.");
  formats::MakeDistinct(names);
  ASSIGN_OR_RETURN(const auto values, ReadNumbers(cells, table.convention,
                                                  options.Text("decimal")));
  v1::Game game;
  ASSIGN_OR_RETURN(
      *game.mutable_row(),
      formats::Picks("--guards", options.Count("guards").value_or(1), names));
  ASSIGN_OR_RETURN(
      *game.mutable_column(),
      formats::Picks("--attacks", options.Count("attacks").value_or(1), names));
  for (const double value : values) {
    game.mutable_loss()->mutable_diagonal()->add_values(-value);
    game.add_column_linear(value);
  }
  game.set_title(absl::StrCat("patrol, guards ",
                              options.Count("guards").value_or(1), ", attacks ",
                              options.Count("attacks").value_or(1)));
  const PlaceNumbers numbers =
      [&](const std::string& option,
          Blanks blanks) -> absl::StatusOr<std::vector<double>> {
    if (!header)
      return Invalid("--", option,
                     " names a column, but the table has no header. Add one.");
    return ColumnNumbers(table, options, "--" + option + " is",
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
  return {"patrol",
          "Guards against attacks on valued targets",
          v1::INPUT_KIND_TABLE,
          WithStaffingOptions(
              {{"guards", v1::OPTION_KIND_COUNT,
                "how many targets are guarded (default 1)"},
               {"attacks", v1::OPTION_KIND_COUNT,
                "how many are attacked (default 1)"},
               {"weight", v1::OPTION_KIND_COLUMN, "the targets' values"}}),
          PosePatrol,
          {{"guards", "1"}},
          "target,value\nbank,9\nshop,3\nkiosk,1\n"};
}

}  // namespace saddle::models
