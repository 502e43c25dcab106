#include "server/access/access.h"

#include <chrono>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <utility>

#include "absl/time/clock.h"
#include "common/api/addresses.h"
#include "core/base/status.h"
#include "server/base/digest.h"

namespace saddle::server {
namespace {

// The files are polled this often. A change is loaded once two polls in a row
// agree, so that a file is not read while it is being written.
constexpr std::chrono::seconds kLookAtFilesEvery(1);

absl::StatusOr<std::string> Read(const char* flag, const std::string& path) {
  std::ifstream file(path);
  if (!file) {
    return Invalid(flag, " is ", path,
                   ", which cannot be read. Check its path and permissions.");
  }
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

// Returns the digests of the files' contents. It goes by contents because
// Kubernetes updates a file by swapping a link, which leaves the path
// unchanged. A pipe is left out, because it can be read only once.
std::string FingerprintOf(const AccessOptions& options) {
  std::string digests;
  for (const std::string& path : {options.tls_cert, options.tls_key,
                                  options.tls_client_ca, options.token_file}) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored))
      digests += Digest(Read("", path).value_or(""));
  }
  return digests;
}

}  // namespace

absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path) {
  if (path.empty()) return "";
  ASSIGN_OR_RETURN(std::string text, Read(flag, path));
  if (text.find("-----BEGIN") != std::string::npos) return text;
  return Invalid(flag, " is ", path, ", which is not PEM. Give a PEM file.");
}

LiveAccess::LiveAccess(AccessOptions options, Access first, Observer& observer)
    : options_(std::move(options)),
      observer_(observer),
      tried_(first.fingerprint),
      now_(std::make_shared<const Access>(std::move(first))) {
  ReportExpiry();
  if (now_->tls || now_->tokens)
    watcher_ = std::thread(&LiveAccess::WatchFiles, this);
}

LiveAccess::~LiveAccess() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  stop_.notify_all();
  if (watcher_.joinable()) watcher_.join();
}

std::shared_ptr<const Access> LiveAccess::Get() const {
  const std::lock_guard lock(mutex_);
  return now_;
}

void LiveAccess::Reload() {
  const std::lock_guard lock(reloading_);
  tried_ = FingerprintOf(options_);
  const absl::Status replaced = Replace();
  ReportExpiry();
  observer_.Event(replaced.ok() ? "reloaded" : "reload_failed", "", "",
                  std::string(replaced.message()));
}

absl::Status LiveAccess::Replace() {
  ASSIGN_OR_RETURN(Access access, Access::Load(options_));
  const std::lock_guard lock(mutex_);
  // Only a new certificate is checked for expiry. If the one in use has
  // expired, the reload must still succeed, or a removed token would stay
  // valid.
  if (access.tls && now_->tls && access.tls->chain != now_->tls->chain)
    RETURN_IF_ERROR(access.tls->CheckNotExpired());
  now_ = std::make_shared<const Access>(std::move(access));
  return absl::OkStatus();
}

void LiveAccess::ReportExpiry() const {
  const std::shared_ptr<const Access> access = Get();
  if (!access->tls) return;
  observer_.CertificateExpiresIn(
      absl::ToDoubleSeconds(access->tls->expiry - absl::Now()));
}

void LiveAccess::WatchFiles() {
  const auto pause = [this] {
    std::unique_lock lock(mutex_);
    return !stop_.wait_for(lock, kLookAtFilesEvery,
                           [this] { return stopping_; });
  };
  std::string seen = Get()->fingerprint;
  while (pause()) {
    const std::string before = std::exchange(seen, FingerprintOf(options_));
    std::unique_lock lock(reloading_);
    const bool changed = seen == before && seen != tried_;
    lock.unlock();
    changed ? Reload() : ReportExpiry();
  }
}

absl::StatusOr<std::string> Access::Authenticate(
    std::string_view authorization, const std::string& certified_name) const {
  if (tokens) return tokens->Authenticate(authorization);
  if (!needs_certificate()) return "";
  if (!certified_name.empty()) return certified_name;
  return absl::UnauthenticatedError(
      "the client certificate has no common name, and not exactly one URI. Use "
      "one that has either.");
}

absl::Status CheckExposure(const AccessOptions& options, const char* flag,
                           const std::string& address) {
  const bool authenticates =
      !options.token_file.empty() || !options.tls_client_ca.empty();
  if (address.empty() || IsLocalAddress(address) || options.insecure ||
      (!options.tls_cert.empty() && authenticates))
    return absl::OkStatus();
  return Invalid(flag, " is ", address,
                 ", which other machines can reach. Give --tls-cert and "
                 "--tls-key with --token-file or --tls-client-ca, or accept "
                 "the risk with --insecure.");
}

absl::StatusOr<Access> Access::Load(const AccessOptions& options) {
  const bool tls = !options.tls_cert.empty();
  if (tls == options.tls_key.empty() ||
      (!tls && !options.tls_client_ca.empty()))
    return Invalid("TLS needs both --tls-cert and --tls-key. Give both.");
  Access access;
  access.fingerprint = FingerprintOf(options);
  if (tls) {
    ASSIGN_OR_RETURN(const std::string chain,
                     ReadPem("--tls-cert", options.tls_cert));
    ASSIGN_OR_RETURN(const std::string key,
                     ReadPem("--tls-key", options.tls_key));
    ASSIGN_OR_RETURN(const std::string roots,
                     ReadPem("--tls-client-ca", options.tls_client_ca));
    ASSIGN_OR_RETURN(access.tls, Tls::Parse(chain, key, roots));
  }
  if (!options.token_file.empty()) {
    ASSIGN_OR_RETURN(const std::string text,
                     Read("--token-file", options.token_file));
    ASSIGN_OR_RETURN(access.tokens, Tokens::Parse(text));
  }
  return access;
}

}  // namespace saddle::server
