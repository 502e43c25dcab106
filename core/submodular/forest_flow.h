// Submodular minimisation for the graphic matroid, by maximum flows.
#ifndef CORE_SUBMODULAR_FOREST_FLOW_H_
#define CORE_SUBMODULAR_FOREST_FLOW_H_

#include <memory>

#include "core/submodular/polymatroid.h"

namespace saddle {

// `graph` must outlive these.
std::unique_ptr<Minors> NewGraphicMinors(const Graph& graph);
Separator NewGraphicSeparator(const Graph& graph);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_FOREST_FLOW_H_
