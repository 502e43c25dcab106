// saddled: the server.
#include <CLI/CLI.hpp>
#include <iostream>

#include "server/base/signals.h"
#include "server/server.h"
#include "server/transport/probe.h"

int main(int argc, char** argv) {
  saddle::server::ServerOptions options;
  CLI::App app("Saddle's server.", "saddled");
  app.add_option("--listen", options.listen, "HOST:PORT to serve on")
      ->capture_default_str();
  app.add_option("--workers", options.limits.workers, "Cores to solve on")
      ->check(CLI::Range(1, 1024));
  std::string probe;
  app.add_option(
      "--probe", probe,
      "Serve nothing; exit with 0 if the server at HOST:PORT is healthy");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (!probe.empty()) return saddle::server::IsServing(probe) ? 0 : 1;
  saddle::server::CatchStopSignals();
  const auto server = saddle::server::Server::Start(options);
  if (!server.ok()) {
    std::cerr << "saddled: " << server.status().message() << "\n";
    return 1;
  }
  std::cout << "listening on " << (*server)->address() << "\n" << std::flush;
  saddle::server::AwaitStopSignal();
  return 0;
}
