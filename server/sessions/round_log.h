#ifndef SERVER_SESSIONS_ROUND_LOG_H_
#define SERVER_SESSIONS_ROUND_LOG_H_

#include <deque>
#include <vector>

#include "saddle/solver.h"
#include "server/store/store.h"

namespace saddle::server {

// The rounds played since the last commit, serialised in chunks that a stream
// can send as they are.
class RoundLog {
 public:
  void Append(const Round& round, bool iterates);
  // Forgets the oldest chunks, but never the newest, until `bytes` are left.
  void TrimTo(size_t bytes);
  std::vector<Chunk> Take();

  size_t bytes() const { return bytes_; }
  // The last round appended, without iterates; round 0 if there is none.
  v1::Round latest() const;

 private:
  v1::Round round_;
  std::deque<Chunk> chunks_;
  size_t bytes_ = 0;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_ROUND_LOG_H_
