// A count of work done that does not depend on the clock. Whatever is decided
// by it, such as which method runs next, comes out the same on every run.
//
// A unit is a few machine instructions, or very roughly a nanosecond.
#ifndef CORE_BASE_WORK_H_
#define CORE_BASE_WORK_H_

#include <cstdint>

#include "absl/functional/function_ref.h"

namespace saddle {

// Adds to this thread's count. ParallelFor() credits its helpers' work to the
// thread that asked for it.
void CountWork(double units);
// Returns this thread's count so far.
int64_t WorkDone();

// Runs `body`, and abandons it at the first poll after `units` of work. Returns
// whether it ran to its end. `body` gets no help from other threads.
bool WithinBudget(double units, absl::FunctionRef<void()> body);

}  // namespace saddle

#endif  // CORE_BASE_WORK_H_
