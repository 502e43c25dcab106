#include "core/base/sorter.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/base/parallel.h"

namespace saddle {
namespace {

// Buckets of up to this many items are left to insertion sort.
constexpr int kSmall = 24;
// One level of the radix sort looks at up to this many bits.
constexpr int kMaxBits = 11;
// The work of sorting one item, which takes a few passes.
constexpr int kSortWork = 8;

// Maps doubles to unsigned integers in a way that keeps their order.
uint64_t OrderedBits(double value) {
  const auto bits = std::bit_cast<int64_t>(value + 0.0);
  return static_cast<uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
}

}  // namespace

std::span<const int> Sorter::Order(In keys, double sign) {
  const int n = Size(keys);
  meter_.Add(size_t{kSortWork} * n);
  items_.resize(n);
  spare_.resize(n);
  order_.resize(n);
  for (int i = 0; i < n; ++i) items_[i] = {OrderedBits(sign * keys[i]), i};
  if (n > kSmall) Sort(items_.data(), spare_.data(), n);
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

// Each level uses at least 5 of the 64 bits, so it recurses under 14 deep.
void Sorter::Sort(Item* items, Item* spare, int n) {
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
  std::array<int, 1 << kMaxBits> ends;  // NOLINT: only a part is used.
  std::fill_n(ends.begin(), buckets, 0);
  for (int i = 0; i < n; ++i) ++ends[bucket(items[i].key)];
  int largest = 0;
  for (int b = 0, start = 0; b < buckets; ++b) {
    largest = std::max(largest, ends[b]);
    start += std::exchange(ends[b], start);
  }
  for (int i = 0; i < n; ++i) spare[ends[bucket(items[i].key)]++] = items[i];
  std::copy_n(spare, n, items);
  if (largest <= kSmall) return;
  // Each range of items sorts the buckets whose last item lies in that range.
  ParallelRanges(n, kSortWork / 2.0, [&](int first, int end) {
    const int* last = std::upper_bound(ends.data(), &ends[buckets - 1], first);
    for (; last < ends.data() + buckets && *last <= end; ++last) {
      const int start = last == ends.data() ? 0 : last[-1];
      if (*last - start > kSmall)
        Sort(items + start, spare + start, *last - start);
    }
  });
}

}  // namespace saddle
