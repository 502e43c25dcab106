// A walk for each guard, with the attacks that those walks foil.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/checks.h"
#include "core/base/lazy.h"
#include "core/capabilities/strategy_set.h"
#include "core/families/graph_checks.h"
#include "core/families/registry.h"
#include "core/linear/cbc_search.h"
#include "core/rounding/mixtures.h"
#include "core/walks/team_listing.h"
#include "core/walks/team_search.h"

namespace saddle {
namespace {

// The search for a team recurses once for each guard.
constexpr int kMostGuards = 256;

class WalkSet : public StrategySet {
 public:
  explicit WalkSet(WalkRules rules)
      : StrategySet(
            rules.size(),
            {.costly = true, .implied = rules.size() - rules.positions()}),
        rules_(std::move(rules)) {}

  Searcher NewSearcher() const override {
    return [this](In cost, double effort) {
      const In attack_costs = cost.subspan(rules_.positions());
      if (MaxAbs(cost.first(rules_.positions())) == 0 &&
          RangeOf(attack_costs).high <= 0)
        return SearchTeams(rules_, attack_costs, effort);
      return SearchByCbc(cost, effort);
    };
  }
  Responder NewResponder() const override { return ResponderBySearch(); }

  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      if (std::ranges::any_of(point, [](double x) { return x != 0 && x != 1; }))
        return MixtureBreach(*this, point);
      for (int guard = 0; guard < rules_.guards; ++guard) {
        if (const std::string fault = FaultOf(guard, point); !fault.empty())
          return Breach{1, absl::StrCat("guard ", guard, fault)};
      }
      Vector filled(point.begin(), point.end());
      rules_.FillAttacks(filled);
      if (std::ranges::equal(filled, point)) return std::nullopt;
      return Breach{1, "its attacks are not just those that its walks foil"};
    };
  }

  Vector MixtureWithin(In point, VertexPool& pool) const override {
    return DecomposeInto(*this, point, pool);
  }
  void FillImplied(Out vertex) const override { rules_.FillAttacks(vertex); }

  // A search gives a dozen vertices. Its states, or Cbc's program, take up to
  // 150 MB, which a walk with few choices cannot fill.
  double EstimatedBytes() const override {
    return 250.0 * size() + std::min(1.5e8, 2e5 * size());
  }

 private:
  // Searches with Cbc, for the costs that SearchTeams() cannot take: costs on
  // positions, or positive costs on attacks. These are rare, and much slower.
  Findings SearchByCbc(In cost, double effort) const {
    const IntegerProgram& program =
        program_.Get([&] { return ToIntegerProgram(rules_); });
    Vector padded(cost.begin(), cost.end());
    padded.resize(program.size());
    Findings found = program.Search(padded, effort);
    for (Vector& vertex : found.vertices) vertex.resize(size());
    if (found.vertices.empty())
      found.vertices =
          SearchTeams(rules_, Vector(traits().implied), 0).vertices;
    return MayOverlookCosts(found, cost)
               ? ListTeams(rules_, cost).value_or(found)
               : found;
  }

  // Returns what is wrong with the guard's positions in `point`, as the end of
  // a sentence, or "" if they form a walk.
  std::string FaultOf(int guard, In point) const {
    Walk walk;
    for (int at = 0; at < rules_.steps * rules_.vertices; ++at) {
      const Visit visit{at / rules_.vertices, at % rules_.vertices};
      if (point[rules_.PositionOf(guard, visit)] == 1) walk.push_back(visit);
    }
    if (walk.empty() || walk[0].step > 0 || walk.back().step < rules_.steps - 1)
      return " is at no vertex in the first step, or in the last";
    if (!rules_.is_base[walk[0].vertex] || !rules_.is_base[walk.back().vertex])
      return " does not start and end at a base";
    for (int k = 1; k < Size(walk); ++k) {
      const Visit from = walk[k - 1];
      const Visit to = walk[k];
      const auto fits = [&](WalkRules::Move move) {
        return move.to == to.vertex && move.steps == to.step - from.step;
      };
      if (!fits({from.vertex, 1}) &&
          std::ranges::none_of(rules_.moves[from.vertex], fits))
        return absl::StrCat(" has no edge from vertex ", from.vertex,
                            " in step ", from.step, " to vertex ", to.vertex,
                            " in step ", to.step);
    }
    return "";
  }

  WalkRules rules_;
  Lazy<IntegerProgram> program_;
};

absl::StatusOr<Set> MakeWalks(const SetSpec& spec) {
  const Graph& graph = spec.graph;
  RETURN_IF_ERROR(CheckGraph(graph, Direction::kEither));
  const int n = graph.num_vertices;
  RETURN_IF_ERROR(CheckCount("guards", spec.guards, 1, kMostGuards));
  RETURN_IF_ERROR(CheckCount("steps", spec.steps, 1));
  RETURN_IF_ERROR(CheckCount("attack_steps", spec.attack_steps, 1, spec.steps));
  if (const double size = (spec.guards + 1.0) * spec.steps * n;
      size > kMaxElements)
    return Invalid("steps is ", spec.steps,
                   ", which with the guards and the vertices makes ", size,
                   " elements. Give at most ", kMaxElements, ".");
  RETURN_IF_ERROR(CheckIndices("bases", spec.bases, n, "vertices"));
  if (!spec.durations.empty())
    RETURN_IF_ERROR(CheckLength("durations", spec.durations.size(),
                                graph.tails.size(), "edge, or none"));
  WalkRules rules{n,
                  spec.guards,
                  spec.steps,
                  spec.attack_steps,
                  std::vector<std::vector<WalkRules::Move>>(n),
                  std::vector(n, spec.bases.empty())};
  for (const int base : spec.bases) rules.is_base[base] = true;
  for (int e = 0; e < Size(graph.tails); ++e) {
    const int steps = spec.durations.empty() ? 1 : spec.durations[e];
    if (steps < 1)
      return Invalid("durations[", e, "] is ", steps, ". Give 1 or more.");
    if (steps >= spec.steps || graph.tails[e] == graph.heads[e]) continue;
    rules.moves[graph.tails[e]].push_back({graph.heads[e], steps});
    if (!graph.directed)
      rules.moves[graph.heads[e]].push_back({graph.tails[e], steps});
  }
  return std::make_shared<WalkSet>(std::move(rules));
}

// Returns walks on a ring. A small example has room for only two vertices.
SetSpec WalksExample(int size, Random& random) {
  const int steps = size < 6 ? 1 : size < 40 ? 2 : 5;
  const int guards = size == 7 && random.Below(2) == 0 ? 2 : 1;
  SetSpec spec{.graph = {.num_vertices = std::max(2, size / (2 * steps)),
                         .directed = random.Below(2) == 0},
               .guards = guards,
               .steps = guards > 1 ? 1 : steps};
  spec.attack_steps = 1 + random.Below(spec.steps);
  for (int v = 0; v < spec.graph.num_vertices; ++v) {
    spec.graph.tails.push_back(v);
    spec.graph.heads.push_back((v + 1) % spec.graph.num_vertices);
    spec.durations.push_back(random.Below(4) == 0 ? 2 : 1);
  }
  if (random.Below(4) == 0) spec.bases = {0};
  return spec;
}

}  // namespace

Family WalksFamily() { return {"walks", MakeWalks, WalksExample}; }

}  // namespace saddle
