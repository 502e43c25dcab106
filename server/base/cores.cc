#include "server/base/cores.h"

#include <algorithm>
#include <utility>

#include "server/base/clock.h"

namespace saddle::server {
namespace {

constexpr double kSlice = 0.002;
constexpr double kHeadStart = 0.05;

}  // namespace

void Cores::Grant() {
  while (free_ > 0 && !waiting_.empty()) {
    Turn* next = waiting_.extract(waiting_.begin()).mapped();
    front_ = std::max(front_, next->position_);
    --free_;
    next->holding_ = true;
    next->granted_.notify_one();
  }
  contended_ = !waiting_.empty();
}

Cores::Turn::Turn(Cores& cores) : cores_(cores) { Continue(); }

void Cores::Turn::Acquire(std::unique_lock<std::mutex>& lock) {
  // Time spent alone or asleep earns neither debt nor credit beyond this.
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
  cores_.free_ += std::exchange(second_, false) ? 2 : 1;
}

bool Cores::Turn::TakeSecond() {
  if (second_ || cores_.free_ == 0) return second_;
  const std::lock_guard lock(cores_.mutex_);
  second_ = holding_ && cores_.free_ > 0;
  if (second_) --cores_.free_;
  return second_;
}

void Cores::Turn::GiveWay() {
  if (!cores_.contended_ || (!second_ && Now() - since_ < kSlice)) return;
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
