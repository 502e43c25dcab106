// `saddle ui`: serves the page on loopback. It acts with the user's token, so
// it answers only its own page.
#include <httplib.h>

#include <csignal>
#include <iostream>
#include <memory>

#include "client/cli/commands.h"
#include "client/cli/terminal.h"
#include "client/web/assets.h"
#include "client/web/passthrough.h"
#include "core/base/status.h"
#include "server/base/task_pool.h"

namespace saddle::cli {
namespace {

// Gives each connection a thread. Browsers open connections that they may never
// use, and a few of those would take up all of httplib's own threads.
class ThreadForEach : public httplib::TaskQueue {
 public:
  // enqueue() returns void in older versions of httplib, and bool in newer.
  using Accepted = decltype(std::declval<TaskQueue>().enqueue({}));

  Accepted enqueue(std::function<void()> task) override {
    pool_->Post(std::move(task));
    return static_cast<Accepted>(true);
  }
  void shutdown() override { pool_.reset(); }

 private:
  std::unique_ptr<server::TaskPool> pool_ =
      std::make_unique<server::TaskPool>();
};

// Returns whether the request comes from the page that is served on `port`. Any
// other host name is a sign of DNS rebinding. A call must also have the header
// X-Saddle, which another origin can add only after a CORS preflight request,
// and those are always refused.
bool IsFromThePage(const httplib::Request& request, int port) {
  const std::string host = request.get_header_value("Host");
  if (host != absl::StrCat("127.0.0.1:", port) &&
      host != absl::StrCat("localhost:", port))
    return false;
  if (request.has_header("Origin") &&
      request.get_header_value("Origin") != "http://" + host)
    return false;
  return request.path.starts_with(web::kServicePath)
             ? request.has_header("X-Saddle")
             : request.method == "GET";
}

void Route(httplib::Server& server, const Client& client) {
  const auto api = [&client](const httplib::Request& request,
                             httplib::Response& response) {
    const web::HttpReply reply =
        web::PassThrough(client, request.matches[1], request.body);
    response.status = reply.status;
    response.set_content(reply.json, "application/json; charset=utf-8");
  };
  server.Post(absl::StrCat(web::kServicePath, "([A-Za-z]{1,64})"), api);
  for (const web::Asset& asset : web::Assets()) {
    server.Get(asset.path, [&asset](const httplib::Request&,
                                    httplib::Response& response) {
      response.set_content(asset.bytes.data(), asset.bytes.size(), asset.type);
    });
  }
}

}  // namespace

absl::Status Ui(const UiArguments& arguments, const Client& client) {
  int port = arguments.port;
  if (port < 0 || port > 65535)
    return Invalid("--port is ", port, ". It must be from 0 to 65535.");
  std::signal(SIGPIPE, SIG_IGN);
  httplib::Server server;
  server.new_task_queue = [] { return new ThreadForEach; };
  // httplib's default sets SO_REUSEPORT, which would share a port that is in
  // use.
  int listening = -1;
  server.set_socket_options([&listening](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
    listening = socket;
  });
  // Each connection carries one request, so that the unread body of a refused
  // request is never taken for the next.
  server.set_keep_alive_max_count(1).set_payload_max_length(500 << 20);
  server.set_default_headers(
      {{"Content-Security-Policy",
        "default-src 'self'; img-src data:; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cache-Control", "no-store"}});
  server.set_pre_routing_handler(
      [&port](const httplib::Request& request, httplib::Response& response) {
        if (IsFromThePage(request, port))
          return httplib::Server::HandlerResponse::Unhandled;
        response.status = 403;
        response.set_content("Only Saddle's own page may use this address.\n",
                             "text/plain");
        return httplib::Server::HandlerResponse::Handled;
      });
  Route(server, client);
  if (port == 0) port = server.bind_to_any_port("127.0.0.1");
  if (port < 0 ||
      (arguments.port > 0 && !server.bind_to_port("127.0.0.1", port)))
    return Invalid("--port is ", arguments.port,
                   ", which is in use or not allowed. Give another, or 0.");
  // httplib's backlog is only five connections. A sixth would be dropped, and
  // the browser would try it again a second later.
  listen(listening, SOMAXCONN);
  const OnInterrupt interrupt([&] {
    while (!server.is_running()) std::this_thread::yield();
    server.stop();
    client.Interrupt();
  });
  std::cout << "Open http://127.0.0.1:" << port << "/ (Ctrl-C stops it)\n"
            << std::flush;
  return server.listen_after_bind()
             ? absl::OkStatus()
             : absl::UnavailableError("the page's port has failed.");
}

}  // namespace saddle::cli
