#ifndef CORE_BASE_JSON_QUOTE_H_
#define CORE_BASE_JSON_QUOTE_H_

#include <string>
#include <string_view>

namespace saddle {

// Returns UTF-8 text as a quoted JSON string, with every control character
// escaped.
inline std::string JsonQuote(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string quoted = "\"";
  for (size_t i = 0; i < text.size(); ++i) {
    const bool c1 = text[i] == '\xc2' && i + 1 < text.size() &&
                    (text[i + 1] & 0xe0) == 0x80;
    const auto c = static_cast<unsigned char>(text[c1 ? ++i : i]);
    if (c1 || c < ' ' || c == 0x7f || c == '"' || c == '\\') {
      quoted += {'\\', 'u', '0', '0', kDigits[c >> 4], kDigits[c & 15]};
    } else {
      quoted += text[i];
    }
  }
  return quoted + '"';
}

}  // namespace saddle

#endif  // CORE_BASE_JSON_QUOTE_H_
