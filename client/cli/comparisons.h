// An answer beside a plan that the user has already, and beside a what-if.
#ifndef CLIENT_CLI_COMPARISONS_H_
#define CLIENT_CLI_COMPARISONS_H_

#include <ostream>

#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// For a result with `plan_guarantee`.
void PrintPlanComparison(std::ostream& out, const v1::Game& game,
                         const v1::Result& result);
// For a result with `what_if`, which is the answer to `changed`. It lists the
// planner's `top` largest changes.
void PrintWhatIf(std::ostream& out, const std::string& without,
                 const v1::Game& game, const v1::Game& changed,
                 const v1::Result& result, int top);

// The page shows these two sentences as well. The first sets the `guarantee` of
// today's plan beside the result's, for a planner who `pays` or gains.
std::string PlanComparison(double guarantee, bool pays,
                           const v1::Result& result);
// The second follows "Without the bridge, ".
std::string WhatIfText(const v1::Result& before, const v1::Result& after);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_COMPARISONS_H_
