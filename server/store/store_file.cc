#include "server/store/store_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "absl/strings/str_cat.h"

namespace saddle::server {
namespace {

// The reserve grows by a step for each kStoreBytesPerStep of the store. A
// delete logs about a page for every 400 that it frees, so that is ample.
constexpr int64_t kReserveStep = 1 << 20;
constexpr int64_t kStoreBytesPerStep = 128 << 20;

// Allocates disk space for the bytes from `from` to `to`. Returns false only if
// the disk or the quota is full, so a file system that cannot set space aside
// is trusted to have it.
bool Allocate(int descriptor, int mode, int64_t from, int64_t to) {
  return to <= from || fallocate(descriptor, mode, from, to - from) == 0 ||
         (errno != ENOSPC && errno != EDQUOT);
}

}  // namespace

StoreFile::~StoreFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

absl::Status StoreFile::Lock(const std::string& path) {
  reserve_path_ = path + "-reserve";
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (descriptor_ < 0) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot open the store ", path, ": ", std::strerror(errno),
                     ". Check its folder and permissions."));
  }
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "another saddled is using the store " + path +
      ". Stop it, or use PostgreSQL to run several.");
}

int64_t StoreFile::FileBytes() const {
  struct stat file = {};
  fstat(descriptor_, &file);
  return file.st_size;
}

bool StoreFile::MakeRoom(int64_t bytes) const {
  return Allocate(descriptor_, FALLOC_FL_KEEP_SIZE, FileBytes(), bytes);
}

bool StoreFile::FillReserve() {
  const int64_t wanted = kReserveStep * (1 + FileBytes() / kStoreBytesPerStep);
  if (reserved_ >= wanted) return true;
  const int reserve =
      open(reserve_path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  if (reserve < 0) return errno != ENOSPC && errno != EDQUOT;
  // The reserve grows in small steps, so that it takes whatever space is free
  // before another program does.
  constexpr int64_t kSmallStep = kReserveStep / 16;
  while (reserved_ < wanted &&
         Allocate(reserve, 0, reserved_, reserved_ + kSmallStep))
    reserved_ += kSmallStep;
  close(reserve);
  return reserved_ >= wanted;
}

void StoreFile::SpendReserve() {
  unlink(reserve_path_.c_str());
  reserved_ = 0;
}

}  // namespace saddle::server
