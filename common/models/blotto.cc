#include <algorithm>
#include <cmath>

#include "common/models/contests.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

// Returns the ways to deploy the troops, as paths through the vertices (fields
// done, troops spent). Fills `sent` with a row for each arc, which has a 1 in
// the column for its field and the troops that it sends there.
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
        AddEntry(sent, graph.tails_size(), field * width + more, 1);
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

absl::StatusOr<v1::Game> PoseBlotto(Question& question) {
  const std::vector<double> armies = question.options.Numbers("troops");
  if (armies.empty() || armies.size() > 2)
    return Invalid(Flag("as"), " blotto needs ", Flag("troops"),
                   ". Give one number, or one for each player as in 6,5.");
  ASSIGN_OR_RETURN(const auto values,
                   Values(question.options, "fields", 10'000));
  const int fields = static_cast<int>(values.size());
  for (const double troops : armies) {
    if (troops < 0 || troops != std::floor(troops) ||
        (troops + 1.0) * (troops + 1.0) * fields > 4e6)
      return Invalid(
          Flag("troops"), " has ", troops,
          ". It must be a whole number from 0, with troops² times fields under "
          "the limit of 4 million.");
  }
  const int ours = static_cast<int>(armies.front());
  const int theirs = static_cast<int>(armies.back());
  RETURN_IF_ERROR(
      question.reserve(200 * fields * std::pow(std::max(ours, theirs) + 1, 2)));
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
          AddEntry(wins, field * (ours + 1) + i, field * (theirs + 1) + j,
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
  question.Explain("first army", "second army", v1::PLAYER_ROW,
                   "The value is the expected worth of the fields that the "
                   "first army wins, less that of those it loses.");
  return game;
}

}  // namespace

Template BlottoTemplate() {
  return {
      .name = "blotto",
      .help = "Two armies split their troops over fields",
      .input = v1::INPUT_KIND_NONE,
      .options = {{"troops", v1::OPTION_KIND_NUMBERS,
                   "for both players, or for each"},
                  {"fields", v1::OPTION_KIND_COUNT, "how many fields"},
                  {"values", v1::OPTION_KIND_NUMBERS, "the fields' values"}},
      .pose = PoseBlotto,
      .example_options = {{"troops", "6,5"}, {"fields", "3"}}};
}

}  // namespace saddle::models
