#include "core/submodular/polymatroid.h"

#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/submodular/decomposition.h"
#include "core/submodular/objectives.h"

namespace saddle {

namespace {

class ProjectingSmoother : public Smoother {
 public:
  explicit ProjectingSmoother(const Polymatroid& set)
      : project_(set.NewProjector(MirrorMap::kEuclidean)),
        mirrored_(set.size()) {}

  void Evaluate(In scores, Out point) override {
    project_(scores, point, mirrored_);
  }

 private:
  Projector project_;
  Vector mirrored_;
};

}  // namespace

MembershipTest Polymatroid::NewConstraintTest() const {
  return [this, separator = NewSeparator()](In point) -> std::optional<Breach> {
    // The amounts' own rounding errors add up over a large set.
    const double tolerance =
        (kFeasibility + 1e-14 * size()) * traits().LargestAmount();
    const auto total =
        static_cast<double>(std::accumulate(point.begin(), point.end(), 0.0L));
    if (std::abs(total - rank_) > tolerance) {
      return Breach{
          std::abs(total - rank_),
          absl::StrCat("the amounts add up to ", total, ", and not ", rank_)};
    }
    const std::optional<Constraint> broken = separator(point);
    if (!broken) return std::nullopt;
    long double sum = 0;
    for (const int e : broken->elements) sum += point[e];
    const auto excess = static_cast<double>(sum - broken->capacity);
    if (excess <= tolerance) return std::nullopt;
    return Breach{excess,
                  absl::StrCat("elements ", ListOf(broken->elements),
                               " add up to ", broken->capacity + excess,
                               ", past their limit of ", broken->capacity)};
  };
}

LineSearch Polymatroid::NewLineSearch() const {
  return [separator = NewSeparator()](In from, In to) {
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
  if (map == MirrorMap::kEuclidean) {
    return [project = NewWeightedProjector(Vector(size(), 1))](
               In dual, Out point, Out mirrored) {
      project(dual, point);
      Copy(point, mirrored);
    };
  }
  return [algorithm = std::make_shared<Decomposition>(*this)](
             In dual, Out point, Out mirrored) {
    algorithm->Minimize(RelativeEntropy(dual, mirrored), point);
  };
}

WeightedProjector NewDecompositionProjector(std::unique_ptr<Minors> minors,
                                            Interval box, In ease) {
  return [box, ease = Vector(ease.begin(), ease.end()),
          algorithm = std::make_shared<Decomposition>(std::move(minors))](
             In target, Out point) {
    Vector moved(target.begin(), target.end());
    algorithm->Minimize(WeightedDistance(moved, ease, box), point);
  };
}

WeightedProjector Polymatroid::NewWeightedProjector(In ease) const {
  return NewDecompositionProjector(NewMinors(), traits().amounts, ease);
}

std::unique_ptr<Smoother> Polymatroid::ProjectionSmoother() const {
  return std::make_unique<ProjectingSmoother>(*this);
}

// A set is a union of components exactly when it gets the same total whether it
// comes first or last. If it does not, bisection finds an element whose coming
// before it lowers that total, and which is therefore connected to it.
std::vector<int> Polymatroid::Components() const {
  const Responder respond = NewResponder();
  std::vector<int> component(size(), -1);
  Vector cost(size());
  Vector vertex(size());
  for (int name = 0; name < size(); ++name) {
    if (component[name] >= 0) continue;
    // This returns the component's total in a greedy base that takes the other
    // elements below `end` first, then the component, and then the rest.
    const auto total_after = [&](int end) {
      CheckInterrupt();
      for (int e = 0; e < size(); ++e)
        cost[e] = component[e] == name ? 1 : (e < end ? 0 : 2);
      respond(cost, vertex);
      double total = 0;
      for (int e = 0; e < size(); ++e)
        total += component[e] == name ? vertex[e] : 0;
      return total;
    };
    for (int joining = name; joining >= 0;) {
      component[joining] = name;
      const double lowered = total_after(0) * (1 - 1e-13);
      int low = 0;
      int high = total_after(size()) < lowered ? size() : 0;
      while (high - low > 1) {
        const int middle = (low + high) / 2;
        (total_after(middle) < lowered ? high : low) = middle;
      }
      joining = high - 1;
    }
  }
  return component;
}

}  // namespace saddle
