#include "server/access/tls.h"

#include <openssl/err.h>
#include <openssl/x509.h>

#include <ctime>
#include <utility>

#include "absl/time/clock.h"
#include "core/base/status.h"
#include "server/access/pem.h"

namespace saddle::server {
namespace {

// The strength of RSA with 2,048 bits, which is the least that OpenSSL serves.
constexpr int kLeastSecurityBits = 112;

}  // namespace

absl::StatusOr<Tls> Tls::Parse(std::string chain, std::string key,
                               std::string client_roots) {
  const auto certificates = CertificatesIn(chain);
  const OpenSslPointer<EVP_PKEY> secret = PrivateKeyIn(key);
  // A renewal that has replaced only one file so far must not be taken up.
  const bool paired =
      !certificates.empty() && secret &&
      X509_check_private_key(certificates[0].get(), secret.get()) == 1;
  const bool has_roots = !CertificatesIn(client_roots).empty();
  ERR_clear_error();
  if (!paired)
    return Invalid(
        "--tls-key is not the key of --tls-cert. Give the certificate's own "
        "key, with no pass phrase.");
  if (EVP_PKEY_security_bits(secret.get()) < kLeastSecurityBits)
    return Invalid(
        "--tls-cert has a key that is too weak. Give a newer certificate.");
  if (!client_roots.empty() && !has_roots)
    return Invalid("--tls-client-ca has no certificate. Give the authority's.");
  std::tm end{};
  if (ASN1_TIME_to_tm(X509_get0_notAfter(certificates[0].get()), &end) != 1)
    return Invalid("--tls-cert has no valid date of expiry. Give another.");
  return Tls{std::move(chain), std::move(key), std::move(client_roots),
             absl::FromTM(end, absl::UTCTimeZone())};
}

absl::Status Tls::CheckNotExpired() const {
  if (absl::Now() <= expiry) return absl::OkStatus();
  return Invalid("--tls-cert expired at ",
                 absl::FormatTime(expiry, absl::UTCTimeZone()),
                 ". Give a renewed certificate.");
}

}  // namespace saddle::server
