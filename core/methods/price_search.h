// The search for the price of a budget, in a game of a path against k places.
//
// Each price gives a game without a budget, and the least of their values is
// the value of the game with it (Lagrangian duality). The search keeps that
// price between one at which the picker spends too much and one at which it
// does not.
#ifndef CORE_METHODS_PRICE_SEARCH_H_
#define CORE_METHODS_PRICE_SEARCH_H_

#include <optional>
#include <span>
#include <string>

#include "core/base/archive.h"
#include "core/base/kernels.h"

namespace saddle {

// The picker's answer at one price.
struct PriceTrial {
  bool exists() const { return !staffing.empty(); }
  void Transfer(const std::string& name, Archive& archive);

  // How often each place is picked, above its lower limit.
  Vector staffing;
  // How far that staffing is over the budget, once it is made up to k places at
  // the standard cost.
  double overspend = 0;
  double price = 0;
  double value = 0;
  double slope = 0;  // The derivative of the value by the price.
};

class PriceSearch {
 public:
  // Narrows the bracket by trials whose prices ascend and lie within it.
  void Add(std::span<const PriceTrial> trials);
  // Returns the two prices to try next, or nothing if the search has ended. At
  // `freeing_price`, the cheapest place stops counting toward k.
  std::optional<Interval> NextPrices(double freeing_price);
  // Returns the mixture of the bracket's two staffings that just keeps to the
  // budget, or the only staffing that there is so far.
  Vector Staffing() const;
  // Returns whether the search has gone past its first prices.
  bool has_moved() const { return pairs_ > 0; }

  // The bracket is saved only if the game `has_budget`.
  void Transfer(bool has_budget, Archive& archive);

 private:
  Interval PricesInBracket() const;

  PriceTrial over_;   // Its price is too low, so it goes over the budget.
  PriceTrial under_;  // It keeps to the budget.
  // Whether the last trials showed that the value bends between them.
  bool curved_ = false;
  int pairs_ = 0;
};

}  // namespace saddle

#endif  // CORE_METHODS_PRICE_SEARCH_H_
