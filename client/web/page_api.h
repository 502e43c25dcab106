// What the page asks of a server. Each answer is JSON. The page is the only
// user, so none of this is a stable interface.
#ifndef CLIENT_WEB_PAGE_API_H_
#define CLIENT_WEB_PAGE_API_H_

#include <map>
#include <string>

#include "saddle/client.h"

namespace saddle::web {

struct PageRequest {
  bool post = false;
  std::string action;
  std::multimap<std::string, std::string> parameters;
  std::string body;
};

absl::StatusOr<std::string> AnswerPage(const Client& client,
                                       PageRequest request);

}  // namespace saddle::web

#endif  // CLIENT_WEB_PAGE_API_H_
