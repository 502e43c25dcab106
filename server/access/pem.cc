#include "server/access/pem.h"

#include <openssl/pem.h>

namespace saddle::server {
namespace {

OpenSslPointer<BIO> PemReader(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())),
          BIO_free_all};
}

// Without this callback, OpenSSL would ask the terminal for a pass phrase.
int NoPassPhrase(char* /*phrase*/, int /*size*/, int /*writing*/,
                 void* /*data*/) {
  return 0;
}

}  // namespace

std::vector<OpenSslPointer<X509>> CertificatesIn(const std::string& text) {
  std::vector<OpenSslPointer<X509>> certificates;
  const OpenSslPointer<BIO> reader = PemReader(text);
  while (X509* next = PEM_read_bio_X509_AUX(reader.get(), nullptr, NoPassPhrase,
                                            nullptr))
    certificates.emplace_back(next, X509_free);
  return certificates;
}

OpenSslPointer<EVP_PKEY> PrivateKeyIn(const std::string& text) {
  return {PEM_read_bio_PrivateKey(PemReader(text).get(), nullptr, NoPassPhrase,
                                  nullptr),
          EVP_PKEY_free};
}

}  // namespace saddle::server
