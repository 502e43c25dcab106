// Why an answer is as it is, in a sentence or two. Each is a Conclude.
#ifndef COMMON_MODELS_FINDINGS_H_
#define COMMON_MODELS_FINDINGS_H_

#include "saddle/v1/session.pb.h"

namespace saddle::models {

// For guards who pay, against attacks whose worths are `column_linear`: the
// targets that set the value, and those that are not worth a guard.
void ConcludeGuarding(const v1::Game& game, const v1::SolveOptions& options,
                      v1::Result& result);
// For a route against checkpoints: the cut that they form.
void ConcludeInterdiction(const v1::Game& game, const v1::SolveOptions& options,
                          v1::Result& result);

}  // namespace saddle::models

#endif  // COMMON_MODELS_FINDINGS_H_
