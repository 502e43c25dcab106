#include "core/projection/projection.h"

#include <algorithm>
#include <utility>

#include "core/projection/warm_projection.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

class PolymatroidProjection : public Projection {
 public:
  PolymatroidProjection(const Polymatroid& set, MirrorMap map)
      : Projection(Vector(set.size(), 1)),
        project_(set.NewProjector(map)),
        image_{Vector(set.size()), Vector(set.size()), Vector(set.size())} {}

  const Image& Project(In dual) override {
    project_(dual, image_.point, image_.mirrored);
    image_.variables = image_.point;
    return image_;
  }

 private:
  Projector project_;
  Image image_;
};

// Returns the set's description if it can be used to project under `map`, and
// otherwise null. A regret bound needs the variables of a pure strategy to
// follow from its elements. The entropy also needs every variable to add to
// some element.
std::unique_ptr<Description> DescriptionFor(const StrategySet& set,
                                            MirrorMap map) {
  std::unique_ptr<Description> description = set.Describe();
  if (!description ||
      !(description->from_point || HasDisjointLifts(*description)))
    return nullptr;
  for (int j = 0;
       map == MirrorMap::kEntropy && j < description->num_variables(); ++j) {
    if (description->lift[j].empty()) return nullptr;
  }
  return description;
}

}  // namespace

Vector Projection::Mirrored(In w) const {
  Vector mirrored(w.size());
  for (int j = 0; j < size(); ++j) mirrored[j] = weights_[j] * w[j];
  return mirrored;
}

double Projection::Divergence(In a, In b) const {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < a.size(); ++j)
    sum += weights_[j] * (a[j] - b[j]) * (a[j] - b[j]);
  return sum / 2;
}

const Projection::Image& WarmProjection::Project(In dual) {
  if (!dual_.empty() && std::ranges::equal(dual, dual_)) return image_;
  dual_.clear();
  Search(dual, image_);
  dual_.assign(dual.begin(), dual.end());
  return image_;
}

void WarmProjection::Transfer(const std::string& name, Archive& archive) {
  archive.List(name + ".dual", dual_);
  archive.List(name + ".variables", image_.variables);
  archive.List(name + ".mirrored", image_.mirrored);
  archive.List(name + ".point", image_.point);
  archive.List(name + ".mixture", image_.mixture);
  archive.Value(name + ".slack", image_.slack);
  if (!dual_.empty() && Size(image_.variables) != size())
    Archive::Damaged(name + " is of another set");
}

bool HasDisjointLifts(const Description& description) {
  std::vector<bool> is_fed(description.lift.cols());
  for (int j = 0; j < description.num_variables(); ++j) {
    if (description.lift[j].empty()) return false;
    for (const auto [e, amount] : description.lift[j]) {
      if (is_fed[e] || amount < 0) return false;
      is_fed[e] = true;
    }
  }
  return true;
}

bool Projects(const StrategySet& set, MirrorMap map) {
  if (map == MirrorMap::kEuclidean) return true;
  return set.traits().amounts.low >= 0 &&
         (set.polymatroid() != nullptr || DescriptionFor(set, map) != nullptr);
}

std::unique_ptr<Projection> NewProjection(const StrategySet& set, MirrorMap map,
                                          VertexPool& pool,
                                          MemoryLedger& memory) {
  if (const Polymatroid* polymatroid = set.polymatroid())
    return std::make_unique<PolymatroidProjection>(*polymatroid, map);
  if (std::unique_ptr<Description> description = DescriptionFor(set, map))
    return NewDualNewton(set, std::move(description), map, memory);
  return NewWolfeProjection(set, pool, memory);
}

}  // namespace saddle
