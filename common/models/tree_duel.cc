#include "common/models/streets.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

absl::StatusOr<v1::Game> PoseTreeDuel(Question& question) {
  ASSIGN_OR_RETURN(v1::Game game, TreeGame(question));
  *game.mutable_column() = game.row();
  v1::Graph& copy =
      *game.mutable_column()->mutable_spanning_tree()->mutable_graph();
  copy.clear_shapes();
  copy.clear_edge_properties();
  game.set_title("tree-duel");
  question.Explain(
      "evader", "follower", v1::PLAYER_ROW,
      absl::StrCat(
          "The value is the expected ",
          question.options.Has("weight") ? "weight" : "number",
          " of the edges that the two trees share. The evader wants it low."));
  return game;
}

}  // namespace

Template TreeDuelTemplate() {
  return {
      .name = "tree-duel",
      .help = "A spanning tree that avoids another's edges",
      .input = v1::INPUT_KIND_NETWORK,
      .options = {{"weight", v1::OPTION_KIND_COLUMN,
                   "what sharing each edge costs (default 1)"},
                  MergeOption()},
      .pose = PoseTreeDuel,
      .example_options = {{"weight", "cost"}},
      .example_file = "from,to,cost\nAyr,Bath,1\nBath,Cork,2\nCork,Ayr,3\n"};
}

}  // namespace saddle::models
