#include "server/access/access.h"

#include <fstream>
#include <sstream>

#include "common/api/addresses.h"
#include "core/base/status.h"
#include "server/access/tls.h"

namespace saddle::server {
namespace {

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

}  // namespace

absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path) {
  if (path.empty()) return "";
  ASSIGN_OR_RETURN(std::string text, Read(flag, path));
  if (text.find("-----BEGIN") != std::string::npos) return text;
  return Invalid(flag, " is ", path, ", which is not PEM. Give a PEM file.");
}

std::shared_ptr<const Access> LiveAccess::Get() const {
  const std::lock_guard lock(mutex_);
  return now_;
}

absl::Status LiveAccess::Reload() {
  ASSIGN_OR_RETURN(Access access, Access::Load(options_, ""));
  const std::lock_guard lock(mutex_);
  now_ = std::make_shared<const Access>(std::move(access));
  return absl::OkStatus();
}

absl::StatusOr<Access> Access::Load(const AccessOptions& options,
                                    const std::string& listen) {
  const bool tls = !options.tls_cert.empty();
  if (tls == options.tls_key.empty() ||
      (!tls && !options.tls_client_ca.empty()))
    return Invalid("TLS needs both --tls-cert and --tls-key. Give both.");
  const bool authenticates =
      !options.token_file.empty() || !options.tls_client_ca.empty();
  if (!listen.empty() && !IsLocalAddress(listen) && !options.insecure &&
      !(tls && authenticates)) {
    return Invalid("--listen is ", listen,
                   ", which other machines can reach. Give --tls-cert and "
                   "--tls-key with --token-file or --tls-client-ca, or accept "
                   "the risk with --insecure.");
  }
  Access access;
  if (tls) {
    ASSIGN_OR_RETURN(const std::string chain,
                     ReadPem("--tls-cert", options.tls_cert));
    ASSIGN_OR_RETURN(const std::string key,
                     ReadPem("--tls-key", options.tls_key));
    ASSIGN_OR_RETURN(const std::string roots,
                     ReadPem("--tls-client-ca", options.tls_client_ca));
    ASSIGN_OR_RETURN(access.tls, NewTlsContext(chain, key, roots));
    access.needs_certificate = !roots.empty();
  }
  if (!options.token_file.empty()) {
    ASSIGN_OR_RETURN(const std::string text,
                     Read("--token-file", options.token_file));
    ASSIGN_OR_RETURN(access.tokens, Tokens::Parse(text));
  }
  return access;
}

}  // namespace saddle::server
