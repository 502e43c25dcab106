// The methods that `auto` chooses among. A new one is a file in this folder
// that defines a Method, and one entry in core/engines/policy.cc.
#ifndef CORE_METHODS_METHOD_H_
#define CORE_METHODS_METHOD_H_

#include <memory>
#include <string>

#include "core/game/engine.h"

namespace saddle {

struct Method {
  // The name in Round::method and SolveOptions::engine. Checkpoints hold it
  // too.
  const char* name;
  // Returns what the game lacks for this method, in words for an error message,
  // or null if it lacks nothing.
  const char* (*lacks)(Survey& survey);
  std::unique_ptr<Engine> (*make)(Arena& arena);
  // Whether the method works with best responses that are searches and may be
  // cut short. Only such a method runs on a costly set, or on a payoff that is
  // not bilinear.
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

// These make the methods that other engines also run. `name` is the prefix of
// the method's fields in a checkpoint.
std::unique_ptr<Engine> NewCompactLp(Arena& arena);
std::unique_ptr<Engine> NewColumnGeneration(Arena& arena, std::string name,
                                            bool use_descriptions);
std::unique_ptr<Engine> NewParametricFlow(Arena& arena);

}  // namespace saddle

#endif  // CORE_METHODS_METHOD_H_
