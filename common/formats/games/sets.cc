#include "common/formats/games/sets.h"

#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "common/api/message.h"

namespace saddle::formats {

bool MakeDistinct(std::vector<std::string>& names, const char* stem) {
  // This counts the uses of each name that will not change any more. Spaces at
  // the ends do not count, since a cell or an option would lose them.
  absl::flat_hash_map<absl::string_view, int> seen;
  seen.reserve(names.size());
  bool changed = false;
  for (size_t i = 0; i < names.size(); ++i) {
    const absl::string_view bare = absl::StripAsciiWhitespace(names[i]);
    if (!bare.empty() && seen.try_emplace(bare, 1).second) continue;
    changed = true;
    const std::string name =
        bare.empty() ? absl::StrCat(stem, i + 1) : std::string(bare);
    for (names[i] = name; !seen.try_emplace(names[i], 1).second;)
      names[i] = absl::StrCat(name, " #", ++seen.at(name));
  }
  return changed;
}

v1::Game MatrixGame(std::vector<std::string> rows,
                    std::vector<std::string> columns,
                    const std::vector<double>& entries, bool row_maximizes) {
  v1::Game game;
  MakeDistinct(rows);
  MakeDistinct(columns);
  *game.mutable_row() = *Picks("", 1, rows);
  *game.mutable_column() = *Picks("", 1, columns);
  v1::DenseMatrix& dense = *game.mutable_loss()->mutable_dense();
  dense.set_rows(game.row().labels_size());
  dense.set_cols(game.column().labels_size());
  dense.mutable_values()->Add(entries.begin(), entries.end());
  game.set_row_maximizes(row_maximizes);
  return game;
}

absl::StatusOr<v1::StrategySet> Picks(const char* option, int count, int n) {
  if (count < 0 || count > n)
    return Invalid(Flag(option), " is ", count, ". It must be from 0 to ", n,
                   ".");
  v1::StrategySet set;
  if (count == 1) {
    set.mutable_simplex()->set_n(n);
  } else {
    set.mutable_k_set()->set_n(n);
    set.mutable_k_set()->set_k(count);
  }
  return set;
}

absl::StatusOr<v1::StrategySet> Picks(const char* option, int count,
                                      const std::vector<std::string>& names) {
  ASSIGN_OR_RETURN(v1::StrategySet set,
                   Picks(option, count, static_cast<int>(names.size())));
  set.mutable_labels()->Add(names.begin(), names.end());
  return set;
}

}  // namespace saddle::formats
