// Column generation, which needs only best responses. A round solves the game
// of the pure strategies found so far, offers both solutions, and adds the best
// responses to them. One side is kept whole if it has a description. Otherwise
// this is the double oracle (McMahan, Gordon and Blum, "Planning in the
// presence of cost functions controlled by an adversary").
//
// The restricted solutions swing widely. So the response is to a point near the
// best so far, which is more likely to be needed at the optimum (Wentges,
// "Weighted Dantzig-Wolfe decomposition for linear mixed-integer programming").
//
// When nothing new is found the game is solved. If the gap is still open, Clp's
// precision is the cause, and the method goes on with 62 digits.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/game/game_program.h"
#include "core/limits/limits.h"
#include "core/methods/master.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// The best point's share in the point that is responded to. Values from 0.7 to
// 0.9 do about equally well.
constexpr double kSmoothing = 0.8;
// kMargins are the margins that NewPreciseMaster() is given, in turn. It is not
// used with more than kMostPrecise strategies, where a round would take several
// seconds.
constexpr std::array kMargins{4e-15, 0.0, 2e-13};
constexpr int kMostPrecise = 250;
// The precise master can afford few strategies, so it should not get the poor
// responses of the shortest searches. Its searches have at least this effort.
constexpr double kPreciseEffort = 1e7;
// Under capture, the searches also prove the bounds that the user sees. So
// while they are cut short, their effort grows by this factor in each round.
constexpr double kEffortGrowth = 1.01;
// Under capture, weights below this are dropped from a mixture. They are the
// LP's rounding, and would only slow a search.
constexpr double kLeastSearched = 1e-12;

class ColumnGeneration : public Engine {
 public:
  ColumnGeneration(Arena& arena, std::string name, bool use_descriptions)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        name_(std::move(name)),
        joint_(problem_.joint() != nullptr),
        phase_(use_descriptions && !joint_ ? kWhole : kMixed) {}

  void Step(Round& round) override {
    round.method = "column-generation";
    if (!master_) Start();
    for (const int p : {0, 1}) {
      for (; given_[p] < Size(members_[p]); ++given_[p])
        master_->Add(p, static_cast<int>(members_[p][given_[p]]));
    }
    used_ = description_ ? kWhole : kMixed;
    const int64_t before = WorkDone();
    const LinearProgram::Status status = master_->Solve();
    const auto master_work = static_cast<double>(WorkDone() - before);
    if (status == LinearProgram::Status::kUnfinished) return;
    std::array<bool, 2> sound{};
    if (status == LinearProgram::Status::kOptimal) {
      for (const int p : {0, 1}) ReadSolution(p);
      if (joint_) certificate_.search().crowding = sides_[0].point;
      arena_.Both(problem_.size(0) + problem_.size(1),
                  [&](int p) { sound[p] = Price(p); });
    }
    if (!sound[0] || !sound[1])
      return Enter(description_ ? kMixed : std::max(phase_ + 1, kPrecise));
    bool grew = false;
    for (const int p : {0, 1}) {
      PlayerOf(round, p).iterate = sides_[p].point;
      for (const Vector& response : sides_[p].responses)
        grew = Admit(1 - p, certificate_.pool(1 - p).Intern(response)) || grew;
    }
    const bool exact = certificate_.exact(0) && certificate_.exact(1);
    if (exact && !grew) return Enter(std::max(phase_ + 1, kPrecise));
    // A search may take as long as the master does.
    const double least =
        !joint_ ? std::max(master_work, phase_ >= kPrecise ? kPreciseEffort : 0)
                : certificate_.search().effort * (exact ? 1 : kEffortGrowth);
    exhausted_ = !certificate_.AdaptEffort(grew, least);
  }

  bool Recover(std::array<bool, 2> /*withdrawn*/) override {
    // The later phases mix best responses, so a fault there has no remedy.
    if (used_ != kWhole) return false;
    Enter(kMixed);
    return true;
  }

  bool finished() const override {
    if (exhausted_) return true;
    if (phase_ < kPrecise) return false;
    return joint_ || phase_ >= kPrecise + Size(kMargins) ||
           Size(members_[0]) + Size(members_[1]) > kMostPrecise ||
           certificate_.gap() <= 1e-15 * std::abs(certificate_.guarantee(0));
  }

  void Transfer(Archive& archive) override {
    if (archive.loading() && !archive.Has(name_ + ".phase")) return;
    archive.Value(name_ + ".phase", phase_);
    for (const int p : {0, 1}) {
      archive.List(name_ + "." + PlayerName(p), members_[p]);
      if (!members_[p].empty() &&
          RangeOf(members_[p]).high >= certificate_.pool(p).size())
        Archive::Damaged("it mixes unknown strategies");
    }
  }

 private:
  // The phases, in order. In kWhole, one side is kept whole, which means that
  // the master has its description. In kMixed, both sides mix generated
  // strategies. Phase kPrecise + i does that with 62 digits and kMargins[i].
  static constexpr int kWhole = 0;
  static constexpr int kMixed = 1;
  static constexpr int kPrecise = 2;

  struct Side {
    Vector variables;  // Weights over the pool, or a description's variables.
    Vector point;
    bool in_set = false;
    // The opponent's responses, to add to the master.
    std::vector<Vector> responses;
  };

  bool IsWhole(int p) const { return description_ && p == whole_; }

  void Enter(int phase) {
    // Only a few of the strategies so far can be afforded with 62 digits.
    if (phase_ < kPrecise && phase >= kPrecise) members_ = {};
    phase_ = phase;
    master_.reset();
  }

  // Chooses the side to keep whole: the one whose description has fewer
  // constraints, or on a tie the one with more elements.
  void ChooseWhole() {
    description_.reset();
    whole_ = 0;
    const int larger = problem_.size(0) >= problem_.size(1) ? 0 : 1;
    for (const int p : {larger, 1 - larger}) {
      // No description has fewer constraints than that of k picks. So if only
      // the opponent picks, do not spend time describing this set.
      if (phase_ != kWhole ||
          (PicksOf(problem_.set(1 - p)) && !PicksOf(problem_.set(p))))
        continue;
      std::unique_ptr<Description> found = problem_.set(p).Describe();
      if (!found || found->separate ||
          (description_ && description_->bounds.size() <= found->bounds.size()))
        continue;
      description_ = std::move(found);
      whole_ = p;
    }
  }

  void Start() {
    ChooseWhole();
    const bool fresh = members_[0].empty() && members_[1].empty();
    // Even play is a far better first centre than a pure strategy.
    const int n = problem_.size(whole_);
    if (const auto k = problem_.set(whole_).traits().uniform_picks;
        k && fresh && description_)
      certificate_.OfferPoint(whole_, Vector(n, 1.0 * *k / n));
    for (const int p : {0, 1}) {
      const Certificate::Claim& best = certificate_.claim(p);
      certificate_.Evaluate(p, best.point, best.weights);
      if (!IsWhole(1 - p) && members_[1 - p].empty())
        Admit(1 - p,
              certificate_.pool(1 - p).Intern(certificate_.response_to(p)));
    }
    for (const int p : {0, 1}) {
      const Vector& weights = certificate_.claim(p).weights;
      for (int i = 0; fresh && joint_ && i < Size(weights); ++i) {
        if (weights[i] > 0) Admit(p, i);
      }
    }
    given_ = {};
    master_ = phase_ >= kPrecise
                  ? NewPreciseMaster(arena_, kMargins[phase_ - kPrecise])
                  : NewLinearMaster(arena_, whole_, description_.get());
  }

  // Adds vertex `number` of p's pool to the restricted game. Returns whether it
  // is new there.
  bool Admit(int p, int number) {
    if (std::ranges::count(members_[p], number) > 0) return false;
    members_[p].push_back(number);
    return true;
  }

  void ReadSolution(int p) {
    Side& side = sides_[p];
    const Vector solution = master_->Solution(p);
    if (IsWhole(p)) {
      side.variables = solution;
      side.in_set =
          ToPoint(problem_.set(p), *description_, solution, side.point);
      return;
    }
    side.variables.assign(certificate_.pool(p).size(), 0);
    for (int k = 0; k < Size(solution); ++k) {
      if (!joint_ || solution[k] >= kLeastSearched)
        side.variables[static_cast<int>(members_[p][k])] = solution[k];
    }
    side.in_set = Sum(side.variables) > 0;
    if (side.in_set) side.point = certificate_.pool(p).Mean(side.variables);
  }

  // Offers p's points, and keeps the responses that a generated opponent should
  // add. Returns false if the master's solution is not in p's set.
  bool Price(int p) {
    Side& side = sides_[p];
    side.responses.clear();
    if (!IsWhole(p) && !side.in_set) return false;
    if (!IsWhole(1 - p) && !joint_ && phase_ < kPrecise && side.in_set) {
      Vector between(problem_.size(p));
      Combine(kSmoothing, certificate_.best(p), 1 - kSmoothing, side.point,
              between);
      certificate_.NeedsMixture(p) ? certificate_.Evaluate(p, between)
                                   : certificate_.OfferPoint(p, between);
      KeepResponsesThatBeatTheMaster(p, 0);
      // Where the LP is cheap, a second response is not worth its time.
      if (!side.responses.empty() && IsWhole(p) &&
          !certificate_.NeedsMixture(p))
        return true;
    }
    if (!IsWhole(p)) {
      certificate_.OfferPoint(p, side.point, side.variables);
    } else if (!OfferVariables(problem_, certificate_, p, *description_,
                               side.variables, side.point)) {
      return false;
    }
    if (IsWhole(1 - p)) return true;
    // A search that was cut short may have found nothing of use.
    const bool needed = joint_ || certificate_.exact(p);
    if (needed) side.responses.push_back(certificate_.response_to(p));
    KeepResponsesThatBeatTheMaster(p, needed ? 1 : 0);
    return true;
  }

  // Goes through the certificate's responses to p, from index `first` on. Keeps
  // those that do better against p's solution than the opponent's solution
  // does.
  void KeepResponsesThatBeatTheMaster(int p, int first) {
    const auto found = std::span(certificate_.responses_to(p)).subspan(first);
    if (found.empty() || !sides_[1 - p].in_set) return;
    Vector cost(problem_.size(1 - p));
    problem_.Cost(1 - p, sides_[p].point, cost);
    const double needed = Dot(cost, sides_[1 - p].point) -
                          kFeasibility * std::abs(certificate_.guarantee(p));
    for (const Vector& response : found) {
      if (Dot(cost, response) < needed) sides_[p].responses.push_back(response);
    }
  }

  Arena& arena_;
  const Problem& problem_;
  Certificate& certificate_;
  std::string name_;
  bool joint_;
  int phase_;
  // kWhole if the last round kept a side whole, or else kMixed.
  int used_ = kMixed;
  bool exhausted_ = false;  // The longest search has found nothing new.
  // The player whose set is kept whole, if `description_` is not null.
  int whole_ = 0;
  std::unique_ptr<Description> description_;
  std::unique_ptr<Master> master_;
  // Each player's strategies in the restricted game, by their numbers in the
  // pool.
  std::array<Vector, 2> members_;
  std::array<int, 2> given_{};  // How many of them the master has.
  std::array<Side, 2> sides_;
};

const char* ColumnGenerationLacks(Survey& survey) {
  const Problem& problem = survey.problem();
  return problem.joint() != nullptr && problem.set(1).unconstrained()
             ? "checkpoints with no limits, under the objective capture"
             : nullptr;
}

}  // namespace

std::unique_ptr<Engine> NewColumnGeneration(Arena& arena, std::string name,
                                            bool use_descriptions) {
  return std::make_unique<ColumnGeneration>(arena, std::move(name),
                                            use_descriptions);
}

Method ColumnGenerationMethod() {
  return {
      "column-generation", ColumnGenerationLacks,
      [](Arena& arena) { return NewColumnGeneration(arena, "columns", true); },
      /*serves_joint=*/true};
}

}  // namespace saddle
