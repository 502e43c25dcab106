// The views of the families that differ from the default in only a detail.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/views/family_view.h"
#include "common/views/labels.h"

namespace saddle {
namespace {

// The player picks one item, or k of them. On a network those are posts.
class PicksView : public FamilyView {
 public:
  using FamilyView::FamilyView;

  std::string ChoiceText() const override {
    return set().has_k_set() ? absl::StrCat("picks ", set().k_set().k())
                             : "picks one";
  }
  void Style(v1::Layer& layer) const override {
    FamilyView::Style(layer);
    layer.set_mark(v1::MARK_DOT);
  }
};

// The elements are a graph's vertices: all of them, or a gammoid's targets.
class VerticesView : public FamilyView {
 public:
  using FamilyView::FamilyView;

 protected:
  std::string DefaultLabel(int element) const override {
    if (set().has_matching_matroid())
      return VertexLabel(set().matching_matroid().graph(), element);
    const v1::Gammoid& gammoid = set().gammoid();
    return element < gammoid.targets_size()
               ? VertexLabel(gammoid.graph(), gammoid.targets(element))
               : std::to_string(element);
  }
};

// The last variables of an integer program may only follow from the others.
class IntegerProgramView : public FamilyView {
 public:
  using FamilyView::FamilyView;

  std::string ChoiceText() const override { return "how often each is chosen"; }
  int EndOfLabelled() const override {
    const v1::IntegerProgram& program = set().integer_program();
    if (program.implied() == 0) return INT_MAX;
    int size = program.upper_size();
    for (const v1::Matrix* a : {&program.a_ub(), &program.a_eq()})
      size = std::max({size, a->dense().cols(), a->sparse().cols(),
                       a->diagonal().values_size()});
    return size - program.implied();
  }
};

class CutView : public FamilyView {
 public:
  using FamilyView::FamilyView;

  void AddTerminals(v1::NetworkDescription& network) const override {
    if (game().has_layout() || !PlansHavePlaces()) return;
    network.add_starts(set().cut().source());
    network.add_ends(set().cut().target());
  }
};

}  // namespace

std::unique_ptr<const FamilyView> NewPicksView(const PlayerSet& player) {
  return std::make_unique<PicksView>(player);
}

std::unique_ptr<const FamilyView> NewVerticesView(const PlayerSet& player) {
  return std::make_unique<VerticesView>(player);
}

std::unique_ptr<const FamilyView> NewIntegerProgramView(
    const PlayerSet& player) {
  return std::make_unique<IntegerProgramView>(player);
}

std::unique_ptr<const FamilyView> NewCutView(const PlayerSet& player) {
  return std::make_unique<CutView>(player);
}

}  // namespace saddle
