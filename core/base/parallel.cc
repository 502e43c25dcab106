#include "core/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <exception>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/abort.h"
#include "core/base/job.h"
#include "core/base/kernels.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

using Clock = std::chrono::steady_clock;
// How long a thread polls before it sleeps. It covers the pause between two
// loops of a small game's round, where waking up would cost more than a piece.
constexpr auto kSpin = std::chrono::microseconds(300);
// The least work in one piece, which takes about 15 microseconds. A smaller
// piece does not repay moving its data to another core.
constexpr double kLeastPiece = 15'000;

}  // namespace

// The team's lock is held for a few instructions, so a thread spins on it.
// Sleeping would only cost time.
class SpinLock {
 public:
  void lock() {
    constexpr int kPatience = 200;
    for (int tries = 0; held_.test() || held_.test_and_set(); ++tries) {
      if (tries > kPatience) std::this_thread::yield();
    }
  }
  void unlock() { held_.clear(); }

 private:
  std::atomic_flag held_;
};

// The state of one call of ParallelFor(). Its caller takes pieces from the
// front and helpers from the back, so a thread tends to work on the same data
// in each call.
struct Loop {
  bool IsInside(const Loop* other) const {
    return this == other || (outer != nullptr && outer->IsInside(other));
  }
  bool GivenUp() const {
    return failed || (outer != nullptr && outer->GivenUp());
  }

  absl::FunctionRef<void(int)> task;
  const Loop* outer;  // The loop whose piece started this one.
  // The pieces from `first` up to `end` are left. The team's lock guards both.
  int first;
  int end;
  std::atomic<int> unfinished;
  std::atomic<int64_t> work = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr error;
  const Job* job = Job::Current();
};

namespace {

thread_local Team::State* current_team = nullptr;
thread_local const Loop* current_loop = nullptr;
// While LongestChain() runs, this is the time spent so far on pieces that are
// not on the longest chain.
thread_local std::optional<Clock::duration> off_chain;

// Runs `body` unless the loop has already failed, and keeps the loop's first
// exception.
template <class Body>
void RunFor(Loop& loop, const Body& body) {
  try {
    if (!loop.failed) body();
  } catch (...) {
    if (!loop.failed.exchange(true)) loop.error = std::current_exception();
  }
}

// Runs the tasks one after another, and adds to `off_chain` the time of all but
// the longest.
void RunTimed(int count, absl::FunctionRef<void(int)> task) {
  const auto on_chain = [] { return Clock::now() - *off_chain; };
  const Clock::time_point start = on_chain();
  Clock::duration longest{};
  for (int i = 0; i < count; ++i) {
    const Clock::time_point before = on_chain();
    task(i);
    longest = std::max(longest, on_chain() - before);
  }
  const Clock::duration spared = on_chain() - start - longest;
  *off_chain += spared;
}

}  // namespace

struct Team::State {
  void Run(int count, absl::FunctionRef<void(int)> task) {
    Loop loop{task, current_loop, 0, count, count};
    {
      const std::lock_guard held(lock);
      open.push_back(&loop);
      StartHelpers(count - 1 + Size(open) - 1);
    }
    ++news;
    news.notify_all();
    // While it waits, a thread helps only with this loop's own pieces. Other
    // work might take long, or need scratch memory that the thread is using.
    Clock::time_point idle_since{};
    for (uint32_t seen = news - 1; loop.unfinished > 0;) {
      if (const uint32_t now = news; now != seen) {
        while (RunPiece(&loop)) idle_since = {};
        seen = now;
      } else if (idle_since == Clock::time_point{}) {
        idle_since = Clock::now();
      } else if (Clock::now() - idle_since < 10 * kSpin) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(kSpin / 3);
        RunFor(loop, CheckInterrupt);
      }
    }
    CountWork(static_cast<double>(loop.work));
    if (loop.error) std::rethrow_exception(loop.error);
  }

  // Runs a piece of `own` or of a loop inside it, or of any loop if that is
  // null. Returns whether there was one.
  bool RunPiece(const Loop* own) {
    std::unique_lock held(lock);
    const auto found = std::ranges::find_if(open, [&](const Loop* loop) {
      return own == nullptr || loop->IsInside(own);
    });
    if (found == open.end()) return false;
    Loop& loop = **found;
    const int piece = &loop == own ? loop.first++ : --loop.end;
    if (loop.first == loop.end) open.erase(found);
    held.unlock();

    const Loop* const outer = std::exchange(current_loop, &loop);
    const int64_t before = WorkDone();
    RunFor(loop, [&] {
      const Job::Scope scope(loop.job);
      loop.task(piece);
    });
    const int64_t work = WorkDone() - before;
    CountWork(static_cast<double>(-work));
    loop.work += work;
    current_loop = outer;
    --loop.unfinished;
    return true;
  }

  // Starts helper threads until there are `wanted`, or as many as the team's
  // size allows.
  void StartHelpers(int wanted) {
    try {
      while (hiring && Size(helpers) < std::min(wanted, size - 1))
        helpers.emplace_back(&State::Serve, this, Size(helpers) + 1);
    } catch (const std::system_error&) {
      hiring = false;  // The system has no more threads, and these will do.
    }
  }

  // Helper thread `number` runs this, and takes pieces until the team ends.
  void Serve(int number) {
    current_team = this;
    const InterruptScope scope([] {
      return current_loop->GivenUp() ? absl::CancelledError()
                                     : absl::OkStatus();
    });
    while (true) {
      const uint32_t seen = news;
      const int allowed = size;
      if (allowed == 0) return;
      if (number >= allowed) {
        size.wait(allowed);
      } else if (!RunPiece(nullptr)) {
        for (const auto until = Clock::now() + kSpin;
             news == seen && Clock::now() < until;)
          std::this_thread::yield();
        news.wait(seen);
      }
    }
  }

  std::atomic<int> size = 1;       // 0 tells the helpers to end.
  std::atomic<uint32_t> news = 0;  // Goes up with each new loop.
  SpinLock lock;                   // This guards the members below.
  // The loops that have pieces left, the oldest first.
  std::vector<Loop*> open;
  std::vector<std::thread> helpers;
  bool hiring = true;
};

Team::Scope::Scope(Team* team)
    : outer_(std::exchange(current_team,
                           team != nullptr ? team->state_.get() : nullptr)) {}

Team::Scope::~Scope() { current_team = outer_; }

Team::Team() : state_(std::make_unique<State>()) {}

Team::~Team() {
  set_size(0);
  ++state_->news;
  state_->news.notify_all();
  for (std::thread& helper : state_->helpers) helper.join();
}

void Team::set_size(int threads) {
  if (state_->size == threads) return;
  state_->size = threads;
  state_->size.notify_all();
}

void ParallelFor(int count, absl::FunctionRef<void(int)> task) {
  if (count > 1 && current_team != nullptr && current_team->size > 1)
    return current_team->Run(count, task);
  if (count > 1 && off_chain) return RunTimed(count, task);
  for (int i = 0; i < count; ++i) task(i);
}

int PiecesFor(double work) {
  return static_cast<int>(std::bit_floor(static_cast<unsigned>(
      std::clamp<double>(work / kLeastPiece, 1, kMostPieces))));
}

void ParallelRanges(int count, double work,
                    absl::FunctionRef<void(int first, int end)> visit) {
  const int pieces = std::min(count, PiecesFor(count * work));
  ParallelFor(pieces, [&](int i) {
    visit(PieceStart(count, i, pieces), PieceStart(count, i + 1, pieces));
  });
}

double LongestChain(absl::FunctionRef<void()> body) {
  off_chain.emplace();
  const Clock::time_point start = Clock::now();
  body();
  const std::chrono::duration<double> chain = Clock::now() - start - *off_chain;
  off_chain.reset();
  return chain.count();
}

}  // namespace saddle
