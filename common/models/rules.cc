#include "common/models/rules.h"

#include <numeric>

#include "common/models/contests.h"
#include "core/rounding/peeling.h"

namespace saddle::models {

Rule Rule::Count(const std::vector<int>& elements, Sense sense, double bound) {
  Rule rule{.sense = sense, .bound = bound};
  for (const int e : elements) rule.terms.emplace_back(e, 1);
  return rule;
}

Rule Rule::CountAll(int n, double bound) {
  std::vector<int> all(n);
  std::iota(all.begin(), all.end(), 0);
  return Count(all, kExactly, bound);
}

v1::IntegerProgram ToProgram(const std::vector<Rule>& rules, int n) {
  v1::IntegerProgram program;
  for (const auto& [terms, sense, bound] : rules) {
    const bool equation = sense == Rule::kExactly;
    v1::SparseMatrix& a =
        *(equation ? program.mutable_a_eq() : program.mutable_a_ub())
             ->mutable_sparse();
    const double sign = sense == Rule::kAtLeast ? -1 : 1;
    for (const auto& [e, factor] : terms)
      AddEntry(a, a.rows(), e, sign * factor);
    (equation ? program.mutable_b_eq() : program.mutable_b_ub())
        ->Add(sign * bound + 0.0);
    a.set_rows(a.rows() + 1);
    a.set_cols(n);
  }
  return program;
}

bool MayBeMet(const std::vector<Rule>& rules, int n) {
  constexpr double kEffort = 1e8;  // About a tenth of a second.
  IntegerProgram program{.rows = SparseRows(n),
                         .box = std::vector(n, Interval{0, 1})};
  for (const auto& [terms, sense, bound] : rules) {
    for (const auto& [e, factor] : terms) program.rows.Add(e, factor);
    program.EndRow({sense == Rule::kAtMost ? -kInfinity : bound,
                    sense == Rule::kAtLeast ? kInfinity : bound});
  }
  return FindIntegerSolution(program, kEffort).bound < kInfinity;
}

}  // namespace saddle::models
