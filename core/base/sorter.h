#ifndef CORE_BASE_SORTER_H_
#define CORE_BASE_SORTER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle {

// Sorts indices by key, the inner loop of every greedy best response. A radix
// sort from the top bit down, which rescales each bucket to the range of its
// own keys: near an equilibrium most costs are almost tied. Linear time in
// practice, and no allocation once it has seen the size.
class Sorter {
 public:
  // Returns 0..n-1 by ascending key, ties by index. Valid until the next call.
  std::span<const int> Ascending(In keys) { return Order(keys, 1); }
  // Acts as Ascending() does, but by descending key.
  std::span<const int> Descending(In keys) { return Order(keys, -1); }

 private:
  struct Item {
    uint64_t key;
    int index;
  };

  std::span<const int> Order(In keys, double sign);
  static void Sort(Item* items, Item* spare, int n);

  std::vector<Item> items_;
  std::vector<Item> spare_;
  std::vector<int> order_;
  WorkMeter meter_;
};

}  // namespace saddle

#endif  // CORE_BASE_SORTER_H_
