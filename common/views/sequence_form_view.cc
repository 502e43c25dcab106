// The view of a player of a game tree, whose table lists information sets.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/views/family_view.h"
#include "common/views/tree_view.h"

namespace saddle {
namespace {

// Returns a choice as in "check 0.6667, bet 0.3333 (locked)". Actions whose
// chance rounds to 0 are left out.
std::string ActionsText(const v1::Choice& choice) {
  std::vector<std::string> actions;
  for (int a = 0; !choice.unreached() && a < choice.chances_size(); ++a) {
    if (choice.chances(a) >= kLeastShown)
      actions.push_back(
          absl::StrFormat("%s %.4f", choice.actions(a), choice.chances(a)));
  }
  std::string text = absl::StrJoin(actions, ", ");
  if (*Remark(choice) != '\0')
    absl::StrAppend(&text, choice.unreached() ? "(" : " (", Remark(choice),
                    ")");
  return text;
}

class SequenceFormView : public FamilyView {
 public:
  explicit SequenceFormView(const PlayerSet& player)
      : FamilyView(player), tree_(player.set.sequence_form()) {}

  std::string ChoiceText() const override {
    return absl::StrCat(tree_.num_sets(), " information sets");
  }

  bool FillOwnTable(const v1::Strategy& strategy, int top,
                    v1::Side& side) const override {
    side.set_kind(v1::LINE_KIND_CHOICE);
    side.set_total(tree_.num_sets());
    const TreeView::Plan& plan = strategy.marginals();
    if (!tree_.Fits(plan)) return true;
    for (int i = 0; i < tree_.num_sets(); ++i) {
      if (plan[tree_.parent(i)] > 0) side.set_used(side.used() + 1);
    }
    for (const int i : tree_.MostReached(plan, top)) {
      v1::Line& line = *side.add_lines();
      *line.mutable_choice() = tree_.ChoiceAt(i, strategy);
      line.set_label(line.choice().name());
      line.set_text(ActionsText(line.choice()));
      line.set_remark(Remark(line.choice()));
    }
    return true;
  }

 protected:
  std::string DefaultLabel(int element) const override {
    return tree_.SequenceName(element);
  }

 private:
  TreeView tree_;
};

}  // namespace

std::unique_ptr<const FamilyView> NewSequenceFormView(const PlayerSet& player) {
  return std::make_unique<SequenceFormView>(player);
}

}  // namespace saddle
