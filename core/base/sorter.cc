#include "core/base/sorter.h"

#include <algorithm>
#include <bit>

namespace saddle {
namespace {

constexpr int kSmall = 24;
constexpr int kMaxBits = 11;
constexpr int kMaxDepth = 14;  // Each level uses at least 5 of the 64 bits.

// An integer with the order of `value`.
uint64_t OrderedBits(double value) {
  const auto bits = std::bit_cast<int64_t>(value + 0.0);
  return static_cast<uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
}

}  // namespace

std::span<const int> Sorter::Order(In keys, double sign) {
  const int n = Size(keys);
  items_.resize(n);
  spare_.resize(n);
  order_.resize(n);
  if (n > kSmall) counts_.resize(size_t{kMaxDepth} << kMaxBits);
  for (int i = 0; i < n; ++i) items_[i] = {OrderedBits(sign * keys[i]), i};
  if (n > kSmall) Sort(items_.data(), n, 0);
  // Only small buckets are still out of order, so this pass is linear.
  for (int i = 1; i < n; ++i) {
    const Item item = items_[i];
    int j = i;
    for (; j > 0 && items_[j - 1].key > item.key; --j)
      items_[j] = items_[j - 1];
    items_[j] = item;
  }
  for (int i = 0; i < n; ++i) order_[i] = items_[i].index;
  return order_;
}

void Sorter::Sort(Item* items, int n, int depth) {
  meter_.Add(n);
  uint64_t low = UINT64_MAX;
  uint64_t high = 0;
  for (int i = 0; i < n; ++i) {
    low = std::min(low, items[i].key);
    high = std::max(high, items[i].key);
  }
  if (low == high) return;
  const int bits = std::min<int>(kMaxBits, std::bit_width(2U * n));
  const int shift = static_cast<int>(std::bit_width(high - low)) - bits;
  const auto bucket = [low, by = std::max(shift, 0)](uint64_t key) {
    return static_cast<int>((key - low) >> by);
  };
  const int buckets = bucket(high) + 1;
  int* ends = &counts_[static_cast<size_t>(depth) << kMaxBits];
  std::fill_n(ends, buckets, 0);
  for (int i = 0; i < n; ++i) ++ends[bucket(items[i].key)];
  int largest = 0;
  for (int b = 0, start = 0; b < buckets; ++b) {
    largest = std::max(largest, ends[b]);
    start += std::exchange(ends[b], start);
  }
  for (int i = 0; i < n; ++i) spare_[ends[bucket(items[i].key)]++] = items[i];
  std::copy_n(spare_.data(), n, items);
  if (largest <= kSmall) return;
  for (int b = 0, start = 0; b < buckets; start = ends[b++]) {
    if (ends[b] - start > kSmall)
      Sort(items + start, ends[b] - start, depth + 1);
  }
}

}  // namespace saddle
