// What bounds prove about a game's value, in words. The server puts these in
// each result, so that no client needs a rule of its own.
#ifndef COMMON_MODELS_FIGURES_H_
#define COMMON_MODELS_FIGURES_H_

#include <string>

#include "saddle/v1/session.pb.h"

namespace saddle::models {

// Tables and sentences show at most this many digits of a number.
inline constexpr int kBriefDigits = 6;

// Words the result's numbers. `max_plans` is the option, and `plans_used` is
// how many the planner's strategy mixes once that option has been applied.
v1::Figures WordFigures(const v1::Result& result, int max_plans,
                        int plans_used);
// Returns the result's figures, or words them if an earlier release made it.
v1::Figures FiguresOf(const v1::Result& result);

// Returns the figures' value, with at most kBriefDigits digits.
std::string BriefValue(const v1::Figures& figures);
// Says how the value has changed, as in "goes from 0.8 to 1" or "stays at 2".
std::string ValueChange(const v1::Figures& before, const v1::Figures& after);
// Returns the proven digits of that change, as in "+0.2", or else its range.
std::string ValueGain(const v1::Figures& before, const v1::Figures& after);

// Rounds what a player is guaranteed to the safe side: up for one who `pays`
// the game's number, and down for one who gains it.
std::string GuaranteeText(double guarantee, bool pays);
// Rounds a guaranteed chance down, as in "45.45%".
std::string ChanceText(double chance);

}  // namespace saddle::models

#endif  // COMMON_MODELS_FIGURES_H_
