#include "core/base/job.h"

#include <atomic>

namespace saddle {
namespace {

// It is atomic only because a signal handler reads it.
thread_local std::atomic<const Job*> current_job = nullptr;

}  // namespace

Job::Scope::Scope(const Job* job) : outer_(Current()) {
  if (job != nullptr && job != outer_) job->PrepareThread();
  current_job.store(job, std::memory_order_relaxed);
}

Job::Scope::~Scope() { current_job.store(outer_, std::memory_order_relaxed); }

const Job* Job::Current() {
  return current_job.load(std::memory_order_relaxed);
}

}  // namespace saddle
