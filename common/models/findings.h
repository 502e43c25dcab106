// Sentences that say why an answer is as it is. Each function is a Conclude of
// templates.h.
#ifndef COMMON_MODELS_FINDINGS_H_
#define COMMON_MODELS_FINDINGS_H_

#include "saddle/v1/session.pb.h"

namespace saddle::models {

// Names the targets that set the value, and those that are not worth a guard.
// The guards are the row player, and `column_linear` has each attack's worth.
void ConcludeGuarding(const v1::Game& game, const v1::SolveOptions& options,
                      v1::Result& result);
// Names the cut that the checkpoints form against the smuggler's routes.
void ConcludeInterdiction(const v1::Game& game, const v1::SolveOptions& options,
                          v1::Result& result);

}  // namespace saddle::models

#endif  // COMMON_MODELS_FINDINGS_H_
