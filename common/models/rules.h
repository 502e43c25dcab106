// The rows of an integer program, as a template writes them.
#ifndef COMMON_MODELS_RULES_H_
#define COMMON_MODELS_RULES_H_

#include <utility>
#include <vector>

#include "saddle/v1/game.pb.h"

namespace saddle::models {

struct Rule {
  enum Sense { kAtMost, kAtLeast, kExactly };

  // Returns a bound on how many of `elements` are picked.
  static Rule Count(const std::vector<int>& elements, Sense sense,
                    double bound);
  // Returns the rule that exactly `bound` of the first n elements are picked.
  static Rule CountAll(int n, double bound);

  std::vector<std::pair<int, double>> terms;  // Elements, with their factors.
  Sense sense;
  double bound;
};

// Returns the rules as a program over n elements that are 0 or 1.
v1::IntegerProgram ToProgram(const std::vector<Rule>& rules, int n);
// Returns false if a short search proves that no such vector meets the rules.
bool MayBeMet(const std::vector<Rule>& rules, int n);

}  // namespace saddle::models

#endif  // COMMON_MODELS_RULES_H_
