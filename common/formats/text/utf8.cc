#include "common/formats/text/utf8.h"

#include <utf8proc.h>

namespace saddle::formats {

bool IsUtf8(std::string_view text) {
  const auto* at = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  for (const auto* end = at + text.size(); at < end;) {
    utf8proc_int32_t character = 0;
    const utf8proc_ssize_t length =
        *at < 0x80 ? 1 : utf8proc_iterate(at, end - at, &character);
    if (length < 0) return false;
    at += length;
  }
  return true;
}

}  // namespace saddle::formats
