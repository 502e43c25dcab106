// Compares `auto` with the best of its own methods run alone, in counted work,
// over seeded pairs of families, kinds of loss and sizes.
//
// usage: sweep [GAMES [FIRST_SEED]]
#include <algorithm>
#include <cmath>
#include <cstdio>

#include "core/base/work.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/registry.h"
#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/bench/random_games.h"

namespace saddle {
namespace {

// A game that takes `auto` longer than about 3 s is left out.
constexpr double kMostWork = 3e9;
// Added to both sides of a ratio, since no one minds 10 ms.
constexpr double kUnnoticed = 1e7;

// Returns the work that `engine` needs to solve the game, or infinity if it
// does not converge within `most`. As in `auto`, each round is charged for its
// vector arithmetic.
double WorkToSolve(const Game& game, const std::string& engine, double most,
                   std::string* last = nullptr) {
  const auto solver = Solver::Create(
      game, {.engine = engine, .time_limit_seconds = 20, .threads = 1});
  if (!solver.ok()) return kInfinity;
  const int64_t start = WorkDone();
  const auto work = [&] { return static_cast<double>(WorkDone() - start); };
  const InterruptScope limit([&] {
    return work() > most ? absl::CancelledError() : absl::OkStatus();
  });
  while ((*solver)->outcome() == Outcome::kUnfinished && (*solver)->Step().ok())
    CountWork(50.0 * std::max(game.row->size(), game.column->size()));
  if (last != nullptr) *last = (*solver)->result().method;
  return (*solver)->outcome() == Outcome::kConverged ? work() : kInfinity;
}

void Sweep(int games, int seed) {
  const std::span<const Family> families = Families();
  Vector ratios;
  int unsolved = 0;
  for (; Size(ratios) + unsolved < games; ++seed) {
    Random random(seed);
    const Family& row = families[random.Below(Size(families))];
    const Family& column = families[random.Below(Size(families))];
    const auto make = [&](const Family& family) {
      return family
          .make(family.example(
              static_cast<int>(30 * std::pow(40, random.Uniform())), random))
          .value();
    };
    const Set row_set = make(row);
    const Set column_set = make(column);
    const std::optional<Game> drawn = RandomGame(
        row_set, column_set, static_cast<LossKind>(seed % 3), random);
    if (!drawn) continue;
    const Game& game = *drawn;
    std::string finisher;
    const double own = WorkToSolve(game, "auto", kMostWork, &finisher);
    double least = std::min(own, kMostWork);
    std::string best = "auto";
    for (const std::string& method : MethodNames()) {
      const double work = WorkToSolve(game, method, least);
      if (work < least) best = method;
      least = std::min(least, work);
    }
    const double ratio = (own + kUnnoticed) / (least + kUnnoticed);
    own == kInfinity&& best == "auto" ? void(++unsolved)
                                      : ratios.push_back(ratio);
    std::printf("%3d %19s %4d, %19s %4d, %-8s %6.0f M by %-17s %5.2f of %s\n",
                seed, row.name, game.row->size(), column.name,
                game.column->size(), kLossNames[seed % 3], own / 1e6,
                finisher.c_str(), ratio, best.c_str());
    std::fflush(stdout);
  }
  std::ranges::sort(ratios);
  std::printf(
      "Of %d games, auto is within twice its best method on %d. The median is "
      "%.2f, and the worst %.2f. "
      "No method solved another %d.\n",
      Size(ratios),
      static_cast<int>(std::ranges::upper_bound(ratios, 2.0) - ratios.begin()),
      ratios[ratios.size() / 2], ratios.back(), unsolved);
}

}  // namespace
}  // namespace saddle

int main(int argc, char** argv) {
  saddle::Sweep(argc > 1 ? std::max(std::atoi(argv[1]), 10) : 100,
                argc > 2 ? std::atoi(argv[2]) : 0);
}
