#include "core/walks/walk_rules.h"

#include <array>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Cbc needs about 400 bytes for each entry, and is hopeless well before this.
constexpr double kMostProgramEntries = 3e5;

// Adds the variables and rows that make one guard's positions a unit flow
// through the steps.
void AddFlowOfGuard(const WalkRules& rules, int guard,
                    IntegerProgram& program) {
  const int first = rules.PositionOf(guard, {0, 0});
  // For each position, the variables of the moves out of it and into it.
  std::vector<std::array<std::vector<int>, 2>> ends(size_t{1} * rules.steps *
                                                    rules.vertices);
  for (int at = 0; at < Size(ends); ++at) {
    const int step = at / rules.vertices;
    const int v = at % rules.vertices;
    std::vector<WalkRules::Move> moves = rules.moves[v];
    moves.push_back({v, 1});
    for (const auto [to, steps] : moves) {
      if (steps >= rules.steps - step) continue;
      ends[at][0].push_back(program.size());
      ends[(step + steps) * rules.vertices + to][1].push_back(program.size());
      program.box.push_back({0, 1});
    }
    for (const int way : {0, 1}) {
      if (step == (way == 0 ? rules.steps - 1 : 0)) {
        if (!rules.is_base[v]) program.box[first + at].high = 0;
        continue;
      }
      program.rows.Add(first + at, -1);
      for (const int move : ends[at][way]) program.rows.Add(move, 1);
      program.EndRow({0, 0});
    }
  }
  for (int v = 0; v < rules.vertices; ++v) program.rows.Add(first + v, 1);
  program.EndRow({1, 1});
}

}  // namespace

void WalkRules::FillAttacks(Out vertex) const {
  const Out attacks = vertex.subspan(positions());
  std::ranges::fill(attacks, 0.0);
  for (int e = 0; e < positions(); ++e) {
    if (vertex[e] == 0) continue;
    const int step = e / vertices % steps;
    for (int window = FirstWindow(step); window < EndWindow(step); ++window)
      attacks[window * vertices + e % vertices] = 1;
  }
}

IntegerProgram ToIntegerProgram(const WalkRules& rules) {
  double entries = 0;
  for (const auto& moves : rules.moves)
    entries += 2 * Size(moves) + 4 + 2.0 * rules.attack_steps;
  if (entries * rules.guards * rules.steps > kMostProgramEntries)
    throw Abort{absl::ResourceExhaustedError(
        "a set of walks of this size serves only a player who gains by foiled "
        "attacks, and pays nothing for positions. Give its plans as a mixture, "
        "and no other costs.")};
  IntegerProgram program;
  program.box.assign(rules.size(), Interval{0, 1});
  for (int guard = 0; guard < rules.guards; ++guard)
    AddFlowOfGuard(rules, guard, program);
  // An attack's variable z is 1 exactly when one of the p positions that foil
  // it is taken. Two rows say so: z <= their sum <= p·z.
  for (int attack = 0; attack < rules.windows() * rules.vertices; ++attack) {
    for (const int most : {1, rules.guards * rules.attack_steps}) {
      for (int k = 0; k < rules.guards * rules.attack_steps; ++k)
        program.rows.Add(
            rules.PositionOf(k / rules.attack_steps,
                             {attack / rules.vertices + k % rules.attack_steps,
                              attack % rules.vertices}),
            1);
      program.rows.Add(rules.positions() + attack, -most);
      // With one position the two rows are one equation.
      program.EndRow(most > 1
                         ? Interval{-kInfinity, 0}
                         : Interval{0, rules.guards * rules.attack_steps == 1
                                           ? 0
                                           : kInfinity});
    }
  }
  return program;
}

}  // namespace saddle
