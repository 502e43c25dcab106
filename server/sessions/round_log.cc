#include "server/sessions/round_log.h"

#include <google/protobuf/wire_format_lite.h>

#include "server/messages/from_core.h"

namespace saddle::server {
namespace {

constexpr size_t kChunkBytes = 32 << 10;

}  // namespace

void RoundLog::Append(const Round& round, bool iterates) {
  using google::protobuf::internal::WireFormatLite;
  Fill(round, iterates, round_);
  if (chunks_.empty() || chunks_.back().rounds.size() >= kChunkBytes) {
    chunks_.push_back({.first = round.round});
  }
  Chunk& chunk = chunks_.back();
  chunk.last = round.round;
  chunk.iterates = chunk.iterates || iterates;
  // One more entry of SessionUpdate.rounds: a tag, a length and the message.
  const size_t length = round_.ByteSizeLong();
  const size_t added = 1 + WireFormatLite::LengthDelimitedSize(length);
  chunk.rounds.resize(chunk.rounds.size() + added);
  auto* at =
      reinterpret_cast<uint8_t*>(&chunk.rounds[chunk.rounds.size() - added]);
  at = WireFormatLite::WriteTagToArray(
      v1::SessionUpdate::kRoundsFieldNumber,
      WireFormatLite::WIRETYPE_LENGTH_DELIMITED, at);
  round_.SerializeWithCachedSizesToArray(
      WireFormatLite::WriteUInt64NoTagToArray(length, at));
  bytes_ += added;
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
