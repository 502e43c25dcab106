#include "server/base/task_pool.h"

#include <system_error>
#include <utility>

#include "server/base/process.h"

namespace saddle::server {

TaskPool::~TaskPool() {
  std::unique_lock lock(mutex_);
  closing_ = true;
  posted_.notify_all();
  while (!threads_.empty()) {
    std::thread thread = std::move(threads_.back());
    threads_.pop_back();
    lock.unlock();
    thread.join();
    lock.lock();
  }
}

void TaskPool::Post(std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  tasks_.push_back(std::move(task));
  posted_.notify_one();
  if (tasks_.size() <= idle_) return;
  try {
    threads_.emplace_back([this] { Serve(); });
  } catch (const std::system_error&) {
    // The system has no more threads, so the task waits for one of ours.
    return;
  }
}

void TaskPool::Serve() {
  // A new thread would otherwise keep the name of the one that started it.
  const ThreadName name("task pool");
  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_;
    posted_.wait(lock, [this] { return closing_ || !tasks_.empty(); });
    --idle_;
    if (tasks_.empty()) return;
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    task();
    task = nullptr;
    lock.lock();
  }
}

}  // namespace saddle::server
