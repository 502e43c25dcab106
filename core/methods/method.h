// The methods that `auto` chooses among. A new one is a file in this folder
// that defines a Method, and one entry in core/engines/policy.cc.
#ifndef CORE_METHODS_METHOD_H_
#define CORE_METHODS_METHOD_H_

#include <memory>
#include <string>

#include "core/game/engine.h"

namespace saddle {

struct Method {
  // As in Round::method and SolveOptions::engine. Checkpoints hold it.
  const char* name;
  // What the game lacks for this method, or null if it has all.
  const char* (*lacks)(Survey& survey);
  std::unique_ptr<Engine> (*make)(Arena& arena);
  // Whether it can do with searches that are cut short, and so also serves a
  // payoff that is not bilinear.
  bool serves_joint = false;
};

template <class EngineType>
std::unique_ptr<Engine> MakeEngine(Arena& arena) {
  return std::make_unique<EngineType>(arena);
}

inline const char* LacksNothing(Survey& /*survey*/) { return nullptr; }

inline const char* LacksDecisions(Survey& survey) {
  return survey.BothAreDecisionTrees()
             ? nullptr
             : "a game tree, or the choice of one item, for each player";
}

// Methods that are also parts of others. `name` starts the fields of a
// checkpoint.
std::unique_ptr<Engine> NewCompactLp(Arena& arena);
std::unique_ptr<Engine> NewColumnGeneration(Arena& arena, std::string name,
                                            bool use_descriptions);
std::unique_ptr<Engine> NewParametricFlow(Arena& arena);

}  // namespace saddle

#endif  // CORE_METHODS_METHOD_H_
