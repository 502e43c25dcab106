#include "server/http/tls_context.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include <vector>

#include "server/access/pem.h"

namespace saddle::server {
namespace {

bool ServeCertificate(const Tls& tls, SSL_CTX* context) {
  const auto chain = CertificatesIn(tls.chain);
  if (chain.empty() || SSL_CTX_use_certificate(context, chain[0].get()) != 1)
    return false;
  for (size_t i = 1; i < chain.size(); ++i) {
    if (SSL_CTX_add1_chain_cert(context, chain[i].get()) != 1) return false;
  }
  return SSL_CTX_use_PrivateKey(context, PrivateKeyIn(tls.key).get()) == 1;
}

bool RequireClientCertificates(const Tls& tls, SSL_CTX* context) {
  X509_STORE* trusted = SSL_CTX_get_cert_store(context);
  // As in gRPC, an intermediate authority may be trusted without its root.
  X509_STORE_set_flags(trusted, X509_V_FLAG_PARTIAL_CHAIN);
  for (const auto& authority : CertificatesIn(tls.client_roots)) {
    if (X509_STORE_add_cert(trusted, authority.get()) != 1 ||
        SSL_CTX_add_client_CA(context, authority.get()) != 1)
      return false;
  }
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT,
                     nullptr);
  return true;
}

std::string Utf8Of(const ASN1_STRING* text) {
  unsigned char* bytes = nullptr;
  const int size = ASN1_STRING_to_UTF8(&bytes, text);
  std::string result = size > 0 ? std::string(bytes, bytes + size) : "";
  OPENSSL_free(bytes);
  return result;
}

}  // namespace

TlsContext NewTlsContext(const Tls& tls) {
  TlsContext context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (!context) return nullptr;
  SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION);
  // No session is resumed, so every client shows its certificate afresh.
  SSL_CTX_set_session_cache_mode(context.get(), SSL_SESS_CACHE_OFF);
  SSL_CTX_set_options(context.get(),
                      SSL_OP_NO_TICKET | SSL_OP_NO_RENEGOTIATION);
  SSL_CTX_set_num_tickets(context.get(), 0);
  // A write then ends as soon as it has made progress, as on a plain socket.
  SSL_CTX_set_mode(context.get(), SSL_MODE_ENABLE_PARTIAL_WRITE);
  const bool usable = ServeCertificate(tls, context.get()) &&
                      (tls.client_roots.empty() ||
                       RequireClientCertificates(tls, context.get()));
  ERR_clear_error();
  return usable ? context : nullptr;
}

std::string ClientNameOf(const SSL& session) {
  const X509* certificate = SSL_get0_peer_certificate(&session);
  if (certificate == nullptr) return "";
  const X509_NAME* subject = X509_get_subject_name(certificate);
  if (const int at = X509_NAME_get_index_by_NID(subject, NID_commonName, -1);
      at >= 0)
    return Utf8Of(X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, at)));
  const OpenSslPointer<GENERAL_NAMES> names(
      static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(
          certificate, NID_subject_alt_name, nullptr, nullptr)),
      GENERAL_NAMES_free);
  std::vector<std::string> uris;
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME* name = sk_GENERAL_NAME_value(names.get(), i);
    if (name->type == GEN_URI)
      uris.push_back(Utf8Of(name->d.uniformResourceIdentifier));
  }
  return uris.size() == 1 ? uris[0] : "";
}

}  // namespace saddle::server
