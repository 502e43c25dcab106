// The strategies that a solve answers with: the certificate's, unless the
// options `select` and `max_plans` have put others in their place.
#ifndef CORE_SELECTION_CHOICE_H_
#define CORE_SELECTION_CHOICE_H_

#include <memory>
#include <optional>

#include "core/game/auditor.h"
#include "core/selection/selection.h"

namespace saddle {

// Whether the game has what those options need.
absl::Status CheckChoice(const Problem& problem, const SolveOptions& options);

class Choice {
 public:
  Choice(Arena& arena, Auditor& auditor) : arena_(arena), auditor_(auditor) {}

  // Whether the next round is the selection's.
  bool IsDue(bool has_equilibrium) const;
  void Step(Round& round);
  // For when the solve has ended. It may be interrupted, and called again.
  void LimitPlans();
  bool has_limited_plans() const { return few_.has_value(); }

  // The gap between the selected strategies, before any limit on their plans.
  double gap() const { return Selected(0).guarantee + Selected(1).guarantee; }
  // Whether the precision of the selection, or of doubles, explains that gap.
  bool IsAsCloseAsItCanBe() const;
  // For when that gap is too wide. The selection is made again, if it has a
  // more careful way.
  void Reconsider();
  // Sets the strategies, and the bounds where those have changed.
  void Fill(Result& result) const;
  void Transfer(Archive& archive);

 private:
  const Certificate::Claim& Selected(int p) const;
  // That, or the few plans that stand in for it.
  const Certificate::Claim& Final(int p) const;
  int planner() const { return arena_.options.planner == Player::kRow ? 0 : 1; }
  // The game's number that a guarantee of p's stands for.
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
