#include "server/messages/to_core.h"

#include "server/messages/fields.h"
#include "server/messages/to_set.h"

namespace saddle::server {
namespace {

constexpr size_t kMaxTitleBytes = 1000;

}  // namespace

absl::StatusOr<Game> ToGame(const v1::Game& game,
                            const std::array<BestResponse, 2>& oracles) {
  RETURN_IF_ERROR(CheckCount("title's length", std::ssize(game.title()), 0,
                             kMaxTitleBytes));
  Game result;
  ASSIGN_OR_RETURN(result.row, ToSet("row", game.row(), oracles[0]));
  // Players with the same set share it, and with it the analysis of its graph.
  if (SameSet(game.row(), game.column()) && !game.row().has_oracle()) {
    result.column = result.row;
    RETURN_IF_ERROR(CheckOptionalList("column.labels",
                                      game.column().labels_size(),
                                      NumElements(result.row), "element"));
  } else {
    ASSIGN_OR_RETURN(result.column, ToSet("column", game.column(), oracles[1]));
  }
  if (game.has_layout())
    RETURN_IF_ERROR(
        InField("layout", CheckLayout(game.layout(), NumElements(result.row),
                                      NumElements(result.column))));
  if (!v1::Objective_IsValid(game.objective()))
    return Invalid("objective is ", game.objective(),
                   ". Use OBJECTIVE_CAPTURE, or leave it out.");
  if (game.objective() == v1::OBJECTIVE_CAPTURE)
    result.objective = Objective::kCapture;
  result.loss = ToMatrix(game.loss());
  result.row_linear = Copied(game.row_linear());
  result.column_linear = Copied(game.column_linear());
  result.row_maximizes = game.row_maximizes();
  return result;
}

v1::Player PlannerOf(const v1::Session& session) {
  for (const v1::Player player :
       {session.options().planner(), session.result().report().planner()}) {
    if (player != v1::PLAYER_UNSPECIFIED) return player;
  }
  return v1::PLAYER_ROW;
}

SolveOptions ToOptions(const v1::Session& session, const v1::Start& start) {
  const v1::SolveOptions& options = session.options();
  SolveOptions result{.fixed_step = options.fixed_step(),
                      .oracle_samples = options.oracle_samples(),
                      .adversary_tolerance = options.adversary_tolerance(),
                      .step_decay = options.step_decay(),
                      .learner = options.learner() == v1::PLAYER_COLUMN
                                     ? Player::kColumn
                                     : Player::kRow,
                      .row_start = {Copied(start.row().marginals()),
                                    ToMixture(start.row().mixture())},
                      .column_start = {Copied(start.column().marginals()),
                                       ToMixture(start.column().mixture())}};
  if (!options.engine().empty()) result.engine = options.engine();
  result.threads = options.threads();
  result.find_capture_chance = session.result().report().has_capture_chance();
  const v1::Report& report = session.result().report();
  result.select = options.select().empty() ? report.select() : options.select();
  result.max_plans = options.max_plans();
  result.gaps = options.gaps();
  if (PlannerOf(session) == v1::PLAYER_COLUMN) result.planner = Player::kColumn;
  if (options.has_gap()) result.gap = options.gap();
  if (options.has_relative_gap()) result.relative_gap = options.relative_gap();
  if (options.has_max_rounds()) result.max_rounds = options.max_rounds();
  if (options.has_time_limit_seconds())
    result.time_limit_seconds = options.time_limit_seconds();
  if (options.has_seed()) result.seed = options.seed();
  if (options.has_step_size()) result.step_size = options.step_size();
  return result;
}

Mixture ToMixture(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& strategies) {
  Mixture mixture;
  for (const v1::PureStrategy& strategy : strategies) {
    mixture.push_back({strategy.probability(), Copied(strategy.elements()),
                       Copied(strategy.amounts())});
  }
  return mixture;
}

}  // namespace saddle::server
