#include "server/access/tls.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include <string_view>
#include <vector>

#include "core/base/status.h"

namespace saddle::server {
namespace {

template <class T>
using OpenSslPointer = std::unique_ptr<T, void (*)(T*)>;

OpenSslPointer<BIO> PemReader(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())),
          BIO_free_all};
}

// Without this callback, OpenSSL would ask the terminal for a pass phrase.
int NoPassPhrase(char* /*phrase*/, int /*size*/, int /*writing*/,
                 void* /*data*/) {
  return 0;
}

std::vector<OpenSslPointer<X509>> CertificatesIn(const std::string& text) {
  std::vector<OpenSslPointer<X509>> certificates;
  const OpenSslPointer<BIO> reader = PemReader(text);
  while (X509* next = PEM_read_bio_X509_AUX(reader.get(), nullptr, NoPassPhrase,
                                            nullptr))
    certificates.emplace_back(next, X509_free);
  return certificates;
}

// Picks HTTP/2 from the client's protocols, each of which follows its length.
int ChooseHttp2(SSL* /*connection*/, const unsigned char** chosen,
                unsigned char* length, const unsigned char* offered,
                unsigned int size, void* /*data*/) {
  const std::string_view list(reinterpret_cast<const char*>(offered), size);
  for (size_t at = 0; at < size; at += 1 + offered[at]) {
    if (list.substr(at + 1, offered[at]) != "h2") continue;
    *chosen = offered + at + 1;
    *length = offered[at];
    return SSL_TLSEXT_ERR_OK;
  }
  return SSL_TLSEXT_ERR_NOACK;
}

// A renewal that has replaced only one file so far must not be taken up.
absl::Status UseIdentity(SSL_CTX* context, const std::string& chain_text,
                         const std::string& key_text) {
  const auto chain = CertificatesIn(chain_text);
  const OpenSslPointer<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(PemReader(key_text).get(), nullptr, NoPassPhrase,
                              nullptr),
      EVP_PKEY_free);
  if (chain.empty() || !key ||
      X509_check_private_key(chain[0].get(), key.get()) != 1)
    return Invalid(
        "--tls-key is not the key of --tls-cert. Give the certificate's own "
        "key, with no pass phrase.");
  bool usable = SSL_CTX_use_certificate(context, chain[0].get()) == 1 &&
                SSL_CTX_use_PrivateKey(context, key.get()) == 1;
  for (size_t i = 1; usable && i < chain.size(); ++i)
    usable = SSL_CTX_add1_chain_cert(context, chain[i].get()) == 1;
  if (usable) return absl::OkStatus();
  return Invalid(
      "--tls-cert has a key or a signature that OpenSSL finds too weak. Give a "
      "newer certificate.");
}

absl::Status RequireClientsOf(SSL_CTX* context, const std::string& roots_text) {
  if (roots_text.empty()) return absl::OkStatus();
  const auto roots = CertificatesIn(roots_text);
  if (roots.empty())
    return Invalid("--tls-client-ca has no certificate. Give the authority's.");
  for (const auto& root : roots) {
    X509_STORE_add_cert(SSL_CTX_get_cert_store(context), root.get());
    SSL_CTX_add_client_CA(context, root.get());
  }
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT,
                     nullptr);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::shared_ptr<SSL_CTX>> NewTlsContext(
    const std::string& chain, const std::string& key,
    const std::string& client_roots) {
  std::shared_ptr<SSL_CTX> owned(SSL_CTX_new(TLS_server_method()),
                                 SSL_CTX_free);
  SSL_CTX* context = owned.get();
  if (context == nullptr)
    return absl::InternalError("OpenSSL cannot start. Check its settings.");
  // HTTP/2 asks for these versions and ciphers, and forbids renegotiation.
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_cipher_list(context, "ECDHE+AESGCM:ECDHE+CHACHA20");
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
  // No session is resumed, so each connection's certificate is checked afresh.
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_num_tickets(context, 0);
  SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE |
                                SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER |
                                SSL_MODE_RELEASE_BUFFERS);
  SSL_CTX_set_alpn_select_cb(context, ChooseHttp2, nullptr);
  absl::Status status = UseIdentity(context, chain, key);
  status.Update(RequireClientsOf(context, client_roots));
  ERR_clear_error();
  if (!status.ok()) return status;
  return owned;
}

std::string ClientName(const SSL& connection) {
  const X509* certificate = SSL_get0_peer_certificate(&connection);
  if (certificate == nullptr) return "";
  const X509_NAME* subject = X509_get_subject_name(certificate);
  const int place = X509_NAME_get_index_by_NID(subject, NID_commonName, -1);
  if (place < 0) return "";
  unsigned char* text = nullptr;
  const int length = ASN1_STRING_to_UTF8(
      &text, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, place)));
  if (length < 0) return "";
  std::string name(text, text + length);
  OPENSSL_free(text);
  return name;
}

}  // namespace saddle::server
