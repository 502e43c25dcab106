// Prints the table of docs/families.md: the processor time of a round for every
// family under every engine, against a tenth of the elements with a random
// diagonal loss.
//
//   families [SECONDS_FOR_EACH_CELL [FAMILY...]]
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <ctime>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/registry.h"
#include "saddle/interrupt.h"
#include "saddle/solver.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

constexpr int kElements = 3000;
constexpr std::array kEngines{"omd-euclidean", "omd-entropy",    "mirror-prox",
                              "mwu",           "optimistic-mwu", "exact"};
// A round that is under way when a cell's time is up may go on until this many
// times that time has been used.
constexpr double kGrace = 3;

double ProcessorSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

// Formats `seconds` as milliseconds, to two significant digits and with no
// exponent.
std::string Milliseconds(double seconds) {
  const double unit = std::pow(10, std::floor(std::log10(1e3 * seconds)) - 1);
  return absl::StrCat(std::round(1e3 * seconds / unit) * unit);
}

std::string TimeOfRound(const Game& game, const char* engine, double seconds) {
  const double start = ProcessorSeconds();
  // Reading the processor's clock is a system call, and polls can be frequent.
  // So the wall clock is read first: it is cheap, and on one thread it never
  // runs slower than the processor's.
  const auto wall_limit = std::chrono::steady_clock::now() +
                          std::chrono::duration<double>(kGrace * seconds);
  const InterruptScope limit([&] {
    return std::chrono::steady_clock::now() < wall_limit ||
                   ProcessorSeconds() - start < kGrace * seconds
               ? absl::OkStatus()
               : absl::DeadlineExceededError("the cell's time is up");
  });
  const auto solver = Solver::Create(
      game,
      {.engine = engine, .time_limit_seconds = 3600, .seed = 1, .threads = 1});
  if (absl::IsInvalidArgument(solver.status())) return "–";
  absl::Status status = solver.status();
  int rounds = 0;
  double used = 0;
  bool sampled = false;
  while (status.ok() && used < seconds) {
    const absl::StatusOr<const Round*> round = (*solver)->Step();
    status = round.status();
    if (!status.ok() || *round == nullptr) break;
    ++rounds;
    used = ProcessorSeconds() - start;
    sampled = (*round)->row.approximate;
  }
  if (!status.ok() && !absl::IsDeadlineExceeded(status)) {
    std::cerr << engine << ": " << status << "\n";
    return "failed";
  }
  if (rounds == 0) return "> " + Milliseconds(kGrace * seconds);
  return Milliseconds(used / rounds) + (sampled ? ", sampled" : "");
}

void PrintRow(const std::string& name, const Set& set, double seconds) {
  const int n = NumElements(set);
  std::mt19937 entries(1);
  const Game game{set,
                  MakeSet("k_set", {.n = n, .k = std::max(1, n / 10)}).value(),
                  Matrix::Diagonal(Uniform(n, 0.2, 1, entries))};
  std::cout << "| " << name << " | " << n;
  for (const char* engine : kEngines)
    std::cout << " | " << TimeOfRound(game, engine, seconds);
  std::cout << " |\n" << std::flush;
}

// A family has a second row if only some of its members can be counted.
void PrintRows(const Family& family, double seconds) {
  const std::map<std::string, std::array<const char*, 2>> kinds{
      {"path", {"with cycles", "acyclic"}},
      {"perfect_matching", {"not bipartite", "bipartite"}}};
  const auto example = [&](int seed) {
    Random random(seed);
    return family.make(family.example(kElements, random)).value();
  };
  const std::string name = absl::StrCat("`", family.name, "`");
  if (!kinds.contains(family.name)) return PrintRow(name, example(1), seconds);
  for (const bool counts : {true, false}) {
    Set set = example(1);
    for (int seed = 2; set->traits().counts != counts; ++seed)
      set = example(seed);
    PrintRow(absl::StrCat(name, ", ", kinds.at(family.name)[counts ? 1 : 0]),
             set, seconds);
  }
}

void PrintTable(double seconds, const std::vector<std::string>& chosen) {
  std::cout << "| Family | Elements";
  for (const char* engine : kEngines) std::cout << " | `" << engine << "`";
  std::cout << " |\n|";
  for (size_t column = 0; column < kEngines.size() + 2; ++column)
    std::cout << " --- |";
  std::cout << "\n";
  for (const Family& family : Families()) {
    if (chosen.empty() || std::ranges::count(chosen, family.name) > 0)
      PrintRows(family, seconds);
  }
}

}  // namespace
}  // namespace saddle::testing

int main(int argc, char** argv) {
  double seconds = 0.4;
  if (argc > 1 && !(absl::SimpleAtod(argv[1], &seconds) && seconds > 0)) {
    std::cerr << "usage: families [SECONDS_FOR_EACH_CELL [FAMILY...]]\n";
    return 2;
  }
  saddle::testing::PrintTable(seconds, {argv + std::min(argc, 2), argv + argc});
}
