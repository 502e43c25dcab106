#include "server/sessions/lane_logs.h"

#include <algorithm>

namespace saddle::server {
namespace {

// A lane has room for this many rounds, however large they are.
constexpr int64_t kLeastLaneRounds = 16;
// A lane has room for this many commits, so a reader may be a few of them
// behind.
constexpr int64_t kLeastLaneCommits = 8;
// A lane is charged this multiple of its size. That covers its rounds in an
// in-memory store, and those that are not yet committed.
constexpr double kLaneCopies = 1.25;

}  // namespace

void LaneLogs::Want(const std::vector<Lane>& lanes) {
  const std::lock_guard lock(mutex_);
  wanted_ = lanes;
  told_ = true;
}

bool LaneLogs::Adopt(const Round& round, int64_t first_round) {
  const std::lock_guard lock(mutex_);
  told_ = false;
  std::erase_if(logs_, [&](const auto& entry) {
    return std::ranges::count(wanted_, entry.first) == 0;
  });
  const auto iterate_bytes = static_cast<int64_t>(
      round.row.iterate.size_bytes() + round.column.iterate.size_bytes());
  bool begun = false;
  for (const Lane lane : wanted_) {
    if (logs_.contains(lane)) continue;
    const int64_t most_bytes =
        std::max(Lane::kLeastBytes,
                 lane.iterates ? kLeastLaneRounds * iterate_bytes : 0);
    const int64_t megabytes =
        Megabytes(kLaneCopies * static_cast<double>(most_bytes));
    // A lane never takes the memory that is kept for calls. Without one, its
    // readers still have the session's history.
    if (resources_.memory.used() + megabytes > resources_.solving_mb())
      continue;
    const auto memory = resources_.memory.Take(owner_, megabytes);
    if (!memory.ok()) continue;
    logs_[lane] = {first_round, most_bytes, *memory};
    begun = true;
  }
  return begun;
}

bool LaneLogs::Append(const Round& round) {
  if (last_round_ == 0) Adopt(round, round.round);
  last_round_ = round.round;
  // A lane that opens later asks for a commit at once, which copies the rounds
  // so far from the session's history.
  bool commit = told_ && Adopt(round, round.round + 1);
  for (auto& [lane, log] : logs_) {
    if (round.round < log.first_round || round.round % lane.stride != 0)
      continue;
    log.rounds.Append(round, lane.iterates);
    commit = commit || static_cast<int64_t>(log.rounds.bytes()) >=
                           log.most_bytes / kLeastLaneCommits;
  }
  return commit;
}

std::vector<LaneProgress> LaneLogs::Take() {
  std::vector<LaneProgress> taken;
  for (auto& [lane, log] : logs_) {
    taken.push_back({.lane = lane, .most_bytes = log.most_bytes});
    if (log.first_round > last_round_) continue;
    // The chunks also span the rounds that were not selected, so that a reader
    // can tell those from rounds that are lost.
    std::vector<Chunk> chunks = log.rounds.Take();
    if (chunks.empty()) chunks.emplace_back();
    chunks.back().last = last_round_;
    for (Chunk& chunk : chunks)
      chunk.first = std::exchange(log.first_round, chunk.last + 1);
    taken.back().chunks = std::move(chunks);
  }
  return taken;
}

}  // namespace saddle::server
