// Tells a host program on whose behalf a thread is computing, so that it can
// put a crash down to the right solve.
#ifndef CORE_BASE_JOB_H_
#define CORE_BASE_JOB_H_

namespace saddle {

// The host derives its jobs from this. A helper thread has the job of a loop's
// caller while it runs a piece of that loop (see parallel.h).
class Job {
 public:
  // While this lives, the thread works for `job`, which may be null.
  class Scope {
   public:
    explicit Scope(const Job* job);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    const Job* outer_;
  };

  Job() = default;
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  virtual ~Job() = default;

  // Returns this thread's job, or null. A signal handler may call it.
  static const Job* Current();

 private:
  // A thread calls this each time that it takes up the job, so it must be
  // cheap.
  virtual void PrepareThread() const = 0;
};

}  // namespace saddle

#endif  // CORE_BASE_JOB_H_
