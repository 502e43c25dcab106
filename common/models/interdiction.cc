// A smuggler's route against checkpoints on roads or at junctions.
// checkpoint_sites.h makes the checkpoints' strategies, and route_graph.h the
// smuggler's. This file adds the payoffs.
#include <algorithm>
#include <utility>

#include "common/models/bypass.h"
#include "common/models/checkpoint_sites.h"
#include "common/models/closures.h"
#include "common/models/contests.h"
#include "common/models/findings.h"
#include "common/models/route_graph.h"
#include "common/models/templates.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

// The search for the chance of capture takes up to this many checkpoints.
constexpr int kMostCheckpointsSearched = 256;

bool IsCapture(const Options& options) {
  return options.Text("objective") == "capture";
}

bool IsChance(double weight) { return weight >= 0 && weight <= 1; }

// Refuses options that contradict each other, or that would do nothing.
absl::Status CheckCombination(const Options& options,
                              const formats::Network& network) {
  if (options.Has("attacks") && options.Has("checkpoints"))
    return Invalid(Flag("checkpoints"), " and ", Flag("attacks"),
                   " are the same thing. Give one.");
  if (options.Has("length-cost") && !options.Has("length"))
    return Invalid(Flag("length-cost"), " needs ", Flag("length"),
                   ". Name the column of lengths.");
  if (options.Has("merge") && !options.IsOn("two-way") && !HasTwins(network))
    return Invalid(Flag("merge"), " does nothing without ", Flag("two-way"),
                   ". Leave it out.");
  if (options.Has("stakes") && !IsCapture(options))
    return Invalid(Flag("stakes"), " needs ", Flag("objective"),
                   " capture. Give that too.");
  if (IsCapture(options) && options.Has("length"))
    return Invalid(Flag("objective"), " capture cannot be combined with ",
                   Flag("length"), ". Leave one out.");
  return absl::OkStatus();
}

absl::Status CheckWeights(const Options& options, const Sites& sites) {
  const bool capture = IsCapture(options);
  for (int i = 0; i < std::ssize(sites.weights); ++i) {
    const auto refusal = [&](const Message& reason) {
      return Invalid(Flag("weight"), " is ", sites.weights[i], " for ",
                     Quote(sites.picks.labels(i)), ". ", reason);
    };
    if (capture && !IsChance(sites.weights[i]))
      return refusal({"Under ", Flag("objective"),
                      " capture it is a chance, so give 0 to 1."});
    // A two-way road is a cycle. The core looks for cycles among one-way roads.
    if (sites.weights[i] < 0 && !sites.layout.graph().directed())
      return refusal(
          "On two-way roads a negative weight makes the best route NP-hard. "
          "Give 0 or more.");
  }
  return absl::OkStatus();
}

// Adds the routes and the loss where site e is the route's edge e, so that the
// loss is diagonal. With one start and one end, the game needs no layout.
void AddRoutesOverSites(const Options& options,
                        const std::vector<double>& weights, v1::Layout layout,
                        v1::Game& game) {
  if (options.Has("weight")) {
    game.mutable_loss()->mutable_diagonal()->mutable_values()->Add(
        weights.begin(), weights.end());
  } else {
    game.mutable_loss()->mutable_identity();
  }
  if (layout.starts_size() == 1 && layout.ends_size() == 1) {
    v1::Path& path = *game.mutable_row()->mutable_path();
    path.set_source(layout.starts(0));
    path.set_target(layout.ends(0));
    *path.mutable_graph() = std::move(*layout.mutable_graph());
    return;
  }
  *game.mutable_row() = RoutesOn(layout, /*passes_ends=*/false);
  *layout.mutable_column_edges() = layout.row_edges();
  *game.mutable_layout() = std::move(layout);
}

// Adds the smuggler's routes, and the loss that each site adds to the edges of
// those that pass it.
void AddRoutes(const Options& options, const Roads& roads,
               const std::vector<double>& weights, v1::Layout layout,
               v1::Game& game) {
  const bool stakes = options.Has("stakes");
  const bool on_streets = !layout.column_edges().empty();
  const bool on_edges = !on_streets && layout.column_vertices().empty();
  if (on_edges && !stakes)
    return AddRoutesOverSites(options, weights, std::move(layout), game);
  *game.mutable_row() = RoutesOn(layout, /*passes_ends=*/stakes);
  v1::SparseMatrix& loss = *game.mutable_loss()->mutable_sparse();
  loss.set_rows(layout.row_edges_size());
  loss.set_cols(static_cast<int>(weights.size()));
  // With stakes the smuggler maximises, so a catch counts against it.
  const auto add = [&](int edge, int site) {
    AddEntry(loss, edge, site, stakes ? -weights[site] : weights[site]);
  };
  for (int e = 0; (on_streets || on_edges) && e < layout.graph().tails_size();
       ++e) {
    add(e, on_streets ? roads.streets->of_edges[e] : e);
    if (on_edges) layout.add_column_edges(e);
  }
  // The arcs through the junctions are the route's last.
  for (int site = 0; site < layout.column_vertices_size(); ++site)
    add(loss.rows() - loss.cols() + site, site);
  *game.mutable_layout() = std::move(layout);
}

// Charges the smuggler for each road's --length.
absl::Status AddLengths(const Options& options, Roads& roads, v1::Game& game) {
  const double rate = options.Number("length-cost").value_or(1);
  if (rate < 0)
    return Invalid(Flag("length-cost"), " is ", rate, ". Give 0 or more.");
  ASSIGN_OR_RETURN(std::vector<double> lengths,
                   roads.ListedNumbers(options, "length", Blanks::kRefused));
  for (size_t e = 0; e < lengths.size(); ++e) {
    if (lengths[e] < 0)
      return formats::AtLine(roads.listed[e].line, "the length is ", lengths[e],
                             ". Give 0 or more.");
  }
  if (roads.streets && !roads.network.directed)
    lengths = roads.streets->Merged(lengths, "mean");
  for (int e = 0; e < game.row().path().graph().tails_size(); ++e) {
    const int edge = game.has_layout() ? game.layout().row_edges(e) : e;
    game.add_row_linear(edge < 0 ? 0 : rate * lengths[edge]);
  }
  return absl::OkStatus();
}

// Pays the smuggler the --stakes of the end at which its route stops.
absl::Status AddStakes(const Options& options, const formats::Network& network,
                       v1::Game& game) {
  const v1::Layout& layout = game.layout();
  const std::vector<int> ends(layout.ends().begin(), layout.ends().end());
  ASSIGN_OR_RETURN(
      const std::vector<double> stakes,
      VertexNumbers(network, ends, options, "stakes", Blanks::kRefused));
  for (size_t end = 0; end < ends.size(); ++end) {
    if (stakes[end] < 0)
      return Invalid(Flag("stakes"), " is ", stakes[end], " for ",
                     Quote(VertexLabel(layout.graph(), ends[end])),
                     ". Give 0 or more.");
  }
  const v1::Path& path = game.row().path();
  auto stake = stakes.begin();
  for (const int head : path.graph().heads())
    game.add_row_linear(head == path.target() ? *stake++ : 0);
  game.set_row_maximizes(true);
  return absl::OkStatus();
}

// Returns what the value of the game stands for.
Message InterdictionMeaning(const Options& options,
                            const std::vector<double>& weights) {
  if (options.Has("stakes"))
    return "The value is the smuggler's expected gain: the stake at the end of "
           "the trip, if it is not caught.";
  if (IsCapture(options))
    return "The value is the chance that the smuggler is caught on a trip.";
  if (std::ranges::any_of(weights, [](double weight) { return weight > 1; }))
    return "Some weights are over 1, so they are read as costs and not as "
           "chances. The value is the expected cost of a trip to the smuggler.";
  if (options.Has("length"))
    return "The value is the expected number of catches on a trip, plus the "
           "cost of the route's length.";
  return {
      "The value is the expected number of catches on a trip, so a smuggler "
      "who is caught twice counts twice. For the best chance of capture, give ",
      Flag("objective"), " capture."};
}

absl::StatusOr<v1::Game> PoseInterdiction(Question& question) {
  const Options& options = question.options;
  ASSIGN_OR_RETURN(formats::Network network, question.ReadNetwork());
  RETURN_IF_ERROR(CheckCombination(options, network));
  RETURN_IF_ERROR(CloseRoads(question, network, Junctions::kClose).status());
  RETURN_IF_ERROR(CloseZones(question, network));
  Roads roads{std::move(network)};

  const char* count_option =
      options.Has("checkpoints") ? "checkpoints" : "attacks";
  const int count = options.Count(count_option).value_or(1);
  const auto find_sites =
      options.Text("at") == "junctions" ? SitesAtJunctions : SitesOnRoads;
  ASSIGN_OR_RETURN(Sites sites,
                   find_sites(question, roads, count_option, count));
  RETURN_IF_ERROR(CheckWeights(options, sites));
  RETURN_IF_ERROR(LimitStaffing(options, sites.numbers, sites.picks));

  v1::Game game;
  *game.mutable_column() = std::move(sites.picks);
  AddRoutes(options, roads, sites.weights, std::move(sites.layout), game);
  if (options.Has("length")) RETURN_IF_ERROR(AddLengths(options, roads, game));
  if (options.Has("stakes"))
    RETURN_IF_ERROR(AddStakes(options, roads.network, game));
  if (const Message note = BypassNote(game); !note.empty()) question.Note(note);
  game.set_title(absl::StrCat("interdiction, ", count_option, " ", count));
  question.Explain("smuggler", "checkpoints", v1::PLAYER_COLUMN,
                   InterdictionMeaning(options, sites.weights));
  if (IsCapture(options)) {
    game.set_objective(v1::OBJECTIVE_CAPTURE);
  } else if (!options.Has("length") && count <= kMostCheckpointsSearched &&
             std::ranges::all_of(sites.weights, IsChance)) {
    // This asks the solve to find the chance of capture too.
    question.report.set_capture_chance(0);
  }
  return game;
}

}  // namespace

Template InterdictionTemplate() {
  return {
      .name = "interdiction",
      .help = "Checkpoints against a smuggler's route",
      .input = v1::INPUT_KIND_NETWORK,
      .options = WithStaffingOptions(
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
      .pose = PoseInterdiction,
      .example_options = {{"from", "Port"},
                          {"to", "Market"},
                          {"checkpoints", "1"},
                          {"weight", "detection"}},
      .example_file =
          "from,to,detection\nPort,Mill,0.5\nPort,Quay,0.6\nMill,Quay,0."
          "3\nMill,"
          "Bridge,0.8\nQuay,Ford,0.7\n"
          "Bridge,Ford,0.4\nBridge,Market,0.5\nFord,Market,0.9\n",
      .example_nodes =
          "id,x,y\nPort,0,0\nMill,900,700\nQuay,1000,-600\nBridge,2300,"
          "800\nFord,"
          "2200,-500\nMarket,3300,100\n",
      .conclude = ConcludeInterdiction};
}

}  // namespace saddle::models
