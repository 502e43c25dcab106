// Load for a running saddled. It prints the rate and latency of small solves,
// one after another for 5 s, while LONG sessions run with WATCHERS streams
// between them, of which every fourth never reads.
//
// usage: load HOST:PORT SMALL_GAME.json LONG_GAME.json LONG WATCHERS
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <thread>

#include "common/formats/json/json.h"
#include "saddle/client.h"
#include "server/base/clock.h"

int main(int argc, char** argv) {
  using saddle::server::Duration;
  using saddle::server::Now;
  saddle::v1::SolveRequest small;
  saddle::v1::CreateSessionRequest endless;
  if (argc != 6 ||
      !saddle::formats::ReadJsonFile(argv[2], *small.mutable_game()).ok() ||
      !saddle::formats::ReadJsonFile(argv[3], *endless.mutable_game()).ok())
    return 2;
  const auto connect = [&] { return saddle::Client::Connect(argv[1]).value(); };
  const saddle::Client client = connect();
  endless.mutable_options()->set_engine("mwu");
  endless.mutable_options()->set_gap(0);
  std::vector<std::string> ids(std::stoi(argv[4]));
  for (std::string& id : ids) id = client.Submit(endless).value().id();

  std::atomic<bool> done = false;
  std::atomic<size_t> open = 0;
  std::vector<std::thread> watchers(std::stoi(argv[5]));
  std::vector<saddle::Client> links;
  for (size_t i = 0; i < watchers.size(); ++i) {
    if (i % 50 == 0) links.push_back(connect());
    saddle::v1::WatchSessionRequest request;
    request.set_id(ids.at(i / 4 % ids.size()));
    watchers[i] = std::thread([&, i, request, link = links.back()] {
      bool first = true;
      link.Watch(request,
                 [&](const saddle::v1::SessionUpdate&) {
                   if (std::exchange(first, false)) ++open;
                   if (i % 4 == 0) done.wait(false);
                   return done ? absl::AbortedError("done") : absl::OkStatus();
                 })
          .IgnoreError();
    });
  }
  while (open < watchers.size()) std::this_thread::sleep_for(Duration(0.05));
  if (!watchers.empty()) std::this_thread::sleep_for(Duration(15));

  std::vector<double> seconds;
  const double start = Now();
  while (Now() < start + 5) {
    const double before = Now();
    if (client.Solve(small).value().status() != saddle::v1::STATUS_CONVERGED)
      std::abort();
    seconds.push_back(Now() - before);
  }
  std::sort(seconds.begin(), seconds.end());
  std::printf("%.0f solves/s, median %.1f ms, p99 %.1f ms\n",
              static_cast<double>(seconds.size()) / (Now() - start),
              1e3 * seconds[seconds.size() / 2],
              1e3 * seconds[seconds.size() * 99 / 100]);
  done = true;
  done.notify_all();
  for (const std::string& id : ids) client.Cancel(id).value();
  for (std::thread& watcher : watchers) watcher.join();
  return 0;
}
