#ifndef SERVER_BASE_DIGEST_H_
#define SERVER_BASE_DIGEST_H_

#include <openssl/evp.h>

#include <string>
#include <string_view>

namespace saddle::server {

// Returns the 32 bytes of the SHA-256 hash of `bytes`.
inline std::string Digest(std::string_view bytes) {
  std::string digest(32, 0);
  EVP_Digest(bytes.data(), bytes.size(),
             reinterpret_cast<unsigned char*>(digest.data()), nullptr,
             EVP_sha256(), nullptr);
  return digest;
}

}  // namespace saddle::server

#endif  // SERVER_BASE_DIGEST_H_
