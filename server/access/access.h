// Who may reach the server, from the operator's files.
#ifndef SERVER_ACCESS_ACCESS_H_
#define SERVER_ACCESS_ACCESS_H_

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "server/access/tls.h"
#include "server/access/tokens.h"
#include "server/base/observer.h"

namespace saddle::server {

// Each is a flag of saddled.
struct AccessOptions {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  bool insecure = false;
};

struct Access {
  // Refuses to go beyond this machine without TLS and authentication, unless
  // options.insecure.
  static absl::StatusOr<Access> Load(const AccessOptions& options,
                                     const std::string& listen);

  // Whether each client must show one.
  bool needs_certificate() const { return tls && !tls->client_roots.empty(); }

  std::string fingerprint;  // Of the files, just before they were read.
  std::optional<Tls> tls;   // Absent for plain text.
  std::optional<Tokens> tokens;
};

// The access in force. It follows its files, and tells the observer of each
// reload and of the time that the certificate has left. Thread-safe.
class LiveAccess {
 public:
  LiveAccess(AccessOptions options, Access first, Observer& observer);
  ~LiveAccess();

  std::shared_ptr<const Access> Get() const;
  // Reads the files now. If any is wrong, nothing changes.
  void Reload();

 private:
  absl::Status Replace();
  void ReportExpiry() const;
  void WatchFiles();

  const AccessOptions options_;
  Observer& observer_;
  std::mutex reloading_;  // Guards `tried_`, and is taken before `mutex_`.
  std::string tried_;     // The files' fingerprint at the last reload.
  mutable std::mutex mutex_;
  std::shared_ptr<const Access> now_;
  bool stopping_ = false;
  std::condition_variable stop_;
  std::thread watcher_;
};

// The text of a PEM file, or nothing if the path is empty. Errors name `flag`.
absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_ACCESS_H_
