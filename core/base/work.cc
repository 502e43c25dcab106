#include "core/base/work.h"

#include "core/base/abort.h"
#include "core/base/parallel.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {
thread_local int64_t work_done = 0;
}  // namespace

void CountWork(double units) { work_done += static_cast<int64_t>(units); }

int64_t WorkDone() { return work_done; }

bool WithinBudget(double units, absl::FunctionRef<void()> body) {
  const int64_t start = work_done;
  const Team::Scope alone(nullptr);
  bool spent = false;
  const InterruptScope budget([&] {
    spent = static_cast<double>(work_done - start) > units;
    return spent ? absl::AbortedError("over budget") : budget.PollOuter();
  });
  try {
    body();
  } catch (const Abort&) {
    if (!spent) throw;
    return false;
  }
  return true;
}

}  // namespace saddle
