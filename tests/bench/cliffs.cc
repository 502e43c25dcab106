// Looks for games that `auto` is slow on: every ordered pair of families at
// 10,000 elements, under a diagonal and a sparse loss.
//
// usage: cliffs [SECONDS [GAMES [SEED [TEXT]]]]
//
// Each game gets SECONDS of processor time on one thread. SEED only orders the
// games, and the first GAMES whose names contain TEXT are played. So a name
// stands for the same game in every sample.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/families/registry.h"
#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/bench/random_games.h"

namespace saddle {
namespace {

constexpr int kElements = 10000;
constexpr double kCoarseGap = 1e-3;
constexpr int kWorstListed = 8;

struct Pairing {
  const Family* row;
  const Family* column;
  LossKind loss;
  int seed;

  std::string name() const {
    return absl::StrCat(row->name, " against ", column->name, ", ",
                        kLossNames[loss]);
  }
};

struct Trial {
  std::string name;
  // The processor seconds to each gap, or infinity if it was not reached.
  double to_coarse = kInfinity;
  double to_fine = kInfinity;
  // The gap at the end, relative to the larger bound. Infinite after an error.
  double gap = kInfinity;
  std::string ending;
  std::vector<std::string> explanation;
};

std::vector<Pairing> ShuffledPairings(int seed) {
  std::vector<Pairing> pairings;
  for (const Family& row : Families()) {
    for (const Family& column : Families()) {
      for (const LossKind loss : {kDiagonalLoss, kSparseLoss})
        pairings.push_back({&row, &column, loss, Size(pairings)});
    }
  }
  Random random(seed);
  for (int i = Size(pairings) - 1; i > 0; --i)
    std::swap(pairings[i], pairings[random.Below(i + 1)]);
  return pairings;
}

std::optional<Game> GameOf(const Pairing& pairing) {
  Random random(pairing.seed);
  const auto make = [&](const Family& family) {
    return family.make(family.example(kElements, random)).value();
  };
  const Set row = make(*pairing.row);
  const Set column = make(*pairing.column);
  return RandomGame(row, column, pairing.loss, random);
}

double RelativeGap(double lower, double upper) {
  if (upper <= lower) return 0;
  if (!std::isfinite(upper - lower)) return kInfinity;
  return (upper - lower) / std::max(std::abs(lower), std::abs(upper));
}

Trial Play(const std::string& name, const Game& game, double seconds) {
  const std::clock_t start = std::clock();
  const auto used = [&] {
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  // Reading the processor's clock is a system call, and polls can be frequent.
  // So the wall clock is read first: it is cheap, and on one thread it never
  // runs slower than the processor's.
  auto next_look = std::chrono::steady_clock::now();
  const InterruptScope limit([&] {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_look) return absl::OkStatus();
    if (used() >= seconds) return absl::DeadlineExceededError("time is up");
    next_look = now + std::chrono::milliseconds(10);
    return absl::OkStatus();
  });

  Trial trial{.name = name};
  // The solver's own limit is by the wall clock, so it is set out of reach.
  const auto solver = Solver::Create(
      game, {.time_limit_seconds = 1000 * seconds, .seed = 1, .threads = 1});
  if (!solver.ok()) {
    trial.ending = absl::StrCat("no first bounds: ", solver.status().message());
    return trial;
  }
  absl::Status status;
  while (status.ok() && (*solver)->outcome() == Outcome::kUnfinished) {
    const absl::StatusOr<const Round*> round = (*solver)->Step();
    status = round.ok() ? InterruptScope::Poll() : round.status();
    if (status.ok() && *round != nullptr &&
        RelativeGap((*round)->lower_bound, (*round)->upper_bound) <= kCoarseGap)
      trial.to_coarse = std::min(trial.to_coarse, used());
  }
  const double spent = used();
  const Result result = (*solver)->result();
  trial.gap = RelativeGap(result.lower_bound, result.upper_bound);
  if (result.outcome == Outcome::kConverged && spent <= seconds) {
    trial.to_fine = spent;
    trial.to_coarse = std::min(trial.to_coarse, spent);
  }
  trial.explanation = result.explanation;
  trial.ending =
      absl::StrCat(result.lower_bound, " to ", result.upper_bound, " after ",
                   std::round(10 * spent) / 10, " s, last by ", result.method);
  if (!status.ok() && !absl::IsDeadlineExceeded(status)) {
    trial.gap = kInfinity;
    absl::StrAppend(&trial.ending, "; FAILED: ", status.ToString());
  }
  return trial;
}

void Print(const Trial& trial) {
  std::printf("%-58s %8.2f %8.2f %8.1e  %s\n", trial.name.c_str(),
              trial.to_coarse, trial.to_fine, trial.gap, trial.ending.c_str());
  std::fflush(stdout);
}

void Summarise(std::vector<Trial> trials, double seconds) {
  const auto within = [&](double Trial::*time) {
    return static_cast<int>(std::ranges::count_if(
        trials, [&](const Trial& trial) { return trial.*time < kInfinity; }));
  };
  std::printf(
      "\nOf %d games, %d reach 1e-3 and %d reach 1e-6 within %g s. The worst, "
      "with what `--explain` says of each:\n\n",
      Size(trials), within(&Trial::to_coarse), within(&Trial::to_fine),
      seconds);
  std::ranges::stable_sort(trials, std::greater(), [](const Trial& trial) {
    return std::tuple(trial.to_fine, trial.gap);
  });
  trials.resize(std::min(Size(trials), kWorstListed));
  for (const Trial& trial : trials) {
    Print(trial);
    for (const std::string& line : trial.explanation)
      std::printf("    %s\n", line.c_str());
  }
}

void LookForCliffs(double seconds, int games, int seed, const char* text) {
  std::printf("%-58s %8s %8s %8s  %s\n", "Game", "to 1e-3", "to 1e-6", "Gap",
              "Bounds");
  std::vector<Trial> trials;
  for (const Pairing& pairing : ShuffledPairings(seed)) {
    if (Size(trials) == games) break;
    const std::string name = pairing.name();
    if (!absl::StrContains(name, text)) continue;
    const std::optional<Game> game = GameOf(pairing);
    if (!game) {
      std::printf("%-58s left out: both sets need nonnegative costs\n",
                  name.c_str());
      continue;
    }
    Print(trials.emplace_back(Play(name, *game, seconds)));
  }
  Summarise(std::move(trials), seconds);
}

}  // namespace
}  // namespace saddle

int main(int argc, char** argv) {
  double seconds = 60;
  int games = std::numeric_limits<int>::max();
  int seed = 0;
  if ((argc > 1 && !(absl::SimpleAtod(argv[1], &seconds) && seconds > 0)) ||
      (argc > 2 && !(absl::SimpleAtoi(argv[2], &games) && games > 0)) ||
      (argc > 3 && !absl::SimpleAtoi(argv[3], &seed)) || argc > 5) {
    std::fputs("usage: cliffs [SECONDS [GAMES [SEED [TEXT]]]]\n", stderr);
    return 2;
  }
  saddle::LookForCliffs(seconds, games, seed, argc > 4 ? argv[4] : "");
}
