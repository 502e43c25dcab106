#ifndef TESTS_BENCH_TIMING_H_
#define TESTS_BENCH_TIMING_H_

#include <algorithm>
#include <cmath>

#include "server/base/clock.h"

namespace saddle::testing {

// The shortest of `runs` timings.
template <class Body>
double BestSeconds(int runs, const Body& body) {
  double best = HUGE_VAL;
  for (int run = 0; run < runs; ++run) {
    const double start = server::Now();
    body();
    best = std::min(best, server::Now() - start);
  }
  return best;
}

}  // namespace saddle::testing

#endif  // TESTS_BENCH_TIMING_H_
