#ifndef SERVER_SESSIONS_HOLD_H_
#define SERVER_SESSIONS_HOLD_H_

#include <atomic>
#include <cstdint>

namespace saddle::server {

// Makes a solver wait for one stream that must miss no round, which is how
// `every_round` applies backpressure.
struct Hold {
  void Release() { next_round = INT64_MAX; }
  bool released() const { return next_round == INT64_MAX; }
  void Advance(int64_t round) {
    int64_t seen = next_round;
    while (seen < round && !next_round.compare_exchange_weak(seen, round)) {
    }
  }

  // The first round that the stream has not yet taken.
  std::atomic<int64_t> next_round = 1;
};

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_HOLD_H_
