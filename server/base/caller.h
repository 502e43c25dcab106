#ifndef SERVER_BASE_CALLER_H_
#define SERVER_BASE_CALLER_H_

#include <string>

namespace saddle::server {

// Who has made a call, and from where.
struct Caller {
  std::string name;     // Empty if the server authenticates no one.
  std::string address;  // Empty if the call came over no network.
};

}  // namespace saddle::server

#endif  // SERVER_BASE_CALLER_H_
