#include "core/families/picks.h"

#include <numeric>
#include <utility>

#include "core/capabilities/description.h"
#include "core/counting/covariance.h"
#include "core/counting/subset_counter.h"
#include "core/submodular/cardinality.h"
#include "core/trees/decision_tree.h"

namespace saddle {
namespace {

// Runs a method of SubsetCounter on every part, which are independent.
class PartByPart {
 public:
  PartByPart(const Parts& parts, const std::vector<int>& picks)
      : parts_(parts), picks_(picks) {}

  template <class Method>
  void Run(In in, Out out, Method method) {
    for (int part = 0; part < parts_.count(); ++part) {
      const In gathered = parts_.Gather(part, in, in_);
      out_.resize(gathered.size());
      method(counter_, gathered, picks_[part], Out(out_));
      parts_.Scatter(part, out_, out);
    }
  }

 private:
  const Parts& parts_;
  const std::vector<int>& picks_;
  SubsetCounter counter_;
  Vector in_;
  Vector out_;
};

class PicksCounter : public Counter {
 public:
  explicit PicksCounter(PartByPart parts) : parts_(std::move(parts)) {}

  std::optional<double> Marginals(In log_weights, Random& /*random*/,
                                  Out marginals) override {
    double log_partition = 0;
    parts_.Run(log_weights, marginals,
               [&](SubsetCounter& counter, In in, int k, Out out) {
                 log_partition += counter.Marginals(in, k, out);
               });
    return log_partition;
  }

  bool Sample(In log_weights, Random& random, Out vertex) override {
    parts_.Run(log_weights, vertex,
               [&](SubsetCounter& counter, In in, int k, Out out) {
                 counter.Sample(in, k, random, out);
               });
    return true;
  }

 private:
  PartByPart parts_;
};

class PicksSmoother : public Smoother {
 public:
  PicksSmoother(const Parts& parts, const std::vector<int>& picks)
      : parts_(parts), picks_(picks), runner_(parts, picks) {}

  void Evaluate(In scores, Out point) override {
    runner_.Run(scores, point, std::mem_fn(&SubsetCounter::Coins));
  }

  // Within each part the covariance is diag(v) - v·v'/Σv. Here v is the point x
  // if the part has one pick, which is a softmax, and x·(1 - x) otherwise.
  Differentiator NewDifferentiator() override {
    std::vector<int> part_of(parts_.elements.size());
    for (int part = 0; part < parts_.count(); ++part) {
      for (const int e : parts_.Of(part, parts_.elements)) part_of[e] = part;
    }
    return [this, part_of](In /*scores*/, In point, Covariance& covariance) {
      const std::vector<int>& elements = covariance.elements;
      const int n = Size(elements);
      Vector v(n);
      Vector totals(parts_.count());
      for (int i = 0; i < n; ++i) {
        const int part = part_of[elements[i]];
        const double x = point[elements[i]];
        totals[part] += v[i] = picks_[part] == 1 ? x : x * (1 - x);
      }
      const View<double> out = Zeros(covariance.entries, n, n);
      for (int j = 0; j < n; ++j) {
        const int part = part_of[elements[j]];
        for (int i = j + 1; i < n; ++i) {
          if (part_of[elements[i]] == part)
            out(i, j) = -v[i] * v[j] / totals[part];
        }
      }
      ZeroTheRowSums(out);
    };
  }

 private:
  const Parts& parts_;
  const std::vector<int>& picks_;
  PartByPart runner_;
};

class Picks : public CardinalityPolymatroid {
 public:
  Picks(Parts parts, std::vector<int> picks, const Traits& traits)
      : CardinalityPolymatroid(std::move(parts), traits),
        picks_(std::move(picks)) {}

  std::unique_ptr<Counter> NewCounter() const override {
    return std::make_unique<PicksCounter>(PartByPart(parts(), picks_));
  }
  std::unique_ptr<Smoother> NewSmoother() const override {
    return std::make_unique<PicksSmoother>(parts(), picks_);
  }

  std::unique_ptr<Description> Describe() const override {
    auto description = std::make_unique<Description>(size(), parts().count());
    description->bounds.assign(picks_.begin(), picks_.end());
    for (int part = 0; part < parts().count(); ++part) {
      for (const int e : parts().Of(part, parts().elements)) {
        description->lift.Add(e, 1);
        description->columns.Add(part, 1);
        description->EndVariable(picks_[part] > 1 ? 1 : kInfinity);
      }
    }
    return description;
  }

  // With one pick from each part, each part is a decision.
  std::shared_ptr<const DecisionTree> decisions() const override {
    if (std::ranges::any_of(picks_, [](int k) { return k != 1; }))
      return nullptr;
    auto tree = std::make_shared<DecisionTree>();
    tree->move_of.resize(size());
    tree->share_of.assign(size(), 1);
    for (int part = 0; part < parts().count(); ++part) {
      const auto items = parts().Of(part, parts().elements);
      if (items.size() == 1) continue;
      int move = tree->AddDecision(0, Size(items));
      for (const int e : items) tree->move_of[e] = move++;
    }
    return tree;
  }

 private:
  std::vector<int> picks_;
};

}  // namespace

Set MakePicks(const std::vector<int>& part_of, const std::vector<int>& picks) {
  Parts parts{std::vector<int>(picks.size() + 1),
              std::vector<int>(part_of.size()), Vector(part_of.size())};
  for (const int part : part_of) ++parts.starts[part];
  std::partial_sum(parts.starts.begin(), parts.starts.end(),
                   parts.starts.begin());
  for (int e = Size(part_of) - 1; e >= 0; --e)
    parts.elements[--parts.starts[part_of[e]]] = e;
  for (int part = 0; part < parts.count(); ++part) {
    std::fill_n(parts.weights.begin() + parts.starts[part], picks[part], 1.0);
  }
  Traits traits{.counts = true};
  if (picks.size() == 1) traits.uniform_picks = picks[0];
  return std::make_shared<Picks>(std::move(parts), picks, traits);
}

}  // namespace saddle
