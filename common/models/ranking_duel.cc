#include <numeric>

#include "common/models/contests.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

// Immorlica et al., "Dueling algorithms": one item is wanted, and whoever has
// ranked it higher wins.
absl::StatusOr<v1::Game> PoseRankingDuel(Question& question) {
  ASSIGN_OR_RETURN(auto odds, Values(question.options, "items", 200));
  const int n = static_cast<int>(odds.size());
  for (int item = 0; !question.options.Has("values") && item < n; ++item)
    odds[item] = 1.0 / (item + 1);
  const double total = std::accumulate(odds.begin(), odds.end(), 0.0);
  RETURN_IF_ERROR(question.reserve(32.0 * n * n * n));
  v1::Game game;
  v1::Graph& graph =
      *game.mutable_row()->mutable_perfect_matching()->mutable_graph();
  graph.set_num_vertices(2 * n);
  v1::SparseMatrix& wins = *game.mutable_loss()->mutable_sparse();
  wins.set_rows(n * n);
  wins.set_cols(n * n);
  // The edges are ordered by place, so that a plan reads as a ranking.
  for (int place = 0; place < n; ++place) {
    for (int item = 0; item < n; ++item) {
      graph.add_tails(item);
      graph.add_heads(n + place);
      graph.add_edge_labels(
          absl::StrCat("item ", item + 1, " in place ", place + 1));
      for (int other = 0; other < n; ++other) {
        if (other != place)
          AddEntry(wins, place * n + item, other * n + item,
                   (place < other ? 1 : -1) * odds[item] / total);
      }
    }
  }
  *game.mutable_column() = game.row();
  game.set_row_maximizes(true);
  game.set_title(absl::StrCat("ranking-duel, ", n, " items"));
  question.Explain("first ranker", "second ranker", v1::PLAYER_ROW,
                   "The value is the chance that the first ranking has the "
                   "wanted item higher, less the chance that it has it lower.");
  return game;
}

}  // namespace

Template RankingDuelTemplate() {
  return {
      .name = "ranking-duel",
      .help = "Two rankings compete to put the wanted item higher",
      .input = v1::INPUT_KIND_NONE,
      .options = {{"items", v1::OPTION_KIND_COUNT,
                   "how many items, with the popularities 1, 1/2, 1/3, ..."},
                  {"values", v1::OPTION_KIND_NUMBERS,
                   "the items' popularities"}},
      .pose = PoseRankingDuel,
      .example_options = {{"items", "4"}}};
}

}  // namespace saddle::models
