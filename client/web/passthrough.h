// The public API as JSON over HTTP, which is all that the page calls.
#ifndef CLIENT_WEB_PASSTHROUGH_H_
#define CLIENT_WEB_PASSTHROUGH_H_

#include <string>

#include "saddle/client.h"

namespace saddle::web {

// A method's name follows this in the path of a request.
inline constexpr const char* kServicePath = "/saddle.v1.SolverService/";

struct HttpReply {
  int status = 200;
  std::string json;
};

// Calls the unary method of that name with the request in `json`. A failure is
// given the HTTP status and the body that the Connect protocol prescribes.
HttpReply PassThrough(const Client& client, const std::string& method,
                      const std::string& json);

}  // namespace saddle::web

#endif  // CLIENT_WEB_PASSTHROUGH_H_
