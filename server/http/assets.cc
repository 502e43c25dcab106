#include "server/http/assets.h"

#include <algorithm>
#include <array>

// The build writes page_files.inc, with a line PAGE_FILE(symbol, name, path)
// for each file of client/web/page, and one for Chart.js.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define PAGE_FILE(symbol, name, path)                       \
  asm(".pushsection .rodata\n" #symbol ":\n.incbin \"" path \
      "\"\n.byte 0\n.popsection");                          \
  extern "C" [[gnu::visibility("hidden")]] const char symbol[];
// NOLINTEND(bugprone-macro-parentheses)
#include "page_files.inc"
#undef PAGE_FILE

namespace saddle::server {

const char* Asset::MediaType() const {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  return "text/plain; charset=utf-8";
}

const Asset* FindAsset(std::string_view path) {
  static const std::array assets{
#define PAGE_FILE(symbol, name, path) Asset{"/" name, symbol},
#include "page_files.inc"
  };
  const auto found = std::ranges::find(
      assets, path == "/" ? "/index.html" : path, &Asset::name);
  return found == assets.end() ? nullptr : &*found;
}

}  // namespace saddle::server
