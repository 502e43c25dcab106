#include "core/submodular/polymatroid.h"

#include <utility>

#include "core/submodular/decomposition.h"
#include "core/submodular/objectives.h"

namespace saddle {

LineSearch NewtonLineSearch(Separator separator) {
  return [separator = std::move(separator)](In from, In to) {
    std::optional<Constraint> blocking;
    Vector x(to.begin(), to.end());
    double step = 1;
    while (std::optional<Constraint> broken = separator(x)) {
      double room = broken->capacity;
      double rate = 0;
      for (const int e : broken->elements) {
        room -= from[e];
        rate += to[e] - from[e];
      }
      room = std::max(room, 0.0);
      if (room >= step * rate) break;  // Broken by rounding alone.
      step = room / rate;
      blocking = std::move(broken);
      Combine(1 - step, from, step, to, x);
    }
    return blocking;
  };
}

Projector Polymatroid::NewProjector(MirrorMap map) const {
  return [map, algorithm = std::make_shared<Decomposition>(*this)](
             In dual, Out point, Out mirrored) {
    if (map == MirrorMap::kEntropy) {
      algorithm->Minimize(RelativeEntropy(dual, mirrored), point);
    } else {
      algorithm->Minimize(EuclideanDistance(dual), point);
      Copy(point, mirrored);
    }
  };
}

}  // namespace saddle
