// The option --without: the same question with a road closed or a site dropped.
#ifndef COMMON_MODELS_CLOSURES_H_
#define COMMON_MODELS_CLOSURES_H_

#include <vector>

#include "common/models/question.h"

namespace saddle::models {

Option WithoutOption();

// What naming a junction does to its roads.
enum class Junctions { kClose, kStayOpen };

// Removes the roads that --without names, and returns the junctions that it
// names.
absl::StatusOr<std::vector<int>> CloseRoads(Question& question,
                                            formats::Network& network,
                                            Junctions junctions);

// Removes the rows, from `first` on, whose cell in `column` is named by
// --without.
absl::Status DropRows(const Options& options, formats::Table& table,
                      size_t first, size_t column);

}  // namespace saddle::models

#endif  // COMMON_MODELS_CLOSURES_H_
