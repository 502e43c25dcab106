#include "server/base/cores.h"

#include <algorithm>
#include <utility>

#include "server/base/clock.h"

namespace saddle::server {
namespace {

// A thread's time slice, and the most by which a new thread starts ahead of the
// others. Both are in seconds.
constexpr double kSlice = 0.002;
constexpr double kHeadStart = 0.05;

}  // namespace

void Cores::Grant() {
  while (free_ > 0 && !waiting_.empty()) {
    Turn* next = waiting_.extract(waiting_.begin()).mapped();
    front_ = std::max(front_, next->position_);
    --free_;
    ++holders_;
    next->holding_ = true;
    next->granted_.notify_one();
  }
  contended_ = !waiting_.empty();
}

Cores::Turn::Turn(Cores& cores) : cores_(cores) { Continue(); }

void Cores::Turn::Acquire(std::unique_lock<std::mutex>& lock) {
  // However long a thread has run alone or slept, it is at most kHeadStart
  // behind or ahead of the others.
  position_ = std::clamp(position_, cores_.front_ - kHeadStart,
                         cores_.front_ + kHeadStart);
  cores_.waiting_.emplace(position_, this);
  cores_.Grant();
  granted_.wait(lock, [this] { return holding_; });
  since_ = Now();
}

void Cores::Turn::Release() {
  const double held = Now() - since_;
  used_ += held;
  position_ += held;
  holding_ = false;
  --cores_.holders_;
  cores_.free_ += 1 + std::exchange(borrowed_, 0);
}

int Cores::Turn::Borrow(int most) {
  if (cores() >= most || cores_.free_ == 0 || !holding_) return cores();
  const std::lock_guard lock(cores_.mutex_);
  const int share = (cores_.count_ + cores_.holders_ - 1) / cores_.holders_;
  const int more =
      std::clamp<int>(std::min(most, share) - cores(), 0, cores_.free_);
  borrowed_ += more;
  cores_.free_ -= more;
  return cores();
}

void Cores::Turn::GiveWay() {
  if (!cores_.contended_ || (borrowed_ == 0 && Now() - since_ < kSlice)) return;
  std::unique_lock lock(cores_.mutex_);
  Release();
  Acquire(lock);
}

void Cores::Turn::Pause() {
  const std::lock_guard lock(cores_.mutex_);
  if (!holding_) return;
  Release();
  cores_.Grant();
}

void Cores::Turn::Continue() {
  std::unique_lock lock(cores_.mutex_);
  if (!holding_) Acquire(lock);
}

double Cores::Turn::used() const {
  return used_ + (holding_ ? Now() - since_ : 0);
}

}  // namespace saddle::server
