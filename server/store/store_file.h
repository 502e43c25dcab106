#ifndef SERVER_STORE_STORE_FILE_H_
#define SERVER_STORE_STORE_FILE_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"

namespace saddle::server {

// An SQLite store's claim on the disk. It keeps a second server off the file,
// and sets space aside so that a full disk never blocks a delete or a start.
//
// It must outlive the connections, since closing any descriptor of a file drops
// SQLite's own locks on it.
class StoreFile {
 public:
  StoreFile() = default;
  StoreFile(const StoreFile&) = delete;
  StoreFile& operator=(const StoreFile&) = delete;
  ~StoreFile();

  absl::Status Lock(const std::string& path);

  // Makes sure that the file can grow to `bytes`. Whatever is committed to the
  // log can then be moved into the file, so the log can always be emptied.
  bool MakeRoom(int64_t bytes) const;

  // The reserve is a file beside the store that only takes up space.
  // FillReserve() grows it, and returns whether it has its full size.
  // SpendReserve() deletes it, to free that space.
  bool FillReserve();
  void SpendReserve();

 private:
  int64_t FileBytes() const;

  int descriptor_ = -1;
  std::string reserve_path_;
  int64_t reserved_ = 0;
};

}  // namespace saddle::server

#endif  // SERVER_STORE_STORE_FILE_H_
