#include "common/models/graphs.h"
#include "common/models/streets.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

absl::StatusOr<v1::Game> PoseBroadcast(Question& question) {
  ASSIGN_OR_RETURN(v1::Game game, TreeGame(question));
  const int attacks = question.options.Count("attacks").value_or(1);
  ASSIGN_OR_RETURN(
      *game.mutable_column(),
      PicksOfEdges("attacks", attacks, game.row().spanning_tree().graph()));
  game.set_title(absl::StrCat("broadcast, attacks ", attacks));
  question.Explain(
      "sender", "taps", v1::PLAYER_ROW,
      absl::StrCat("The value is the expected ",
                   question.options.Has("weight") ? "weight" : "number",
                   " of the tapped edges in the sender's tree."));
  return game;
}

}  // namespace

Template BroadcastTemplate() {
  return {
      .name = "broadcast",
      .help = "A spanning tree against tapped edges",
      .input = v1::INPUT_KIND_NETWORK,
      .options = {{"attacks", v1::OPTION_KIND_COUNT,
                   "how many edges are tapped (default 1)"},
                  {"weight", v1::OPTION_KIND_COLUMN,
                   "what a tap on each edge costs (default 1)"},
                  MergeOption()},
      .pose = PoseBroadcast,
      .example_options = {{"attacks", "2"}},
      .example_file = "from,to,cost\nAyr,Bath,1\nBath,Cork,2\nCork,Ayr,3\n"};
}

}  // namespace saddle::models
