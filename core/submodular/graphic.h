// Submodular minimisation for the graphic matroid, by maximum flows.
#ifndef CORE_SUBMODULAR_GRAPHIC_H_
#define CORE_SUBMODULAR_GRAPHIC_H_

#include <memory>

#include "core/graphs/block_graph.h"
#include "core/submodular/polymatroid.h"

namespace saddle {

// These return the minors and the separation oracle of the graph's forests.
// `graph` must outlive them.
std::unique_ptr<Minors> NewGraphicMinors(const BlockGraph& graph);
Separator NewGraphicSeparator(const BlockGraph& graph);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_GRAPHIC_H_
