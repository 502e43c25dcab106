// Certificates and keys in PEM format, as OpenSSL reads them.
#ifndef SERVER_ACCESS_PEM_H_
#define SERVER_ACCESS_PEM_H_

#include <openssl/x509.h>

#include <memory>
#include <string>
#include <vector>

namespace saddle::server {

template <class T>
using OpenSslPointer = std::unique_ptr<T, void (*)(T*)>;

// Returns the certificates in `text`, in order, up to the first damaged one.
std::vector<OpenSslPointer<X509>> CertificatesIn(const std::string& text);
// Returns null if `text` has no key, or one that needs a pass phrase.
OpenSslPointer<EVP_PKEY> PrivateKeyIn(const std::string& text);

}  // namespace saddle::server

#endif  // SERVER_ACCESS_PEM_H_
