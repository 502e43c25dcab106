#ifndef SERVER_ACCESS_VOUCHING_H_
#define SERVER_ACCESS_VOUCHING_H_

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "server/base/caller.h"

namespace saddle::server {

// Lets the HTTP gateway, which has authenticated its client, name that client
// in a gRPC call to its own server. The metadata carries a random secret that
// never leaves the process, so no other call can do the same.
class Voucher {
 public:
  Voucher();

  std::map<std::string, std::string> MetadataFor(const Caller& caller) const;
  // Returns the caller that the metadata vouches for, if it has the secret.
  // `value_of` returns the value of a key, or "" if it is absent.
  std::optional<Caller> CallerIn(
      const std::function<std::string(const char* key)>& value_of) const;

 private:
  std::string secret_;
};

}  // namespace saddle::server

#endif  // SERVER_ACCESS_VOUCHING_H_
