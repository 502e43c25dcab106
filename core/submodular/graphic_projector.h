#ifndef CORE_SUBMODULAR_GRAPHIC_PROJECTOR_H_
#define CORE_SUBMODULAR_GRAPHIC_PROJECTOR_H_

#include "core/graphs/block_graph.h"
#include "core/submodular/polymatroid.h"

namespace saddle {

// Projects onto the spanning forests of `graph`, which must outlive it. Each
// projection starts from the tight sets of the one before.
WeightedProjector NewGraphicProjector(const BlockGraph& graph, In ease);

}  // namespace saddle

#endif  // CORE_SUBMODULAR_GRAPHIC_PROJECTOR_H_
