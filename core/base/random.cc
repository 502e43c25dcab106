#include "core/base/random.h"

#include <unistd.h>

#include "core/base/abort.h"

namespace saddle {

uint64_t Random::SystemBits() {
  if (entropy_left_ == 0) {
    if (getentropy(entropy_.data(), sizeof(entropy_)) != 0) {
      throw Abort{absl::UnavailableError(
          "the system gives no entropy. Pass a seed instead.")};
    }
    entropy_left_ = static_cast<int>(entropy_.size());
  }
  return entropy_[--entropy_left_];
}

}  // namespace saddle
