#ifndef CLIENT_WEB_ASSETS_H_
#define CLIENT_WEB_ASSETS_H_

#include <span>
#include <string_view>

namespace saddle::web {

struct Asset {
  const char* path;
  const char* type;
  std::string_view bytes;
};

// Returns the files of the page, which are compiled into the program.
std::span<const Asset> Assets();

}  // namespace saddle::web

#endif  // CLIENT_WEB_ASSETS_H_
