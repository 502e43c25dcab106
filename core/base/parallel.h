// Work that is shared among any number of threads. It is cut into pieces by its
// own size and never by the machine's, so the result is the same to the bit
// however many threads there are.
#ifndef CORE_BASE_PARALLEL_H_
#define CORE_BASE_PARALLEL_H_

#include <array>
#include <memory>

#include "absl/functional/function_ref.h"

namespace saddle {

// The helper threads of one solve. They start when there is first work for
// them, and spin briefly between pieces, so a hand-over takes under a
// microsecond.
class Team {
 public:
  struct State;

  // While this lives, the loops below share the thread's work with the team.
  // With no scope, or a null team, they run on the calling thread alone.
  class Scope {
   public:
    explicit Scope(Team* team);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    State* outer_;
  };

  Team();
  ~Team();

  // Sets the number of threads, counting the caller's. It may be called during
  // a loop.
  void set_size(int threads);

 private:
  std::unique_ptr<State> state_;
};

// Runs task(0) to task(count - 1), which must not share what they write. Tasks
// may have loops of their own. The first exception is thrown here, once the
// tasks that had begun have ended. The work that tasks count with CountWork()
// is credited to the calling thread.
void ParallelFor(int count, absl::FunctionRef<void(int)> task);

// PiecesFor() returns how many pieces it pays to cut `work` units of work into.
// The answer is a power of two, up to kMostPieces.
inline constexpr int kMostPieces = 64;
int PiecesFor(double work);

// Returns the first item of piece number `piece`, when `count` items are cut
// into `pieces` nearly equal ranges.
inline int PieceStart(int count, int piece, int pieces) {
  return static_cast<int>(int64_t{count} * piece / pieces);
}

// Calls visit(first, end) on ranges that cover `count` items, each of which is
// about `work` units of work.
void ParallelRanges(int count, double work,
                    absl::FunctionRef<void(int first, int end)> visit);

// Acts as ParallelRanges() does, but `visit` returns a value for its range.
// Returns those values combined by join(a, b), from the first range to the
// last.
template <class Visit, class Join>
auto ParallelReduce(int count, double work, Visit visit, Join join) {
  const int pieces = PiecesFor(count * work);
  std::array<decltype(visit(0, 0)), kMostPieces> parts{};
  ParallelFor(pieces, [&](int i) {
    parts[i] =
        visit(PieceStart(count, i, pieces), PieceStart(count, i + 1, pieces));
  });
  for (int i = 1; i < pieces; ++i) parts[0] = join(parts[0], parts[i]);
  return parts[0];
}

// Measures the critical path of `body`, for benchmarks. Runs `body`, which must
// be allowed only one thread, and times every piece. Returns the seconds of the
// longest chain of pieces that must follow each other, which is how long `body`
// would take on unlimited cores.
double LongestChain(absl::FunctionRef<void()> body);

}  // namespace saddle

#endif  // CORE_BASE_PARALLEL_H_
