// A program of its own, because it replaces the global allocator.
#include <atomic>
#include <cstdlib>
#include <new>

#include "saddle/solver.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace {
std::atomic<int64_t> allocations = 0;
}  // namespace

[[gnu::noinline]] void* operator new(size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory,
                                       size_t /*bytes*/) noexcept {
  std::free(memory);
}

namespace saddle::testing {
namespace {

TEST(TunedPath, AllocatesNothingInARound) {
  const Set trees = Must(MakeSet("spanning_tree", {.graph = Grid(45, 45)}));
  const Set taps = Must(MakeSet("k_set", {.n = NumElements(trees), .k = 500}));
  std::mt19937 random(1);
  const Matrix loss =
      Matrix::Diagonal(Uniform(NumElements(trees), 0.2, 1, random));
  for (const char* engine : {"alternating-mwu", "mwu"}) {
    const auto solver =
        Must(Solver::Create({trees, taps, loss}, {.engine = engine, .gap = 0}));
    for (int round = 0; round < 10; ++round) Must(solver->Step());
    int allocating_rounds = 0;
    for (int round = 0; round < 30; ++round) {
      const int64_t before = allocations;
      Must(solver->Step());
      if (allocations > before) ++allocating_rounds;
    }
    // One round may allocate, because an audit does. The solver audits each
    // time that the work has grown eightfold.
    EXPECT_LE(allocating_rounds, 1) << engine;
  }
}

}  // namespace
}  // namespace saddle::testing
