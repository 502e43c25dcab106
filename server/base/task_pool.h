#ifndef SERVER_BASE_TASK_POOL_H_
#define SERVER_BASE_TASK_POOL_H_

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace saddle::server {

// Gives each task a thread at once, reusing idle ones. Admission bounds the
// number of tasks, and Cores how many of them compute at a time.
class TaskPool {
 public:
  // Starts one thread, so that tasks still run when the system has no more.
  TaskPool() {
    threads_.emplace_back([this] { Serve(); });
  }
  // Waits for all tasks.
  ~TaskPool();

  void Post(std::function<void()> task);

 private:
  void Serve();

  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<std::function<void()>> tasks_;
  std::vector<std::thread> threads_;
  size_t idle_ = 0;
  bool closing_ = false;
};

}  // namespace saddle::server

#endif  // SERVER_BASE_TASK_POOL_H_
