// A smuggler's route against checkpoints on roads or at junctions.
#include <algorithm>
#include <numeric>
#include <utility>

#include "common/formats/games/sets.h"
#include "common/models/closures.h"
#include "common/models/contests.h"
#include "common/models/findings.h"
#include "common/models/graphs.h"
#include "common/models/route_graph.h"
#include "common/models/staffing.h"
#include "common/models/streets.h"
#include "common/models/templates.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

using formats::Quoted;

class Interdiction {
 public:
  Interdiction(Question& question, formats::Network network)
      : question_(question),
        options_(question.options),
        network_(std::move(network)) {}

  absl::StatusOr<v1::Game> Pose() {
    RETURN_IF_ERROR(CheckOptions());
    RETURN_IF_ERROR(
        CloseRoads(question_, network_, Junctions::kClose).status());
    RETURN_IF_ERROR(CloseZones());
    listed_ = network_.edges;
    weights_.assign(network_.edges.size(), 1);
    if (options_.Has("weight") && !at_junctions_) {
      ASSIGN_OR_RETURN(weights_, EdgeNumbers(network_, options_, "weight",
                                             Blanks::kRefused));
    }
    JoinStreets();
    *layout_.mutable_graph() = ToGraph(network_);
    RETURN_IF_ERROR(FindEnds());
    RETURN_IF_ERROR(at_junctions_ ? PlaceAtJunctions() : PlaceOnRoads());
    RETURN_IF_ERROR(CheckWeights());
    RETURN_IF_ERROR(LimitStaffing(
        options_,
        [this](const std::string& option, Blanks blanks) {
          return PlaceColumn(option, blanks);
        },
        *game_.mutable_column()));
    AddRoutes();
    RETURN_IF_ERROR(AddLengths());
    RETURN_IF_ERROR(AddStakes());
    Explain();
    return std::move(game_);
  }

 private:
  absl::Status CheckOptions() const {
    if (options_.Has("attacks") && options_.Has("checkpoints"))
      return Invalid(
          "--checkpoints and --attacks are the same thing. Give one.");
    if (options_.Has("length-cost") && !options_.Has("length"))
      return Invalid(
          "--length-cost needs --length. Name the column of lengths.");
    if (options_.Has("merge") && !two_way_ && !HasTwins())
      return Invalid("--merge does nothing without --two-way. Leave it out.");
    if (stakes_ && !capture_)
      return Invalid("--stakes needs --objective capture. Give that too.");
    if (capture_ && options_.Has("length"))
      return Invalid(
          "--objective capture cannot be combined with --length. Leave one "
          "out.");
    return absl::OkStatus();
  }

  // Removes the links by which a route would pass through a zone.
  absl::Status CloseZones() {
    if (std::ranges::none_of(network_.vertices,
                             &formats::Network::Vertex::zone))
      return absl::OkStatus();
    *layout_.mutable_graph() = ToGraph(network_);
    RETURN_IF_ERROR(FindEnds());
    const auto closed = [&](int v) {
      return network_.vertices[v].zone &&
             std::ranges::count(layout_.starts(), v) +
                     std::ranges::count(layout_.ends(), v) ==
                 0;
    };
    std::vector<bool> through;
    through.reserve(network_.edges.size());
    for (const formats::Network::Edge& edge : network_.edges)
      through.push_back(closed(edge.tail) || closed(edge.head));
    network_.RemoveEdges(through);
    const size_t removed = through.size() - network_.edges.size();
    if (removed > 0)
      question_.Note(absl::StrCat("no route may pass through a zone, so ",
                                  removed,
                                  " links of the other zones are left out."));
    return network_.edges.empty() ? Invalid(
                                        "every path passes through another "
                                        "zone. Check --from and --to.")
                                  : absl::OkStatus();
  }

  bool HasTwins() const {
    return std::ranges::any_of(
        network_.edges,
        [](const formats::Network::Edge& edge) { return edge.twin >= 0; });
  }

  // A two-way road is one place, whether its file or --two-way says so.
  void JoinStreets() {
    const bool by_file = !two_way_ && !at_junctions_ && HasTwins();
    if (!two_way_ && !by_file &&
        (options_.Switch("directed") != false || at_junctions_ ||
         !HasParallelEdges(network_, false)))
      return;
    Streets streets = by_file ? Streets::OfTwins(network_)
                              : Streets::Pair(network_, weights_);
    const int pairs = static_cast<int>(network_.edges.size()) - streets.count();
    if (!two_way_ && !by_file) {
      if (pairs > 0)
        question_.Note(absl::StrCat(
            pairs,
            " edges are listed in both directions, and --undirected keeps each "
            "as two parallel roads. Give --two-way if each is one."));
      return;
    }
    if (pairs > 0 && !by_file)
      question_.Note(absl::StrCat(
          pairs, " arcs are joined with their reverses, so there are ",
          streets.count(), " streets."));
    weights_ = streets.MergedWeights(weights_, question_);
    // Where some streets are one-way, or a length may depend on the direction,
    // the route keeps its arcs.
    collapsed_ = !network_.directed ||
                 (pairs == streets.count() && !options_.Has("length"));
    if (collapsed_) streets.Collapse(network_);
    streets_ = std::move(streets);
  }

  absl::Status FindEnds() {
    for (const auto& [option, vertices] :
         {std::pair{"from", layout_.mutable_starts()},
          {"to", layout_.mutable_ends()}}) {
      const std::string flag = absl::StrCat("--", option);
      if (!options_.Has(option))
        return Invalid("--as interdiction needs ", flag,
                       ". Give a vertex's name or id.");
      for (const std::string& name : options_.Texts(option)) {
        ASSIGN_OR_RETURN(const int v,
                         FindPlace(question_, network_, layout_.graph(),
                                   flag.c_str(), name));
        if (std::ranges::count(*vertices, v) == 0) vertices->Add(v);
      }
    }
    for (const int v : layout_.starts()) {
      if (std::ranges::count(layout_.ends(), v) > 0)
        return Invalid("--from and --to are the same vertex, ",
                       Quoted(VertexLabel(layout_.graph(), v)), ". Give two.");
    }
    return CheckConnected(layout_);
  }

  absl::Status PlaceOnRoads() {
    if (!streets_ || collapsed_) {
      ASSIGN_OR_RETURN(
          *game_.mutable_column(),
          PicksOfEdges(count_flag_.c_str(), count_, layout_.graph()));
      return absl::OkStatus();
    }
    std::vector<std::string> names;
    names.reserve(streets_->count());
    for (const int e : streets_->first_edges)
      names.push_back(EdgeLabel(layout_.graph(), e));
    for (int e = 0; e < std::ssize(streets_->of_edges); ++e) {
      std::string& name = names[streets_->of_edges[e]];
      const size_t arrow = name.rfind(" -> ");
      if (streets_->first_edges[streets_->of_edges[e]] != e &&
          arrow != std::string::npos)
        name.replace(arrow, 4, " -- ");
    }
    layout_.mutable_column_edges()->Add(streets_->first_edges.begin(),
                                        streets_->first_edges.end());
    ASSIGN_OR_RETURN(*game_.mutable_column(),
                     formats::Picks(count_flag_.c_str(), count_, names));
    return absl::OkStatus();
  }

  absl::Status PlaceAtJunctions() {
    const v1::Graph& graph = layout_.graph();
    std::vector<bool> terminal(graph.num_vertices());
    for (const int v : layout_.starts()) terminal[v] = true;
    for (const int v : layout_.ends()) terminal[v] = true;
    std::vector<std::string> names;
    for (int v = 0; v < graph.num_vertices(); ++v) {
      if (terminal[v]) continue;
      layout_.add_column_vertices(v);
      names.push_back(VertexLabel(graph, v));
    }
    if (names.empty())
      return Invalid(
          "--at is junctions, but every vertex is a start or an end. Give --at "
          "roads.");
    weights_.assign(names.size(), 1);
    if (options_.Has("weight")) {
      ASSIGN_OR_RETURN(weights_, PlaceColumn("weight", Blanks::kRefused));
    }
    ASSIGN_OR_RETURN(*game_.mutable_column(),
                     formats::Picks(count_flag_.c_str(), count_, names));
    return absl::OkStatus();
  }

  // One number for each edge that the file lists, even if streets have been
  // joined since.
  absl::StatusOr<std::vector<double>> ListedColumn(const std::string& option,
                                                   Blanks blanks) {
    network_.edges.swap(listed_);
    absl::StatusOr<std::vector<double>> numbers =
        EdgeNumbers(network_, options_, option, blanks);
    network_.edges.swap(listed_);
    return numbers;
  }

  absl::StatusOr<std::vector<double>> PlaceColumn(const std::string& option,
                                                  Blanks blanks) {
    if (at_junctions_)
      return VertexNumbers(
          network_,
          {layout_.column_vertices().begin(), layout_.column_vertices().end()},
          options_, option, blanks);
    ASSIGN_OR_RETURN(std::vector<double> numbers, ListedColumn(option, blanks));
    // A street keeps to the stricter of its two limits.
    return streets_ ? streets_->Merged(numbers, option == "min"   ? "max"
                                                : option == "max" ? "min"
                                                                  : "mean")
                    : std::move(numbers);
  }

  absl::Status CheckWeights() const {
    for (int i = 0; capture_ && i < std::ssize(weights_); ++i) {
      if (weights_[i] < 0 || weights_[i] > 1)
        return Invalid(
            "--weight is ", weights_[i], " for ",
            Quoted(game_.column().labels(i)),
            ". Under --objective capture it is a chance, so give 0 to 1.");
    }
    const auto negative = std::ranges::find_if(
        weights_, [](double weight) { return weight < 0; });
    // With cycles the best route would be NP-hard. Core decides that for
    // one-way networks.
    if (negative == weights_.end() || layout_.graph().directed())
      return absl::OkStatus();
    return Invalid("--weight is ", *negative, " for ",
                   Quoted(game_.column().labels(
                       static_cast<int>(negative - weights_.begin()))),
                   ". On two-way roads a negative weight makes the best route "
                   "NP-hard. Give 0 or more.");
  }

  // The row player's set, and the loss.
  void AddRoutes() {
    const bool on_every_road = !at_junctions_ && layout_.column_edges().empty();
    const bool place_per_edge = on_every_road && !stakes_;
    if (place_per_edge && !options_.Has("weight")) {
      game_.mutable_loss()->mutable_identity();
    } else if (place_per_edge) {
      game_.mutable_loss()->mutable_diagonal()->mutable_values()->Add(
          weights_.begin(), weights_.end());
    }
    if (place_per_edge && layout_.starts_size() == 1 &&
        layout_.ends_size() == 1) {
      v1::Path& path = *game_.mutable_row()->mutable_path();
      path.set_source(layout_.starts(0));
      path.set_target(layout_.ends(0));
      *path.mutable_graph() = std::move(*layout_.mutable_graph());
      return;
    }
    *game_.mutable_row() = RoutesOn(layout_, /*passes_ends=*/stakes_);
    const int roads = layout_.graph().tails_size();
    for (int e = 0; on_every_road && e < roads; ++e)
      layout_.add_column_edges(e);
    if (!place_per_edge) {
      v1::SparseMatrix& loss = *game_.mutable_loss()->mutable_sparse();
      loss.set_rows(layout_.row_edges_size());
      loss.set_cols(static_cast<int>(weights_.size()));
      const int first = at_junctions_ ? loss.rows() - loss.cols() : 0;
      for (int e = first; e < (at_junctions_ ? loss.rows() : roads); ++e) {
        const int place =
            at_junctions_ || on_every_road ? e - first : streets_->of_edges[e];
        AddEntry(loss, e, place, stakes_ ? -weights_[place] : weights_[place]);
      }
    }
    *game_.mutable_layout() = std::move(layout_);
  }

  absl::Status AddLengths() {
    if (!options_.Has("length")) return absl::OkStatus();
    const double rate = options_.Number("length-cost").value_or(1);
    if (rate < 0)
      return Invalid("--length-cost is ", rate, ". Give 0 or more.");
    ASSIGN_OR_RETURN(std::vector<double> lengths,
                     ListedColumn("length", Blanks::kRefused));
    for (size_t e = 0; e < lengths.size(); ++e) {
      if (lengths[e] < 0)
        return formats::AtLine(listed_[e].line, "the length is ", lengths[e],
                               ". Give 0 or more.");
    }
    if (collapsed_ && streets_) lengths = streets_->Merged(lengths, "mean");
    for (int e = 0; e < game_.row().path().graph().tails_size(); ++e) {
      const int edge = game_.has_layout() ? game_.layout().row_edges(e) : e;
      game_.add_row_linear(edge < 0 ? 0 : rate * lengths[edge]);
    }
    return absl::OkStatus();
  }

  absl::Status AddStakes() {
    if (!stakes_) return absl::OkStatus();
    const v1::Layout& layout = game_.layout();
    const std::vector<int> ends(layout.ends().begin(), layout.ends().end());
    ASSIGN_OR_RETURN(
        const std::vector<double> stakes,
        VertexNumbers(network_, ends, options_, "stakes", Blanks::kRefused));
    const v1::Path& path = game_.row().path();
    size_t end = 0;
    for (const int head : path.graph().heads()) {
      game_.add_row_linear(head == path.target() ? stakes[end++] : 0);
      if (*game_.row_linear().rbegin() < 0)
        return Invalid("--stakes is ", stakes[end - 1], " for ",
                       Quoted(VertexLabel(layout.graph(), ends[end - 1])),
                       ". Give 0 or more.");
    }
    game_.set_row_maximizes(true);
    return absl::OkStatus();
  }

  void Explain() {
    if (capture_) game_.set_objective(v1::OBJECTIVE_CAPTURE);
    game_.set_title(
        absl::StrCat("interdiction, ", count_flag_.substr(2), " ", count_));
    const char* meaning =
        stakes_ ? "The value is the smuggler's expected gain: the stake at the "
                  "end of the trip, if it is not caught."
        : capture_
            ? "The value is the chance that the smuggler is caught on a trip."
        : std::ranges::any_of(weights_,
                              [](double weight) { return weight > 1; })
            ? "Some weights are over 1, so they are read as costs and not as "
              "chances. The value is the expected cost of a trip to the "
              "smuggler."
        : options_.Has("length")
            ? "The value is the expected number of catches on a trip, plus the "
              "cost of the route's length."
            : "The value is the expected number of catches on a trip, so a "
              "smuggler who is caught twice counts twice. For the best chance "
              "of "
              "capture, give --objective capture.";
    question_.Explain("smuggler", "checkpoints", v1::PLAYER_COLUMN, meaning);
    // The search for the chance of capture takes up to 256 checkpoints.
    if (!capture_ && !options_.Has("length") && count_ <= 256 &&
        std::ranges::all_of(
            weights_, [](double weight) { return weight >= 0 && weight <= 1; }))
      question_.report.set_capture_chance(0);
  }

  Question& question_;
  const Options& options_;
  const bool at_junctions_ = options_.Text("at") == "junctions";
  const bool capture_ = options_.Text("objective") == "capture";
  const bool stakes_ = options_.Has("stakes");
  const bool two_way_ = options_.Switch("two-way").value_or(false);
  const std::string count_flag_ =
      options_.Has("checkpoints") ? "--checkpoints" : "--attacks";
  const int count_ = options_.Count(count_flag_.substr(2)).value_or(1);
  formats::Network network_;
  std::vector<formats::Network::Edge> listed_;
  std::optional<Streets> streets_;
  bool collapsed_ = false;  // Whether the network has one edge for each street.
  std::vector<double> weights_;  // For each place.
  v1::Layout layout_;
  v1::Game game_;
};

absl::StatusOr<v1::Game> PoseInterdiction(Question& question) {
  ASSIGN_OR_RETURN(formats::Network network, question.ReadNetwork());
  return Interdiction(question, std::move(network)).Pose();
}

}  // namespace

Template InterdictionTemplate() {
  return {
      "interdiction",
      "Checkpoints against a smuggler's route",
      v1::INPUT_KIND_NETWORK,
      WithStaffingOptions(
          {{.name = "from",
            .kind = v1::OPTION_KIND_VERTEX,
            .help = "where the route may start; repeat it for several",
            .repeats = true},
           {.name = "to",
            .kind = v1::OPTION_KIND_VERTEX,
            .help = "where it may end; repeat it for several",
            .repeats = true},
           {"checkpoints", v1::OPTION_KIND_COUNT,
            "how many places are staffed (default 1)"},
           {"weight", v1::OPTION_KIND_COLUMN,
            "the chance of a catch at each place (default 1)"},
           {"at",
            v1::OPTION_KIND_TEXT,
            "what is inspected",
            {"roads", "junctions"}},
           {"objective",
            v1::OPTION_KIND_TEXT,
            "the expected number of catches, or the chance of at least one",
            {"catches", "capture"}},
           {"two-way", v1::OPTION_KIND_SWITCH,
            "an arc and its reverse are one place"},
           {"length", v1::OPTION_KIND_COLUMN,
            "each road's length, which the smuggler pays for too"},
           {"length-cost", v1::OPTION_KIND_NUMBER,
            "what a unit of length costs, in catches (default 1)"},
           {"stakes", v1::OPTION_KIND_COLUMN,
            "under capture, what reaching each end is worth to the smuggler"},
           WithoutOption(),
           MergeOption(),
           {"attacks", v1::OPTION_KIND_COUNT, "another word for checkpoints"}}),
      PoseInterdiction,
      {{"from", "Port"},
       {"to", "Market"},
       {"checkpoints", "1"},
       {"weight", "detection"}},
      "from,to,detection\nPort,Mill,0.5\nPort,Quay,0.6\nMill,Quay,0.3\nMill,"
      "Bridge,0.8\nQuay,Ford,0.7\n"
      "Bridge,Ford,0.4\nBridge,Market,0.5\nFord,Market,0.9\n",
      "id,x,y\nPort,0,0\nMill,900,700\nQuay,1000,-600\nBridge,2300,800\nFord,"
      "2200,-500\nMarket,3300,100\n",
      ConcludeInterdiction};
}

}  // namespace saddle::models
