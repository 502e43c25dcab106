#include "core/submodular/cardinality.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/sorter.h"

namespace saddle {
namespace {

constexpr double kRounding = 1e-14;

// Projects by pooling adjacent violators. With the elements sorted by
// descending `dual`, the projection falls into consecutive pools. A pool's
// elements share the total weight of their positions, all at one slope, and the
// slopes rise from pool to pool. Values are held relative to a pool's first, so
// a large `dual` costs no accuracy.
class PoolingProjector {
 public:
  PoolingProjector(const Parts& parts, MirrorMap map)
      : parts_(parts), entropy_(map == MirrorMap::kEntropy) {}

  void operator()(In dual, Out point, Out mirrored) {
    for (int part = 0; part < parts_.count(); ++part) {
      const In values = parts_.Gather(part, dual, gathered_);
      const In weights = parts_.Of(part, parts_.weights);
      const auto elements = parts_.Of(part, parts_.elements);
      const std::span<const int> order = sorter_.Descending(values);
      pools_.clear();
      for (int i = 0; i < Size(order); ++i) {
        Push({i, 1, values[order[i]], entropy_ ? 1.0 : 0.0, weights[i], 0});
      }
      for (const Pool& pool : pools_) {
        for (const int i : order.subspan(pool.begin, pool.count)) {
          const double image = mirrored[elements[i]] =
              values[i] - pool.first + pool.level;
          point[elements[i]] = entropy_ ? std::exp(image) : image;
        }
      }
    }
  }

 private:
  struct Pool {
    int begin;
    int count;
    double first;
    // The sum of value - first over the pool or, for the entropy, of its
    // exponential.
    double sum;
    double weight;
    double level;  // The mirror image of the first element's amount.
  };

  void Push(Pool pool) {
    while (true) {
      pool.level = entropy_ ? std::max(std::log(pool.weight / pool.sum), -1e280)
                            : (pool.weight - pool.sum) / pool.count;
      if (pools_.empty()) break;
      const Pool& last = pools_.back();
      const double drop = pool.first - last.first;
      if (last.level + drop <= pool.level && !(entropy_ && pool.weight == 0))
        break;
      pool = {last.begin,
              last.count + pool.count,
              last.first,
              last.sum + (entropy_ ? pool.sum * std::exp(drop)
                                   : pool.sum + pool.count * drop),
              last.weight + pool.weight,
              0};
      pools_.pop_back();
    }
    pools_.push_back(pool);
  }

  const Parts& parts_;
  bool entropy_;
  Vector gathered_;
  Sorter sorter_;
  std::vector<Pool> pools_;
};

// A minor is a range of positions in `order_`, with the weights of those
// positions. The set whose constraint x breaks by most is a prefix of the
// elements in descending order of x.
class CardinalityMinors : public Minors {
 public:
  explicit CardinalityMinors(const Parts& parts) : parts_(parts) {}

  void Start(std::vector<Piece>& pieces) override {
    order_ = parts_.elements;
    for (int part = 0; part < parts_.count(); ++part) {
      pieces.push_back(Run(parts_.starts[part], parts_.starts[part + 1]));
    }
  }

  void Split(Piece piece, In x, std::vector<Piece>& pieces) override {
    if (FitsTwoWeights(piece, x)) return;
    std::sort(order_.begin() + piece.begin, order_.begin() + piece.end,
              [&](int a, int b) { return x[a] > x[b]; });
    double excess = 0;
    double worst = 0;
    double scale = 0;
    int cut = piece.begin;
    for (int i = piece.begin; i + 1 < piece.end; ++i) {
      excess += x[order_[i]] - parts_.weights[i];
      scale += std::abs(parts_.weights[i]);
      if (excess <= std::max(worst, kRounding * scale)) continue;
      worst = excess;
      cut = i + 1;
    }
    if (cut == piece.begin) return;
    pieces.push_back(Run(piece.begin, cut));
    pieces.push_back(Run(cut, piece.end));
  }

 private:
  // Returns true if the piece has at most two distinct weights, as in a k-set,
  // and every amount is between them. x is then a base of the piece, which this
  // shows without a sort.
  bool FitsTwoWeights(Piece piece, In x) const {
    const double high = parts_.weights[piece.begin];
    const double low = parts_.weights[piece.end - 1];
    for (int i = piece.begin; i < piece.end; ++i) {
      const double weight = parts_.weights[i];
      const double amount = x[order_[i]];
      if ((weight != high && weight != low) || amount < low || amount > high)
        return false;
    }
    return true;
  }

  Piece Run(int begin, int end) const {
    return {begin, end, Sum(In(parts_.weights).subspan(begin, end - begin))};
  }

  const Parts& parts_;
};

// A line search that tries only the prefixes of the elements in descending
// order of `to`. If `from` has another order, the constraint that it returns
// may not be the first to block, but it does block.
class PrefixLineSearch {
 public:
  explicit PrefixLineSearch(const Parts& parts)
      : parts_(parts), order_(parts.elements) {}

  std::optional<Constraint> operator()(In from, In to) {
    double step = 1;
    std::span<const int> blocking;
    double blocking_capacity = 0;
    for (int part = 0; part < parts_.count(); ++part) {
      const std::span<int> order = parts_.Of(part, order_);
      const In weights = parts_.Of(part, parts_.weights);
      for (int i = 1; i < Size(order); ++i) {
        for (int j = i; j > 0 && to[order[j]] > to[order[j - 1]]; --j)
          std::swap(order[j], order[j - 1]);
      }
      double capacity = 0;
      double used = 0;
      double rate = 0;
      for (int i = 0; i < Size(order); ++i) {
        capacity += weights[i];
        used += from[order[i]];
        rate += to[order[i]] - from[order[i]];
        const double room = std::max(capacity - used, 0.0);
        if (rate <= room + kRounding * capacity || room > step * rate) continue;
        step = room / rate;
        blocking = order.first(i + 1);
        blocking_capacity = capacity;
      }
    }
    if (blocking.empty()) return std::nullopt;
    return Constraint{{blocking.begin(), blocking.end()}, blocking_capacity};
  }

 private:
  const Parts& parts_;
  std::vector<int> order_;
};

}  // namespace

Parts Parts::Single(Vector descending_weights) {
  const int n = Size(descending_weights);
  Parts parts{{0, n}, std::vector<int>(n), std::move(descending_weights)};
  std::iota(parts.elements.begin(), parts.elements.end(), 0);
  return parts;
}

Out Parts::Gather(int part, In from, Vector& to) const {
  const auto members = Of(part, elements);
  to.resize(members.size());
  for (size_t i = 0; i < members.size(); ++i) to[i] = from[members[i]];
  return to;
}

void Parts::Scatter(int part, In from, Out to) const {
  const auto members = Of(part, elements);
  for (size_t i = 0; i < members.size(); ++i) to[members[i]] = from[i];
}

CardinalityPolymatroid::CardinalityPolymatroid(Parts parts,
                                               const Traits& traits)
    : Polymatroid(Size(parts.elements), traits, Sum(parts.weights)),
      parts_(std::move(parts)) {}

Responder CardinalityPolymatroid::NewResponder() const {
  struct Scratch {
    Vector costs;
    Sorter sorter;
  };
  return ResponderWith<Scratch>([this](Scratch& scratch, In cost, Out vertex) {
    for (int part = 0; part < parts_.count(); ++part) {
      const In costs = parts_.Gather(part, cost, scratch.costs);
      const In weights = parts_.Of(part, parts_.weights);
      const auto elements = parts_.Of(part, parts_.elements);
      if (weights.size() > 1 && weights[1] == 0 && weights.back() == 0) {
        vertex[elements[std::min_element(costs.begin(), costs.end()) -
                        costs.begin()]] = weights[0];
        continue;
      }
      const std::span<const int> order = scratch.sorter.Ascending(costs);
      for (size_t i = 0; i < order.size(); ++i)
        vertex[elements[order[i]]] = weights[i];
    }
  });
}

Projector CardinalityPolymatroid::NewProjector(MirrorMap map) const {
  return PoolingProjector(parts_, map);
}

std::unique_ptr<Minors> CardinalityPolymatroid::NewMinors() const {
  return std::make_unique<CardinalityMinors>(parts_);
}

// In each part, the most broken set is a run of the largest amounts.
Separator CardinalityPolymatroid::NewSeparator() const {
  return [this, sorter = Sorter(),
          gathered = Vector()](In x) mutable -> std::optional<Constraint> {
    Constraint broken;
    for (int part = 0; part < parts_.count(); ++part) {
      const In amounts = parts_.Gather(part, x, gathered);
      const In weights = parts_.Of(part, parts_.weights);
      const std::span<const int> order = sorter.Descending(amounts);
      long double excess = 0;
      long double worst = kRounding * AbsSum(weights);
      int count = 0;
      for (int i = 0; i < Size(order); ++i) {
        excess += amounts[order[i]] - weights[i];
        if (excess <= worst) continue;
        worst = excess;
        count = i + 1;
      }
      for (const int i : order.first(count))
        broken.elements.push_back(parts_.Of(part, parts_.elements)[i]);
      broken.capacity += Sum(weights.first(count));
    }
    if (broken.elements.empty()) return std::nullopt;
    return broken;
  };
}

LineSearch CardinalityPolymatroid::NewLineSearch() const {
  return PrefixLineSearch(parts_);
}

std::vector<int> CardinalityPolymatroid::Components() const {
  std::vector<int> component(size());
  for (int part = 0; part < parts_.count(); ++part) {
    const auto elements = parts_.Of(part, parts_.elements);
    const In weights = parts_.Of(part, parts_.weights);
    for (const int e : elements)
      component[e] = weights.front() == weights.back() ? e : elements[0];
  }
  return component;
}

// By a theorem of Hardy, Littlewood and Pólya, fewer than n partial swaps turn
// the sorted weights into the sorted point. A draw makes each swap in full,
// with the probability of its fraction, and so has the same mean.
Rounder CardinalityPolymatroid::NewRounder(In point) const {
  struct Swap {
    int giver;
    int taker;
    double probability;
  };
  std::vector<Swap> swaps;
  Vector start(size());
  NewResponder()(Negated(point), start);
  Vector now = start;
  Sorter sorter;
  Vector gathered;
  for (int part = 0; part < parts_.count(); ++part) {
    std::vector<int> givers;
    for (const int i :
         sorter.Descending(parts_.Gather(part, point, gathered))) {
      const int e = parts_.Of(part, parts_.elements)[i];
      if (now[e] > point[e]) givers.push_back(e);
      while (now[e] < point[e] && !givers.empty()) {
        const int giver = givers.back();
        const double spare = now[giver] - point[giver];
        const double amount = std::min(spare, point[e] - now[e]);
        swaps.push_back({giver, e, amount / (now[giver] - now[e])});
        now[giver] -= amount;
        now[e] = amount < spare ? point[e] : now[e] + amount;
        if (amount == spare) givers.pop_back();
      }
    }
  }
  const auto draw = [start = std::move(start), swaps = std::move(swaps)](
                        Random& random, Out vertex) {
    Copy(start, vertex);
    for (const Swap& swap : swaps) {
      if (random.Uniform() < swap.probability)
        std::swap(vertex[swap.giver], vertex[swap.taker]);
    }
  };
  return {draw, std::move(now)};
}

}  // namespace saddle
