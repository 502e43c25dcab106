// Why a server could not be reached, for the client and for `saddled --probe`.
#ifndef COMMON_API_UNREACHABLE_H_
#define COMMON_API_UNREACHABLE_H_

#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/api/reasons.h"

namespace saddle {

// `cause` is gRPC's own account of a call that failed, which is all it tells.
inline absl::Status Unreachable(const std::string& address, bool tls,
                                absl::string_view cause) {
  struct Sign {
    const char* words;
    const char* reason;
    const char* advice;
  };
  static constexpr std::array<Sign, 7> kSigns{{
      {"Connection refused", "PORT_CLOSED",
       "nothing listens on that port. Check that saddled is running there."},
      {"No such file or directory", "PORT_CLOSED",
       "there is no such socket. Check that saddled is running there."},
      {"Permission denied", "UNREACHABLE",
       "you may not connect to it. Check the socket's permissions."},
      {"DNS resolution failed", "HOST_UNKNOWN",
       "the host's name is not known. Check its spelling."},
      {"CERTIFICATE_VERIFY_FAILED", "CERTIFICATE_NOT_TRUSTED",
       "its certificate has expired, or is not from an authority that you "
       "trust. Give that authority's certificate."},
      {"is not in peer certificate", "CERTIFICATE_NAME_WRONG",
       "its certificate is for another name. Use a name that the certificate "
       "has."},
      {"WRONG_VERSION_NUMBER", "TLS_NOT_SERVED",
       "it does not use TLS. Connect without."},
  }};
  const auto error = [&](const char* reason, const char* advice) {
    return WithReason(
        reason, absl::UnavailableError(absl::StrCat("cannot reach a server at ",
                                                    address, ": ", advice)));
  };
  // OpenSSL and BoringSSL spell the same errors differently.
  const auto plain = [](absl::string_view text) {
    return absl::AsciiStrToLower(absl::StrReplaceAll(text, {{"_", " "}}));
  };
  for (const Sign& sign : kSigns) {
    if (absl::StrContains(plain(cause), plain(sign.words)))
      return error(sign.reason, sign.advice);
  }
  return error("UNREACHABLE",
               tls ? "it did not complete a connection. Check the address, and "
                     "whether it uses TLS and needs a client certificate."
                   : "it did not complete a connection. Check the address, and "
                     "whether it needs TLS.");
}

}  // namespace saddle

#endif  // COMMON_API_UNREACHABLE_H_
