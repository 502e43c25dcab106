// Guards who walk, against an attack that needs some steps in a row at one
// place (Alpern, Morton and Papadaki, "Patrolling games").
#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/formats/games/sets.h"
#include "common/models/closures.h"
#include "common/models/columns.h"
#include "common/models/contests.h"
#include "common/models/findings.h"
#include "common/models/graphs.h"
#include "common/models/place_finder.h"
#include "common/models/tagged_sites.h"
#include "common/models/templates.h"
#include "common/views/labels.h"
#include "common/views/walk_view.h"
#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle::models {
namespace {

// Past this many moves between places, one search would take minutes.
constexpr int kMostMoves = 3'000'000;
// A trip that exceeds a whole number of steps by less than this is not rounded
// up.
constexpr double kStepRounding = 1e-9;
// These are the default speeds in km/h: a usual walking pace, and the average
// of a car in a town.
constexpr double kWalkingSpeed = 5;
constexpr double kDrivingSpeed = 30;
// A road map with more junctions than this needs sites, unless the guards can
// visit them all. To guard each alike would be slow, and foil almost nothing.
constexpr int kMostJunctionsWithoutSites = 200;

class WalkingPatrol {
 public:
  WalkingPatrol(Question& question, formats::Network network)
      : question_(question),
        options_(question.options),
        network_(std::move(network)) {}

  absl::StatusOr<v1::Game> Pose() {
    ASSIGN_OR_RETURN(const std::vector<int> dropped,
                     CloseRoads(question_, network_, Junctions::kStayOpen));
    *layout_.mutable_graph() = ToGraph(network_);
    RETURN_IF_ERROR(CheckOptions());
    RETURN_IF_ERROR(CheckClock());
    ASSIGN_OR_RETURN(const std::vector<int> bases,
                     JunctionsOf(question_, network_, layout_.graph(), "base"));
    layout_.mutable_starts()->Add(bases.begin(), bases.end());
    RETURN_IF_ERROR(ReadWorths());
    RETURN_IF_ERROR(AddSiteWorths());
    for (const int v : dropped) worths_[v] = 0;
    ChoosePlaces();
    const double elements = (guards_ + 1.0) * steps_ * Size(places_);
    if (elements > kMaxElements)
      return Invalid(Flag("steps"), " is ", steps_, ", which for ", guards_,
                     " guards and ", places_.size(),
                     " places is too many. Give fewer and longer steps, or a ",
                     Flag("weight"), " of 0 to some places.");
    RETURN_IF_ERROR(question_.reserve(200 * elements));
    RETURN_IF_ERROR(timed_ ? AddTimedMoves() : AddRoads());
    RETURN_IF_ERROR(AddAttacks());
    game_.set_title(absl::StrCat("walking-patrol, guards ", guards_));
    question_.Explain(
        "guards", "attacker", v1::PLAYER_ROW,
        {has_sites_ ? "The value is the attacker's expected gain."
                    : "The value is the chance that an attack succeeds.",
         " Beside a place is the least chance that an attack there is foiled.",
         by_speed_ ? " Times are in minutes." : ""});
    return std::move(game_);
  }

 private:
  absl::Status CheckOptions() const {
    if (!options_.Has("steps"))
      return Invalid(Flag("as"), " walking-patrol needs ", Flag("steps"),
                     ". Give the length of a walk.");
    if (steps_ < 1)
      return Invalid(Flag("steps"), " is ", steps_, ". Give 1 or more.");
    if (guards_ < 1 || guards_ > 256)
      return Invalid(Flag("guards"), " is ", guards_, ". Give 1 to 256.");
    if (attack_steps_ < 1 || attack_steps_ > steps_)
      return Invalid(Flag("attack-steps"), " is ", attack_steps_,
                     ". Give 1 to ", steps_, ", which is ", Flag("steps"), ".");
    return absl::OkStatus();
  }

  bool IsInMetres() const {
    return formats::IsMeasuredInMetres(layout_.graph().crs());
  }

  // Returns how many minutes a metre takes.
  double Pace() const { return 60 / (1000 * speed_); }

  absl::Status CheckClock() const {
    if (!options_.Has("speed") && options_.Has("travel-time") &&
        !options_.Has("step-length"))
      return Invalid(Flag("travel-time"), " and ", Flag("step-length"),
                     " go together. Give both, in one unit, or neither.");
    if (by_speed_ && !options_.Has("speed") && !IsInMetres())
      return Invalid(Flag("travel-time"), " and ", Flag("step-length"),
                     " go together. Give both, in one unit, or give ",
                     Flag("speed"), " if the roads' lengths are in metres.");
    if (!(speed_ > 0) || !std::isfinite(Pace()))
      return Invalid(Flag("speed"), " is ", speed_,
                     ". Give a positive number of km/h.");
    if (timed_ && !(step_length_ > 0))
      return Invalid(Flag("step-length"), " is ", step_length_,
                     ". It must be positive.");
    return absl::OkStatus();
  }

  // Reads each junction's worth. A blank counts as 0.
  absl::Status ReadWorths() {
    worths_.assign(network_.vertices.size(), has_sites_ ? 0 : 1);
    if (!options_.Has("weight")) return absl::OkStatus();
    std::vector<int> all(worths_.size());
    std::iota(all.begin(), all.end(), 0);
    ASSIGN_OR_RETURN(worths_, VertexNumbers(network_, all, options_, "weight",
                                            Blanks::kNotANumber));
    const auto blank = std::ranges::count_if(
        worths_, [](double worth) { return std::isnan(worth); });
    if (blank > 0 && !options_.Has("sites"))
      question_.Note(blank, " of ", worths_.size(), " junctions have no ",
                     Quote(options_.Text("weight")),
                     ", so they are taken to be worth 0.");
    for (int v = 0; v < Size(worths_); ++v) {
      if (std::isnan(worths_[v])) worths_[v] = 0;
      if (worths_[v] < 0)
        return Invalid(Flag("weight"), " is ", worths_[v], " for ",
                       Quote(VertexLabel(layout_.graph(), v)),
                       ". Give 0 or more.");
    }
    return absl::OkStatus();
  }

  // Adds the worths of --sites, and refuses a question with nothing to guard.
  absl::Status AddSiteWorths() {
    for (int v = 0; options_.Has("sites") && v < Size(worths_); ++v)
      worths_[v] = std::max(worths_[v], SiteWorth(network_, v));
    if (std::ranges::max(worths_) == 0)
      return Invalid(
          "no site is worth anything, so there is nothing to guard. "
          "Check ",
          Flag(options_.Has("sites") ? "sites" : "weight"), ".");
    if (has_sites_ || !network_.from_lines) return absl::OkStatus();
    const Message remedy(
        "Give ",
        question_.is_osm() ? Message(Flag("sites"), " amenity=bank, or ") : "",
        "a table of sites with ", Flag("nodes"), " and ", Flag("weight"), ".");
    if (Size(worths_) >
        std::max<double>(kMostJunctionsWithoutSites, 1.0 * guards_ * steps_))
      return Invalid("no sites are given, and the guards cannot visit all ",
                     worths_.size(), " junctions. ", remedy);
    question_.Note("no sites are given, so every junction is a target. ",
                   remedy);
    return absl::OkStatus();
  }

  // Returns each road's length in metres, from the column of --travel-time or
  // else from the column `length`.
  absl::StatusOr<std::vector<double>> Lengths() const {
    if (options_.Has("travel-time"))
      return EdgeNumbers(network_, options_, "travel-time", Blanks::kRefused);
    std::vector<double> lengths;
    lengths.reserve(network_.edges.size());
    for (const formats::Network::Edge& edge : network_.edges) {
      const auto* text = formats::Find(network_.AttributesOf(edge), "length");
      const auto length = formats::PlainNumber(text == nullptr ? "" : *text);
      if (!length)
        return Invalid(Flag("speed"),
                       " needs each road's length in metres. Name their column "
                       "with ",
                       Flag("travel-time"), ".");
      lengths.push_back(static_cast<double>(*length));
    }
    return lengths;
  }

  // Returns how long each road takes, in the unit of the step's length.
  absl::StatusOr<std::vector<double>> TravelTimes() {
    if (!by_speed_ && IsInMetres() && options_.Text("travel-time") == "length")
      question_.Note("the clock counts metres. For minutes, give ",
                     Flag("speed"), " ", speed_, " and ", Flag("step-length"),
                     " ", step_length_ * Pace(), ".");
    if (!by_speed_)
      return EdgeNumbers(network_, options_, "travel-time", Blanks::kRefused);
    ASSIGN_OR_RETURN(std::vector<double> times, Lengths());
    for (double& time : times) time *= Pace();
    question_.Note(
        "times are in minutes, at ", speed_,
        " km/h along roads whose lengths are in metres. A step takes ",
        step_length_, " min.");
    return times;
  }

  // Chooses the vertices at which a guard can stop. With travel times a guard
  // passes many junctions in a step, so these are only the bases and the
  // junctions of some worth.
  void ChoosePlaces() {
    v1::Walks& walks = *game_.mutable_row()->mutable_walks();
    place_of_.assign(worths_.size(), -1);
    std::vector<bool> bases(worths_.size());
    for (const int v : layout_.starts()) bases[v] = true;
    for (int v = 0; v < Size(worths_); ++v) {
      const bool is_base = bases[v];
      const bool last_chance = places_.empty() && v + 1 == Size(worths_);
      if (timed_ && worths_[v] == 0 && !is_base && !last_chance) continue;
      if (is_base) walks.add_bases(Size(places_));
      place_of_[v] = Size(places_);
      places_.push_back(v);
      walks.mutable_graph()->add_vertex_labels(VertexLabel(layout_.graph(), v));
    }
    walks.mutable_graph()->set_num_vertices(Size(places_));
    walks.set_guards(guards_);
    walks.set_steps(steps_);
    walks.set_attack_steps(attack_steps_);
  }

  absl::Status AddRoads() {
    v1::Graph& moves = *game_.mutable_row()->mutable_walks()->mutable_graph();
    *moves.mutable_tails() = layout_.graph().tails();
    *moves.mutable_heads() = layout_.graph().heads();
    moves.set_directed(network_.directed);
    return absl::OkStatus();
  }

  // A move is a quickest way between two places, rounded up to whole steps. One
  // is left out if stopping at a place on the way takes no longer.
  absl::Status AddTimedMoves() {
    ASSIGN_OR_RETURN(const std::vector<double> times, TravelTimes());
    for (int e = 0; e < Size(times); ++e) {
      if (times[e] < 0)
        return formats::AtLine(network_.edges[e].line, "the travel time is ",
                               times[e], ". Give 0 or more.");
    }
    layout_.mutable_edge_times()->Add(times.begin(), times.end());
    layout_.set_step_length(step_length_);
    v1::Walks& walks = *game_.mutable_row()->mutable_walks();
    v1::Graph& moves = *walks.mutable_graph();
    moves.set_directed(true);
    RoadTimes roads(layout_.graph(), times);
    const auto whole = [](double steps) {
      return std::max(1.0, std::ceil(steps - kStepRounding));
    };
    for (const int source : places_) {
      const auto arrivals =
          roads.From(source, (steps_ - 1 + kStepRounding) * step_length_);
      // For each arrival, this is the time in steps to the place on its way
      // that loses least by rounding up, or -1 if no place is on its way.
      std::vector<double> stops(arrivals.size(), -1);
      for (int k = 1; k < Size(arrivals); ++k) {
        const double steps = arrivals[k].time / step_length_;
        const double stop = stops[k] = stops[arrivals[k].before];
        if (place_of_[arrivals[k].vertex] < 0) continue;
        if (stop < 0 || whole(steps) - steps < whole(stop) - stop)
          stops[k] = steps;
        if (stop >= 0 && whole(stop) + whole(steps - stop) <= whole(steps))
          continue;
        moves.add_tails(place_of_[source]);
        moves.add_heads(place_of_[arrivals[k].vertex]);
        walks.add_durations(static_cast<int>(whole(steps)));
      }
      if (moves.tails_size() > kMostMoves)
        return Invalid(Flag("step-length"), " is ", step_length_,
                       ", in which a guard can reach too many places. Give a ",
                       Flag("weight"),
                       " of 0 to those that need no guard, or a shorter step.");
    }
    if (moves.tails().empty() && Size(places_) > 1 && steps_ > 1)
      question_.Note(
          "no guard can get from one place to another within the walk. Check "
          "that ",
          Flag("step-length"),
          by_speed_ ? Message(" is in minutes, or give more ", Flag("steps"))
                    : Message(" is in the unit of ", Flag("travel-time")),
          ".");
    return absl::OkStatus();
  }

  // The attacker gains a place's worth, and the guards win it back if they foil
  // the attack.
  absl::Status AddAttacks() {
    const int windows = steps_ - attack_steps_ + 1;
    const int positions = FirstAttack(game_.row().walks());
    v1::SparseMatrix& loss = *game_.mutable_loss()->mutable_sparse();
    std::vector<std::string> names;
    for (int window = 0; window < windows; ++window) {
      for (const int v : places_) {
        if (worths_[v] > 0)
          AddEntry(loss, positions + Size(names), Size(names), -worths_[v]);
        game_.add_column_linear(worths_[v]);
        layout_.add_column_vertices(v);
        names.push_back(VertexLabel(layout_.graph(), v));
        if (windows > 1)
          absl::StrAppend(&names.back(), " from ", timed_ ? "" : "step ",
                          timed_ ? window * step_length_ : window + 1);
      }
    }
    loss.set_rows(positions + Size(names));
    loss.set_cols(Size(names));
    ASSIGN_OR_RETURN(*game_.mutable_column(), formats::Picks("", 1, names));
    *game_.mutable_layout() = std::move(layout_);
    return absl::OkStatus();
  }

  Question& question_;
  const Options& options_;
  const int guards_ = options_.Count("guards").value_or(1);
  const int steps_ = options_.Count("steps").value_or(0);
  const int attack_steps_ = options_.Count("attack-steps").value_or(steps_);
  const bool has_sites_ = options_.Has("weight") || options_.Has("sites");
  // Whether the travel times are minutes, found from the lengths and a speed.
  const bool by_speed_ =
      options_.Has("speed") ||
      (options_.Has("step-length") && !options_.Has("travel-time"));
  const bool timed_ = by_speed_ || options_.Has("travel-time");
  const double speed_ = options_.Number("speed").value_or(
      options_.Text("travel") == "walking" ? kWalkingSpeed : kDrivingSpeed);
  const double step_length_ = options_.Number("step-length").value_or(1);
  formats::Network network_;
  // The worth of each vertex.
  std::vector<double> worths_;
  std::vector<int> places_;  // The vertices at which a guard can stop.
  // Each vertex's index in `places_`, or -1.
  std::vector<int> place_of_;
  v1::Layout layout_;
  v1::Game game_;
};

absl::StatusOr<v1::Game> PoseWalkingPatrol(Question& question) {
  ASSIGN_OR_RETURN(formats::Network network, ReadNetworkWithSites(question));
  return WalkingPatrol(question, std::move(network)).Pose();
}

}  // namespace

Template WalkingPatrolTemplate() {
  return {
      .name = "walking-patrol",
      .help = "Guards who walk or drive, against an attack that takes time",
      .input = v1::INPUT_KIND_NETWORK,
      .options = {{"guards", v1::OPTION_KIND_COUNT,
                   "how many walk at once (default 1)"},
                  {"steps", v1::OPTION_KIND_COUNT,
                   "how many steps a walk lasts"},
                  {"attack-steps", v1::OPTION_KIND_COUNT,
                   "how many in a row an attack needs (default: all)"},
                  {"weight", v1::OPTION_KIND_COLUMN,
                   "what each junction is worth (default 1)"},
                  {.name = "base",
                   .kind = v1::OPTION_KIND_VERTEX,
                   .help = "where walks start and end; repeat it for several",
                   .repeats = true},
                  {"travel-time", v1::OPTION_KIND_COLUMN,
                   "how long each road takes (default: one step)"},
                  {"step-length", v1::OPTION_KIND_NUMBER,
                   "how long a step is: in minutes on a map, or else in the "
                   "unit of the travel times"},
                  {"speed", v1::OPTION_KIND_NUMBER,
                   "km/h, for times in minutes (default on a map: 5 walking, "
                   "30 driving)"},
                  SitesOption(),
                  WithoutOption()},
      .pose = PoseWalkingPatrol,
      .example_options = {{"guards", "1"},
                          {"steps", "7"},
                          {"weight", "animals"},
                          {"base", "Camp"}},
      .example_file =
          "from,to\nCamp,Ford\nCamp,Ridge\nFord,Lake\nFord,Marsh\nRidge,"
          "Lake\nRidge,Cave\nLake,Falls\nCave,Falls\nMarsh,Reeds\n",
      .example_nodes =
          "id,x,y,animals\nCamp,0,0,0\nFord,900,-500,2\nRidge,700,800,3\nLake,"
          "1700,200,6\nMarsh,1600,-1100,5\n"
          "Cave,1600,1400,4\nFalls,2600,900,8\nReeds,2600,-800,7\n",
      .conclude = ConcludeGuarding};
}

}  // namespace saddle::models
