#include "server/transport/intake.h"

#include <algorithm>
#include <utility>

#include "common/api/reasons.h"
#include "core/base/status.h"

namespace saddle::server {
namespace {

constexpr size_t kMessagePrefixBytes = 5;
// Past this many waiting reads without a token, the oldest is ended. A new
// health check thus always gets in.
constexpr size_t kMostOpenReads = 64;

}  // namespace

absl::Status RequestTooLarge(int64_t most_bytes) {
  return WithReason(
      reason::kTooLarge,
      absl::ResourceExhaustedError(
          most_bytes < 1 << 20
              ? absl::StrCat("the request is over this method's limit of ",
                             most_bytes, " bytes. Send less.")
              : absl::StrCat(
                    "the request is larger than max-message-mb, which is ",
                    most_bytes >> 20,
                    ". Send less, or have the operator raise that flag.")));
}

void Intake::Messages::Add(std::string_view bytes) {
  while (!bytes.empty()) {
    if (arrived < length) {
      const int64_t taken = std::min(length - arrived, std::ssize(bytes));
      arrived += taken;
      bytes.remove_prefix(taken);
      continue;
    }
    prefix += bytes.front();
    bytes.remove_prefix(1);
    if (prefix.size() < kMessagePrefixBytes) continue;
    ++begun;
    length = arrived = 0;
    for (const unsigned char byte : prefix.substr(1))
      length = length << 8 | byte;
    prefix.clear();
  }
}

Intake::Intake(Quota& memory) : memory_(memory) {
  std::random_device entropy;
  std::seed_seq seed{entropy(), entropy(), entropy(), entropy()};
  tickets_.seed(seed);
}

Intake::Ticket Intake::Open(const Origin& origin) {
  const std::lock_guard lock(mutex_);
  const Ticket ticket = tickets_();
  streams_[ticket].origin = origin;
  return ticket;
}

void Intake::Arrive(Ticket ticket, std::string_view bytes) {
  std::unique_lock lock(mutex_);
  Stream* stream = Find(ticket);
  if (stream == nullptr) return;
  stream->messages.Add(bytes);
  if (!stream->read) return;
  if (stream->messages.whole() >= stream->reads) open_reads_.remove(ticket);
  const absl::Status status = Measure(*stream, *stream->read);
  if (status.ok()) return;
  const std::optional<Read> refused = StopReading(ticket);
  lock.unlock();
  if (refused) refused->refuse(status);
}

void Intake::Close(Ticket ticket) {
  const std::lock_guard lock(mutex_);
  StopReading(ticket);
  streams_.erase(ticket);
}

std::optional<Origin> Intake::Claim(Ticket ticket) {
  const std::lock_guard lock(mutex_);
  Stream* stream = Find(ticket);
  if (stream == nullptr) return std::nullopt;
  return std::exchange(stream->origin, std::nullopt);
}

absl::Status Intake::BeginRead(Ticket ticket, Read read) {
  std::unique_lock lock(mutex_);
  Stream* stream = Find(ticket);
  if (stream == nullptr) return absl::OkStatus();
  ++stream->reads;
  RETURN_IF_ERROR(Measure(*stream, read));
  if (!read.caller && stream->messages.whole() < stream->reads)
    open_reads_.push_back(ticket);
  stream->read = std::move(read);
  if (open_reads_.size() <= kMostOpenReads) return absl::OkStatus();
  const std::optional<Read> oldest = StopReading(open_reads_.front());
  lock.unlock();
  if (oldest)
    oldest->refuse(absl::UnavailableError(
        "too many calls without a token are open. Try again."));
  return absl::OkStatus();
}

void Intake::EndRead(Ticket ticket) {
  const std::lock_guard lock(mutex_);
  StopReading(ticket);
}

Intake::Stream* Intake::Find(Ticket ticket) {
  const auto found = streams_.find(ticket);
  return found == streams_.end() ? nullptr : &found->second;
}

absl::Status Intake::Measure(Stream& stream, const Read& read) {
  const Messages& messages = stream.messages;
  // The message that is being read has not begun, or is whole already.
  if (messages.begun != stream.reads) return absl::OkStatus();
  if (messages.length > read.most_bytes)
    return RequestTooLarge(read.most_bytes);
  if (!read.caller) return absl::OkStatus();
  // One that could never fit is charged in full, and so is refused before it
  // takes memory that others need.
  const Limit& limit = memory_.limit();
  const bool hopeless =
      messages.length >> 20 > std::min(limit.total, limit.per_caller);
  const int64_t megabytes =
      (hopeless ? messages.length : messages.arrived) >> 20;
  if (megabytes == (stream.memory ? *stream.memory : 0))
    return absl::OkStatus();
  stream.memory.reset();
  ASSIGN_OR_RETURN(stream.memory, memory_.Take(*read.caller, megabytes));
  return absl::OkStatus();
}

std::optional<Intake::Read> Intake::StopReading(Ticket ticket) {
  open_reads_.remove(ticket);
  Stream* stream = Find(ticket);
  if (stream == nullptr) return std::nullopt;
  stream->memory.reset();
  return std::exchange(stream->read, std::nullopt);
}

}  // namespace saddle::server
