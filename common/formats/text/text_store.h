#ifndef COMMON_FORMATS_TEXT_TEXT_STORE_H_
#define COMMON_FORMATS_TEXT_TEXT_STORE_H_

#include <deque>
#include <string>
#include <utility>

#include "absl/strings/string_view.h"

namespace saddle::formats {

// Readers keep views of the file's text. What is not in the file as it stands,
// such as a cell without its doubled quotes, is kept here instead. The views
// stay valid when the store is moved.
class TextStore {
 public:
  TextStore() = default;
  TextStore(TextStore&&) noexcept = default;
  TextStore& operator=(TextStore&&) noexcept = default;

  absl::string_view Keep(std::string text) {
    return texts_.emplace_back(std::move(text));
  }

 private:
  std::deque<std::string> texts_;
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_TEXT_STORE_H_
