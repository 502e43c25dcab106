#include "server/access/access.h"

#include <arpa/inet.h>

#include <fstream>
#include <sstream>

#include "core/base/status.h"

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

absl::StatusOr<std::string> ReadPem(const char* flag, const std::string& path) {
  if (path.empty()) return "";
  ASSIGN_OR_RETURN(std::string text, Read(flag, path));
  if (text.find("-----BEGIN") != std::string::npos) return text;
  return Invalid(flag, " is ", path, ", which is not PEM. Give a PEM file.");
}

}  // namespace

bool IsLoopback(const std::string& address) {
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr number{};
  return host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &number) == 1 &&
          ntohl(number.s_addr) >> 24 == 127);
}

absl::StatusOr<Access> Access::Load(const AccessOptions& options,
                                    const std::string& listen) {
  const bool tls = !options.tls_cert.empty();
  if (tls == options.tls_key.empty() ||
      (!tls && !options.tls_client_ca.empty()))
    return Invalid("TLS needs both --tls-cert and --tls-key. Give both.");
  const bool authenticates =
      !options.token_file.empty() || !options.tls_client_ca.empty();
  if (!listen.empty() && !IsLoopback(listen) && !options.insecure &&
      !(tls && authenticates)) {
    return Invalid("--listen is ", listen,
                   ", which other machines can reach. Give --tls-cert and "
                   "--tls-key with --token-file or --tls-client-ca, or accept "
                   "the risk with --insecure.");
  }
  Access access;
  ASSIGN_OR_RETURN(access.certificate, ReadPem("--tls-cert", options.tls_cert));
  ASSIGN_OR_RETURN(access.key, ReadPem("--tls-key", options.tls_key));
  ASSIGN_OR_RETURN(access.client_roots,
                   ReadPem("--tls-client-ca", options.tls_client_ca));
  if (!options.token_file.empty()) {
    ASSIGN_OR_RETURN(const std::string text,
                     Read("--token-file", options.token_file));
    ASSIGN_OR_RETURN(access.tokens, Tokens::Parse(text));
  }
  return access;
}

}  // namespace saddle::server
