#ifndef SERVER_BASE_CORES_H_
#define SERVER_BASE_CORES_H_

#include <atomic>
#include <condition_variable>
#include <map>
#include <mutex>

namespace saddle::server {

// Shares a fixed number of cores among the threads that compute. The one that
// has had least goes next, and a newcomer starts a little ahead, so a short job
// never waits behind a long one. Threads give way inside core's interrupt
// checks, and so even in the middle of a round.
class Cores {
 public:
  explicit Cores(int count) : count_(count), free_(count) {}

  // A thread's claim. It holds a core from construction, except while paused.
  class Turn {
   public:
    explicit Turn(Cores& cores);
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { Pause(); }

    // Lets a waiting thread run, if this one has had its slice. Cheap if not.
    void GiveWay();
    // Borrows idle cores, up to `most` in all and up to an even share. Returns
    // cores(). They go back at a pause, and as soon as another thread wants
    // one.
    int Borrow(int most);
    int cores() const { return 1 + borrowed_; }
    // For waits that use no core.
    void Pause();
    void Continue();
    // Seconds for which it has held a core.
    double used() const;

   private:
    friend class Cores;
    void Release();
    void Acquire(std::unique_lock<std::mutex>& lock);

    Cores& cores_;
    std::condition_variable granted_;
    bool holding_ = false;
    int borrowed_ = 0;
    double since_ = 0;
    double used_ = 0;
    double position_ = 0;  // In virtual time, which advances with use.
  };

 private:
  void Grant();

  std::mutex mutex_;
  int count_;
  int holders_ = 0;
  std::atomic<int> free_;
  std::atomic<bool> contended_ = false;
  std::multimap<double, Turn*> waiting_;
  double front_ = 1;  // The position of the long-running turns.
};

}  // namespace saddle::server

#endif  // SERVER_BASE_CORES_H_
