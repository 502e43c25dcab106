#ifndef COMMON_FORMATS_TEXT_UTF8_H_
#define COMMON_FORMATS_TEXT_UTF8_H_

#include <string_view>

namespace saddle::formats {

// Whether `text` is well-formed UTF-8, as a Protobuf string must be.
bool IsUtf8(std::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_UTF8_H_
