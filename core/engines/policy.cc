// The policy of `auto`: its methods, the games that each should open on, and
// each lane's odds in the race that follows. `scripts/bench sweep` measures it.
#include "core/engines/policy.h"

#include <algorithm>
#include <array>

#include "core/limits/limits.h"
#include "core/linear/nearest_point.h"
#include "core/methods/newton_system.h"
#include "core/submodular/polymatroid.h"
#include "core/trees/tree_fronts.h"

namespace saddle {
namespace {

// With this few elements in all, the simplex method takes about a millisecond.
constexpr int kTinyGame = 40;
// The simplex method is about as quick on a game tree, or a matrix game, below
// these sizes.
constexpr double kLeastForTreeMethods = 100;
constexpr double kLeastForMatrixMethod = 64;
// On fewer elements the simplex method beats the interior point.
constexpr double kLeastForInteriorPoint = 500;
// From this many elements, the interior point usually beats column generation
// too.
constexpr double kLeastToFavourInteriorPoint = 1500;
// Column generation needs about one best response for each element in use. So
// it is quick against a side with up to kFewElements, and slow past
// kManyElements.
constexpr int kFewElements = 300;
constexpr int kManyElements = 3000;
// An answer for a cut or for paths with cycles lists its mixture. Past this
// many edges, one that is spread over all of them is too large to list.
constexpr int kMostSpreadEdges = 30'000;

constexpr std::optional<double> kLeftOut;
constexpr Verdict kRaces{0, "races the other lanes"};

bool IsTiny(const Survey& survey) {
  const Problem& problem = survey.problem();
  return problem.size(0) + problem.size(1) <= kTinyGame ||
         (survey.BothPickOne() && survey.size() <= kLeastForMatrixMethod);
}

// Whether an LP is likely to beat the first-order methods.
bool FavoursLp(Survey& survey) {
  if (IsTiny(survey)) return true;
  if (survey.BothProjectCheaply()) return false;
  return survey.BothAreDecisionTrees() ? survey.tree_fronts() != nullptr
                                       : survey.BothAreDescribed();
}

// Returns the player whose strategies just pick k elements, perhaps within
// limits. Returns -1 if both players' do, or neither's.
int LonePicker(const Survey& survey) {
  const bool row = PicksOf(survey.problem().set(0)).has_value();
  const bool column = PicksOf(survey.problem().set(1)).has_value();
  return row == column ? -1 : row ? 0 : 1;
}

// Returns the size of the larger set whose answer must list its mixture, which
// is a cut or paths with cycles. Returns 0 if there is none.
int ListedSize(const Survey& survey) {
  int size = 0;
  for (const int p : {0, 1}) {
    if (survey.problem().set(p).traits().needs_nonnegative_costs)
      size = std::max(size, survey.problem().size(p));
  }
  return size;
}

// Returns whether a large set of routes or cuts faces a player who picks items,
// under a loss that is not diagonal. Each item then reaches several edges, so
// few routes or cuts are needed.
bool FewPlansSuffice(const Survey& survey) {
  return LonePicker(survey) >= 0 && ListedSize(survey) > kManyElements &&
         survey.problem().loss().diagonal() == nullptr;
}

// Returns the reason to leave out the methods that spread their play over every
// edge, or null if they may run.
const char* WhyNotSpread(const Survey& survey) {
  if (ListedSize(survey) > kMostSpreadEdges)
    return "its mixture would be too large to list";
  return FewPlansSuffice(survey) ? "column generation needs few plans here"
                                 : nullptr;
}

// Returns whether the game is large enough for the tree methods, and has no
// choice among many items. Such a choice is one wide decision, which makes a
// dense block in the factorisation.
bool SuitsTreeMethods(const Survey& survey) {
  const int picker = LonePicker(survey);
  return survey.size() >= kLeastForTreeMethods &&
         (picker < 0 || survey.problem().size(picker) < kLeastForTreeMethods);
}

// Returns the size of the larger polymatroid whose projection needs the slow
// minimum-norm-point algorithm, or 0 if there is none.
int MinimumNormSize(const Survey& survey) {
  int size = 0;
  for (const int p : {0, 1}) {
    const Polymatroid* bases = survey.problem().set(p).polymatroid();
    if (bases != nullptr &&
        bases->projection_effort() == Polymatroid::Effort::kMinimumNormPoints)
      size = std::max(size, survey.problem().size(p));
  }
  return size;
}

bool ProjectionsAreAffordable(const Survey& survey) {
  return MinimumNormSize(survey) == 0;
}

bool BothProjectByFlows(const Survey& survey) {
  return std::ranges::all_of(std::array{0, 1}, [&](int p) {
    const Polymatroid* set = survey.problem().set(p).polymatroid();
    return set != nullptr &&
           set->projection_effort() == Polymatroid::Effort::kFlows;
  });
}

Verdict Outright(Survey& /*survey*/) {
  return {kInfinity, "is made for games of this shape"};
}

Verdict JudgeTableau(Survey& survey) {
  if (IsTiny(survey)) return Outright(survey);
  return {kLeftOut, "the interior point is quicker at this size"};
}

Verdict JudgeWorkingSet(Survey& survey) {
  const Problem& problem = survey.problem();
  if (IsTiny(survey)) return {kLeftOut, "the game is tiny"};
  if (20 * problem.loss().work() < 1.0 * problem.size(0) * problem.size(1))
    return {kLeftOut, "under a twentieth of the matrix is filled"};
  return Outright(survey);
}

Verdict JudgeColumnGeneration(Survey& survey) {
  const Problem& problem = survey.problem();
  if (problem.joint() != nullptr)
    return {kInfinity, "is the only method that needs no bilinear payoff"};
  if (survey.EitherIsCostly())
    return {kInfinity,
            "needs the fewest best responses, which are costly here"};
  if (IsTiny(survey) && !survey.BothAreDescribed())
    return {kInfinity, "opens, since the game is tiny"};
  const int fewer = std::min(problem.size(0), problem.size(1));
  if (fewer <= kFewElements && 10 * fewer <= survey.size())
    return {50.0 + 5 * fewer, "opens, since one side has few elements"};
  return kRaces;
}

// CFR gives the first bounds, and then makes way for tree-barrier. The more CFR
// rounds one step of tree-barrier costs, the longer CFR's opening is.
Verdict JudgeCfr(Survey& survey) {
  constexpr double kFirstRounds = 3;
  // If a step costs at most this many CFR rounds, tree-barrier is also the
  // quicker way to a gap of 1e-3 on poker and dice.
  constexpr double kCheapStep = 50;
  // The opening costs at most as much as this many steps, a third of a solve.
  constexpr double kMostSteps = 10;
  if (survey.BothArePolymatroids())
    return {kLeftOut, "projections are quicker on sets without depth"};
  if (!SuitsTreeMethods(survey)) return kRaces;
  const TreeFronts* fronts = survey.tree_fronts();
  if (fronts == nullptr)
    return {1e4, "opens, since the trees' factor would be too large"};
  const double step =
      fronts->work / (2 * survey.problem().loss().work() + 30 * survey.size());
  return {kFirstRounds + step * std::min(step / kCheapStep, kMostSteps),
          "gives the first bounds"};
}

// Douglas-Rachford splitting reaches a gap of 1e-6 in a few hundred rounds on
// spanning-tree duels of any size.
Verdict JudgeSplitting(Survey& survey) {
  if (!ProjectionsAreAffordable(survey))
    return {kLeftOut, "a projection would take too long"};
  if (survey.problem().loss().diagonal() == nullptr &&
      !BothProjectByFlows(survey))
    return {kLeftOut, "a solve with the loss would cost more than it saves"};
  if (FavoursLp(survey)) return kRaces;
  return {3000, "opens, since its rounds hardly grow with the game"};
}

Verdict JudgeHalpern(Survey& survey) {
  if (const char* why = WhyNotSpread(survey)) return {kLeftOut, why};
  if (MinimumNormSize(survey) > kMaxNearestPointSize)
    return {kLeftOut, "a set is too large to project onto"};
  if (ProjectionsAreAffordable(survey) || !survey.BothAreSmooth())
    return kRaces;
  return {kLeftOut, "a projection would take too long"};
}

// The opening of alternating MWU costs about a tenth as much as Newton's method
// will.
Verdict JudgeAlternatingMwu(Survey& survey) {
  if (FavoursLp(survey) || survey.BothProjectCheaply() ||
      !NewtonSystem::Serves(survey))
    return kRaces;
  return {20 + survey.size() * survey.size() / 2000,
          "finds a start for newton"};
}

// Newton's method usually needs 20 to 100 rounds, so it is given up after 400.
Verdict JudgeNewton(Survey& survey) {
  if (FavoursLp(survey)) return {kLeftOut, "an LP is quicker"};
  if (survey.BothProjectCheaply()) return {kLeftOut, "projections are quicker"};
  return {400, "finishes from the steady method's point"};
}

Verdict JudgeTreeBarrier(Survey& survey) {
  if (survey.BothArePolymatroids() || !SuitsTreeMethods(survey))
    return {kLeftOut, "a tree is small or has no depth"};
  if (survey.tree_fronts() == nullptr)
    return {kLeftOut, "the trees' factor would be too large"};
  return Outright(survey);
}

Verdict JudgeInteriorPoint(Survey& survey) {
  if (const char* why = WhyNotSpread(survey)) return {kLeftOut, why};
  if (survey.size() >= kLeastForInteriorPoint) return kRaces;
  return {kLeftOut, "the simplex method is quicker at this size"};
}

Verdict JudgeLp(Survey& survey) {
  if (!survey.BothAreDescribed())
    return {kLeftOut, "a set has no compact description"};
  return IsTiny(survey) ? Verdict{1, "opens, since the game is tiny"} : kRaces;
}

}  // namespace

#define SADDLE_RULES(RULE)                                        \
  RULE(ParametricFlowMethod, kDirect, Outright)                   \
  RULE(LevelSearchMethod, kDirect, Outright)                      \
  RULE(TableauMethod, kDirect, JudgeTableau)                      \
  RULE(WorkingSetMethod, kDirect, JudgeWorkingSet)                \
  RULE(CaptureBracketMethod, kDirect, Outright)                   \
  RULE(ColumnGenerationMethod, kGenerated, JudgeColumnGeneration) \
  RULE(CfrPairMethod, kSteady, JudgeCfr)                          \
  RULE(DouglasRachfordMethod, kSteady, JudgeSplitting)            \
  RULE(HalpernMethod, kProjected, JudgeHalpern)                   \
  RULE(AlternatingMwuMethod, kSteady, JudgeAlternatingMwu)        \
  RULE(NewtonMethod, kFinisher, JudgeNewton)                      \
  RULE(TreeBarrierMethod, kExact, JudgeTreeBarrier)               \
  RULE(InteriorPointMethod, kExact, JudgeInteriorPoint)           \
  RULE(LpMethod, kExact, JudgeLp)

#define SADDLE_DECLARE(function, lane, judge) Method function();
SADDLE_RULES(SADDLE_DECLARE)

std::span<const Rule> Rules() {
#define SADDLE_RULE(function, lane, judge) Rule{function(), Lane::lane, judge},
  static const std::array rules{SADDLE_RULES(SADDLE_RULE)};
  return rules;
}

Odds OddsOf(Lane lane, Survey& survey) {
  constexpr double kFavourite = 3;
  constexpr double kContender = 10;
  constexpr double kOutsider = 40;
  // This much work takes about 3 ms. A favourite that finishes within ten times
  // as much runs alone.
  constexpr double kLeastEntry = 3e6;
  const Problem& problem = survey.problem();
  const double pass = 300.0 * (problem.size(0) + problem.size(1));
  const double entry = kLeastEntry + pass + problem.loss().work();
  const bool against_picks = LonePicker(survey) >= 0;
  // The simplex method is slow on large networks.
  const bool generated_leads = WhyNotSpread(survey) != nullptr;
  if (lane == Lane::kGenerated) {
    if (generated_leads) return {entry, kFavourite};
    // If neither player just picks items, column generation's LP holds a whole
    // network from the first round.
    const bool small = survey.size() <= kManyElements;
    const bool has_rival =
        survey.BothProjectCheaply() ||
        (survey.size() >= kLeastToFavourInteriorPoint && FavoursLp(survey));
    return {entry + (against_picks || small ? 0 : 10 * pass), !small ? kOutsider
                                                              : has_rival
                                                                  ? kContender
                                                                  : kFavourite};
  }
  if (lane == Lane::kProjected) {
    // A round takes twenty projections. On a sparse loss it often stalls.
    if (!survey.BothProjectCheaply())
      return {entry + 10 * pass, survey.BothArePolymatroids() ? kContender
                                 : FavoursLp(survey)          ? kOutsider
                                 : survey.BothAreSmooth()     ? kContender
                                                              : kFavourite};
    return {entry, IsTiny(survey)           ? kOutsider
                   : problem.loss().dense() ? kFavourite
                                            : kContender};
  }
  if (lane == Lane::kSteady) {
    // On two large networks, Douglas-Rachford splitting is as quick as the LP.
    const bool splits = survey.size() > kManyElements &&
                        BothProjectByFlows(survey) &&
                        problem.loss().diagonal() != nullptr;
    const bool outsider =
        (FavoursLp(survey) && !splits) || survey.BothProjectCheaply();
    return {survey.BothProjectCheaply() ? 3 * entry : entry,
            outsider ? kOutsider : kFavourite};
  }
  // Writing the LP down takes far longer than a product with the loss.
  return {entry + 50 * problem.loss().work(),
          generated_leads ? kOutsider : kFavourite};
}

}  // namespace saddle
