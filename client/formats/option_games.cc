// The templates that need no file. In both, the row player maximises what it
// wins less what it loses.
#include <cmath>
#include <numeric>

#include "client/formats/games.h"

namespace saddle::formats {
namespace {

void Add(v1::SparseMatrix& matrix, int row, int col, double value) {
  matrix.add_row_indices(row);
  matrix.add_col_indices(col);
  matrix.add_values(value);
}

// `count` values, or as many as --values has.
absl::StatusOr<std::vector<double>> Values(const char* option,
                                           std::optional<int> count, int most,
                                           const ReadOptions& options) {
  const int n = count.value_or(static_cast<int>(options.values.size()));
  if (n < 1 || n > most)
    return Invalid(option, " is ", n, ". Give it, or --values, for 1 to ", most,
                   ".");
  if (options.values.empty()) return std::vector<double>(n, 1);
  if (n != std::ssize(options.values))
    return Invalid("--values has ", options.values.size(), " numbers, but ",
                   option, " is ", n, ". Make them agree.");
  for (const double value : options.values) {
    if (!(value > 0 && value <= 1e15))
      return Invalid("--values has ", value,
                     ". Each must be positive, and at most 1e15.");
  }
  return options.values;
}

// A path through vertices (fields done, troops spent). `sent` maps each arc to
// its (field, troops sent).
v1::StrategySet Deployments(int troops, int fields, v1::SparseMatrix& sent) {
  const int width = troops + 1;
  v1::StrategySet set;
  v1::Graph& graph = *set.mutable_path()->mutable_graph();
  graph.set_directed(true);
  graph.set_num_vertices((fields + 1) * width);
  set.mutable_path()->set_target(fields * width + troops);
  for (int field = 0; field < fields; ++field) {
    for (int spent = 0; spent < (field == 0 ? 1 : width); ++spent) {
      for (int more = field + 1 < fields ? 0 : troops - spent;
           spent + more <= troops; ++more) {
        Add(sent, graph.tails_size(), field * width + more, 1);
        graph.add_tails(field * width + spent);
        graph.add_heads((field + 1) * width + spent + more);
        graph.add_edge_labels(absl::StrCat(more, " on field ", field + 1));
      }
    }
  }
  sent.set_rows(graph.tails_size());
  sent.set_cols(fields * width);
  return set;
}

}  // namespace

absl::StatusOr<v1::Game> Blotto(const ReadOptions& options) {
  if (options.troops.empty() || options.troops.size() > 2)
    return Invalid(
        "--as blotto needs --troops. Give one number, or one for each player "
        "as in 6,5.");
  ASSIGN_OR_RETURN(const auto values,
                   Values("--fields", options.fields, 10'000, options));
  const int fields = static_cast<int>(values.size());
  for (const int troops : options.troops) {
    if (troops < 0 || (troops + 1.0) * (troops + 1.0) * fields > 4e6)
      return Invalid("--troops has ", troops,
                     ". It must be 0 or more, with troops² times fields under "
                     "the limit of 4 million.");
  }
  const int ours = options.troops.front();
  const int theirs = options.troops.back();
  v1::Game game;
  v1::ProductMatrix& loss = *game.mutable_loss()->mutable_product();
  *game.mutable_row() =
      Deployments(ours, fields, *loss.add_factors()->mutable_sparse());
  v1::SparseMatrix& wins = *loss.add_factors()->mutable_sparse();
  wins.set_rows(fields * (ours + 1));
  wins.set_cols(fields * (theirs + 1));
  for (int field = 0; field < fields; ++field) {
    for (int i = 0; i <= ours; ++i) {
      for (int j = 0; j <= theirs; ++j) {
        if (i != j)
          Add(wins, field * (ours + 1) + i, field * (theirs + 1) + j,
              i > j ? values[field] : -values[field]);
      }
    }
  }
  v1::SparseMatrix& last = *loss.add_factors()->mutable_sparse();
  *game.mutable_column() = Deployments(theirs, fields, last);
  last.mutable_row_indices()->Swap(last.mutable_col_indices());
  last.set_cols(last.rows());
  last.set_rows(wins.cols());
  game.set_row_maximizes(true);
  game.set_title(absl::StrCat("blotto, ", ours, " against ", theirs,
                              " troops on ", fields, " fields"));
  return game;
}

// Immorlica et al., "Dueling algorithms": one item is wanted, and whoever has
// ranked it higher wins.
absl::StatusOr<v1::Game> RankingDuel(const ReadOptions& options) {
  ASSIGN_OR_RETURN(auto odds, Values("--items", options.items, 200, options));
  const int n = static_cast<int>(odds.size());
  for (int item = 0; options.values.empty() && item < n; ++item)
    odds[item] = 1.0 / (item + 1);
  const double total = std::accumulate(odds.begin(), odds.end(), 0.0);
  v1::Game game;
  v1::Graph& graph =
      *game.mutable_row()->mutable_perfect_matching()->mutable_graph();
  graph.set_num_vertices(2 * n);
  v1::SparseMatrix& wins = *game.mutable_loss()->mutable_sparse();
  wins.set_rows(n * n);
  wins.set_cols(n * n);
  // By place, so that a plan reads as a ranking.
  for (int place = 0; place < n; ++place) {
    for (int item = 0; item < n; ++item) {
      graph.add_tails(item);
      graph.add_heads(n + place);
      graph.add_edge_labels(
          absl::StrCat("item ", item + 1, " in place ", place + 1));
      for (int other = 0; other < n; ++other) {
        if (other != place)
          Add(wins, place * n + item, other * n + item,
              (place < other ? 1 : -1) * odds[item] / total);
      }
    }
  }
  *game.mutable_column() = game.row();
  game.set_row_maximizes(true);
  game.set_title(absl::StrCat("ranking-duel, ", n, " items"));
  return game;
}

}  // namespace saddle::formats
