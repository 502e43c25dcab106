#ifndef CORE_BASE_RUNNING_SUM_H_
#define CORE_BASE_RUNNING_SUM_H_

#include <string>
#include <vector>

#include "core/base/archive.h"
#include "core/base/kernels.h"

namespace saddle {

// A weighted sum of vectors with Kahan's compensation, so that the mean of a
// billion feasible points is still feasible.
class RunningSum {
 public:
  explicit RunningSum(int size) : sum_(size), lost_(size) {}

  In sum() const { return sum_; }
  double weight() const { return weight_; }

  void Add(In term, double weight = 1);
  // Writes to `sum` what sum() would be after Add(term), to the last bit, but
  // adds nothing.
  void SumWith(In term, Out sum) const;
  void Clear();
  // Writes the weighted mean. Requires weight() > 0.
  void Mean(Out mean) const { Scale(1 / weight_, sum_, mean); }
  // Writes the mean as it would be after Add(term), but adds nothing.
  void MeanWith(In term, Out mean) const {
    Combine(1 / (weight_ + 1), sum_, 1 / (weight_ + 1), term, mean);
  }
  void Transfer(const std::string& name, Archive& archive);

 private:
  std::vector<double> sum_;
  std::vector<double> lost_;
  double weight_ = 0;
  double lost_weight_ = 0;
};

}  // namespace saddle

#endif  // CORE_BASE_RUNNING_SUM_H_
