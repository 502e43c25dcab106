#include "server/base/resources.h"

#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_split.h"
#include "server/base/process.h"

namespace saddle::server {
namespace {

using Path = std::filesystem::path;

// The folders of this process's control group and of every group above it,
// since each one's limit applies. Version 2 has one tree, and version 1 has one
// for each controller. In a container the top folder may be the process's own
// group.
std::vector<Path> GroupFolders(const Path& root,
                               const std::string& controller) {
  const Path mount = root / "sys/fs/cgroup";
  std::vector<Path> folders{mount, mount / controller};
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // NUMBER:CONTROLLERS:PATH, where version 2 names no controllers.
    const std::vector<std::string> fields =
        absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    if (!fields[1].empty() && !absl::c_linear_search(controllers, controller))
      continue;
    Path folder = fields[1].empty() ? mount : mount / controller;
    for (const Path& step : Path(fields[2]).relative_path())
      folders.push_back(folder /= step);
  }
  return folders;
}

}  // namespace

int AvailableCores(const std::string& root) {
  cpu_set_t allowed;
  double cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : 1;
  for (const Path& folder : GroupFolders(root, "cpu")) {
    // No limit reads as "max" in version 2, and as -1 in version 1.
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0)
      cores = std::min(cores, std::ceil(quota / period));
  }
  return static_cast<int>(cores);
}

int64_t AvailableMegabytes(const std::string& root) {
  int64_t bytes = int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGE_SIZE);
  for (const Path& folder : GroupFolders(root, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (int64_t limit = 0; std::ifstream(folder / name) >> limit)
        bytes = std::min(bytes, limit);
    }
  }
  if (const std::optional<int64_t> limit = AddressSpaceLimit()) {
    // Libraries, stacks and BLAS's buffers take about this much of the address
    // space.
    constexpr int64_t kOverhead = int64_t{600} << 20;
    bytes = std::min(bytes, std::max(*limit - kOverhead, *limit / 8));
  }
  return bytes >> 20;
}

Limits LimitsForOneUser() {
  constexpr Limit kNone{INT64_MAX / 4, INT64_MAX / 4};
  Limits limits;
  limits.memory_mb = {AvailableMegabytes(), AvailableMegabytes()};
  limits.sessions = limits.booked_seconds = limits.calls = kNone;
  limits.max_time_limit_seconds = limits.max_call_seconds = 1e12;
  limits.max_message_mb = 2047;
  return limits;
}

}  // namespace saddle::server
