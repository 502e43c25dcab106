// The default engine, which runs the methods of core/methods in two parts.
//
// 1. The opening goes through the lanes in order. In each, the method that
//    suits the game plays until it has finished or had its rounds. Most solves
//    end here.
// 2. In the race, the exact lane, which can solve every game, shares the work
//    with the steady lane, which keeps the bounds moving.
//
// Turns are measured in counted work and never by the clock, so every run gives
// the same answer. A method that fails, or whose point the audit withdraws, is
// dropped, and the next in its lane takes over.
#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/abort.h"
#include "core/engines/engines.h"

namespace saddle {
namespace {

// The exact lane's share of the race's work: where the LP is the favourite,
// where it is not and is large, and otherwise.
constexpr double kFavouriteShare = 0.9;
constexpr double kOutsiderShare = 0.05;
constexpr double kEvenShare = 0.5;
// The exact lane starts this far ahead, about a tenth of a second, so that a
// small LP is solved before the steady method is even set up.
constexpr double kHeadStart = 1e8;
// Vector arithmetic is not counted where it is done. A round is charged this
// much for each element instead.
constexpr double kWorkPerElement = 50;

// Checkpoints of format 1 may know the methods by their place in this list.
constexpr std::array<std::string_view, 7> kNumberedMethods{
    "lex-base",        "halpern-pdhg", "alternating-mwu", "newton",
    "fictitious-play", "lp",           "interior-point"};

class Auto : public Engine {
 public:
  Auto(Arena& arena, std::span<const Method> methods)
      : arena_(arena), entrants_(methods.size()) {
    for (size_t i = 0; i < methods.size(); ++i)
      entrants_[i].method = &methods[i];
  }

  void Step(Round& round) override {
    round.method = "auto";
    for (Entrant* next = Choose(); next != nullptr; next = Choose()) {
      if (Play(*next, round)) return;
    }
  }

  // Once the exact lane is spent, the steady one goes on if it still has
  // something to gain, or if the caller has set no gap and wants rounds.
  bool finished() const override {
    if (!Spent(Lane::kExact)) return false;
    return Spent(Lane::kSteady) ||
           (arena_.target > 0 && arena_.certificate.ClosedToRounding());
  }

  bool Recover(std::array<bool, 2> withdrawn) override {
    for (const int p : {0, 1}) {
      Entrant* author = authors_[p];
      if (!withdrawn[p] || author == nullptr) continue;
      if (p == 1 && withdrawn[0] && author == authors_[0]) continue;
      if (!author->engine || !author->engine->Recover(withdrawn))
        author->Retire();
    }
    return !Spent(Lane::kExact) || !Spent(Lane::kSteady);
  }

  void Transfer(Archive& archive) override {
    archive.OptionalValue("auto.exact_lead", exact_lead_);
    for (Entrant& entrant : entrants_) {
      const std::string name = std::string("auto.") + entrant.method->name;
      bool live = entrant.engine != nullptr;
      archive.OptionalValue(name + ".live", live);
      archive.OptionalValue(name + ".retired", entrant.retired);
      archive.OptionalValue(name + ".rounds", entrant.rounds);
      if (archive.loading() && !archive.Has(name + ".live"))
        live = WasLiveByNumber(entrant.method->name, archive);
      if (live) Start(entrant).Transfer(archive);
    }
  }

 private:
  // A method, and how far it has got.
  struct Entrant {
    void Retire() { retired = true; }

    const Method* method = nullptr;
    // Its rounds in the opening, once it is known to suit.
    std::optional<double> opening;
    double rounds = 0;
    bool retired = false;  // It does not suit the game, or has no more to give.
    std::unique_ptr<Engine> engine;
  };

  static bool WasLiveByNumber(std::string_view name, Archive& archive) {
    const auto number =
        std::ranges::find(kNumberedMethods, name) - kNumberedMethods.begin();
    bool live = false;
    archive.OptionalValue("auto.live." + std::to_string(number), live);
    return live;
  }

  bool Spent(Lane lane) const {
    return std::ranges::all_of(entrants_, [&](const Entrant& entrant) {
      return entrant.method->lane != lane || entrant.retired;
    });
  }

  // The lane's first method that suits the game and has not retired, or null.
  Entrant* Leader(Lane lane) {
    for (Entrant& entrant : entrants_) {
      const Method& method = *entrant.method;
      if (method.lane != lane) continue;
      if (!entrant.retired && !entrant.opening) {
        if (method.lacks(arena_.survey) == nullptr)
          entrant.opening = method.opening(arena_.survey);
        if (!entrant.opening) entrant.Retire();
      }
      if (!entrant.retired) return &entrant;
      // It was kept until now because its last round pointed into it.
      entrant.engine.reset();
    }
    return nullptr;
  }

  // The method whose turn it is, or null if none is left.
  Entrant* Choose() {
    racing_ = false;
    for (const Lane lane :
         {Lane::kDirect, Lane::kSteady, Lane::kFinisher, Lane::kExact}) {
      const bool races = lane == Lane::kSteady || lane == Lane::kExact;
      while (Entrant* leader = Leader(lane)) {
        if (leader->rounds < leader->opening) return leader;
        if (races) break;
        leader->Retire();
      }
    }
    Entrant* steady = Leader(Lane::kSteady);
    Entrant* exact = Leader(Lane::kExact);
    if (steady == nullptr || exact == nullptr)
      return exact != nullptr ? exact : steady;
    racing_ = true;
    return exact_lead_ > 0 ? exact : steady;
  }

  Engine& Start(Entrant& entrant) {
    if (!entrant.engine) entrant.engine = entrant.method->make(arena_);
    return *entrant.engine;
  }

  // Returns false if the method retired instead of playing a round.
  bool Play(Entrant& entrant, Round& round) {
    const Certificate& certificate = arena_.certificate;
    const std::array before{certificate.guarantee(0), certificate.guarantee(1)};
    const auto note_authors = [&] {
      for (const int p : {0, 1}) {
        if (certificate.guarantee(p) != before[p]) authors_[p] = &entrant;
      }
    };
    const int64_t start = WorkDone();
    bool played = false;
    try {
      if (Engine& engine = Start(entrant); !engine.finished()) {
        engine.Step(round);
        played = true;
      }
    } catch (const Abort& abort) {
      note_authors();
      const bool own_failure =
          !abort.interruption && (absl::IsResourceExhausted(abort.status) ||
                                  absl::IsInternal(abort.status));
      if (!own_failure) throw;
      entrant.Retire();
      if (Choose() == nullptr) throw;
      round = {};
      return false;
    }
    note_authors();
    ++entrant.rounds;
    if (entrant.engine->finished()) entrant.Retire();
    if (racing_) ChargeRace(entrant, static_cast<double>(WorkDone() - start));
    return played;
  }

  void ChargeRace(const Entrant& entrant, double work) {
    Survey& survey = arena_.survey;
    const double share = survey.FavoursLp()         ? kFavouriteShare
                         : survey.size() > kLargeLp ? kOutsiderShare
                                                    : kEvenShare;
    work += kWorkPerElement * survey.size();
    exact_lead_ +=
        (entrant.method->lane == Lane::kExact ? share - 1 : share) * work;
  }

  Arena& arena_;
  std::vector<Entrant> entrants_;
  // Who made each player's best point.
  std::array<Entrant*, 2> authors_{};
  bool racing_ = false;
  // The work that the exact lane may do before the steady one's next turn.
  double exact_lead_ = kHeadStart;
};

}  // namespace

std::unique_ptr<Engine> NewAuto(Arena& arena, std::span<const Method> methods) {
  return std::make_unique<Auto>(arena, methods);
}

}  // namespace saddle
