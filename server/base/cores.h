#ifndef SERVER_BASE_CORES_H_
#define SERVER_BASE_CORES_H_

#include <atomic>
#include <condition_variable>
#include <map>
#include <mutex>

namespace saddle::server {

// Shares a fixed number of cores among the threads that compute. The thread
// that has had the least time goes next, and a new one starts a little ahead,
// so a short job never waits behind a long one. Threads give way inside the
// solver's interrupt checks, and so even in the middle of a round.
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

    // Lets a waiting thread run, if this one has used up its time slice or
    // holds borrowed cores. It is cheap when no thread waits.
    void GiveWay();
    // Borrows idle cores, until this thread holds `most` or its even share.
    // Returns cores(). The borrowed cores are returned at a Pause(), and as
    // soon as another thread wants one.
    int Borrow(int most);
    int cores() const { return 1 + borrowed_; }
    // Pause() gives up the core before a wait, and Continue() blocks until the
    // thread has one again.
    void Pause();
    void Continue();
    // Returns the seconds for which this thread has held a core.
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
    // This thread's virtual time, which advances while it holds a core. The
    // waiting thread with the least goes next.
    double position_ = 0;
  };

 private:
  void Grant();

  std::mutex mutex_;
  int count_;
  int holders_ = 0;
  std::atomic<int> free_;
  std::atomic<bool> contended_ = false;
  std::multimap<double, Turn*> waiting_;
  // The greatest virtual time at which any thread has been granted a core.
  double front_ = 1;
};

}  // namespace saddle::server

#endif  // SERVER_BASE_CORES_H_
