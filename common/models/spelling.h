// How each kind of caller writes a template's options.
#ifndef COMMON_MODELS_SPELLING_H_
#define COMMON_MODELS_SPELLING_H_

#include "common/api/message.h"
#include "saddle/v1/model.pb.h"

namespace saddle::models {

// Returns the spelling for Message::Text(). A flag that is no option of any
// template stays a flag for every caller.
FlagSpelling SpellingOf(v1::Spelling spelling);

}  // namespace saddle::models

#endif  // COMMON_MODELS_SPELLING_H_
