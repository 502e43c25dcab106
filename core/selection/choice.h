// The strategies that a solve answers with: the certificate's, unless the
// options `select` and `max_plans` have put others in their place.
#ifndef CORE_SELECTION_CHOICE_H_
#define CORE_SELECTION_CHOICE_H_

#include <memory>
#include <optional>

#include "core/game/auditor.h"
#include "core/selection/selection.h"

namespace saddle {

// Returns an error unless the game has what `select` and `max_plans` need.
absl::Status CheckChoice(const Problem& problem, const SolveOptions& options);

class Choice {
 public:
  Choice(Arena& arena, Auditor& auditor) : arena_(arena), auditor_(auditor) {}

  // Whether the next round is the selection's.
  bool IsDue(bool has_equilibrium) const;
  void Step(Round& round);
  // Applies `max_plans`, once the solve has ended. It may be interrupted, and
  // called again.
  void LimitPlans();
  bool has_limited_plans() const { return few_.has_value(); }

  // The gap between the selected strategies, before any limit on their plans.
  double gap() const { return Selected(0).guarantee + Selected(1).guarantee; }
  // Whether the precision of the selection, or of doubles, explains that gap.
  bool IsAsCloseAsItCanBe() const;
  // Call this if gap() is too wide. The selection is then made again, if it has
  // a more precise method.
  void Reconsider();
  // Sets the strategies, and the bounds where those have changed.
  void Fill(Result& result) const;
  void Transfer(Archive& archive);

 private:
  const Certificate::Claim& Selected(int p) const;
  // Returns Selected(p), or the mixture of few plans that replaces it under
  // `max_plans`.
  const Certificate::Claim& Final(int p) const;
  int planner() const { return arena_.options.planner == Player::kRow ? 0 : 1; }
  // Converts a guarantee of p's to a bound on the value, in the user's units
  // and sign.
  double BoundOf(int p, double guarantee) const;
  void Audit(int p, const Certificate::Claim& claim);
  void Start();

  Arena& arena_;
  Auditor& auditor_;
  std::unique_ptr<Selection> selection_;
  std::array<std::optional<Certificate::Claim>, 2> selected_;
  std::optional<Certificate::Claim> few_;
};

}  // namespace saddle

#endif  // CORE_SELECTION_CHOICE_H_
