#include "common/views/family_view.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_replace.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "core/base/status.h"

namespace saddle {
namespace {

struct FamilyEntry {
  v1::StrategySet::FamilyCase family;
  NewView* new_view;
  // Whether the elements are the edges of the family's field `graph`.
  bool elements_are_edges = true;
};

constexpr std::array<FamilyEntry, 9> kFamilyViews{{
    {.family = v1::StrategySet::kSimplex, .new_view = NewPicksView},
    {.family = v1::StrategySet::kKSet, .new_view = NewPicksView},
    {.family = v1::StrategySet::kMatchingMatroid,
     .new_view = NewVerticesView,
     .elements_are_edges = false},
    {.family = v1::StrategySet::kGammoid,
     .new_view = NewVerticesView,
     .elements_are_edges = false},
    {.family = v1::StrategySet::kPath, .new_view = NewPathView},
    {.family = v1::StrategySet::kCut, .new_view = NewCutView},
    {.family = v1::StrategySet::kSequenceForm, .new_view = NewSequenceFormView},
    {.family = v1::StrategySet::kIntegerProgram,
     .new_view = NewIntegerProgramView},
    {.family = v1::StrategySet::kWalks,
     .new_view = NewWalkView,
     .elements_are_edges = false},
}};

const FamilyEntry* EntryOf(const v1::StrategySet& set) {
  const auto* entry =
      std::ranges::find(kFamilyViews, set.family_case(), &FamilyEntry::family);
  return entry == kFamilyViews.end() ? nullptr : entry;
}

std::unique_ptr<const FamilyView> MakeView(const PlayerSet& player) {
  const FamilyEntry* entry = EntryOf(player.set);
  return entry != nullptr ? entry->new_view(player)
                          : std::make_unique<FamilyView>(player);
}

}  // namespace

std::unique_ptr<const FamilyView> ViewOf(const v1::Game& game, int p) {
  return MakeView({SetOf(game, p), game, p});
}

std::unique_ptr<const FamilyView> ViewOf(const v1::StrategySet& set) {
  return MakeView({set, v1::Game::default_instance(), 0});
}

bool ElementsAreEdges(const v1::StrategySet& set) {
  const FamilyEntry* entry = EntryOf(set);
  return entry == nullptr || entry->elements_are_edges;
}

FamilyView::FamilyView(const PlayerSet& player)
    : set_(player.set),
      game_(player.game),
      p_(player.p),
      edges_(GraphOfEdges(player.set)) {}

std::string FamilyView::DefaultLabel(int element) const {
  const bool is_edge =
      edges_ != nullptr &&
      element < std::min(edges_->tails_size(), edges_->heads_size());
  return is_edge ? EdgeLabel(*edges_, element) : std::to_string(element);
}

std::string FamilyView::ChoiceText() const {
  const auto* field =
      v1::StrategySet::descriptor()->FindFieldByNumber(set_.family_case());
  return field == nullptr ? ""
                          : absl::StrReplaceAll(field->name(), {{"_", " "}});
}

std::vector<double> FamilyView::LineAmounts(
    std::span<const double> marginals) const {
  const auto shown =
      marginals.first(std::min<size_t>(marginals.size(), EndOfShown()));
  return {shown.begin(), shown.end()};
}

v1::Line FamilyView::LineAt(int i) const {
  v1::Line line;
  line.set_label(Label(i));
  line.set_element(i);
  return line;
}

std::vector<PlaceTotals> FamilyView::OnNetwork(
    std::span<const double> marginals) const {
  const NetworkView network(game_);
  if (!network.on_edges(p_) && !network.on_vertices(p_)) return {};
  return {{!network.on_edges(p_), network.Totals(p_, marginals)}};
}

void FamilyView::Style(v1::Layer& layer) const {
  layer.set_mark(layer.on_vertices() ? v1::MARK_DOT : v1::MARK_LINE);
  layer.set_meaning("used");
}

bool FamilyView::PlansHavePlaces() const {
  const NetworkView network(game_);
  return network.on_edges(p_) || network.on_vertices(p_);
}

absl::Status FamilyView::AddElements(v1::PureStrategy& plan) const {
  return Invalid("it has ", plan.walks_size(),
                 " walks, but this player does not walk. Give its elements.");
}

}  // namespace saddle
