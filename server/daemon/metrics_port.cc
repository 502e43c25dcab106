// cpp-httplib reads each request and writes its answer, but in memory. On a
// socket it would give each silent connection a thread, and take a line of any
// length.
#include "server/daemon/metrics_port.h"

#include <httplib.h>

#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "core/base/status.h"
#include "server/transport/wire.h"

namespace saddle::server {
namespace {

// The limit is twice what nginx allows for one header, which leaves room for
// cookies.
constexpr size_t kMostHttpRequestBytes = 16 << 10;

class MetricsSite : public httplib::Server {
 public:
  explicit MetricsSite(std::function<std::string()> page) {
    // Answering before the routing means that no request's body is read.
    set_pre_routing_handler(
        [page = std::move(page)](const httplib::Request& request,
                                 httplib::Response& response) {
          if (request.path == "/metrics" &&
              (request.method == "GET" || request.method == "HEAD")) {
            response.status = 200;
            response.set_content(page(),
                                 "text/plain; version=0.0.4; charset=utf-8");
          } else {
            response.status = 404;
            response.set_content("This port serves only GET /metrics.\n",
                                 "text/plain");
          }
          return HandlerResponse::Handled;
        });
  }

  std::string Answer(const std::string& request) {
    httplib::detail::BufferStream stream;
    stream.write(request.data(), request.size());
    Process(*this, stream);
    return stream.get_buffer().substr(request.size());
  }

 private:
  // A template, because later versions of the library also want the addresses
  // of both ends.
  template <class Site>
  static void Process(Site& site, httplib::Stream& stream) {
    bool closed = false;
    // Range headers are ignored, since a list of ranges could ask for the page
    // thousands of times over.
    const auto whole = [](httplib::Request& request) {
      request.ranges.clear();
    };
    if constexpr (requires {
                    site.process_request(stream, true, closed, whole);
                  })
      site.process_request(stream, true, closed, whole);
    else
      site.process_request(stream, "", 0, "", 0, true, closed, whole);
  }
};

// Answers one request.
class Scrape : public Connection {
 public:
  Scrape(Descriptor socket, std::shared_ptr<MetricsSite> site)
      : wire_(std::move(socket)), site_(std::move(site)) {}

  Progress Turn() override {
    if (answered_) {
      wire_.Flush();
      return wire_.unsent.empty() ? Progress::kOver : Progress::kWaiting;
    }
    std::array<char, kMostHttpRequestBytes> buffer;
    const std::string_view got = wire_.Read(buffer);
    if (got.empty())
      return wire_.ended() ? Progress::kOver : Progress::kWaiting;
    request_ += got;
    // A request starts with a method in capitals, unlike TLS for example.
    if (!absl::ascii_isupper(request_[0]) ||
        request_.size() > kMostHttpRequestBytes) {
      Reply("HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n");
    } else if (absl::StrContains(request_, "\n\r\n") ||
               absl::StrContains(request_, "\n\n")) {
      Reply(site_->Answer(request_));
    }
    return Progress::kMoved;
  }

 private:
  void Reply(std::string answer) {
    wire_.unsent = std::move(answer);
    answered_ = true;
  }

  Wire wire_;
  std::shared_ptr<MetricsSite> site_;
  std::string request_;
  bool answered_ = false;
};

absl::StatusOr<std::unique_ptr<Listener>> ListenForScrapes(
    std::string address) {
  if (!absl::StrContains(address, ':')) address.insert(0, "0.0.0.0:");
  return Listener::Open("--metrics-listen", address,
                        Listener::Wildcard::kItsOwnIpVersion);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Switchboard>> ServeMetrics(
    const std::string& addresses, std::function<std::string()> page) {
  const auto site = std::make_shared<MetricsSite>(std::move(page));
  const auto answer = [site](Descriptor socket,
                             const Connection::Watch& watch) {
    watch(socket);
    return std::make_unique<Scrape>(std::move(socket), site);
  };
  std::vector<Switchboard::Port> ports;
  for (const absl::string_view entry :
       absl::StrSplit(addresses, ',', absl::SkipWhitespace())) {
    ASSIGN_OR_RETURN(
        auto listener,
        ListenForScrapes(std::string(absl::StripAsciiWhitespace(entry))));
    ports.push_back({std::move(listener), answer});
  }
  if (ports.empty())
    return Invalid("--metrics-listen has no address. Give HOST:PORT.");
  return Switchboard::Start(std::move(ports));
}

}  // namespace saddle::server
