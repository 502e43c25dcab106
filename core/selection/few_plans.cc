// A lottery over few plans. A list of plans is scored by an LP against the
// opponent's replies so far, and a promising score is then checked by a best
// response. Four sources give lists:
//
// 1. The equilibrium's own plans, less the least used.
// 2. Plans that are chosen one by one, each against the replies that those
//    before it have neglected.
// 3. The best list so far, with one plan swapped for another.
// 4. Plans that negotiate for the opponent's items.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/game/game_program.h"
#include "core/rounding/draws.h"
#include "core/selection/selection.h"

namespace saddle {
namespace {

// If the equilibrium has no mixture, this many plans are drawn from it instead.
constexpr int kDrawsTried = 200;
// In source 2, a reply's weight falls by up to exp(-rate) for each plan that
// does well against it. Each of these rates is tried.
constexpr std::array kNeglectRates{4.0, 1.0, 16.0};
// The search stops after this much work, which takes one to three seconds.
constexpr double kFewPlansWork = 1e9;
// Herding may take this share of that work for each player.
constexpr double kHerdingShare = 0.1;
constexpr double kImprovement = 1e-9;

class PlanPicker {
 public:
  PlanPicker(Arena& arena, int p, int most,
             std::optional<Certificate::Claim>& best)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        size_(arena.memory),
        p_(p),
        // By Carathéodory's theorem, no point needs more plans than the number
        // of elements plus one.
        most_(std::min(most, problem_.size(p) + 1)),
        best_(best),
        enough_(certificate_.guarantee(p) +
                std::max(arena.target / 100, 1e-12 * certificate_.scale())) {}

  void Run(const Certificate::Claim& from) {
    const Certificate::Claim opposing = certificate_.claim(1 - p_);
    certificate_.Evaluate(1 - p_, opposing.point, opposing.weights);
    const int first = Add(p_, certificate_.response_to(1 - p_));
    Check({{first}, {1}});
    AddPartsOf(p_, from);
    AddPartsOf(1 - p_, opposing);
    std::vector<int> all(known_[p_].size());
    std::iota(all.begin(), all.end(), 0);
    Thin(all);
    for (const double rate : kNeglectRates) {
      if (!Done()) Try(Spread(rate));
    }
    while (!Done() && Swap()) {
    }
    if (!Done() && most_ > 1) Negotiate();
    if (p_ == 0 && arena_.options.select == kLeximin)
      EvenOutPlans(arena_, most_, from, known_[0], *best_);
  }

 private:
  struct Lottery {
    std::vector<int> plans;
    Vector weights;
    Vector duals;  // The replies' weights.
    double value = -kInfinity;
  };

  bool Done() const {
    return best_->guarantee <= enough_ ||
           static_cast<double>(WorkDone() - start_) > kFewPlansWork;
  }
  bool Improves(double value) const {
    return value < best_->guarantee - kImprovement * certificate_.scale();
  }

  // Adds `vertex` to player q's known strategies, unless it is there already.
  // Returns its index in known_[q].
  int Add(int q, In vertex) {
    const int number = certificate_.pool(q).Intern(vertex);
    const auto position = static_cast<int>(
        std::ranges::find(known_[q], number) - known_[q].begin());
    if (position < Size(known_[q])) return position;
    size_.Add(known_[1 - q].size() / 8);
    Vector cost(problem_.size(1 - q));
    problem_.Cost(1 - q, vertex, cost);
    const double own = Dot(problem_.linear(q), vertex);
    const auto pure = certificate_.pool(q).vertices()[number];
    const SparseRows& others = certificate_.pool(1 - q).vertices();
    if (q == p_) losses_.emplace_back();
    for (int k = 0; k < Size(known_[1 - q]); ++k) {
      const int other = known_[1 - q][k];
      const JointPayoff* joint = problem_.joint();
      const double loss =
          joint == nullptr ? own - others.RowDot(other, cost)
          : q == 0 ? problem_.weight(0) * joint->Payoff(pure, others[other])
                   : problem_.weight(1) * joint->Payoff(others[other], pure);
      q == p_ ? losses_.back().push_back(loss) : losses_[k].push_back(-loss);
    }
    known_[q].push_back(number);
    return position;
  }

  void AddPartsOf(int q, const Certificate::Claim& claim) {
    const StrategySet& set = problem_.set(q);
    if (set.unconstrained()) return;
    Strategy strategy{claim.point, certificate_.pool(q).ToMixture(
                                       claim.weights, set.traits().zero_one)};
    const Rounder rounder = ChooseRounder(set, strategy, &problem_.set(1 - q));
    Vector vertex(set.size());
    if (rounder.list) {
      for (const PureStrategy& pure : rounder.list()) {
        ToVertex(pure, vertex);
        Add(q, vertex);
      }
      return;
    }
    if (rounder) {
      Random random(1);
      DrawWithMean(set, claim.point, rounder, kDrawsTried, random,
                   [&](In drawn) { Add(q, drawn); });
      return;
    }
    Herd herd(set, claim.point);
    const int64_t start = WorkDone();
    for (int k = 0; k < kDrawsTried; ++k) {
      Add(q, herd.Next());
      if (k >= most_ && static_cast<double>(WorkDone() - start) >
                            kHerdingShare * kFewPlansWork)
        return;
    }
  }

  // Fills in `claim` for a mixture of q's known strategies, and returns its
  // guarantee.
  double Evaluate(int q, In known_weights, Certificate::Claim& claim) {
    claim.weights.assign(certificate_.pool(q).size(), 0);
    for (int k = 0; k < Size(known_weights); ++k)
      claim.weights[known_[q][k]] = known_weights[k];
    claim.point = certificate_.pool(q).Mean(claim.weights);
    claim.effort = certificate_.search().effort;
    CountWork(50.0 * (problem_.size(0) + problem_.size(1)));
    return claim.guarantee =
               certificate_.Evaluate(q, claim.point, claim.weights);
  }

  // Adds the best response to this mixture of the known replies, and returns
  // its index among the known plans.
  int BestAgainst(In duals) {
    Certificate::Claim unused;
    Evaluate(1 - p_, duals, unused);
    return Add(p_, certificate_.response_to(1 - p_));
  }

  // Scores the lottery by a best response, and keeps it if it is the best so
  // far. Returns whether that response is new and shows the lottery to be worse
  // than the LP said.
  bool Check(const Lottery& lottery) {
    Vector weights(known_[p_].size());
    std::vector<int> used;
    for (int k = 0; k < Size(lottery.plans); ++k) {
      weights[lottery.plans[k]] += lottery.weights[k];
      if (lottery.weights[k] > 0) used.push_back(lottery.plans[k]);
    }
    Certificate::Claim claim;
    const double guarantee = Evaluate(p_, weights, claim);
    if (Size(used) <= most_ && (!best_ || Improves(guarantee))) {
      best_ = std::move(claim);
      best_plans_ = std::move(used);
    }
    const int replies = Size(known_[1 - p_]);
    return Add(1 - p_, certificate_.response_to(p_)) == replies &&
           guarantee > lottery.value + kImprovement * certificate_.scale();
  }

  // Returns the best mixture of `plans` against the replies so far, by an LP.
  Lottery Mix(std::vector<int> plans) {
    const double scale = Magnification(problem_);
    const int replies = Size(known_[1 - p_]);
    CountWork(1e5 + 100.0 * replies * (Size(plans) + 5));
    CheckInterrupt();
    LinearProgram program;
    for (int j = 0; j < replies; ++j) program.AddRow({-kInfinity, 0});
    std::vector<SparseRows::Entry> entries{{program.AddRow({1, 1}), 1}};
    for (const int plan : plans) {
      entries.resize(1);
      for (int j = 0; j < replies; ++j)
        entries.push_back({j, scale * losses_[plan][j]});
      program.AddColumn(0, {0, kInfinity}, entries);
    }
    entries.clear();
    for (int j = 0; j < replies; ++j) entries.push_back({j, -1});
    program.AddColumn(1, {-kInfinity, kInfinity}, entries);
    const int count = Size(plans);
    Lottery lottery{std::move(plans), Vector(count, 1), Vector(replies, 1)};
    if (program.Solve(LinearProgram::Method::kDual) !=
        LinearProgram::Status::kOptimal)
      return lottery;
    const auto positive = [](double weight) {
      return weight > 1e-12 ? weight : 0;
    };
    std::ranges::transform(program.values().first(count),
                           lottery.weights.begin(), positive);
    std::ranges::transform(Negated(program.duals().first(replies)),
                           lottery.duals.begin(), positive);
    lottery.value = program.values()[count] / scale;
    return lottery;
  }

  // Mixes `plans` and checks the result, for as long as that looks like an
  // improvement and finds new replies. Returns the last lottery.
  Lottery Try(const std::vector<int>& plans) {
    Lottery lottery = Mix(plans);
    while (Improves(lottery.value) && Check(lottery) && !Done())
      lottery = Mix(plans);
    return lottery;
  }

  // Source 1: drops the least used plans until at most `most_` are left, up to
  // a third of the surplus at a time.
  void Thin(std::vector<int> plans) {
    for (bool last = false; !last;) {
      last = Size(plans) <= most_;
      const Lottery lottery = Try(plans);
      std::vector<int> order(plans.size());
      std::iota(order.begin(), order.end(), 0);
      std::erase_if(order, [&](int k) { return lottery.weights[k] == 0; });
      std::ranges::stable_sort(order, std::greater(),
                               [&](int k) { return lottery.weights[k]; });
      const int surplus = std::max(Size(order) - most_, 0);
      order.resize(order.size() - (Done() ? surplus : (surplus + 2) / 3));
      plans.clear();
      for (const int k : order) plans.push_back(lottery.plans[k]);
    }
  }

  // Source 2: returns plans that are chosen one by one. It makes two passes, so
  // that the first plans are chosen again in view of the last.
  std::vector<int> Spread(double rate) {
    std::vector<int> plans;
    for (int turn = 0; turn < 2 * most_ && !Done(); ++turn) {
      if (Size(plans) == most_) plans.erase(plans.begin());
      Vector neglect(known_[1 - p_].size());
      double spread = 1e-300;
      for (const int plan : plans) {
        Axpy(1, losses_[plan], neglect);
        const auto [low, high] = RangeOf(losses_[plan]);
        spread = std::max(spread, high - low);
      }
      const double worst = RangeOf(neglect).high;
      for (double& weight : neglect)
        weight = std::exp(rate * (weight - worst) / spread);
      plans.push_back(BestAgainst(neglect));
      Check({plans, Vector(plans.size(), 1)});
    }
    return plans.empty() ? best_plans_ : plans;
  }

  void Negotiate() {
    NegotiatePlans(arena_, p_, most_, [&](const std::vector<Vector>& offered) {
      std::vector<int> plans;
      plans.reserve(offered.size());
      for (const Vector& plan : offered) plans.push_back(Add(p_, plan));
      Try(plans);
      return !Done();
    });
  }

  // Source 3: tries swapping each plan of the best list for another. Returns
  // whether it found a better list.
  bool Swap() {
    const double before = best_->guarantee;
    const std::vector<int> plans = best_plans_;
    const int positions = std::min(Size(plans) + 1, most_);
    for (int position = positions - 1; position >= 0 && !Done(); --position) {
      std::vector<int> rest = plans;
      if (position < Size(rest)) rest.erase(rest.begin() + position);
      // A plan cannot help unless it does well against the rest's duals.
      Vector duals = rest.empty() ? Vector() : Mix(rest).duals;
      if (!rest.empty()) {
        Scale(1 / Sum(duals), duals, duals);
        BestAgainst(duals);
      }
      rest.push_back(0);
      for (int plan = Size(losses_) - 1; plan >= 0 && !Done(); --plan) {
        rest.back() = plan;
        if (duals.empty() ||
            Improves(Dot(duals, In(losses_[plan]).first(duals.size()))))
          Try(rest);
      }
      if (best_->guarantee < before) return true;
    }
    return false;
  }

  Arena& arena_;
  const Problem& problem_;
  Certificate& certificate_;
  ProgramSize size_;
  int p_;
  int most_;
  std::optional<Certificate::Claim>& best_;
  std::vector<int> best_plans_;
  // The search stops at this guarantee, which is as good as the unrestricted
  // one.
  double enough_;
  int64_t start_ = WorkDone();
  // Each player's strategies so far, by their numbers in the pools.
  std::array<std::vector<int>, 2> known_;
  // losses_[i][j] is what plan i loses against reply j.
  std::vector<Vector> losses_;
};

// For a player who picks one item, each item that `point` uses is a plan.
// Returns their weights over the pool, or an empty vector if there are more
// than `most`.
Vector ItemsAsPlans(In point, int most, VertexPool& pool) {
  Vector weights;
  if (std::ranges::count_if(point, std::identity()) > most) return weights;
  for (int e = 0; e < Size(point); ++e) {
    if (point[e] <= 0) continue;
    const std::array<SparseRows::Entry, 1> item{{{e, 1}}};
    const int number = pool.Intern(item);
    weights.resize(pool.size());
    weights[number] = point[e];
  }
  return weights;
}

}  // namespace

void FindFewPlans(Arena& arena, int p, int most, const Certificate::Claim& from,
                  std::optional<Certificate::Claim>& best) {
  Certificate::Claim whole = from;
  if (whole.weights.empty() && !arena.options.select.empty() &&
      arena.problem.set(p).traits().uniform_picks == 1)
    whole.weights = ItemsAsPlans(from.point, most, arena.certificate.pool(p));
  if (!whole.weights.empty() &&
      std::ranges::count_if(whole.weights, std::identity()) <= most) {
    best = std::move(whole);
    return;
  }
  PlanPicker(arena, p, most, best).Run(from);
}

}  // namespace saddle
