#include "server/base/resources.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <thread>

namespace saddle::server {
namespace {

// Returns the cores and the megabytes that are available on a machine with
// these files.
std::pair<int, int64_t> Available(
    const std::map<std::string, std::string>& files) {
  std::string root = std::filesystem::temp_directory_path() / "saddle-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, text] : files) {
    const auto path = std::filesystem::path(root) / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }
  const std::pair found{AvailableCores(root), AvailableMegabytes(root)};
  std::filesystem::remove_all(root);
  return found;
}

TEST(ControlGroups, TheLeastLimitOnTheWayUpCounts) {
  const std::pair<int, int64_t> limited{1, 64};
  EXPECT_EQ(Available({{"proc/self/cgroup", "0::/a/b\n"},
                       {"sys/fs/cgroup/a/memory.max", "67108864\n"},
                       {"sys/fs/cgroup/a/cpu.max", "max 100000\n"},
                       {"sys/fs/cgroup/a/b/memory.max", "max\n"},
                       {"sys/fs/cgroup/a/b/cpu.max", "50000 100000\n"}}),
            limited);
  EXPECT_EQ(
      Available({{"proc/self/cgroup", "5:memory:/m\n4:cpu,cpuacct:/c\n"},
                 {"sys/fs/cgroup/memory/m/memory.limit_in_bytes", "67108864\n"},
                 {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                 {"sys/fs/cgroup/cpu/c/cpu.cfs_quota_us", "100000\n"},
                 {"sys/fs/cgroup/cpu/c/cpu.cfs_period_us", "100000\n"}}),
      limited);
  EXPECT_GT(Available({}).second, 64);
}

TEST(Cores, IdleCoresAreLentInEvenShares) {
  Cores cores(16);
  Cores::Turn first(cores);
  Cores::Turn second(cores);
  EXPECT_EQ(first.Borrow(3), 3);
  EXPECT_EQ(first.Borrow(100), 8);
  EXPECT_EQ(second.Borrow(100), 8);
  second.Pause();
  EXPECT_EQ(first.Borrow(100), 16);
}

TEST(Cores, ASecondThreadTakesACoreUntilAnotherWantsIt) {
  Cores cores(2);
  Cores::Turn first(cores);
  ASSERT_EQ(first.Borrow(8), 2);
  std::atomic<bool> started = false;
  std::atomic<bool> done = false;
  std::thread other([&] {
    Cores::Turn second(cores);
    EXPECT_EQ(second.Borrow(8), 1);
    started = true;
    while (!done) std::this_thread::yield();
  });
  while (!started) first.GiveWay();
  EXPECT_EQ(first.Borrow(8), 1);
  done = true;
  other.join();
}

}  // namespace
}  // namespace saddle::server
