#ifndef SERVER_ACCESS_TOKENS_H_
#define SERVER_ACCESS_TOKENS_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace saddle::server {

// Bearer tokens. Only their digests are kept, and no error repeats one.
class Tokens {
 public:
  // Each line is "NAME TOKEN", blank, or a comment that starts with #.
  static absl::StatusOr<Tokens> Parse(std::string_view text);

  // Returns the name of the caller whose token is in `header`, the value of an
  // `authorization` header, or else UNAUTHENTICATED. The time that it takes
  // does not depend on the tokens.
  absl::StatusOr<std::string> Authenticate(std::string_view header) const;

 private:
  struct Entry {
    std::string name;
    std::string digest;
  };
  std::vector<Entry> entries_;
};

}  // namespace saddle::server

#endif  // SERVER_ACCESS_TOKENS_H_
