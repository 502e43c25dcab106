// The account of a file. Whatever a reader does not use, it enters here with
// its reason. The user is warned at once of what could have been data, and
// `saddle inspect` lists the rest.
#ifndef COMMON_FORMATS_TEXT_ACCOUNT_H_
#define COMMON_FORMATS_TEXT_ACCOUNT_H_

#include <concepts>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"
#include "common/api/message.h"

namespace saddle::formats {

// Receives a note on each decision that the user might not expect. It is called
// with the pieces of a Message.
class Notes {
 public:
  // Discards the notes.
  Notes() = default;
  template <std::invocable<const Message&> Receiver>
  Notes(Receiver receiver)  // NOLINT(google-explicit-constructor)
      : receiver_(std::move(receiver)) {}

  template <class... Pieces>
  void operator()(const Pieces&... pieces) const {
    if (receiver_) receiver_(Message(pieces...));
  }

 private:
  std::function<void(const Message&)> receiver_;
};

// In each method, `text` is the file's own text and `line` is where it stands,
// or 0 if that is not known.
class Account {
 public:
  explicit Account(Notes note) : note_(std::move(note)) {}

  // Makes later entries give only their lines, for a file of personal data.
  void StopQuoting() { quotes_ = false; }

  // Records that `text` is left out because it is `what`, such as "a comment".
  void Skip(const std::string& what, int line, absl::string_view text);
  // Does the same for text that could have been data, and warns of it. `remedy`
  // is a sentence, or empty.
  void SkipAndWarn(const std::string& what, int line, absl::string_view text,
                   const Message& remedy = {});
  // Warns of text that is used, though it looks wrong. `warning` continues a
  // sentence whose subject is that text. Only the first few warnings with the
  // same words are passed on.
  void Warn(int line, absl::string_view text, const Message& warning);

  // Returns an entry for each reason to skip, with its first example and a
  // count.
  std::vector<Message> Skipped() const;

 private:
  struct Tally {
    int64_t count = 0;
    Message first;
  };

  Message Example(int line, absl::string_view text) const;

  Notes note_;
  bool quotes_ = true;
  std::map<std::string, Tally> skipped_;
  std::map<std::string, int64_t> times_warned_;
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_ACCOUNT_H_
