#include "core/base/running_sum.h"

#include <algorithm>

namespace saddle {
namespace {

SADDLE_VECTORIZED void AddCompensated(In term, double weight, Out sum,
                                      Out lost) {
#pragma omp simd
  for (size_t i = 0; i < term.size(); ++i) {
    const double added = weight * term[i] + lost[i];
    const double next = sum[i] + added;
    lost[i] = added - (next - sum[i]);
    sum[i] = next;
  }
}

}  // namespace

void RunningSum::Add(In term, double weight) {
  AddCompensated(term, weight, sum_, lost_);
  AddCompensated(In(&weight, 1), 1, Out(&weight_, 1), Out(&lost_weight_, 1));
}

void RunningSum::SumWith(In term, Out sum) const {
  for (size_t i = 0; i < term.size(); ++i)
    sum[i] = sum_[i] + (term[i] + lost_[i]);
}

void RunningSum::Clear() {
  std::fill(sum_.begin(), sum_.end(), 0.0);
  std::fill(lost_.begin(), lost_.end(), 0.0);
  weight_ = lost_weight_ = 0;
}

void RunningSum::Transfer(const std::string& name, Archive& archive) {
  archive.Array(name + ".sum", sum_);
  archive.Array(name + ".lost", lost_);
  archive.Value(name + ".weight", weight_);
  archive.Value(name + ".lost_weight", lost_weight_);
}

}  // namespace saddle
