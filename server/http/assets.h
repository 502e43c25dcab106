#ifndef SERVER_HTTP_ASSETS_H_
#define SERVER_HTTP_ASSETS_H_

#include <string_view>

namespace saddle::server {

// A file of the page. The files are compiled into the program.
struct Asset {
  std::string_view name;
  std::string_view bytes;

  // Returns the value of its Content-Type header.
  const char* MediaType() const;
};

// Returns the file at this path of an address, such as "/app.js", or null.
const Asset* FindAsset(std::string_view path);

}  // namespace saddle::server

#endif  // SERVER_HTTP_ASSETS_H_
