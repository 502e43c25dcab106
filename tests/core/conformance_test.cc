// Every capability of every registered family, against enumeration.
#include <cmath>
#include <map>

#include "core/capabilities/description.h"
#include "core/linear/linear_program.h"
#include "core/projection/projection.h"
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

// Checks that x is in the set, and that no vertex improves on it to first
// order.
void ExpectOptimal(const Small& small, const Vector& x,
                   const Vector& gradient) {
  EXPECT_LE(small.listed.Violation(x), 1e-10);
  EXPECT_LE(Inner(gradient, x) - small.listed.Least(gradient),
            1e-9 * (1 + MaxAbs(gradient)));
}

// Checks that no move toward a vertex brings x nearer to y in relative entropy.
// Unlike a test of the gradient, this does not depend on the logarithms of
// amounts that are nearly 0.
void ExpectLeastDivergence(const Small& small, const Vector& x,
                           const Vector& y) {
  const auto divergence = [&](const Vector& vertex, double share) {
    double sum = 0;
    for (int e = 0; e < small.size; ++e) {
      const double amount = x[e] + share * (vertex[e] - x[e]);
      sum += amount > 0 ? amount * (std::log(amount / y[e]) - 1) : 0;
    }
    return sum;
  };
  EXPECT_LE(small.listed.Violation(x), 1e-10);
  for (const Vector& vertex : small.listed.vertices) {
    for (const double share : {1e-1, 1e-3, 1e-5})
      EXPECT_GE(divergence(vertex, share), divergence(vertex, 0) - 1e-9);
  }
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
      // A search may be Cbc's, whose tolerance the manual states.
      const double floor = small.set->NewSearcher() ? 1e-12 : 1e-18;
      EXPECT_LE(excess, 1e-12 * size + floor * MaxAbs(cost));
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
      if (small.set->traits().needs_nonnegative_costs) {
        EXPECT_TRUE(
            Fails(Project(small.set, dual, MirrorMap::kEuclidean).status(),
                  "NP-hard"));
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
      if (!Projects(*small.set, MirrorMap::kEntropy)) {
        EXPECT_TRUE(
            Fails(Project(small.set, point, MirrorMap::kEntropy).status(),
                  "Euclidean"));
        continue;
      }
      const Vector entropic =
          Must(Project(small.set, point, MirrorMap::kEntropy));
      for (int e = 0; e < small.size; ++e)
        gradient[e] = std::log(std::max(entropic[e], 1e-300)) - dual[e];
      if (small.set->polymatroid() == nullptr) {
        ExpectLeastDivergence(small, entropic, point);
        continue;
      }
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

TEST_P(Conformance, LexBaseIsOptimal) {
  ForExamples([](const Small& small, std::mt19937& random) {
    if (small.set->polymatroid() == nullptr) return;
    Vector ratios = Uniform(small.size, 0.1, 3, random);
    const Vector x = Must(LexBase(small.set, ratios));
    for (int e = 0; e < small.size; ++e) ratios[e] = x[e] / ratios[e];
    ExpectOptimal(small, x, ratios);
  });
}

TEST_P(Conformance, ComponentsAreTheLeastSetsWithAFixedSum) {
  ForExamples([](const Small& small, std::mt19937&) {
    if (small.set->polymatroid() == nullptr) return;
    const std::vector<int> component = small.set->polymatroid()->Components();
    for (unsigned mask = 0; mask < 1U << small.size; ++mask) {
      Vector members(small.size);
      bool is_union = true;
      for (int e = 0; e < small.size; ++e) {
        members[e] = mask >> e & 1;
        is_union = is_union && (mask >> e & 1) == (mask >> component[e] & 1);
      }
      ASSERT_EQ(small.listed.Most(members) - small.listed.Least(members) < 1e-9,
                is_union)
          << mask;
    }
  });
}

TEST_P(Conformance, DescriptionHasTheSameOptima) {
  ForExamples([](const Small& small, std::mt19937& random) {
    const auto description = small.set->Describe();
    // A description that grows is checked against enumeration in
    // matchings_test.cc.
    if (!description || description->separate) return;
    const Vector cost = Uniform(
        small.size, small.set->traits().needs_nonnegative_costs ? 0 : -1, 1,
        random);
    LinearProgram program;
    for (int i = 0; i < Size(description->bounds); ++i) {
      program.AddRow(
          {description->is_equation[i] ? description->bounds[i] : -kInfinity,
           description->bounds[i]});
    }
    for (int j = 0; j < description->num_variables(); ++j) {
      program.AddColumn(description->lift.RowDot(j, cost),
                        {0, description->upper[j]}, description->columns[j]);
    }
    ASSERT_EQ(program.Solve(LinearProgram::Method::kDual),
              LinearProgram::Status::kOptimal);
    Vector x(small.size);
    description->lift.WeightedSum(program.values(), x);
    EXPECT_NEAR(Inner(cost, x), small.listed.Least(cost), 1e-9);
  });
}

// A mixture of a few vertices, or of all.
Vector RandomPoint(const Small& small, std::mt19937& random) {
  const Vector weights = Uniform(random() % 2 == 0 ? 3 : 40, 0, 1, random);
  Vector point(small.size);
  for (const double weight : weights)
    Axpy(weight / Sum(weights),
         small.listed.vertices[random() % small.listed.vertices.size()], point);
  return point;
}

TEST_P(Conformance, MembershipAgreesWithEnumeration) {
  int refused = 0;
  ForExamples([&](const Small& small, std::mt19937& random) {
    const MembershipTest test = small.set->NewMembershipTest();
    for (const Vector& vertex : small.listed.vertices)
      EXPECT_FALSE(test(vertex));
    for (int trial = 0; trial < 10; ++trial) {
      const Vector inside = RandomPoint(small, random);
      EXPECT_FALSE(test(inside));
      // Going past the cheapest vertex for some costs leaves the set, though it
      // may keep every equation and stay between 0 and 1.
      const Vector cost = Uniform(small.size, 0.1, 1, random);
      const Vector cheapest = small.listed.Cheapest(cost);
      Vector outside(small.size);
      Combine(1.01, cheapest, -0.01, inside, outside);
      if (trial % 2 == 0) Scale(0.999, cheapest, outside);
      if (Inner(cost, outside) > small.listed.Least(cost) - 1e-6) continue;
      const std::optional<Breach> breach = test(outside);
      ASSERT_TRUE(breach);
      EXPECT_GT(breach->amount, 0);
      EXPECT_NE(breach->what, "");
      ++refused;
    }
  });
  EXPECT_GT(refused, 20);
}

TEST_P(Conformance, DecompositionIsAFewVerticesThatAverageToThePoint) {
  ForExamples([](const Small& small, std::mt19937& random) {
    Vector point = RandomPoint(small, random);
    if (small.set->traits().needs_nonnegative_costs) {
      EXPECT_TRUE(Fails(Decompose(small.set, point).status(), "NP-hard"));
      return;
    }
    const Mixture mixture = Must(Decompose(small.set, point));
    EXPECT_LE(Size(mixture), small.size + 1);
    Vector mean(small.size);
    for (const PureStrategy& strategy : mixture) {
      EXPECT_GT(strategy.probability, 0);
      EXPECT_TRUE(small.listed.Has(ToVector(strategy, small.size)));
      Axpy(strategy.probability, ToVector(strategy, small.size), mean);
    }
    EXPECT_LE(Distance(mean, point), 1e-11);
    point[0] = small.set->traits().amounts.high + 0.01;
    EXPECT_TRUE(
        Fails(Decompose(small.set, point).status(), "point is not in the set"));
  });
}

TEST_P(Conformance, SolvesAsEitherPlayerAndItsPlansMatchItsMarginals) {
  for (int seed = 0; seed < 6; ++seed) {
    const bool as_row = seed % 2 == 0;
    const SmallGame game = as_row
                               ? RandomGame(GetParam(), "k_set", seed)
                               : RandomGame("spanning_tree", GetParam(), seed);
    const Result result =
        Must(Solve(game.ToGame(), {.engine = seed == 5  ? "mwu"
                                             : seed < 3 ? "exact"
                                                        : "auto",
                                   .gap = seed == 5 ? 0.05 : 1e-9}));
    EXPECT_EQ(result.outcome, Outcome::kConverged);
    EXPECT_NEAR(result.upper_bound, game.Most(result.row.marginals), 1e-10);
    EXPECT_NEAR(result.lower_bound, game.Least(result.column.marginals), 1e-10);
    const Small& small = as_row ? game.row : game.column;
    const Strategy& strategy = as_row ? result.row : result.column;
    EXPECT_LE(small.listed.Violation(strategy.marginals), 1e-10);

    constexpr int kDraws = 2000;
    const Samples samples = Must(Sample(small.set, strategy, kDraws, seed));
    EXPECT_LE(samples.marginal_error, 1e-9);
    std::map<Vector, int> counts;
    for (const PureStrategy& draw : samples.strategies)
      ++counts[ToVector(draw, small.size)];
    Vector mean(small.size);
    for (const auto& [vertex, count] : counts) {
      EXPECT_TRUE(small.listed.Has(vertex));
      Axpy(1.0 * count / kDraws, vertex, mean);
    }
    // Five standard deviations of a mean of numbers in the set's range.
    EXPECT_LE(
        Distance(mean, strategy.marginals),
        2.5 * small.set->traits().LargestAmount() / std::sqrt(kDraws) + 1e-9);
  }
}

INSTANTIATE_TEST_SUITE_P(EveryFamily, Conformance,
                         ::testing::ValuesIn(FamilyNames()),
                         [](const auto& family) { return family.param; });

}  // namespace
}  // namespace saddle::testing
