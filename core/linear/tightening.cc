#include "core/linear/tightening.h"

#include <algorithm>
#include <cmath>

#include "core/base/work.h"

namespace saddle {
namespace {

// Narrowing one variable's range can narrow others, so the rows are passed over
// this many times.
constexpr int kNarrowingPasses = 3;
// A limit is loosened by this share of its row's terms, as in BrokenRow().
constexpr long double kDecimalShare = 1e-15;

bool IsWide(std::span<const SparseRows::Entry> row) {
  const auto [least, largest] = SizesOf(row);
  return largest > kWidestTrustedRow * least;
}

// One limit of a row, as sign·row·x <= limit.
class Inequality {
 public:
  Inequality(const IntegerProgram& program, int i, double sign)
      : row_(program.rows[i]),
        sign_(sign),
        limit_(sign > 0 ? program.limits[i].high : -program.limits[i].low) {
    for (const auto [j, value] : row_) {
      const auto [low, high] = program.box[j];
      limit_ += kDecimalShare * std::abs(value) * std::max(-low, high);
    }
  }

  // Narrows each variable's range in `box` by the values that would break this
  // inequality whatever the other variables are.
  void Narrow(std::vector<Interval>& box) const {
    const long double room = limit_ - Extreme(box, /*largest=*/false);
    if (room < 0) return;
    for (const auto [j, value] : row_) {
      auto& [low, high] = box[j];
      const auto reach = static_cast<double>(std::min<long double>(
          std::floor(room / std::abs(value)), high - low));
      if (sign_ * value > 0) {
        high = low + reach;
      } else {
        low = high - reach;
      }
    }
  }

  // Adds the tightened inequality to `program`, unless the box already implies
  // it. The row's sum must be below its largest possible value by `excess`. One
  // unit of a variable never needs to lower it by more than that, so larger
  // entries are cut down to `excess`.
  void AddTo(IntegerProgram& program) const {
    const auto excess =
        static_cast<double>(Extreme(program.box, /*largest=*/true) - limit_);
    if (excess <= 0) return;
    long double limit = -excess;
    for (const auto [j, value] : row_) {
      const auto [low, high] = program.box[j];
      if (low == high) continue;
      const double entry = std::clamp(sign_ * value, -excess, excess);
      program.rows.Add(j, entry);
      limit += static_cast<long double>(entry) * (entry > 0 ? high : low);
    }
    program.EndRow({-kInfinity, static_cast<double>(limit)});
  }

 private:
  // Returns the largest value of sign·row·x within the box if `largest`, and
  // otherwise the least.
  long double Extreme(std::span<const Interval> box, bool largest) const {
    long double sum = 0;
    for (const auto [j, value] : row_) {
      const long double entry = sign_ * value;
      sum += entry * ((entry > 0) == largest ? box[j].high : box[j].low);
    }
    return sum;
  }

  std::span<const SparseRows::Entry> row_;
  double sign_;
  long double limit_;
};

}  // namespace

Interval SizesOf(std::span<const SparseRows::Entry> row) {
  Interval sizes{kInfinity, 0};
  for (const auto [j, value] : row) {
    sizes = {std::min(sizes.low, std::abs(value)),
             std::max(sizes.high, std::abs(value))};
  }
  return sizes;
}

std::optional<Tightened> Tighten(const IntegerProgram& program) {
  const int rows = program.rows.rows();
  bool any_is_wide = false;
  for (int i = 0; i < rows; ++i)
    any_is_wide = any_is_wide || IsWide(program.rows[i]);
  if (!any_is_wide) return std::nullopt;

  CountWork(100.0 * static_cast<double>(program.rows.num_entries()));
  Tightened tightened{{.rows = SparseRows(program.size()), .box = program.box}};
  IntegerProgram& tight = tightened.program;
  for (int pass = 0; pass < kNarrowingPasses; ++pass) {
    for (int i = 0; i < rows; ++i) {
      for (const double sign : {1, -1})
        Inequality(program, i, sign).Narrow(tight.box);
    }
  }
  for (int i = 0; i < rows; ++i) {
    const int first = tight.rows.rows();
    if (IsWide(program.rows[i])) {
      for (const double sign : {1, -1})
        Inequality(program, i, sign).AddTo(tight);
    } else {
      for (const auto [j, value] : program.rows[i]) tight.rows.Add(j, value);
      tight.EndRow(program.limits[i]);
    }
    for (int k = first; k < tight.rows.rows(); ++k) {
      if (!tightened.wide_row && IsWide(tight.rows[k])) tightened.wide_row = i;
    }
  }
  return tightened;
}

}  // namespace saddle
