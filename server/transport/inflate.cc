#include "server/transport/inflate.h"

#include <zlib.h>

#include <array>

#include "absl/functional/function_ref.h"
#include "common/api/reasons.h"
#include "core/base/status.h"

namespace saddle::server {
namespace {

constexpr int kEitherHeader = 15 + 32;

// Passes the output to `take` a block at a time, until it is whole or `take`
// returns false. Returns whether it is whole.
bool Inflate(std::string& bytes,
             absl::FunctionRef<bool(const char*, size_t)> take) {
  z_stream stream = {};
  if (inflateInit2(&stream, kEitherHeader) != Z_OK) return false;
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::array<char, 1 << 16> block{};
  int code = Z_OK;
  do {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    code = inflate(&stream, Z_NO_FLUSH);
  } while (take(block.data(), block.size() - stream.avail_out) && code == Z_OK);
  inflateEnd(&stream);
  return code == Z_STREAM_END;
}

}  // namespace

absl::Status RequestTooLarge(int64_t most_bytes) {
  return WithReason(
      reason::kTooLarge,
      absl::ResourceExhaustedError(
          most_bytes < 1 << 20
              ? absl::StrCat("the request is over this method's limit of ",
                             most_bytes, " bytes. Send less.")
              : absl::StrCat(
                    "the request is larger than max-message-mb, which is ",
                    most_bytes >> 20,
                    ". Send less, or have the operator raise that flag.")));
}

absl::StatusOr<std::string> Inflated(
    std::string bytes, int64_t most_bytes,
    const std::function<absl::Status(int64_t)>& reserve) {
  // As a request's first tag, 0x1f has no wire type, and 0x78 is field 15,
  // which no request has.
  if (!bytes.starts_with('\x1f') && !bytes.starts_with('\x78')) return bytes;
  int64_t size = 0;
  const bool whole = Inflate(bytes, [&](const char*, size_t more) {
    return (size += static_cast<int64_t>(more)) <= most_bytes;
  });
  if (size > most_bytes) return RequestTooLarge(most_bytes);
  if (!whole) return bytes;  // The parser says what is wrong with it.
  RETURN_IF_ERROR(reserve(size));
  std::string inflated;
  inflated.reserve(size);
  Inflate(bytes, [&](const char* block, size_t more) {
    inflated.append(block, more);
    return true;
  });
  return inflated;
}

}  // namespace saddle::server
