// A matrix game from a table, with or without names.
#include <utility>
#include <vector>

#include "common/formats/games/grid.h"
#include "common/formats/games/matchups.h"
#include "common/formats/games/readers.h"
#include "common/formats/games/sets.h"
#include "common/formats/games/summaries.h"

namespace saddle::formats {

absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(source, Use::kMatrix));
  ASSIGN_OR_RETURN(Grid grid, CutGrid(table, source));
  ASSIGN_OR_RETURN(const std::vector<double> entries,
                   ReadEntries(grid, table.convention, source));
  RETURN_IF_ERROR(CheckForNonPayoffs(grid, entries, source));
  source.understood(grid.rows.size(), " rows by ", grid.columns.size(),
                    " columns of the row player's ",
                    source.options.loss ? "losses; " : "gains; ", grid.origin);
  return MatrixGame(std::move(grid.rows), std::move(grid.columns), entries,
                    !source.options.loss);
}

}  // namespace saddle::formats
