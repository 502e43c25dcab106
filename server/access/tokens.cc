#include "server/access/tokens.h"

#include <openssl/crypto.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "core/base/status.h"
#include "server/base/digest.h"

namespace saddle::server {

absl::StatusOr<Tokens> Tokens::Parse(std::string_view text) {
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  Tokens tokens;
  int number = 0;
  for (const absl::string_view line :
       absl::StrSplit(absl::string_view(text.data(), text.size()), '\n')) {
    ++number;
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (words.empty() || words[0][0] == '#') continue;
    if (words.size() != 2 ||
        !std::ranges::all_of(words[0] + words[1], absl::ascii_isgraph)) {
      return Invalid("--token-file, line ", number,
                     ": write NAME TOKEN, as two words of printable ASCII.");
    }
    if (tokens.Authenticate("Bearer " + words[1]).ok()) {
      return Invalid("--token-file, line ", number,
                     ": an earlier line has the same token. Make a new one.");
    }
    tokens.entries_.push_back({words[0], Digest(words[1])});
  }
  if (tokens.entries_.empty())
    return Invalid("--token-file has no tokens. Add a line NAME TOKEN.");
  return tokens;
}

absl::StatusOr<std::string> Tokens::Authenticate(
    std::string_view header) const {
  if (!absl::StartsWithIgnoreCase({header.data(), header.size()}, "Bearer ")) {
    return absl::UnauthenticatedError(
        "this server needs a token. Set SADDLE_TOKEN, or send the metadata "
        "\"authorization: Bearer TOKEN\".");
  }
  const std::string digest = Digest(header.substr(7));
  const Entry* found = nullptr;
  for (const Entry& entry : entries_) {
    if (CRYPTO_memcmp(entry.digest.data(), digest.data(), digest.size()) == 0)
      found = &entry;
  }
  if (found != nullptr) return found->name;
  return absl::UnauthenticatedError(
      "this server does not know the token. Ask its operator for one.");
}

}  // namespace saddle::server
