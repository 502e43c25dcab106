#include "server/sessions/outline.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/messages/from_core.h"

namespace saddle::server {
namespace {

// The ratio of one kept round's number to the last. On a chart this looks the
// same as keeping every round. A million rounds then keep 580, and no session
// keeps more than 2,100.
constexpr double kSpacing = 1.02;

int64_t RoundAfter(int64_t round, int thinnings = 0) {
  const double spaced =
      static_cast<double>(round) * std::pow(kSpacing, std::ldexp(1, thinnings));
  return std::max(round + 1, static_cast<int64_t>(std::min(spaced, 9e18)));
}

bool HasIterates(const v1::Round& round) {
  return !round.row().iterate().empty() || !round.column().iterate().empty();
}

absl::Status UnreadableHistory() {
  return absl::DataLossError(
      "the stored history cannot be read. Submit the game again.");
}

// Returns the rounds of the chunk that has `round`, or else of the next chunk
// that is stored.
absl::StatusOr<v1::SessionUpdate> StoredRounds(Store& store, const Key& key,
                                               int64_t round) {
  ASSIGN_OR_RETURN(const Snapshot stored, store.Read(key, {}, round));
  v1::SessionUpdate update;
  if (stored.chunk && !update.ParseFromString(stored.chunk->rounds))
    return UnreadableHistory();
  return update;
}

void NoteMissedRounds(v1::GetHistoryResponse& history) {
  int64_t last = 0;
  for (const v1::Round& round : history.rounds()) {
    if (round.round() > RoundAfter(last)) {
      v1::RoundRange& missed = *history.add_missed();
      missed.set_first(last + 1);
      missed.set_last(round.round() - 1);
      absl::StrAppend(history.mutable_note(),
                      history.note().empty() ? "rounds " : ", and ",
                      missed.first(), " to ", missed.last());
    }
    last = round.round();
  }
  if (history.missed().empty()) return;
  absl::StrAppend(history.mutable_note(),
                  " are missing from the history. A release before 1.2 played "
                  "them, and kept only the latest rounds.");
}

}  // namespace

absl::Status Outline::Load(Store& store, const Key& key) {
  ASSIGN_OR_RETURN(Snapshot snapshot, store.Read(key, {Part::kOutline, part_}));
  return Load(store, key, std::move(snapshot));
}

absl::Status Outline::Load(Store& store, const Key& key, Snapshot snapshot) {
  *this = Outline(part_, most_bytes_);
  if (snapshot.parts.contains(Part::kOutline)) {
    if (!kept_.ParseFromString(snapshot.parts[part_]))
      return UnreadableHistory();
    bytes_ = snapshot.parts[part_].size();
    if (!kept_.rounds().empty())
      due_ = RoundAfter(kept_.rounds().rbegin()->round());
    return absl::OkStatus();
  }
  for (int64_t next = 1; next <= snapshot.session.result().rounds();) {
    CheckInterrupt();
    ASSIGN_OR_RETURN(const v1::SessionUpdate stored,
                     StoredRounds(store, key, next));
    if (stored.rounds().empty()) break;
    for (const v1::Round& round : stored.rounds()) Offer(round);
    next = std::max(due_, stored.rounds().rbegin()->round() + 1);
  }
  return absl::OkStatus();
}

void Outline::Offer(const Round& round) {
  if (round.round < due_) return;
  const size_t bytes =
      round.row.iterate.size_bytes() + round.column.iterate.size_bytes();
  if (has_iterates() && (bytes == 0 || bytes > most_bytes_ / 2)) return;
  v1::Round message;
  Fill(round, has_iterates(), message);
  Keep(std::move(message));
}

void Outline::Offer(const v1::Round& round) {
  if (round.round() < due_ || (has_iterates() && !HasIterates(round))) return;
  v1::Round copy = round;
  if (!has_iterates()) {
    copy.mutable_row()->clear_iterate();
    copy.mutable_column()->clear_iterate();
  }
  Keep(std::move(copy));
}

void Outline::Keep(v1::Round round) {
  due_ = RoundAfter(round.round(), thinnings_);
  bytes_ += round.ByteSizeLong();
  *kept_.add_rounds() = std::move(round);
  changed_ = true;
  while (has_iterates() && bytes_ > most_bytes_ && kept_.rounds_size() > 1)
    Thin();
}

void Outline::Thin() {
  ++thinnings_;
  v1::GetHistoryResponse all = std::exchange(kept_, {});
  bytes_ = 0;
  due_ = 1;
  for (v1::Round& round : *all.mutable_rounds()) {
    if (round.round() < due_) continue;
    due_ = RoundAfter(round.round(), thinnings_);
    bytes_ += round.ByteSizeLong();
    *kept_.add_rounds() = std::move(round);
  }
}

void Outline::AddTo(Parts& parts) {
  if (std::exchange(changed_, false)) parts[part_] = kept_.SerializeAsString();
}

absl::StatusOr<v1::GetHistoryResponse> Outline::Read(
    Store& store, const Key& key, const v1::GetHistoryRequest& request,
    size_t most_bytes) {
  Outline outline(request.iterates() ? Part::kIterates : Part::kOutline,
                  most_bytes);
  ASSIGN_OR_RETURN(Snapshot snapshot,
                   store.Read(key, {Part::kOutline, outline.part_}));
  v1::Round latest = snapshot.session.latest_round();
  RETURN_IF_ERROR(outline.Load(store, key, std::move(snapshot)));
  v1::GetHistoryResponse history = std::move(outline.kept_);
  if (request.iterates()) {
    ASSIGN_OR_RETURN(const v1::SessionUpdate stored,
                     StoredRounds(store, key, latest.round()));
    latest.Clear();
    for (const v1::Round& round : stored.rounds()) {
      if (HasIterates(round)) latest = round;
    }
  }
  auto& rounds = *history.mutable_rounds();
  if (latest.round() > (rounds.empty() ? 0 : rounds.rbegin()->round()))
    *rounds.Add() = std::move(latest);
  if (!request.iterates()) NoteMissedRounds(history);
  int earlier = 0;
  while (earlier < rounds.size() &&
         rounds[earlier].round() <= request.after_round())
    ++earlier;
  rounds.DeleteSubrange(0, earlier);
  return history;
}

}  // namespace saddle::server
