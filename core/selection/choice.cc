#include "core/selection/choice.h"

#include <algorithm>

#include "core/base/checks.h"

namespace saddle {
namespace {

// A selected equilibrium's gap may miss the target by this share of the size of
// payoffs, which is its LP's precision, or by this share of the largest payoff,
// which is that of doubles.
constexpr double kSelectionPrecision = 1e-7;
constexpr double kPrecisionOfDoubles = 1e-13;
// A chosen strategy is audited for up to about half a second.
constexpr double kChoiceAudit = 5e8;

bool PicksOne(const Problem& problem, int p) {
  return problem.joint() == nullptr &&
         problem.set(p).traits().uniform_picks == 1;
}

}  // namespace

absl::Status CheckChoice(const Problem& problem, const SolveOptions& options) {
  RETURN_IF_ERROR(CheckCount("max_plans", options.max_plans, 0));
  if (options.max_plans > 0 &&
      problem.set(options.planner == Player::kRow ? 0 : 1).unconstrained())
    return Invalid(
        "max_plans is set, but the planner has limits that hold on average, "
        "which few plans may not keep to. Leave out one or the other.");
  const std::string& select = options.select;
  if (!select.empty() && select != kLeximin && select != kMaxEntropy)
    return Invalid("select is \"", select.substr(0, 100), "\". Use ", kLeximin,
                   " or ", kMaxEntropy, ".");
  if (select == kLeximin && !PicksOne(problem, 1))
    return Invalid(
        "select is leximin, which needs a column player who picks one item, "
        "with no limits and no objective. Leave it out.");
  if (select == kMaxEntropy && !(PicksOne(problem, 0) && PicksOne(problem, 1)))
    return Invalid(
        "select is max-entropy, which needs a matrix game: each player picks "
        "one item, with no limits. Leave it out.");
  return absl::OkStatus();
}

bool Choice::IsDue(bool has_equilibrium) const {
  if (arena_.options.select.empty() || selected_[0]) return false;
  // The first LP of leximin solves the game itself. Where best responses are
  // costly, no method would be quicker.
  return has_equilibrium || arena_.problem.set(0).traits().costly;
}

void Choice::Start() {
  if (selection_) return;
  selection_ = arena_.options.select == kLeximin ? NewLeximin(arena_)
                                                 : NewMaxEntropy(arena_);
}

void Choice::Step(Round& round) {
  Start();
  round.method = arena_.options.select == kLeximin ? kLeximin : kMaxEntropy;
  if (!selection_->finished()) selection_->Step(round);
  if (!selection_->finished()) return;
  for (const int p : {0, 1}) {
    if (const auto& claim = selection_->chosen[p]) Audit(p, *claim);
  }
  selected_ = selection_->chosen;
}

bool Choice::IsAsCloseAsItCanBe() const {
  const double largest =
      arena_.problem.TermsBound(0, Selected(0).point, Selected(1).point);
  return gap() <= std::max(kSelectionPrecision * arena_.certificate.scale(),
                           kPrecisionOfDoubles * largest);
}

void Choice::Reconsider() {
  const double excess = gap() - arena_.certificate.gap();
  if (!selected_[0] ||
      excess <= kSelectionPrecision * arena_.certificate.scale())
    return;
  Start();
  if (selection_->Recover({true, true})) selected_ = {};
}

void Choice::Audit(int p, const Certificate::Claim& claim) {
  std::optional<std::string> objection;
  WithinBudget(kChoiceAudit, [&] { objection = auditor_.Objection(p, claim); });
  if (objection)
    throw Abort{absl::InternalError(absl::StrCat(
        "Saddle checked the equilibrium that it selected, and ", *objection,
        ". The result is another one, which passed."))};
}

void Choice::LimitPlans() {
  if (arena_.options.max_plans == 0) return;
  const Certificate::Claim from = Selected(planner());
  few_.reset();
  FindFewPlans(arena_, planner(), arena_.options.max_plans, from, few_);
}

const Certificate::Claim& Choice::Final(int p) const {
  return few_ && p == planner() ? *few_ : Selected(p);
}

const Certificate::Claim& Choice::Selected(int p) const {
  const std::optional<Certificate::Claim>& selected = selected_[p];
  return selected ? *selected : arena_.certificate.claim(p);
}

double Choice::BoundOf(int p, double guarantee) const {
  return guarantee / arena_.problem.weight(p) + 0.0;
}

void Choice::Fill(Result& result) const {
  const Problem& problem = arena_.problem;
  for (const int p : {0, 1}) {
    const bool limited = few_ && p == planner();
    const Certificate::Claim& claim = Final(p);
    Strategy& strategy = p == 0 ? result.row : result.column;
    strategy = arena_.certificate.ToStrategy(p, claim);
    const bool pays = problem.weight(p) > 0;
    double& bound = pays ? result.upper_bound : result.lower_bound;
    if (limited) result.unrestricted_guarantee = bound;
    // Rounding may make it look better than the best.
    if (const double own = BoundOf(p, claim.guarantee); limited || selected_[p])
      bound = pays ? std::max(bound, own) : std::min(bound, own);
    if (!selected_[0] || !PicksOne(problem, p)) continue;
    const Vector& opposing = Final(1 - p).point;
    strategy.ratings.resize(problem.size(p));
    problem.Cost(p, opposing, strategy.ratings);
    const double theirs = Dot(problem.linear(1 - p), opposing);
    for (double& rating : strategy.ratings)
      rating = BoundOf(p, rating - theirs);
  }
}

void Choice::Transfer(Archive& archive) {
  // Up to version 1.2 only leximin was saved, and with no such field.
  bool started =
      archive.loading() ? archive.Has("leximin.levels") : selection_ != nullptr;
  archive.OptionalValue("choice." + arena_.options.select, started);
  if (!started || arena_.options.select.empty()) return;
  Start();
  selection_->Transfer(archive);
  for (const int p : {0, 1}) {
    const std::string name =
        absl::StrCat(arena_.options.select, ".selected.", PlayerName(p));
    std::optional<Certificate::Claim>& selected = selected_[p];
    if (archive.loading() && archive.Has(name))
      selected = {Vector(arena_.problem.size(p))};
    if (!selected) continue;
    archive.Array(name, selected->point);
    archive.List(name + ".weights", selected->weights);
    archive.Value(name + ".guarantee", selected->guarantee);
    if (Size(selected->weights) > arena_.certificate.pool(p).size())
      Archive::Damaged(name + " mixes unknown strategies");
  }
}

}  // namespace saddle
