#include "server/access/vouching.h"

#include <openssl/crypto.h>

#include <random>

namespace saddle::server {
namespace {

constexpr size_t kSecretBytes = 32;
constexpr const char* kSecretKey = "saddle-voucher-bin";
constexpr const char* kNameKey = "saddle-caller-bin";
constexpr const char* kAddressKey = "saddle-address-bin";

}  // namespace

Voucher::Voucher() : secret_(kSecretBytes, 0) {
  std::random_device entropy;
  for (char& byte : secret_) byte = static_cast<char>(entropy());
}

std::map<std::string, std::string> Voucher::MetadataFor(
    const Caller& caller) const {
  return {{kSecretKey, secret_},
          {kNameKey, caller.name},
          {kAddressKey, caller.address}};
}

std::optional<Caller> Voucher::CallerIn(
    const std::function<std::string(const char* key)>& value_of) const {
  const std::string shown = value_of(kSecretKey);
  if (shown.size() != kSecretBytes ||
      CRYPTO_memcmp(shown.data(), secret_.data(), kSecretBytes) != 0)
    return std::nullopt;
  return Caller{value_of(kNameKey), value_of(kAddressKey)};
}

}  // namespace saddle::server
