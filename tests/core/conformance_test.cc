// Every capability of every registered family, against enumeration.
#include <cmath>
#include <map>

#include "core/submodular/objectives.h"
#include "core/submodular/polymatroid.h"
#include "saddle/operations.h"
#include "saddle/submodular.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

constexpr int kSeeds = 20;

class Conformance : public ::testing::TestWithParam<std::string> {
 protected:
  // Calls body(small, random) on examples of several sizes.
  template <class Body>
  void ForExamples(Body body, int seeds = kSeeds) {
    for (int seed = 0; seed < seeds; ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      std::mt19937 random(seed);
      body(SmallSet(GetParam(), seed, 8 - seed % 8), random);
    }
  }
};

// x is in the set, and no vertex improves on it to first order.
void ExpectOptimal(const Small& small, const Vector& x,
                   const Vector& gradient) {
  EXPECT_LE(small.listed.Violation(x), 1e-10);
  EXPECT_LE(Inner(gradient, x) - small.listed.Least(gradient),
            1e-9 * (1 + MaxAbs(gradient)));
}

TEST_P(Conformance, BestResponseIsTheCheapestVertex) {
  ForExamples([](const Small& small, std::mt19937& random) {
    const Responder respond = small.set->NewResponder();
    for (int trial = 0; trial < 12; ++trial) {
      Vector cost = Uniform(
          small.size, small.set->traits().needs_nonnegative_costs ? 0 : -2, 2,
          random);
      for (double& c : cost) {
        if (trial % 3 == 1) c = std::round(c);
        if (trial % 3 == 2)
          c *= std::pow(10, static_cast<int>(random() % 19) - 9);
      }
      Vector vertex(small.size, 7);
      respond(cost, vertex);
      ASSERT_TRUE(small.listed.Has(vertex));
      // Elements that both use cancel, so small costs count beside large ones.
      const Vector cheapest = small.listed.Cheapest(cost);
      double excess = 0;
      double size = 0;
      for (int e = 0; e < small.size; ++e) {
        if (std::abs(vertex[e] - cheapest[e]) < 1e-9) continue;
        excess += cost[e] * (vertex[e] - cheapest[e]);
        size += std::abs(cost[e]);
      }
      EXPECT_LE(excess, 1e-12 * size + 1e-18 * MaxAbs(cost));
      Vector again(small.size);
      small.set->NewResponder()(cost, again);
      EXPECT_EQ(again, vertex);
    }
  });
}

TEST_P(Conformance, TraitsHoldForEveryVertex) {
  ForExamples([](const Small& small, std::mt19937&) {
    const Traits& traits = small.set->traits();
    for (const Vector& vertex : small.listed.vertices) {
      EXPECT_LE(AbsSum(vertex), small.set->LargestNorm() + 1e-9);
      if (const Polymatroid* bases = small.set->polymatroid()) {
        EXPECT_NEAR(Sum(vertex), bases->rank(), 1e-9);
      }
      for (const double x : vertex) {
        EXPECT_TRUE(x >= traits.amounts.low - 1e-9 &&
                    x <= traits.amounts.high + 1e-9);
        EXPECT_TRUE(!traits.zero_one || x == 0 || x == 1);
      }
    }
    EXPECT_EQ(small.set->NewCounter() != nullptr, traits.counts);
  });
}

TEST_P(Conformance, MarginalsAreRightAtAnySpread) {
  ForExamples([](const Small& small, std::mt19937& random) {
    for (const double gap : {0.0, 30.0, 700.0, 1e6, 1e8, 1e15}) {
      // Clusters that are far apart, so that the weights inside each still
      // matter.
      Vector logs = Uniform(small.size, -2, 2, random);
      for (double& value : logs)
        value += gap * (static_cast<int>(random() % 3) - 1);
      const auto answer = Marginals(small.set, logs);
      if (!small.set->traits().counts ||
          MaxAbs(logs) > small.set->traits().max_log_weight) {
        EXPECT_TRUE(absl::IsInvalidArgument(answer.status()));
        continue;
      }
      double log_partition = 0;
      EXPECT_LE(Distance(Must(answer).marginals,
                         small.listed.Marginals(logs, &log_partition)),
                1e-10)
          << gap;
      EXPECT_NEAR(answer->log_partition.value_or(NAN), log_partition,
                  1e-10 + 1e-14 * MaxAbs(logs))
          << gap;
    }
  });
}

TEST_P(Conformance, DrawsFollowTheProductDistribution) {
  ForExamples(
      [](const Small& small, std::mt19937& random) {
        if (!small.set->traits().counts) return;
        constexpr int kDraws = 2000;
        Vector logs = Uniform(small.size, -1, 1, random);
        for (double& value : logs) value += random() % 4 == 0 ? 50 : 0;
        const auto counter = small.set->NewCounter();
        Random draws(1);
        std::map<Vector, int> counts;
        Vector vertex(small.size);
        for (int i = 0; i < kDraws; ++i) {
          EXPECT_TRUE(counter->Sample(logs, draws, vertex));
          ++counts[vertex];
        }
        const Vector probabilities = small.listed.Probabilities(logs);
        int known = 0;
        for (size_t i = 0; i < probabilities.size(); ++i) {
          const double expected = kDraws * probabilities[i];
          EXPECT_NEAR(counts[small.listed.vertices[i]], expected,
                      5 * std::sqrt(expected) + 3);
          known += counts[small.listed.vertices[i]];
        }
        EXPECT_EQ(known, kDraws);
      },
      4);
}

TEST_P(Conformance, SmootherIsFeasibleAndTendsToTheBestResponse) {
  ForExamples([](const Small& small, std::mt19937& random) {
    const auto smoother = small.set->NewSmoother();
    if (!smoother) return;
    const Vector direction = Uniform(small.size, -1, 1, random);
    Vector scores(small.size);
    Vector x(small.size);
    for (const double scale : {0.0, 1.0, 100.0, 1e7, 1e18}) {
      Scale(scale, direction, scores);
      smoother->Evaluate(scores, x);
      EXPECT_LE(small.listed.Violation(x), 1e-10);
    }
    EXPECT_NEAR(Inner(direction, x), small.listed.Most(direction), 1e-6);
  });
}

TEST_P(Conformance, ProjectionsAreOptimalAndAgreeWithIncFix) {
  ForExamples([](const Small& small, std::mt19937& random) {
    for (const double spread : {0.0, 0.5, 3.0, 40.0}) {
      Vector dual = Uniform(small.size, -spread, spread, random);
      if (spread == 3)
        std::transform(dual.begin(), dual.end(), dual.begin(),
                       [](double y) { return std::round(y); });
      if (small.set->polymatroid() == nullptr) {
        EXPECT_TRUE(
            Fails(Project(small.set, dual, MirrorMap::kEuclidean).status(),
                  "polymatroid"));
        continue;
      }
      Vector gradient(small.size);
      const Vector nearest =
          Must(Project(small.set, dual, MirrorMap::kEuclidean));
      Combine(1, nearest, -1, dual, gradient);
      ExpectOptimal(small, nearest, gradient);

      Vector point(small.size);
      std::transform(dual.begin(), dual.end(), point.begin(),
                     [](double y) { return std::exp(y); });
      const Vector entropic =
          Must(Project(small.set, point, MirrorMap::kEntropy));
      for (int e = 0; e < small.size; ++e)
        gradient[e] = std::log(std::max(entropic[e], 1e-300)) - dual[e];
      ExpectOptimal(small, entropic, gradient);

      for (const BaseAlgorithm algorithm :
           {BaseAlgorithm::kIncFix, BaseAlgorithm::kDecomposition}) {
        EXPECT_LE(Distance(Must(MinimizeOverBases(
                               small.set, EuclideanDistance(dual), algorithm)),
                           nearest),
                  1e-9);
        EXPECT_LE(Distance(Must(MinimizeOverBases(
                               small.set, RelativeEntropy(dual, gradient),
                               algorithm)),
                           entropic),
                  1e-9);
      }
    }
  });
}

// h_e'(x) = a_e·x³ + b_e, whose path is curved and reorders the elements.
struct Quartic : SeparableConvex {
  double SlopeAtZero(int e) const override { return b[e]; }
  double AmountAt(int e, double slope) const override {
    return std::cbrt((slope - b[e]) / a[e]);
  }
  Vector a;
  Vector b;
};

TEST_P(Conformance, AnySeparableFunctionIsMinimized) {
  ForExamples([](const Small& small, std::mt19937& random) {
    if (small.set->polymatroid() == nullptr) return;
    Quartic h;
    h.a = Uniform(small.size, 0.2, 5, random);
    h.b = Uniform(small.size, -1, 1, random);
    for (const BaseAlgorithm algorithm :
         {BaseAlgorithm::kIncFix, BaseAlgorithm::kDecomposition}) {
      const Vector x = Must(MinimizeOverBases(small.set, h, algorithm));
      Vector gradient(small.size);
      for (int e = 0; e < small.size; ++e)
        gradient[e] = h.a[e] * std::pow(x[e], 3) + h.b[e];
      ExpectOptimal(small, x, gradient);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(EveryFamily, Conformance,
                         ::testing::ValuesIn(FamilyNames()),
                         [](const auto& family) { return family.param; });

}  // namespace
}  // namespace saddle::testing
