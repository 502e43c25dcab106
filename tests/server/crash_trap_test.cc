// Real crashes, in child processes. A shell stands in for the fresh image, and
// prints the note that it is given.
#include "server/base/crash_trap.h"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string>
#include <thread>

#include "core/base/parallel.h"

namespace saddle::server {
namespace {

using ::testing::ExitedWithCode;
using ::testing::KilledBySignal;

// Runs `crash` for the suspect "guilty", on a thread like a runner's.
void CrashAmongOthers(absl::FunctionRef<void()> crash) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  // Otherwise AddressSanitizer would report on the child that dumps the core.
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE})
    std::signal(signal, SIG_DFL);
  TrapCrashes("/bin/sh", {"sh", "-c", "echo \"<$SADDLED_CRASH_NOTE>\" >&2"});
  const Suspect innocent("innocent");
  const Suspect guilty("guilty");
  { const Suspect ended("ended"); }
  const Job::Scope elsewhere(&innocent);
  std::thread([&] {
    const Job::Scope scope(&guilty);
    crash();
  }).join();
}

int OverflowTheStack(const volatile int* depth) {
  std::array<volatile int, 64> frame{};
  frame[0] = *depth + 1;
  return frame[0] < 0 ? 0 : OverflowTheStack(frame.data()) + frame[1];
}

void OverflowTheStack() {
  const int depth = 0;
  OverflowTheStack(&depth);
}

void OnAHelperThread(absl::FunctionRef<void()> task) {
  Team team;
  team.set_size(2);
  const Team::Scope helped(&team);
  const std::thread::id caller = std::this_thread::get_id();
  ParallelFor(2, [&](int /*piece*/) {
    // The calling thread waits here for ever, so the helper thread must run the
    // other piece.
    while (std::this_thread::get_id() == caller) pause();
    task();
  });
}

class CrashTrapDeathTest : public ::testing::Test {
 protected:
  void SetUp() override {
#ifdef __SANITIZE_THREAD__
    GTEST_SKIP() << "ThreadSanitizer delivers signals in its own way";
#endif
    GTEST_FLAG_SET(death_test_style, "threadsafe");
  }
};

TEST_F(CrashTrapDeathTest, EachSignalNamesTheCulpritAndTheBystanders) {
  EXPECT_EXIT(CrashAmongOthers([] { std::abort(); }), ExitedWithCode(0),
              "<SIGABRT guilty innocent>");
  for (const auto& kind : {std::pair{SIGSEGV, "SIGSEGV"},
                           {SIGBUS, "SIGBUS"},
                           {SIGFPE, "SIGFPE"},
                           {SIGILL, "SIGILL"},
                           {SIGTRAP, "SIGTRAP"}}) {
    EXPECT_EXIT(CrashAmongOthers([&] { raise(kind.first); }), ExitedWithCode(0),
                std::string("<") + kind.second + " guilty innocent>");
  }
}

TEST_F(CrashTrapDeathTest, AStackOverflowIsCaught) {
  EXPECT_EXIT(CrashAmongOthers([] { OverflowTheStack(); }), ExitedWithCode(0),
              "<SIGSEGV guilty innocent>");
}

TEST_F(CrashTrapDeathTest, AHelperThreadCrashesForItsCaller) {
  EXPECT_EXIT(
      CrashAmongOthers([] { OnAHelperThread([] { OverflowTheStack(); }); }),
      ExitedWithCode(0), "<SIGSEGV guilty innocent>");
}

TEST_F(CrashTrapDeathTest, WorkWithNoRecordClearsAllTheOthers) {
  const auto in_a_call = [] {
    const Suspect call;
    const Job::Scope scope(&call);
    std::abort();
  };
  EXPECT_EXIT(CrashAmongOthers(in_a_call), ExitedWithCode(0),
              "<SIGABRT  guilty innocent>");
}

TEST_F(CrashTrapDeathTest, NoOneIsBlamedForAnotherThreadOrForKill) {
  EXPECT_EXIT(CrashAmongOthers([] { std::thread(std::abort).join(); }),
              KilledBySignal(SIGABRT), "");
  const auto kill_the_process = [] {
    kill(getpid(), SIGABRT);
    pause();
  };
  EXPECT_EXIT(CrashAmongOthers(kill_the_process), KilledBySignal(SIGABRT), "");
}

}  // namespace
}  // namespace saddle::server
