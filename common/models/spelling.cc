#include "common/models/spelling.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/models/templates.h"

namespace saddle::models {
namespace {

bool IsOptionName(absl::string_view name) {
  return name == "nodes" ||
         std::ranges::any_of(Templates(), [&](const Template& known) {
           return std::ranges::any_of(known.options, [&](const Option& option) {
             return option.name == name;
           });
         });
}

// Returns what stands for `flag` in Python, or else in a ModelOption.
std::string Spelled(absl::string_view flag, bool python) {
  absl::string_view name = flag;
  if (name == "as")
    return python ? "saddle.model()'s template" : "the template";
  // The opposite of a switch has a flag of its own.
  const bool negated = name == "undirected" || name.substr(0, 3) == "no-";
  if (negated) name.remove_prefix(name[0] == 'u' ? 2 : 3);
  if (!IsOptionName(name)) return Flag(flag).Text();
  if (!python) return absl::StrCat("`", name, negated ? "` false" : "`");
  return absl::StrCat("`",
                      name == "from" ? "source"
                      : name == "to" ? "target"
                                     : absl::StrReplaceAll(name, {{"-", "_"}}),
                      negated ? "=False`" : "`");
}

}  // namespace

FlagSpelling SpellingOf(v1::Spelling spelling) {
  if (spelling == v1::SPELLING_FLAGS) return nullptr;
  return [python = spelling == v1::SPELLING_PYTHON](absl::string_view flag) {
    return Spelled(flag, python);
  };
}

}  // namespace saddle::models
