#include "server/sessions/round_log.h"

#include "server/messages/from_core.h"
#include "server/messages/wire.h"

namespace saddle::server {
namespace {

constexpr size_t kChunkBytes = 32 << 10;

}  // namespace

void RoundLog::Append(const Round& round, bool iterates) {
  Fill(round, iterates, round_);
  if (chunks_.empty() || chunks_.back().rounds.size() >= kChunkBytes) {
    chunks_.push_back({.first = round.round});
  }
  Chunk& chunk = chunks_.back();
  chunk.last = round.round;
  chunk.iterates = chunk.iterates || iterates;
  const size_t before = chunk.rounds.size();
  AppendFieldHead(v1::SessionUpdate::kRoundsFieldNumber, round_.ByteSizeLong(),
                  chunk.rounds);
  round_.AppendToString(&chunk.rounds);
  bytes_ += chunk.rounds.size() - before;
}

void RoundLog::TrimTo(size_t bytes) {
  for (; bytes_ > bytes && chunks_.size() > 1; chunks_.pop_front())
    bytes_ -= chunks_.front().rounds.size();
}

std::vector<Chunk> RoundLog::Take() {
  std::vector<Chunk> taken(std::make_move_iterator(chunks_.begin()),
                           std::make_move_iterator(chunks_.end()));
  chunks_.clear();
  bytes_ = 0;
  return taken;
}

v1::Round RoundLog::latest() const {
  v1::Round round = round_;
  round.mutable_row()->clear_iterate();
  round.mutable_column()->clear_iterate();
  return round;
}

}  // namespace saddle::server
