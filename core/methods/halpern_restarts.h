#ifndef CORE_METHODS_HALPERN_RESTARTS_H_
#define CORE_METHODS_HALPERN_RESTARTS_H_

#include <string>

#include "core/base/archive.h"

namespace saddle {

// Halpern's iteration pulls each step toward an anchor, and converges much
// faster if the anchor is moved up from time to time. This says when, from the
// residual ‖T(z) - z‖. The rules are those of Lu and Yang, "Restarted Halpern
// PDHG for linear programming", and the numbers those of PDLP.
class HalpernRestarts {
 public:
  // Counts a step, and returns whether to restart from its result.
  bool Due(double residual) {
    if (since_restart_ == 0) first_residual_ = residual;
    const bool stalled = residual > last_residual_;
    const bool due =
        since_restart_ > 0 &&
        (residual <= kSufficientDecay * first_residual_ ||
         (residual <= kNecessaryDecay * first_residual_ && stalled) ||
         since_restart_ >= kLongestRun * total_);
    last_residual_ = residual;
    ++total_;
    since_restart_ = due ? 0 : since_restart_ + 1;
    return due;
  }

  // Returns the anchor's weight in the next point, after a step that did not
  // restart.
  double pull() const { return 1 / (since_restart_ + 1); }

  void Transfer(const std::string& name, Archive& archive) {
    archive.Value(name + ".total", total_);
    archive.Value(name + ".since_restart", since_restart_);
    archive.Value(name + ".first_residual", first_residual_);
    archive.Value(name + ".last_residual", last_residual_);
  }

 private:
  // Restart when the residual has fallen to this share of its first value,
  static constexpr double kSufficientDecay = 0.2;
  // or to this share and has then risen,
  static constexpr double kNecessaryDecay = 0.8;
  // or when the run has lasted this share of all steps.
  static constexpr double kLongestRun = 0.36;

  double total_ = 0;
  double since_restart_ = 0;
  double first_residual_ = 0;
  double last_residual_ = 0;
};

}  // namespace saddle

#endif  // CORE_METHODS_HALPERN_RESTARTS_H_
