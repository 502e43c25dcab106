#include "server/sessions/cursor.h"

#include "common/models/templates.h"
#include "core/base/status.h"
#include "saddle/v1/service.pb.h"
#include "server/messages/behaviour.h"

namespace saddle::server {
namespace {

absl::Status Unreadable() {
  return absl::DataLossError(
      "the stored session cannot be read. Submit the game again.");
}

// Copies whichever mixtures the snapshot has into its session's result.
absl::Status AddMixtures(Snapshot& snapshot) {
  v1::Result& result = *snapshot.session.mutable_result();
  for (const Part part : {Part::kRowMixture, Part::kColumnMixture}) {
    v1::DecomposeResponse kept;
    if (!kept.ParseFromString(snapshot.parts[part])) return Unreadable();
    (part == Part::kRowMixture ? result.mutable_row() : result.mutable_column())
        ->mutable_mixture()
        ->Swap(kept.mutable_strategies());
  }
  return absl::OkStatus();
}

// A security game that a release before 1.3 stored lacks the defender's
// payoffs, so they are read again from its model.
absl::Status AddDefender(Store& store, const Key& key, v1::Game& game) {
  ASSIGN_OR_RETURN(Snapshot stored, store.Read(key, {Part::kModel}));
  v1::Model model;
  if (!model.ParseFromString(stored.parts[Part::kModel])) return Unreadable();
  // The model kept to the server's limits when it was submitted.
  const auto posed =
      models::Pose(model, {[](double) { return absl::OkStatus(); }, INT32_MAX});
  if (posed.ok()) *game.mutable_defender() = posed->game().defender();
  return absl::OkStatus();
}

}  // namespace

absl::Status AddStrategies(Snapshot& snapshot) {
  const bool read = snapshot.session.mutable_result()->MergeFromString(
      snapshot.parts[Part::kStrategies]);
  return read ? absl::OkStatus() : Unreadable();
}

absl::Status CompleteReport(Store& store, const Key& key,
                            v1::Session& session) {
  // A game with more elements than this gets no findings, unless its report
  // names an attack. Reading it again would add noticeably to the time of its
  // solve.
  constexpr int kMostConcluded = 500'000;
  const bool names_attack = models::NamesAttack(session.result().report());
  const models::Conclude conclude =
      names_attack || session.row().elements() + session.column().elements() <=
                          kMostConcluded
          ? models::ConclusionOf(session.result().report())
          : nullptr;
  if (!HasTree(session) && conclude == nullptr) return absl::OkStatus();
  ASSIGN_OR_RETURN(Snapshot stored,
                   store.Read(key, {Part::kSets, Part::kPayoffs}));
  v1::Game game;
  for (const Part part : {Part::kSets, Part::kPayoffs}) {
    if (!game.MergeFromString(std::exchange(stored.parts[part], {})))
      return Unreadable();
  }
  if (names_attack && !game.has_defender())
    RETURN_IF_ERROR(AddDefender(store, key, game));
  if (conclude != nullptr) {
    conclude(game, session.options(), *session.mutable_result());
  } else {
    ReportBehaviour(game, *session.mutable_result());
  }
  return absl::OkStatus();
}

absl::Status NameAttack(Store& store, const Key& key,
                        const std::string& strategies, v1::Session& session) {
  if (!models::NamesAttack(session.result().report())) return absl::OkStatus();
  v1::Session whole = session;
  if (!whole.mutable_result()->MergeFromString(strategies)) return Unreadable();
  RETURN_IF_ERROR(CompleteReport(store, key, whole));
  v1::Report& report = *session.mutable_result()->mutable_report();
  report = whole.result().report();
  report.clear_headline();
  return absl::OkStatus();
}

absl::StatusOr<std::string> Cursor::Next(Store& store) {
  ASSIGN_OR_RETURN(
      Snapshot snapshot,
      store.Read(key_, {}, options_.latest_only() ? 0 : next_round_,
                 lane_ ? std::optional(lane_->lane()) : std::nullopt));
  if (lane_) lane_->Follow(store, key_, snapshot, next_round_);
  v1::Session& session = snapshot.session;
  const int64_t stored = session.result().rounds();
  v1::SessionUpdate update;
  std::string rounds;
  int64_t next = std::max(next_round_, stored + 1);
  if (options_.latest_only()) {
    if (session.latest_round().round() >= next_round_)
      *update.add_rounds() = session.latest_round();
  } else if (waiting()) {
    next = next_round_;
  } else if (next_round_ <= stored) {
    if (const int64_t first = snapshot.chunk ? snapshot.chunk->first : next;
        first > next_round_) {
      update.mutable_missed()->set_first(next_round_);
      update.mutable_missed()->set_last(first - 1);
    }
    if (snapshot.chunk) {
      next = snapshot.chunk->last + 1;
      ASSIGN_OR_RETURN(rounds, Select(*std::move(snapshot.chunk)));
    }
  }
  caught_up_ = next > stored || waiting();
  if (session.state() == v1::STATE_FINISHED) {
    if (caught_up_) {
      // If the session has been resumed since the read above, the stream goes
      // on.
      std::vector<Part> parts{Part::kStrategies};
      if (options_.kept_mixtures())
        parts.insert(parts.end(), {Part::kRowMixture, Part::kColumnMixture});
      ASSIGN_OR_RETURN(snapshot, store.Read(key_, parts));
      caught_up_ = ended_ = session.state() == v1::STATE_FINISHED &&
                            session.result().rounds() == stored;
    }
    if (ended_) {
      RETURN_IF_ERROR(AddStrategies(snapshot));
      RETURN_IF_ERROR(AddMixtures(snapshot));
      RETURN_IF_ERROR(CompleteReport(store, key_, session));
    } else {
      // Only the last update says that the session has finished.
      session.set_state(v1::STATE_RUNNING);
      session.mutable_result()->clear_status();
    }
  }
  if (std::exchange(state_told_, session.state()) != session.state())
    *update.mutable_session() = std::move(session);
  next_round_ = next;
  return update.SerializeAsString() + rounds;
}

absl::StatusOr<std::string> Cursor::Select(Chunk chunk) const {
  const int64_t stride = std::max<int64_t>(options_.stride(), 1);
  if (chunk.last / stride == (std::max(chunk.first, next_round_) - 1) / stride)
    return "";
  if (stride == 1 && chunk.first >= next_round_ &&
      (options_.iterates() || !chunk.iterates)) {
    return std::move(chunk.rounds);
  }
  v1::SessionUpdate all;
  if (!all.ParseFromString(chunk.rounds)) return Unreadable();
  v1::SessionUpdate chosen;
  for (v1::Round& round : *all.mutable_rounds()) {
    if (round.round() < next_round_ || round.round() % stride != 0) continue;
    if (!options_.iterates()) {
      round.mutable_row()->clear_iterate();
      round.mutable_column()->clear_iterate();
    }
    *chosen.add_rounds() = std::move(round);
  }
  return chosen.SerializeAsString();
}

}  // namespace saddle::server
