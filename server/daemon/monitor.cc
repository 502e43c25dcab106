#include "server/daemon/monitor.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <cstdio>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "core/base/json_quote.h"
#include "core/base/status.h"
#include "server/daemon/metrics_port.h"

namespace saddle::server {
namespace {

class Monitor : public Observer {
 public:
  absl::Status Serve(const std::string& addresses) {
    ASSIGN_OR_RETURN(
        port_, ServeMetrics(addresses, [this] {
          return prometheus::TextSerializer().Serialize(registry_.Collect());
        }));
    return absl::OkStatus();
  }

  void Event(const char* event, const std::string& id,
             const std::string& caller, const std::string& detail) override {
    events_.Add({{"event", event}}).Increment();
    const std::string line = absl::StrFormat(
        R"({"time":"%s","event":"%s","session":%s,"caller":%s,"detail":%s}%s)",
        absl::FormatTime("%Y-%m-%dT%H:%M:%E3SZ", absl::Now(),
                         absl::UTCTimeZone()),
        event, JsonQuote(id), JsonQuote(caller), JsonQuote(detail), "\n");
    std::fputs(line.c_str(), stderr);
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

  void Measured(const Load& load) override {
    queued_.Set(static_cast<double>(load.queued));
    running_.Set(static_cast<double>(load.running));
    streams_.Set(static_cast<double>(load.streams));
    memory_.Set(static_cast<double>(load.memory_mb << 20));
    ready_.Set(load.store_ready ? 1 : 0);
  }

 private:
  using Counters = prometheus::Family<prometheus::Counter>;
  using Histograms = prometheus::Family<prometheus::Histogram>;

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
  prometheus::Gauge& ready_ =
      NewGauge("saddle_store_ready", "Whether the store answers");
  std::unique_ptr<Switchboard> port_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Observer>> NewMonitor(
    const std::string& metrics_listen) {
  auto monitor = std::make_unique<Monitor>();
  if (!metrics_listen.empty()) RETURN_IF_ERROR(monitor->Serve(metrics_listen));
  return monitor;
}

}  // namespace saddle::server
