#include "server/messages/from_core.h"

#include "common/models/figures.h"
#include "core/engines/engines.h"
#include "saddle/v1/service.pb.h"
#include "server/messages/to_core.h"

namespace saddle::server {
namespace {

void Fill(const PlayerRound& player, bool iterates, v1::PlayerRound& to) {
  to.Clear();
  if (player.regret) to.set_regret(*player.regret);
  if (player.regret_bound) to.set_regret_bound(*player.regret_bound);
  if (player.probable_regret_bound)
    to.set_probable_regret_bound(*player.probable_regret_bound);
  if (player.step_size) to.set_step_size(*player.step_size);
  to.set_approximate(player.approximate);
  if (iterates) server::Fill(player.iterate, *to.mutable_iterate());
}

v1::Status StatusOf(Outcome outcome) {
  switch (outcome) {
    case Outcome::kConverged:
      return v1::STATUS_CONVERGED;
    case Outcome::kRoundLimit:
      return v1::STATUS_ROUND_LIMIT;
    case Outcome::kTimeLimit:
      return v1::STATUS_TIME_LIMIT;
    case Outcome::kPrecisionLimit:
      return v1::STATUS_PRECISION_LIMIT;
    case Outcome::kMethodLimit:
      return v1::STATUS_METHOD_LIMIT;
    case Outcome::kUnfinished:
      break;
  }
  return v1::STATUS_UNSPECIFIED;
}

std::string Serialized(const Mixture& mixture) {
  v1::DecomposeResponse message;
  server::Fill(mixture, *message.mutable_strategies());
  return message.SerializeAsString();
}

}  // namespace

void Fill(const Round& round, bool iterates, v1::Round& to) {
  to.set_round(round.round);
  to.set_lower_bound(round.lower_bound);
  to.set_upper_bound(round.upper_bound);
  to.set_elapsed_seconds(round.elapsed_seconds);
  to.mutable_method()->assign(round.method);
  to.clear_gap_bound();
  if (round.gap_bound) to.set_gap_bound(*round.gap_bound);
  to.clear_iterate_gap();
  if (round.iterate_gap) to.set_iterate_gap(*round.iterate_gap);
  to.clear_average_gap();
  if (round.average_gap) to.set_average_gap(*round.average_gap);
  Fill(round.row, iterates, *to.mutable_row());
  Fill(round.column, iterates, *to.mutable_column());
}

void Fill(const PureStrategy& strategy, v1::PureStrategy& to) {
  to.set_probability(strategy.probability);
  to.mutable_elements()->Assign(strategy.elements.begin(),
                                strategy.elements.end());
  Fill(strategy.amounts, *to.mutable_amounts());
}

void Fill(const Mixture& mixture,
          google::protobuf::RepeatedPtrField<v1::PureStrategy>& to) {
  for (const PureStrategy& strategy : mixture) Fill(strategy, *to.Add());
}

void ListEngines(google::protobuf::RepeatedPtrField<v1::Engine>& to) {
  for (const EngineKind& kind : EngineKinds()) {
    if (kind.is_alias) continue;
    v1::Engine& engine = *to.Add();
    engine.set_name(kind.name);
    engine.set_is_method(kind.is_method);
    engine.mutable_options()->Assign(kind.options.begin(), kind.options.end());
  }
}

void RecordFigures(const Result& result, v1::Session& session) {
  v1::Result& figures = *session.mutable_result();
  figures.set_status(StatusOf(result.outcome));
  figures.set_lower_bound(result.lower_bound);
  figures.set_upper_bound(result.upper_bound);
  figures.set_rounds(result.rounds);
  figures.set_elapsed_seconds(result.elapsed_seconds);
  figures.set_method(result.method);
  if (figures.report().has_capture_chance())
    figures.mutable_report()->set_capture_chance(
        result.capture_chance.value_or(0));
  if (session.options().explain())
    figures.mutable_explanation()->Assign(result.explanation.begin(),
                                          result.explanation.end());
  figures.clear_unrestricted_guarantee();
  figures.clear_planner();
  if (result.unrestricted_guarantee) {
    figures.set_unrestricted_guarantee(*result.unrestricted_guarantee);
    figures.set_planner(PlannerOf(session));
  }
  figures.set_plan_search_cut_short(result.plan_search_cut_short);
  // An attack that was named earlier was a reply to other guards.
  if (figures.report().has_attacked_target()) {
    figures.mutable_report()->clear_attacked_target();
    figures.mutable_report()->clear_attacker_value();
    figures.mutable_report()->clear_defender_value();
  }
  const Strategy& plans =
      PlannerOf(session) == v1::PLAYER_COLUMN ? result.column : result.row;
  *figures.mutable_figures() =
      models::WordFigures(figures, session.options().max_plans(),
                          static_cast<int>(plans.mixture.size()));
}

void RecordPlanner(bool row_maximizes, v1::Session& session) {
  if (session.options().max_plans() > 0)
    session.mutable_result()->set_planner_pays(
        (PlannerOf(session) == v1::PLAYER_ROW) != row_maximizes);
}

void RecordStrategies(const Result& result, v1::Result& to) {
  for (const auto& [strategy, message] :
       {std::pair{&result.row, to.mutable_row()},
        {&result.column, to.mutable_column()}}) {
    Fill(strategy->marginals, *message->mutable_marginals());
    Fill(strategy->ratings, *message->mutable_ratings());
  }
}

void Record(const Result& result, v1::Session& session, Parts& parts) {
  RecordFigures(result, session);
  v1::Result strategies;
  RecordStrategies(result, strategies);
  parts[Part::kStrategies] = strategies.SerializeAsString();
  parts[Part::kRowMixture] = Serialized(result.row.mixture);
  parts[Part::kColumnMixture] = Serialized(result.column.mixture);
}

}  // namespace saddle::server
