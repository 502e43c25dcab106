#include "server/daemon/metrics_port.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "core/base/status.h"
#include "server/http/connection.h"

namespace saddle::server {
namespace {

void AnswerScrape(HttpConnection& connection,
                  const std::function<std::string()>& page) {
  HttpSite site;
  // Answering before the routing means that no request's body is read.
  site.set_pre_routing_handler([&](const httplib::Request& request,
                                   httplib::Response& response) {
    if (request.path == "/metrics" &&
        (request.method == "GET" || request.method == "HEAD")) {
      response.set_content(page(), "text/plain; version=0.0.4; charset=utf-8");
    } else {
      response.status = 404;
      response.set_content("This port serves only GET /metrics.\n",
                           "text/plain");
    }
    return httplib::Server::HandlerResponse::Handled;
  });
  site.Answer(connection);
}

absl::StatusOr<std::unique_ptr<Listener>> ListenForScrapes(
    std::string address) {
  if (!absl::StrContains(address, ':')) address.insert(0, "0.0.0.0:");
  return Listener::Open("--metrics-listen", address,
                        Listener::Wildcard::kItsOwnIpVersion);
}

}  // namespace

absl::StatusOr<std::unique_ptr<HttpPort>> ServeMetrics(
    const std::string& addresses, std::function<std::string()> page) {
  HttpPort::Options port;
  for (const absl::string_view entry :
       absl::StrSplit(addresses, ',', absl::SkipWhitespace())) {
    ASSIGN_OR_RETURN(
        port.listeners.emplace_back(),
        ListenForScrapes(std::string(absl::StripAsciiWhitespace(entry))));
  }
  if (port.listeners.empty())
    return Invalid("--metrics-listen has no address. Give HOST:PORT.");
  port.serve = [page = std::move(page)](HttpConnection& connection) {
    AnswerScrape(connection, page);
  };
  return HttpPort::Open(std::move(port));
}

}  // namespace saddle::server
