#include "server/access/access.h"

#include <arpa/inet.h>
#include <openssl/err.h>
#include <openssl/pem.h>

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

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

Owned<BIO> Reader(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())),
          BIO_free_all};
}

// Null if the text does not start with one.
Owned<X509> FirstCertificate(const std::string& text) {
  return {PEM_read_bio_X509(Reader(text).get(), nullptr, nullptr, nullptr),
          X509_free};
}

// A renewal that has replaced only one file so far must not be taken up.
absl::Status CheckCertificates(const Access& access) {
  if (access.certificate.empty()) return absl::OkStatus();
  const Owned<X509> certificate = FirstCertificate(access.certificate);
  // Without this callback, OpenSSL would ask the terminal for a pass phrase.
  const auto no_phrase = [](char*, int, int, void*) { return 0; };
  const Owned<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(Reader(access.key).get(), nullptr, no_phrase,
                              nullptr),
      EVP_PKEY_free);
  const bool paired = certificate && key &&
                      X509_check_private_key(certificate.get(), key.get()) == 1;
  const bool rooted =
      access.client_roots.empty() || FirstCertificate(access.client_roots);
  ERR_clear_error();
  if (!paired)
    return Invalid(
        "--tls-key is not the key of --tls-cert. Give the certificate's own "
        "key, with no pass phrase.");
  return rooted
             ? absl::OkStatus()
             : Invalid(
                   "--tls-client-ca has no certificate. Give the authority's.");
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
  RETURN_IF_ERROR(CheckCertificates(access));
  if (!options.token_file.empty()) {
    ASSIGN_OR_RETURN(const std::string text,
                     Read("--token-file", options.token_file));
    ASSIGN_OR_RETURN(access.tokens, Tokens::Parse(text));
  }
  return access;
}

}  // namespace saddle::server
