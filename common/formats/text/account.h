// The account of a file. Whatever a reader does not use, it enters here with
// its reason. The user hears at once of what could have been data, and
// `saddle inspect` lists the rest.
#ifndef COMMON_FORMATS_TEXT_ACCOUNT_H_
#define COMMON_FORMATS_TEXT_ACCOUNT_H_

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace saddle::formats {

// Hears of each decision that the user might not expect.
using Notes = std::function<void(const std::string&)>;

class Account {
 public:
  explicit Account(Notes note) : note_(std::move(note)) {}

  // For personal data: the entries then name lines, and do not quote them.
  void StopQuoting() { quotes_ = false; }

  // Something that is plainly not data, such as "a comment". Its line is 0 if
  // it has none.
  void Skip(const std::string& what, int line, absl::string_view text);
  // The same for what has the shape of data, and so gets a note. `remedy` is a
  // sentence, or empty.
  void SkipDoubtful(const std::string& what, int line, absl::string_view text,
                    absl::string_view remedy = "");
  // Something that is used, though it has another shape than its neighbours.
  // `doubt` follows its quote, and is the same for all of one kind.
  void Doubt(int line, absl::string_view text, const std::string& doubt);

  // A line for each reason, with a count and the first example.
  std::vector<std::string> Skipped() const;

 private:
  struct Tally {
    int64_t count = 0;
    std::string first;
  };

  std::string Example(int line, absl::string_view text) const;

  Notes note_;
  bool quotes_ = true;
  std::map<std::string, Tally> skipped_;
  std::map<std::string, int64_t> noted_;  // How often each doubt has come up.
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_ACCOUNT_H_
