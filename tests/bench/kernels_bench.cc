// Benchmarks that time two ways of doing one job within one run, and report
// their ratio. docs/performance.md has the figures.
#include <benchmark/benchmark.h>
#include <cblas.h>
#include <suitesparse/cholmod.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>

#include "core/capabilities/strategy_set.h"
#include "saddle/client.h"
#include "server/server.h"
#include "tests/bench/timing.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

// Returns the seconds of one numeric supernodal factorisation of the grounded
// Laplacian. The symbolic analysis is not timed.
double CholmodSeconds(const Graph& graph, const Vector& log_weights) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  const size_t n = graph.num_vertices;
  cholmod_triplet* entries = cholmod_allocate_triplet(
      n, n, 3 * graph.tails.size() + 1, 1, CHOLMOD_REAL, &common);
  const auto add = [&](int i, int j, double value) {
    static_cast<int*>(entries->i)[entries->nnz] = i;
    static_cast<int*>(entries->j)[entries->nnz] = j;
    static_cast<double*>(entries->x)[entries->nnz++] = value;
  };
  add(0, 0, 1);
  for (size_t e = 0; e < log_weights.size(); ++e) {
    add(graph.tails[e], graph.tails[e], std::exp(log_weights[e]));
    add(graph.heads[e], graph.heads[e], std::exp(log_weights[e]));
    add(graph.tails[e], graph.heads[e], -std::exp(log_weights[e]));
  }
  cholmod_sparse* laplacian = cholmod_triplet_to_sparse(entries, 0, &common);
  cholmod_factor* factor = cholmod_analyze(laplacian, &common);
  const double seconds =
      BestSeconds(5, [&] { cholmod_factorize(laplacian, factor, &common); });
  cholmod_free_factor(&factor, &common);
  cholmod_free_sparse(&laplacian, &common);
  cholmod_free_triplet(&entries, &common);
  cholmod_finish(&common);
  return seconds;
}

// The argument is the spread of the log-weights.
void GridMarginalsAgainstCholmod(benchmark::State& state) {
  const Graph grid = Grid(224, 225);
  const Set set = MakeSet("spanning_tree", {.graph = grid}).value();
  std::mt19937 random(1);
  const Vector logs =
      Uniform(set->size(), 0, static_cast<double>(state.range(0)), random);
  const auto counter = set->NewCounter();
  Random unused(0);
  Vector marginals(logs.size());
  const auto run = [&] { counter->Marginals(logs, unused, marginals); };
  run();
  while (state.KeepRunning()) run();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double theirs =
      CholmodSeconds(grid, Uniform(set->size(), 0, 2, random));
  state.counters["peak_mb"] = static_cast<double>(usage.ru_maxrss) / 1024;
  state.counters["cholmod_ms"] = 1e3 * theirs;
  state.counters["times_cholmod"] = BestSeconds(5, run) / theirs;
  state.SetLabel(openblas_get_corename());
}
BENCHMARK(GridMarginalsAgainstCholmod)
    ->Arg(20)
    ->Arg(1'000'000)
    ->Unit(benchmark::kMillisecond)
    ->Iterations(10);

// Compares a solve that is watched over loopback with one that is not, on a
// grid of 1,012 edges.
void WatchedAgainstUnwatched(benchmark::State& state) {
  const auto server = server::Server::Start({.listen = "127.0.0.1:0"}).value();
  const Client client = Client::Connect(server->address()).value();
  v1::SolveRequest request;
  const Graph grid = Grid(23, 23);
  v1::Graph& graph = *request.mutable_game()
                          ->mutable_row()
                          ->mutable_spanning_tree()
                          ->mutable_graph();
  graph.set_num_vertices(grid.num_vertices);
  graph.mutable_tails()->Add(grid.tails.begin(), grid.tails.end());
  graph.mutable_heads()->Add(grid.heads.begin(), grid.heads.end());
  *request.mutable_game()->mutable_column() = request.game().row();
  request.mutable_game()->mutable_loss()->mutable_identity();
  request.mutable_options()->set_engine("mwu");
  request.mutable_options()->set_gap(0);
  request.mutable_options()->set_max_rounds(8000);
  const auto unwatched = [&] {
    v1::CreateSessionRequest create;
    *create.mutable_game() = request.game();
    *create.mutable_options() = request.options();
    v1::WatchSessionRequest end_only;
    end_only.set_id(client.Submit(create).value().id());
    end_only.set_from_round(INT64_MAX);
    client.Watch(end_only).value();
  };
  request.set_every_round(true);
  double watched_seconds = kInfinity;
  double unwatched_seconds = kInfinity;
  while (state.KeepRunning()) {
    watched_seconds =
        std::min(watched_seconds,
                 BestSeconds(1, [&] { client.Solve(request).value(); }));
    unwatched_seconds = std::min(unwatched_seconds, BestSeconds(1, unwatched));
  }
  state.counters["rounds_per_second"] = 8000 / watched_seconds;
  state.counters["watched_speed"] = unwatched_seconds / watched_seconds;
}
BENCHMARK(WatchedAgainstUnwatched)
    ->Unit(benchmark::kMillisecond)
    ->Iterations(4);

}  // namespace
}  // namespace saddle::testing
