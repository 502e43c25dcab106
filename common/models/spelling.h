#ifndef COMMON_MODELS_SPELLING_H_
#define COMMON_MODELS_SPELLING_H_

#include <string>

#include "absl/strings/string_view.h"
#include "common/models/templates.h"

namespace saddle::models {

// Templates write each option as its flag, such as --two-way. This rewrites
// those in a text as the caller spells them.
std::string Respelled(absl::string_view text, v1::Spelling spelling);

}  // namespace saddle::models

#endif  // COMMON_MODELS_SPELLING_H_
