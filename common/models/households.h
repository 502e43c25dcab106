// The people of a lottery who share an address, of whom a panel may have one.
#ifndef COMMON_MODELS_HOUSEHOLDS_H_
#define COMMON_MODELS_HOUSEHOLDS_H_

#include <set>
#include <string>
#include <vector>

#include "common/models/question.h"

namespace saddle::models {

// Returns a key under which a column's values match whatever their case and
// spacing.
std::string ValueKey(absl::string_view text);

struct Households {
  // Groups the `people`, whose first row is the header, by the columns that the
  // option one-per names.
  static absl::StatusOr<Households> Read(Question& question,
                                         const formats::Table& people);

  // Returns the household of each of the `count` people as a number from 1, or
  // a blank if they have none.
  std::vector<std::string> Numbers(int count) const;

  std::set<size_t> columns;  // These make up an address.
  Message name;              // It quotes those columns' names.
  // The people of each household. They are in the file's order, since
  // alphabetical order would reveal something of the addresses.
  std::vector<std::vector<int>> members;
};

}  // namespace saddle::models

#endif  // COMMON_MODELS_HOUSEHOLDS_H_
