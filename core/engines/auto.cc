// The default engine, which runs the methods of policy.cc in two parts.
//
// 1. The opening goes through the lanes in order. In each, the method that
//    suits the game plays until it has finished or had its rounds.
// 2. In the race, each turn goes to the lane that is expected to finish with
//    the least work in all.
//
// Turns are measured in counted work and never by the clock, so every run gives
// the same answer. A method that fails, or whose point the audit withdraws, is
// dropped, and the next in its lane takes over.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/base/abort.h"
#include "core/engines/engines.h"

namespace saddle {
namespace {

constexpr std::array kRacingLanes{Lane::kGenerated, Lane::kSteady,
                                  Lane::kProjected, Lane::kExact};
// Vector arithmetic is not counted where it is done. A round is charged this
// much for each element instead.
constexpr double kWorkPerElement = 50;
// The work allowed for an LP's first turn, about 5 ms. Later turns grow with
// the work that the method has done.
constexpr double kLeastTurn = 5e6;
// Nothing tells how long a first projection takes, and it can be minutes. So
// that lane's first round is given up after this much work, or three times what
// it has had, and is tried again when the other lanes have had their share.
constexpr double kLeastTrial = 2e8;

// Checkpoints of format 1 may know the methods by their place in this list.
constexpr std::array<std::string_view, 7> kNumberedMethods{
    "lex-base",        "halpern-pdhg", "alternating-mwu", "newton",
    "fictitious-play", "lp",           "interior-point"};

// Records how the gap between a method's own points has fallen with its work.
struct Progress {
  struct Mark {
    double work = 0;
    double gap = kInfinity;
  };

  double gap() const { return guarantees[0] + guarantees[1]; }

  void Add(double more, Certificate& certificate) {
    work += more;
    for (const int p : {0, 1})
      guarantees[p] = std::min(guarantees[p], certificate.TakeOffered(p));
    if (work >= 2 * marks[1].work) marks = {marks[1], Mark{work, gap()}};
  }

  // Returns the total work that the method needs to reach the gap `target`, as
  // a multiple of its work so far. It assumes that the gap goes on falling as a
  // power of the work, and is infinite if the gap has not fallen.
  double Needs(double target) const {
    const double fall = std::log(marks[0].gap / gap());
    if (!(fall > 0 && fall < kInfinity)) return kInfinity;
    const double order = fall / std::log(work / marks[0].work);
    return std::pow(std::max(gap() / target, 1.0), 1 / order);
  }

  void Transfer(const std::string& name, Archive& archive) {
    archive.OptionalValue(name + ".work", work);
    for (const int i : {0, 1}) {
      archive.OptionalValue(absl::StrCat(name, ".guarantee.", i),
                            guarantees[i]);
      archive.OptionalValue(absl::StrCat(name, ".work.", i), marks[i].work);
      archive.OptionalValue(absl::StrCat(name, ".gap.", i), marks[i].gap);
    }
  }

  double work = 0;
  std::array<double, 2> guarantees{kInfinity, kInfinity};
  // The work and the gap at the last two doublings of the work.
  std::array<Mark, 2> marks;
};

class Auto : public Engine {
 public:
  Auto(Arena& arena, std::span<const Rule> rules)
      : arena_(arena), entrants_(rules.size()) {
    for (size_t i = 0; i < rules.size(); ++i) entrants_[i].rule = &rules[i];
  }

  void Step(Round& round) override {
    round.method = "auto";
    for (Entrant* next = Choose(); next != nullptr; next = Choose()) {
      if (Play(*next, round)) return;
    }
  }

  // Once a lane that ends at the optimum has run its course, the others go on
  // if they have something to gain, or if the caller wants rounds.
  bool finished() const override {
    if (std::ranges::all_of(entrants_, &Entrant::retired)) return true;
    return (RanItsCourse(Lane::kGenerated) || RanItsCourse(Lane::kExact)) &&
           arena_.target > 0 && arena_.certificate.ClosedToRounding();
  }

  bool Recover(std::array<bool, 2> withdrawn) override {
    for (const int p : {0, 1}) {
      Entrant* author = authors_[p];
      if (!withdrawn[p] || author == nullptr) continue;
      if (p == 1 && withdrawn[0] && author == authors_[0]) continue;
      if (author->engine && author->engine->Recover(withdrawn)) continue;
      author->retired = true;
      author->ending = "The audit withdrew its answer.";
    }
    return !std::ranges::all_of(entrants_, &Entrant::retired);
  }

  void Transfer(Archive& archive) override {
    for (Entrant& entrant : entrants_) {
      const std::string name = absl::StrCat("auto.", entrant.name());
      bool live = entrant.engine != nullptr;
      archive.OptionalValue(name + ".live", live);
      archive.OptionalValue(name + ".retired", entrant.retired);
      archive.OptionalValue(name + ".rounds", entrant.rounds);
      entrant.progress.Transfer(name, archive);
      if (archive.loading() && !archive.Has(name + ".live"))
        live = WasLiveByNumber(entrant.name(), archive);
      if (live) Start(entrant).Transfer(archive);
    }
  }

  std::vector<std::string> Explain() const override {
    std::vector<std::string> lines;
    for (const Entrant& entrant : entrants_) {
      std::string& line =
          lines.emplace_back(absl::StrCat(entrant.name(), ": "));
      if (entrant.lacking != nullptr) {
        absl::StrAppend(&line, "left out. It needs ", entrant.lacking, ".");
      } else if (entrant.verdict && !entrant.verdict->opening) {
        absl::StrAppend(&line, "left out, since ", entrant.verdict->why, ".");
      } else if (!entrant.engine &&
                 entrant.progress.work + entrant.rounds == 0) {
        absl::StrAppend(&line, "its turn did not come.");
      } else {
        absl::StrAppend(
            &line, entrant.verdict ? entrant.verdict->why : "ran earlier",
            ". Rounds: ", entrant.rounds,
            ". Work: ", std::ceil(entrant.progress.work / 1e6), " million.");
      }
      if (!entrant.ending.empty()) absl::StrAppend(&line, " ", entrant.ending);
    }
    return lines;
  }

 private:
  // A method, and how far it has got.
  struct Entrant {
    const char* name() const { return rule->method.name; }

    const Rule* rule = nullptr;
    // Leader() sets one of these two when it first considers the method: what
    // the game lacks for it, or else the policy's verdict on it.
    const char* lacking = nullptr;
    std::optional<Verdict> verdict;
    std::optional<Odds> odds;
    double rounds = 0;
    Progress progress;
    // Whether the method does not suit the game, or can make no more progress.
    bool retired = false;
    std::string ending;  // Why the method was dropped, if it failed.
    std::unique_ptr<Engine> engine;
  };

  static bool WasLiveByNumber(std::string_view name, Archive& archive) {
    const auto number =
        std::ranges::find(kNumberedMethods, name) - kNumberedMethods.begin();
    bool live = false;
    archive.OptionalValue("auto.live." + std::to_string(number), live);
    return live;
  }

  // Returns whether every method of the lane has retired, and at least one of
  // them played a round.
  bool RanItsCourse(Lane lane) const {
    bool ran = false;
    for (const Entrant& entrant : entrants_) {
      if (entrant.rule->lane != lane) continue;
      if (!entrant.retired) return false;
      ran = ran || entrant.rounds > 0;
    }
    return ran;
  }

  // Returns the lane's first method that suits the game and has not retired, or
  // null if there is none.
  Entrant* Leader(Lane lane) {
    for (Entrant& entrant : entrants_) {
      const Rule& rule = *entrant.rule;
      if (rule.lane != lane) continue;
      if (!entrant.retired && !entrant.verdict) {
        entrant.lacking =
            arena_.problem.joint() != nullptr && !rule.method.serves_joint
                ? "a bilinear payoff"
            : arena_.survey.EitherIsCostly() && !rule.method.serves_joint
                ? "best responses that are cheap"
                : rule.method.lacks(arena_.survey);
        if (entrant.lacking == nullptr)
          entrant.verdict = rule.judge(arena_.survey);
        entrant.retired = !entrant.verdict || !entrant.verdict->opening;
      }
      if (!entrant.retired) return &entrant;
      // A retired engine is freed only now, because the Round that it last
      // filled in pointed into its vectors.
      entrant.engine.reset();
    }
    return nullptr;
  }

  // Returns the method whose turn it is, or null if none is left.
  Entrant* Choose() {
    for (const Lane lane : {Lane::kDirect, Lane::kGenerated, Lane::kSteady,
                            Lane::kFinisher, Lane::kExact}) {
      while (Entrant* leader = Leader(lane)) {
        if (leader->rounds < leader->verdict->opening) return leader;
        if (std::ranges::count(kRacingLanes, lane) > 0) break;
        leader->retired = true;
      }
    }
    Entrant* best = nullptr;
    for (const Lane lane : kRacingLanes) {
      Entrant* leader = Leader(lane);
      if (leader != nullptr &&
          (best == nullptr || Expected(*leader) < Expected(*best)))
        best = leader;
    }
    return best;
  }

  // Returns the total work that `entrant` is expected to need to solve the
  // game.
  double Expected(Entrant& entrant) {
    const Progress& progress = entrant.progress;
    if (const auto known =
            entrant.engine ? entrant.engine->Forecast() : std::nullopt)
      return std::max(*known, progress.work);
    if (!entrant.odds) entrant.odds = OddsOf(entrant.rule->lane, arena_.survey);
    const auto [entry, work_multiplier] = *entrant.odds;
    // With no gap to stop at, the race is to nine digits.
    const double target =
        arena_.target > 0 ? arena_.target : 1e-9 * arena_.certificate.scale();
    return std::max(progress.work, entry) *
           std::min(work_multiplier, progress.Needs(target));
  }

  Engine& Start(Entrant& entrant) {
    if (!entrant.engine) entrant.engine = entrant.rule->method.make(arena_);
    return *entrant.engine;
  }

  // Gives `entrant` one turn. Returns whether it played a round, which it has
  // not if it only set itself up, or failed.
  bool Play(Entrant& entrant, Round& round) {
    Certificate& certificate = arena_.certificate;
    const std::array before{certificate.guarantee(0), certificate.guarantee(1)};
    const auto note_authors = [&] {
      for (const int p : {0, 1}) {
        if (certificate.guarantee(p) != before[p]) authors_[p] = &entrant;
      }
    };
    for (const int p : {0, 1}) certificate.TakeOffered(p);
    arena_.turn =
        std::min(kLeastTurn + entrant.progress.work / 2, Arena::kLongestTurn);
    const int64_t start = WorkDone();
    bool played = false;
    try {
      const auto take_turn = [&] {
        // A new engine that can forecast its work does not play yet, so that
        // Choose() can compare it with the others again.
        const bool fresh = !entrant.engine;
        Engine& engine = Start(entrant);
        if (engine.finished() || (fresh && engine.Forecast())) return;
        engine.Step(round);
        played = true;
      };
      if (entrant.rule->lane == Lane::kProjected && entrant.rounds == 0 &&
          !arena_.survey.BothProjectCheaply()) {
        WithinBudget(std::max(kLeastTrial, 3 * entrant.progress.work),
                     take_turn);
      } else {
        take_turn();
      }
    } catch (const Abort& abort) {
      note_authors();
      const bool own_failure =
          !abort.interruption && (absl::IsResourceExhausted(abort.status) ||
                                  absl::IsInternal(abort.status));
      if (!own_failure) throw;
      entrant.retired = true;
      entrant.ending = absl::StrCat("It gave up: ", abort.status.message());
      if (Choose() == nullptr) throw;
      round = {};
      return false;
    }
    note_authors();
    entrant.rounds += played ? 1 : 0;
    entrant.progress.Add(static_cast<double>(WorkDone() - start) +
                             kWorkPerElement * arena_.survey.size(),
                         certificate);
    entrant.retired = entrant.engine && entrant.engine->finished();
    return played;
  }

  Arena& arena_;
  std::vector<Entrant> entrants_;
  // The method that found each player's best point.
  std::array<Entrant*, 2> authors_{};
};

}  // namespace

std::unique_ptr<Engine> NewAuto(Arena& arena, std::span<const Rule> rules) {
  return std::make_unique<Auto>(arena, rules);
}

}  // namespace saddle
