#include "server/daemon/monitor.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <algorithm>
#include <cstdio>
#include <limits>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "core/base/json_quote.h"
#include "core/base/status.h"
#include "saddle/solver.h"
#include "saddle/v1/session.pb.h"
#include "server/daemon/metrics_port.h"

namespace saddle::server {
namespace {

constexpr const char* kOtherEngine = "other";

class Monitor : public Observer {
 public:
  // Prometheus sees an increase only from a value that it has seen. So the
  // counters that alerts watch are created at the start, at 0.
  Monitor() {
    engines_.emplace_back(kOtherEngine);
    for (const std::string& engine : engines_) {
      for (int status = v1::STATUS_CONVERGED; status <= v1::Status_MAX;
           ++status)
        finished_.Add(
            {{"status", v1::Status_Name(status)}, {"engine", engine}});
      SecondsToConverge(engine);
      RoundsToConverge(engine);
    }
    for (const char* event : {"stalled", "recovered", "reload_failed"})
      events_.Add({{"event", event}});
    expiry_.Set(std::numeric_limits<double>::infinity());
  }

  absl::Status Serve(const std::string& addresses) {
    ASSIGN_OR_RETURN(
        port_, ServeMetrics(addresses, [this] {
          return prometheus::TextSerializer().Serialize(registry_.Collect());
        }));
    return absl::OkStatus();
  }

  void Event(const char* event, const std::string& id,
             const std::string& caller, const std::string& detail) override {
    Log(event, id, caller, detail, "");
  }

  void Requested(const char* event, const std::string& id, const Caller& caller,
                 const std::string& detail) override {
    Log(event, id, caller.name, detail,
        absl::StrCat(R"(,"address":)", JsonQuote(caller.address)));
  }

  void Finished(const std::string& caller, const Ending& ending) override {
    Log("finished", ending.id, caller, ending.detail,
        absl::StrFormat(
            R"(,"status":%s,"engine":%s,"gap":%g,"rounds":%d,"seconds":%g)",
            JsonQuote(ending.status), JsonQuote(ending.engine), ending.gap,
            ending.rounds, ending.seconds));
    // The methods of `auto` share one label, since they are many and seldom
    // asked for by name.
    const std::string engine = std::ranges::count(engines_, ending.engine) > 0
                                   ? ending.engine
                                   : kOtherEngine;
    finished_.Add({{"status", ending.status}, {"engine", engine}}).Increment();
    if (ending.status != "STATUS_CONVERGED") return;
    SecondsToConverge(engine).Observe(ending.seconds);
    RoundsToConverge(engine).Observe(static_cast<double>(ending.rounds));
  }

  void CallEnded(const std::string& method, const absl::Status& status,
                 double seconds) override {
    const std::string code = absl::StatusCodeToString(status.code());
    calls_.Add({{"method", method}, {"code", code}}).Increment();
    latencies_.Add({{"method", method}}, buckets_).Observe(seconds);
    if (absl::IsResourceExhausted(status) || absl::IsUnauthenticated(status) ||
        absl::IsInvalidArgument(status))
      refusals_.Add({{"code", code}}).Increment();
  }

  void Committed(int64_t new_rounds, double seconds) override {
    rounds_.Increment(static_cast<double>(new_rounds));
    commits_.Observe(seconds);
  }

  void CertificateExpiresIn(double seconds) override { expiry_.Set(seconds); }

  void Measured(const Load& load) override {
    queued_.Set(static_cast<double>(load.queued));
    running_.Set(static_cast<double>(load.running));
    streams_.Set(static_cast<double>(load.streams));
    memory_.Set(static_cast<double>(load.memory_mb << 20));
    memory_limit_.Set(static_cast<double>(load.memory_limit_mb) * (1 << 20));
    ready_.Set(load.store_ready ? 1 : 0);
  }

 private:
  using Counters = prometheus::Family<prometheus::Counter>;
  using Histograms = prometheus::Family<prometheus::Histogram>;

  // `more` is further fields of the line, each after a comma.
  void Log(const char* event, const std::string& id, const std::string& caller,
           const std::string& detail, const std::string& more) {
    events_.Add({{"event", event}}).Increment();
    const std::string line = absl::StrFormat(
        R"({"time":"%s","event":"%s","session":%s,"caller":%s,"detail":%s%s}%s)",
        absl::FormatTime("%Y-%m-%dT%H:%M:%E3SZ", absl::Now(),
                         absl::UTCTimeZone()),
        event, JsonQuote(id), JsonQuote(caller), JsonQuote(detail), more, "\n");
    std::fputs(line.c_str(), stderr);
  }

  prometheus::Histogram& SecondsToConverge(const std::string& engine) {
    return converged_seconds_.Add({{"engine", engine}}, buckets_);
  }
  prometheus::Histogram& RoundsToConverge(const std::string& engine) {
    return converged_rounds_.Add({{"engine", engine}}, round_buckets_);
  }

  Counters& NewCounters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry_);
  }
  Histograms& NewHistograms(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(
        registry_);
  }
  prometheus::Gauge& NewGauge(const char* name, const char* help) {
    return prometheus::BuildGauge()
        .Name(name)
        .Help(help)
        .Register(registry_)
        .Add({});
  }

  prometheus::Registry registry_;
  const prometheus::Histogram::BucketBoundaries buckets_{
      0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300};
  const prometheus::Histogram::BucketBoundaries round_buckets_{
      1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7};
  std::vector<std::string> engines_ = EngineNames();
  Counters& finished_ =
      NewCounters("saddle_sessions_finished_total", "Sessions finished");
  Histograms& converged_seconds_ =
      NewHistograms("saddle_converged_seconds",
                    "Solving time of the sessions that converged");
  Histograms& converged_rounds_ = NewHistograms(
      "saddle_converged_rounds", "Rounds of the sessions that converged");
  Counters& events_ = NewCounters("saddle_events_total", "Events logged");
  Counters& calls_ = NewCounters("saddle_calls_total", "Calls ended");
  Counters& refusals_ =
      NewCounters("saddle_refusals_total",
                  "Calls refused for a limit, a token or bad input");
  prometheus::Counter& rounds_ =
      NewCounters("saddle_rounds_total", "Rounds committed").Add({});
  Histograms& latencies_ =
      NewHistograms("saddle_call_seconds", "Lengths of calls");
  prometheus::Histogram& commits_ =
      NewHistograms("saddle_commit_seconds", "Time to checkpoint and commit")
          .Add({}, buckets_);
  prometheus::Gauge& queued_ =
      NewGauge("saddle_sessions_queued", "Sessions waiting in the store");
  prometheus::Gauge& running_ =
      NewGauge("saddle_sessions_running", "Sessions running here");
  prometheus::Gauge& streams_ = NewGauge("saddle_streams_open", "Open streams");
  prometheus::Gauge& memory_ =
      NewGauge("saddle_memory_reserved_bytes", "Estimated memory in use");
  prometheus::Gauge& memory_limit_ =
      NewGauge("saddle_memory_limit_bytes", "The most that may be reserved");
  prometheus::Gauge& ready_ =
      NewGauge("saddle_store_ready", "Whether the store answers");
  prometheus::Gauge& expiry_ =
      NewGauge("saddle_certificate_expiry_seconds",
               "Time until the TLS certificate expires");
  std::unique_ptr<HttpPort> port_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Observer>> NewMonitor(
    const std::string& metrics_listen) {
  auto monitor = std::make_unique<Monitor>();
  if (!metrics_listen.empty()) RETURN_IF_ERROR(monitor->Serve(metrics_listen));
  return monitor;
}

}  // namespace saddle::server
