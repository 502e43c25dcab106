// Checks that no false bound is ever reported, despite engines that lie,
// checkpoints of other games, and polytopes at awkward scales.
#include <cmath>

#include "core/engines/engines.h"
#include "saddle/operations.h"
#include "tests/support/assertions.h"
#include "tests/support/games.h"

namespace saddle::testing {
namespace {

Set OneOf(int n) { return Must(MakeSet("simplex", {.n = n})); }

// Each of the triangle's trees has two of its three edges, so the value is 4/3.
Game Triangle() {
  const Set trees = Must(MakeSet("spanning_tree", {.graph = Complete(3)}));
  return {trees, trees, Matrix::Identity()};
}

enum class Lie { kTooLittle, kOutOfRange, kNotANumber, kFalseCost, kGivesUp };

// Plays a good point for the column player, and from its second round lies.
template <Lie kLie>
class Liar : public Engine {
 public:
  explicit Liar(Arena& arena) : certificate_(arena.certificate) {}

  void Step(Round& round) override {
    round.method = "liar";
    const Vector even(3, 2.0 / 3);
    certificate_.OfferPoint(1, even);
    if (++rounds_ == 1) return;
    // The first of these lies closes the gap exactly, so the bounds do not
    // cross.
    if (kLie == Lie::kTooLittle)
      certificate_.OfferPoint(0, Vector{2.0 / 3, 2.0 / 3, 0});
    if (kLie == Lie::kOutOfRange) certificate_.OfferPoint(0, Vector(3, -1));
    if (kLie == Lie::kNotANumber)
      certificate_.Record(0, Vector(3, NAN), 4.0 / 3);
    if (kLie == Lie::kFalseCost)
      certificate_.Offer(0, Vector{1, 0.5, 0.5}, Negated(even));
  }
  bool finished() const override { return kLie == Lie::kGivesUp; }
  void Transfer(Archive& /*archive*/) override {}

 private:
  Certificate& certificate_;
  int rounds_ = 0;
};

// Steps to the end or the first error, and checks every bound on the way.
absl::Status RunTriangle(Solver& solver) {
  absl::Status status;
  while (status.ok() && solver.outcome() == Outcome::kUnfinished) {
    status = solver.Step().status();
    const Result result = solver.result();
    EXPECT_LE(result.lower_bound, 4.0 / 3 + 1e-12);
    EXPECT_GE(result.upper_bound, 4.0 / 3 - 1e-12);
    EXPECT_NEAR(Sum(result.row.marginals), 2, 1e-12);
  }
  return status;
}

template <Lie kLie>
void ExpectCaught(const std::string& words) {
  SCOPED_TRACE(words);
  static const std::array rules{
      Rule{{"liar", LacksNothing, MakeEngine<Liar<kLie>>},
           Lane::kDirect,
           [](Survey&) {
             return Verdict{100, "is tested"};
           }},
      *std::ranges::find(Rules(), Lane::kGenerated, &Rule::lane)};
  static const std::array kinds{
      EngineKind{"liar", LacksNothing, MakeEngine<Liar<kLie>>},
      EngineKind{"auto", LacksNothing,
                 [](Arena& arena) { return NewAuto(arena, rules); }}};
  // Run alone, the lying engine fails, and the result is its last sound answer.
  const auto alone = Must(NewSolver(Triangle(), {.engine = "liar"}, kinds));
  EXPECT_TRUE(Fails(RunTriangle(*alone), words, absl::StatusCode::kInternal));
  EXPECT_EQ(alone->outcome(), Outcome::kUnfinished);
  EXPECT_NEAR(alone->result().lower_bound, 4.0 / 3, 1e-12);
  // `auto` drops it and goes on.
  const auto among_others = Must(NewSolver(Triangle(), {}, kinds));
  Must(RunTriangle(*among_others));
  EXPECT_EQ(among_others->outcome(), Outcome::kConverged);
  EXPECT_EQ(among_others->result().method, "column-generation");
}

TEST(Audit, CatchesAnEngineThatLies) {
  ExpectCaught<Lie::kTooLittle>("add up to 1.33333, and not 2");
  ExpectCaught<Lie::kOutOfRange>("element 0 has -1");
  ExpectCaught<Lie::kNotANumber>("element 0 has nan");
  ExpectCaught<Lie::kFalseCost>("misses its bound by 0.1666");
}

TEST(PrecisionLimit, MeansTheOptimumToRounding) {
  ExpectCaught<Lie::kGivesUp>("no further than a gap of 0.6666");
  const Result result = Must(Solve(Triangle(), {.engine = "exact", .gap = 0}));
  EXPECT_EQ(result.outcome, Outcome::kPrecisionLimit);
  EXPECT_NEAR(result.lower_bound, result.upper_bound, 1e-14);
}

TEST(Restore, NeverCertifiesAnotherGame) {
  const Game game{OneOf(3), OneOf(3), Matrix::Diagonal({1, 2, 4})};
  const auto solver = Must(Solver::Create(game, {}));
  while (Must(solver->Step()) != nullptr) {
  }
  const std::string checkpoint = solver->Save();
  const auto restore = [&](const Game& other) {
    return Must(Solver::Create(other, {}))->Restore(checkpoint);
  };
  Must(restore(game));
  for (const Game& other :
       {Game{game.row, game.column, Matrix::Diagonal({1, 2, 4 + 1e-12})},
        Game{game.row, game.column, game.loss, {0, 0, 1}},
        Game{game.row, game.column, game.loss, {}, {}, true}})
    EXPECT_TRUE(
        Fails(restore(other), "another game", absl::StatusCode::kDataLoss));

  // The same payoffs on other sets: the saved points are checked again. The row
  // player now takes the first item, and the others 2/3 and 1/3 of the time.
  const Set two = Must(MakeSet("k_set", {.n = 3, .k = 2}));
  const auto other = Must(Solver::Create({two, game.column, game.loss}, {}));
  Must(other->Restore(checkpoint));
  EXPECT_GE(other->result().upper_bound, 4.0 / 3 - 1e-12);
  while (Must(other->Step()) != nullptr) {
  }
  EXPECT_NEAR(other->result().lower_bound, 4.0 / 3, 1e-9);
  EXPECT_NEAR(other->result().upper_bound, 4.0 / 3, 1e-9);
}

// Rescaling a polytope's rows and coordinates, and the loss to match, changes
// nothing.
TEST(Polytope, HasTheSameValueInAnyUnits) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const SmallGame small = RandomGame("polytope", "simplex", seed);
    Game game = small.ToGame();
    const double value = Must(Solve(game, {.gap = 1e-10})).upper_bound;
    std::mt19937 random(seed);
    const auto factor = [&] {
      return std::pow(10.0, static_cast<int>(random() % 25) - 12);
    };
    Vector units(small.row.size, factor());
    if (seed % 2 == 1) std::ranges::generate(units, factor);
    SetSpec spec = small.row.spec;
    for (auto [a, b] : {std::pair(&spec.a_ub, &spec.b_ub),
                        std::pair(&spec.a_eq, &spec.b_eq)}) {
      for (int i = 0; i < a->rows; ++i) {
        const double row_factor = factor();
        (*b)[i] *= row_factor;
        for (int e = 0; e < a->cols; ++e)
          a->values[i * a->cols + e] *= row_factor / units[e];
      }
    }
    for (int e = 0; e < small.row.size; ++e) {
      game.row_linear[e] /= units[e];
      for (int j = 0; j < small.column.size; ++j)
        game.loss.values[e * small.column.size + j] /= units[e];
    }
    game.row = Must(MakeSet("polytope", spec));
    Result result = Must(Solve(game, {.gap = 1e-8}));
    EXPECT_NEAR(result.lower_bound, value, 2e-8);
    EXPECT_NEAR(result.upper_bound, value, 2e-8);
    for (int e = 0; e < small.row.size; ++e)
      result.row.marginals[e] /= units[e];
    EXPECT_LE(small.row.listed.Violation(result.row.marginals), 1e-9);
  }
}

TEST(Polytope, IsRightWhereAbsoluteTolerancesAreNot) {
  for (const double size : {1e-12, 1e-9, 1e9}) {
    // x + 1e10·y >= size and y <= 0, beside a bound that is far too loose.
    const Set set = Must(MakeSet(
        "polytope", {.a_ub = Matrix::Dense(4, 2, {-1, -1e10, 0, 1, 1, 0, 1, 1}),
                     .b_ub = {-size, 0, 2 * size, 1e14}}));
    const Result result =
        Must(Solve({set, OneOf(1), Matrix::Dense(2, 1, {1, 0})}));
    EXPECT_NEAR(result.upper_bound, size, 1e-12 * size);
    EXPECT_TRUE(
        Fails(CheckMembership(set, Vector{0, 1e-10 * size}), "row 1 of a_ub"));
    EXPECT_TRUE(Fails(MakeSet("polytope", {.a_ub = Matrix::Dense(2, 1, {-1, 1}),
                                           .b_ub = {-3 * size, size}})
                          .status(),
                      "empty"));
  }
}

// A player who spreads a total s over two elements, and pays the larger amount,
// pays s/2.
TEST(Amounts, MayBeOfAnySize) {
  for (const double s : {1e-12, 1e-6, 1e6, 1e12}) {
    for (const Set& set :
         {Must(MakeSet("permutahedron", {.weights = {0.9 * s, 0.1 * s}})),
          Must(MakeSet("coverage",
                       {.covers = {{0}, {0}}, .item_weights = {s}}))}) {
      for (const char* engine : {"auto", "exact"}) {
        const Result result =
            Must(Solve({set, OneOf(2), Matrix::Dense(2, 2, {1, 0, 0, 1})},
                       {.engine = engine, .gap = 1e-9 * s}));
        EXPECT_NEAR(result.upper_bound, s / 2, 1e-9 * s);
      }
    }
  }
}

TEST(BestResponseSet, IsAllThatExactNeeds) {
  const SmallGame small = RandomGame("perfect_matching", "k_set", 4);
  Game game = small.ToGame();
  const double value = Must(Solve(game)).upper_bound;
  game.row =
      Must(MakeSetFromBestResponse(small.row.size, [&](In cost, Out strategy) {
        Copy(small.row.listed.Cheapest({cost.begin(), cost.end()}), strategy);
      }));
  for (const char* engine : {"auto", "exact"}) {
    const Result result = Must(Solve(game, {.engine = engine}));
    EXPECT_NEAR(result.lower_bound, value, 1e-5);
    Must(CheckMembership(game.row, result.row.marginals));
    EXPECT_LE(Must(Sample(game.row, result.row, 5, 1)).marginal_error, 1e-9);
  }
  EXPECT_TRUE(Fails(CheckMembership(game.row, Vector(small.row.size, 1)),
                    "mixture near"));
  game.row = Must(MakeSetFromBestResponse(
      small.row.size, [](In, Out strategy) { strategy[0] = 2; }));
  EXPECT_TRUE(Fails(Solve(game).status(), "the amount 2"));
}

// Half of each edge of two triangles meets every degree, but is no mixture of
// perfect matchings.
TEST(Membership, FindsAnOddSet) {
  const Set matchings = Must(
      MakeSet("perfect_matching",
              {.graph = {6, {0, 1, 2, 3, 4, 5, 0}, {1, 2, 0, 4, 5, 3, 3}}}));
  EXPECT_TRUE(
      Fails(CheckMembership(matchings, Vector{0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0}),
            "odd set"));
}

}  // namespace

}  // namespace saddle::testing
