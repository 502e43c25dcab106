// How a family of strategy sets describes its elements and its plans. A family
// that the defaults suit needs no code here. Any other has a subclass of
// FamilyView, and an entry in the registry in family_view.cc.
#ifndef COMMON_VIEWS_FAMILY_VIEW_H_
#define COMMON_VIEWS_FAMILY_VIEW_H_

#include <climits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "saddle/v1/answer.pb.h"

namespace saddle {

using Plans = google::protobuf::RepeatedPtrField<v1::PureStrategy>;

// Amounts are shown with four decimals, so a smaller one counts as unused.
inline constexpr double kLeastShown = 5e-5;

// A player's amounts, added up for each vertex or each edge of the network.
struct PlaceTotals {
  bool on_vertices;
  std::vector<double> totals;
};

// A strategy set, the game that it is part of, and which player has it. Player
// 0 is the row player.
struct PlayerSet {
  const v1::StrategySet& set;
  const v1::Game& game;
  int p;
};

// The messages must outlive the view. The methods on elements accept any set,
// even a malformed one. The others need a game that has been validated, and
// marginals that are either empty or one for each element.
class FamilyView {
 public:
  // Is called with a number of bytes before they are allocated.
  using Reserve = absl::FunctionRef<absl::Status(double bytes)>;

  explicit FamilyView(const PlayerSet& player);
  virtual ~FamilyView() = default;

  // Elements.

  // Returns the set's own label for the element, or else the family's.
  std::string Label(int element) const {
    return element < set_.labels_size() ? set_.labels(element)
                                        : DefaultLabel(element);
  }
  // A plan lists labels only for the elements before this one.
  virtual int EndOfLabelled() const { return INT_MAX; }
  // A reader cares about the elements from FirstShown() up to EndOfShown(). The
  // others only keep the books.
  virtual int FirstShown() const { return 0; }
  virtual int EndOfShown() const { return EndOfLabelled(); }
  // Lists the vertex and the step of each of the `count` elements, if the
  // family's elements happen at a place and a time.
  virtual void AddTimes(int /*count*/, v1::ElementList& /*list*/) const {}

  // The player's table.

  // Says what the player chooses, as in "picks 3".
  virtual std::string ChoiceText() const;
  // Returns the amount on each line. By default line i shows element i.
  virtual std::vector<double> LineAmounts(
      std::span<const double> marginals) const;
  // Returns line i's label and element, without its amount.
  virtual v1::Line LineAt(int i) const;
  // Fills in the side's kind, counts and `top` lines and returns true, if the
  // family's table is not one of amounts.
  virtual bool FillOwnTable(const v1::Strategy& /*strategy*/, int /*top*/,
                            v1::Side& /*side*/) const {
    return false;
  }

  // The network.

  // Returns where the marginals lie on the game's network, with what is best to
  // draw first. It is empty if the player is not on a network.
  virtual std::vector<PlaceTotals> OnNetwork(
      std::span<const double> marginals) const;
  // Sets the layer's mark and meaning.
  virtual void Style(v1::Layer& layer) const;
  // Adds what the set says about where the player starts and ends.
  virtual void AddTerminals(v1::NetworkDescription& /*network*/) const {}
  // Says whether a plan's parts have places on the network.
  virtual bool PlansHavePlaces() const;

  // Plans.

  // Gives plans that have their elements the family's own form too, such as a
  // route.
  virtual absl::Status CompletePlans(Plans& /*plans*/,
                                     Reserve /*reserve*/) const {
    return absl::OkStatus();
  }
  // Does the reverse, for a plan that a caller has given as walks.
  virtual absl::Status AddElements(v1::PureStrategy& plan) const;
  // Adds the ways that a completed plan takes over time, if it moves.
  virtual void AddTracks(const v1::PureStrategy& /*plan*/,
                         v1::Side& /*side*/) const {}

 protected:
  // By default an element has its edge's label, or else its number.
  virtual std::string DefaultLabel(int element) const;

  const v1::StrategySet& set() const { return set_; }
  const v1::Game& game() const { return game_; }
  int p() const { return p_; }

 private:
  const v1::StrategySet& set_;
  const v1::Game& game_;
  int p_;
  const v1::Graph* edges_;  // Null unless the elements are a graph's edges.
};

// Returns the view of player p's set.
std::unique_ptr<const FamilyView> ViewOf(const v1::Game& game, int p);
// Returns the view of a set that is part of no game.
std::unique_ptr<const FamilyView> ViewOf(const v1::StrategySet& set);

// Says whether the set's elements are the edges of its graph, if it has one.
bool ElementsAreEdges(const v1::StrategySet& set);

// These make the views that the registry lists.
using NewView = std::unique_ptr<const FamilyView>(const PlayerSet& player);
NewView NewPicksView, NewVerticesView, NewIntegerProgramView, NewCutView,
    NewPathView, NewSequenceFormView, NewWalkView;

}  // namespace saddle

#endif  // COMMON_VIEWS_FAMILY_VIEW_H_
