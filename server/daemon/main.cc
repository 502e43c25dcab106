// saddled: the server's flags, each of which can also come from the
// environment.
#include <sys/resource.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <thread>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/base/clock.h"
#include "server/base/crash_trap.h"
#include "server/base/private_cause.h"
#include "server/base/process.h"
#include "server/base/signals.h"
#include "server/daemon/monitor.h"
#include "server/server.h"
#include "server/sessions/crashes.h"
#include "server/store/store.h"
#include "server/transport/private_link.h"
#include "server/transport/probe.h"

namespace saddle::server {
namespace {

// Docker kills a container 10 s after SIGTERM, unless it is told otherwise.
constexpr double kDefaultDrainSeconds = 8;

struct Flags {
  ServerOptions server{.drain_seconds = kDefaultDrainSeconds};
  std::string metrics_listen;
  std::string probe;
  std::string probe_ca;
  std::string backup;
  bool is_private = false;
};

std::string VariableOf(const std::string& flag) {
  return "SADDLED_" + absl::AsciiStrToUpper(
                          absl::StrReplaceAll(flag.substr(2), {{"-", "_"}}));
}

void Declare(CLI::App& app, Flags& flags) {
  const auto text = [&](const char* name, std::string& value,
                        const char* help) {
    app.add_option(name, value, help)
        ->envname(VariableOf(name))
        ->capture_default_str();
  };
  // CLI11's own range check lets NaN through.
  const auto number = [&](const std::string& name, auto& value, double least,
                          double most, const std::string& help) {
    app.add_option(name, value, help)
        ->envname(VariableOf(name))
        ->capture_default_str()
        ->check([least, most](const std::string& word) {
          const double given = std::strtod(word.c_str(), nullptr);
          return given >= least && given <= most
                     ? ""
                     : absl::StrCat(word, " must be from ", least, " to ",
                                    most);
        });
  };
  const auto limit = [&](const std::string& name, Limit& value,
                         const char* help) {
    number(name, value.total, 1, 1e12, help);
    number(name + "-per-caller", value.per_caller, 1, 1e12,
           "The same for each caller");
  };
  ServerOptions& server = flags.server;
  text("--listen", server.listen, "HOST:PORT or unix:PATH to serve on");
  text("--http-listen", server.http_listen,
       "An address for the page, and for the API as JSON");
  text("--store", server.store, "memory, sqlite:FILE or postgresql://...");
  text("--token-file", server.access.token_file, "Lines of NAME TOKEN");
  text("--tls-cert", server.access.tls_cert, "The server's certificate chain");
  text("--tls-key", server.access.tls_key, "Its key");
  text("--tls-client-ca", server.access.tls_client_ca,
       "Require client certificates from this authority");
  app.add_flag("--insecure", server.access.insecure,
               "Listen beyond loopback without TLS or authentication")
      ->envname(VariableOf("--insecure"));
  app.add_option("--admin", server.administrators,
                 "Callers who may list and cancel anyone's sessions")
      ->delimiter(',')
      ->envname(VariableOf("--admin"));
  text("--health-listen", server.health_listen,
       "An address for health alone, without TLS");
  text("--metrics-listen", flags.metrics_listen, "An address for Prometheus");
  text("--probe", flags.probe,
       "Serve nothing; exit with 0 if the server at this address is ready");
  text("--probe-ca", flags.probe_ca, "Probe over TLS, trusting this authority");
  // This flag is not read from the environment, where it would turn every start
  // into a backup.
  app.add_option("--backup", flags.backup,
                 "Serve nothing; copy the SQLite store to this new file, even "
                 "while it is in use");
  app.add_flag(
      "--private", flags.is_private,
      "Serve only the Python program that started this, and end with it");
  Limits& limits = server.limits;
  number("--workers", limits.workers, 1, 1024, "Cores to solve on");
  limit("--max-memory-mb", limits.memory_mb, "Estimated memory");
  limit("--max-sessions", limits.sessions, "Sessions queued or running");
  limit("--max-streams", limits.streams, "Open streams");
  limit("--max-calls", limits.calls, "Other calls in progress");
  limit("--max-http-calls", limits.http_calls,
        "Calls and streams in progress over HTTP");
  limit("--max-booked-seconds", limits.booked_seconds,
        "The time that unfinished sessions have left");
  number("--max-time-limit", limits.max_time_limit_seconds, 1e-3, 1e12,
         "Seconds that one session may ask for");
  number("--max-call-seconds", limits.max_call_seconds, 1e-3, 1e12,
         "Computing for one call, or one round of a learner");
  number("--max-message-mb", limits.max_message_mb, 1, 2047,
         "The size of a request");
  number("--max-idle-seconds", server.max_idle_seconds, 1, 1e6,
         "How long a connection with no call is kept");
  number("--history-kb", limits.history_kb, 16, 1e6,
         "Rounds kept for each session");
  number("--lease-seconds", limits.lease_seconds, 1, 3600,
         "How long a silent replica keeps its sessions");
  number("--drain-seconds", server.drain_seconds, 0, 1e6,
         "How long one-shot calls may go on after SIGTERM");
  number("--retention-seconds", limits.retention_seconds, 0, 1e12,
         "Delete sessions this long after they finish; 0 for never");
}

// Each connection takes an open file, and the usual soft limit is 1,024.
void AllowMostOpenFiles() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// Runs in the image that replaces a server that has crashed. If the store stays
// away, the crash is later counted against every session that was running.
void RecordInStore(const Crash& crash, const ServerOptions& options) {
  // After the default lease, other replicas have taken the sessions anyway.
  constexpr double kPatienceSeconds = 10;
  constexpr double kPauseSeconds = 0.05;
  const auto monitor = NewMonitor("");
  if (!monitor.ok()) return;
  Observer& log = **monitor;
  log.Event("crashed", "", "", CrashSignalName(crash.signal));
  const auto attempt = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto store,
                     OpenStore(options.store, options.limits.lease_seconds));
    return RecordCrash(crash, *store, log);
  };
  const double give_up_at = Now() + kPatienceSeconds;
  absl::Status recorded;
  while (!(recorded = attempt()).ok() && Now() < give_up_at)
    std::this_thread::sleep_for(Duration(kPauseSeconds));
  if (!recorded.ok()) log.Event("store_away", "", "", ForOperator(recorded));
}

absl::Status Serve(Flags& flags) {
  if (flags.server.listen.empty())
    return Invalid("--listen is empty. Give HOST:PORT or unix:PATH.");
  AllowMostOpenFiles();
  // A closed log or a full disk quota should make a write fail, and not kill
  // the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (const std::optional<Crash> crash = InheritedCrash())
    RecordAndDie(*crash, [&] { RecordInStore(*crash, flags.server); });
  if (flags.server.store != "memory") TrapCrashes();
  CatchStopSignals();
  CatchHangUps();
  ASSIGN_OR_RETURN(const auto monitor, NewMonitor(flags.metrics_listen));
  flags.server.observer = monitor.get();
  ASSIGN_OR_RETURN(const auto server, Server::Start(flags.server));
  monitor->Event("listening", "", "", server->address());
  std::cout << "listening on " << server->address() << "\n";
  if (const std::string http = server->http_address(); !http.empty())
    std::cout << "the page is at "
              << (flags.server.access.tls_cert.empty() ? "http://" : "https://")
              << http << "/\n";
  std::cout << std::flush;
  while (!AwaitStopSignal()) server->ReloadAccess();
  monitor->Event("stopping", "", "", "");
  return absl::OkStatus();
}

absl::Status ServePrivately(const Flags& flags) {
  Limits limits = LimitsForOneUser();
  limits.workers = flags.server.limits.workers;
  ASSIGN_OR_RETURN(const auto store, OpenStore("memory", limits.lease_seconds));
  Resources resources(limits);
  Observer silent;
  const Services services{*store, resources, silent};
  Sessions sessions(services);
  TaskPool pool;
  const std::vector<Method> methods = Methods(services, sessions);
  RETURN_IF_ERROR(ServePrivateLink(STDIN_FILENO, methods, pool));
  // The program that wanted the work in progress has gone, so exit at once.
  std::_Exit(0);
}

absl::Status Run(Flags& flags) {
  if (flags.is_private) return ServePrivately(flags);
  if (!flags.probe.empty()) return Probe(flags.probe, flags.probe_ca);
  if (!flags.backup.empty())
    return BackUpStore(flags.server.store, flags.backup);
  return Serve(flags);
}

}  // namespace
}  // namespace saddle::server

int main(int argc, char** argv) {
  saddle::server::PrepareProcess("saddled");
  saddle::server::KeepSomeFreedMemory();
  saddle::server::Flags flags;
  CLI::App app("Saddle's server.", "saddled");
  app.set_version_flag("--version", "saddled " SADDLE_VERSION);
  Declare(app, flags);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  const absl::Status status = Run(flags);
  if (status.ok()) return 0;
  std::cerr << "saddled: " << saddle::server::ForOperator(status) << "\n";
  return absl::IsInvalidArgument(status) ? 2 : 1;
}
