#include "core/base/thread_pair.h"

#include <chrono>
#include <system_error>
#include <utility>

#include "core/base/abort.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

using Clock = std::chrono::steady_clock;
// How long a thread polls before it sleeps. It covers the pause between two
// tasks of a small game's round, where waking up would cost more than a task.
constexpr auto kSpin = std::chrono::microseconds(300);

template <class Body>
std::exception_ptr Caught(const Body& body) {
  try {
    body();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

ThreadPair::~ThreadPair() {
  if (!helper_.joinable()) return;
  state_ = kQuit;
  state_.notify_one();
  helper_.join();
}

bool ThreadPair::StartHelper() {
  if (std::exchange(tried_, true)) return helper_.joinable();
  try {
    helper_ = std::thread([this] { Serve(); });
  } catch (const std::system_error&) {
    return false;  // The system has no more threads, and one will do.
  }
  return true;
}

void ThreadPair::Run(absl::FunctionRef<void(int)> task) {
  if (!enabled_ || !StartHelper()) {
    task(0);
    task(1);
    return;
  }

  task_ = &task;
  give_up_ = false;
  state_ = kOffered;
  state_.notify_one();
  std::exception_ptr error = Caught([&] { task(0); });
  const bool reclaimed = Reclaim(error);
  std::exception_ptr helper_error = std::exchange(helper_error_, nullptr);
  if (error) std::rethrow_exception(error);
  if (helper_error) std::rethrow_exception(helper_error);
  if (reclaimed) {
    task(1);
  } else {
    CountWork(static_cast<double>(helper_work_));
  }
}

bool ThreadPair::Reclaim(std::exception_ptr& error) {
  int offered = kOffered;
  if (state_.compare_exchange_strong(offered, kIdle)) return true;
  const auto start = Clock::now();
  while (state_ != kIdle) {
    if (error) give_up_ = true;
    if (Clock::now() - start < 10 * kSpin) {
      std::this_thread::yield();
      continue;
    }
    std::this_thread::sleep_for(kSpin / 3);
    if (!error) error = Caught(CheckInterrupt);
  }
  return false;
}

void ThreadPair::Serve() {
  const InterruptScope scope(
      [this] { return give_up_ ? absl::CancelledError() : absl::OkStatus(); });
  while (true) {
    for (const auto until = Clock::now() + kSpin;
         state_ == kIdle && Clock::now() < until;) {
      std::this_thread::yield();
    }
    state_.wait(kIdle);
    int seen = kOffered;
    if (state_.compare_exchange_strong(seen, kTaken)) {
      const int64_t before = WorkDone();
      helper_error_ = Caught([this] { (*task_)(1); });
      helper_work_ = WorkDone() - before;
      state_ = kIdle;
    } else if (seen == kQuit) {
      return;
    }
  }
}

}  // namespace saddle
