// Games as API messages, and a checker of what a stream of updates promises.
#ifndef TESTS_SUPPORT_MESSAGES_H_
#define TESTS_SUPPORT_MESSAGES_H_

#include <gtest/gtest.h>

#include <cmath>

#include "saddle/v1/service.pb.h"

namespace saddle::testing {

// One of n items against one of n, with a cost of e + 1 for meeting at item e.
// Its value is 1 over the n-th harmonic number.
inline v1::Game HideAndSeek(int n) {
  v1::Game game;
  game.mutable_row()->mutable_simplex()->set_n(n);
  *game.mutable_column() = game.row();
  for (int e = 0; e < n; ++e)
    game.mutable_loss()->mutable_diagonal()->add_values(e + 1);
  return game;
}

// Returns a request for plain MWU with no gap to stop at. It runs for `rounds`
// rounds or, if that is 0, until it is stopped.
template <class Request>
Request LongRequest(int64_t rounds, int n = 5) {
  Request request;
  *request.mutable_game() = HideAndSeek(n);
  request.mutable_options()->set_engine("mwu");
  request.mutable_options()->set_gap(0);
  request.mutable_options()->set_time_limit_seconds(600);
  if (rounds > 0) request.mutable_options()->set_max_rounds(rounds);
  return request;
}

// Checks that rounds come in order, none twice, every gap announced, and bounds
// that never get worse.
struct StreamChecker {
  void Take(const v1::SessionUpdate& update) {
    EXPECT_FALSE(finished);
    if (update.has_missed()) {
      EXPECT_EQ(update.missed().first(), next);
      EXPECT_GE(update.missed().last(), next);
      missed += update.missed().last() + 1 - next;
      next = update.missed().last() + 1;
    }
    for (const v1::Round& round : update.rounds()) {
      EXPECT_EQ(round.round(), next++);
      Tighten(round.lower_bound(), round.upper_bound());
      ++received;
    }
    finished = update.session().state() == v1::STATE_FINISHED;
    if (!finished) return;
    result = update.session().result();
    EXPECT_EQ(result.rounds(), next - 1);
    Tighten(result.lower_bound(), result.upper_bound());
  }

  void Tighten(double new_lower, double new_upper) {
    EXPECT_TRUE(new_lower >= lower && new_upper <= upper);
    lower = new_lower;
    upper = new_upper;
  }

  int64_t next = 1;
  int64_t received = 0;
  int64_t missed = 0;
  double lower = -HUGE_VAL;
  double upper = HUGE_VAL;
  bool finished = false;
  v1::Result result;
};

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_MESSAGES_H_
