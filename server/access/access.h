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

// Each field is set by the flag of saddled with the same name.
struct AccessOptions {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  bool insecure = false;
};

// Fails if other machines can reach `address` and the server lacks TLS or
// authentication, unless options.insecure is set. The error names `flag`.
absl::Status CheckExposure(const AccessOptions& options, const char* flag,
                           const std::string& address);

struct Access {
  // Reads the files that `options` names.
  static absl::StatusOr<Access> Load(const AccessOptions& options);

  // Returns the caller's name: that of the token in its `authorization` header,
  // or else the name in its certificate. If the server uses neither, every
  // caller has the name "".
  absl::StatusOr<std::string> Authenticate(
      std::string_view authorization, const std::string& certified_name) const;

  // Returns whether each client must show a certificate.
  bool needs_certificate() const { return tls && !tls->client_roots.empty(); }

  // A digest of the files, taken just before they were read.
  std::string fingerprint;
  std::optional<Tls> tls;  // Absent for plain text.
  std::optional<Tokens> tokens;
};

// Holds the current Access, and reloads it when its files change. It tells the
// observer of each reload, and of the time that the certificate has left.
// Thread-safe.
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

// Returns the text of a PEM file, or "" if `path` is empty. Errors name `flag`.
absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_ACCESS_H_
