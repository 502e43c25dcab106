#include "common/models/spelling.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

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

// Empty if the flag is no option of a model.
std::string Spelled(absl::string_view name, bool python) {
  if (name == "as")
    return python ? "saddle.model()'s template" : "the template";
  // The opposite of a switch has a flag of its own.
  const bool negated = name == "undirected" || name.substr(0, 3) == "no-";
  if (negated) name.remove_prefix(name[0] == 'u' ? 2 : 3);
  if (!IsOptionName(name)) return "";
  if (!python) return absl::StrCat("`", name, negated ? "` false" : "`");
  return absl::StrCat("`",
                      name == "from" ? "source"
                      : name == "to" ? "target"
                                     : absl::StrReplaceAll(name, {{"-", "_"}}),
                      negated ? "=False`" : "`");
}

}  // namespace

std::string Respelled(absl::string_view text, v1::Spelling spelling) {
  std::string result;
  for (size_t at = text.find("--");
       spelling != v1::SPELLING_FLAGS && at != std::string::npos;
       at = text.find("--")) {
    size_t end = at + 2;
    while (end < text.size() &&
           (absl::ascii_islower(text[end]) || text[end] == '-'))
      ++end;
    // What is quoted, or inside a word, is the user's own text.
    const bool starts_word =
        at == 0 || text[at - 1] == ' ' || text[at - 1] == '(';
    const std::string spelled = starts_word
                                    ? Spelled(text.substr(at + 2, end - at - 2),
                                              spelling == v1::SPELLING_PYTHON)
                                    : "";
    absl::StrAppend(&result, text.substr(0, spelled.empty() ? end : at),
                    spelled);
    text.remove_prefix(end);
  }
  return absl::StrCat(result, text);
}

}  // namespace saddle::models
