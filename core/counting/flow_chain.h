#ifndef CORE_COUNTING_FLOW_CHAIN_H_
#define CORE_COUNTING_FLOW_CHAIN_H_

#include <memory>
#include <vector>

#include "core/capabilities/strategy_set.h"
#include "core/graphs/solvers.h"

namespace saddle {

// Samples 0/1 flows by a Metropolis chain, for graphs too large to count. A
// move walks the residual graph until it closes a cycle, and flips that cycle.
// The chain has the right stationary law, but no proven mixing time: the scheme
// of Jerrum, Sinclair and Vigoda, which has one, is far too slow to use. `arcs`
// must outlive the counter.
std::unique_ptr<Counter> NewFlowChain(const Arcs& arcs,
                                      const std::vector<int>& supplies);

}  // namespace saddle

#endif  // CORE_COUNTING_FLOW_CHAIN_H_
