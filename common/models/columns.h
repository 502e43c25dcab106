// The numbers in the column or the attribute that an option names.
#ifndef COMMON_MODELS_COLUMNS_H_
#define COMMON_MODELS_COLUMNS_H_

#include <string>
#include <vector>

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"
#include "common/models/question.h"

namespace saddle::models {

enum class Blanks { kRefused, kNotANumber };

// Returns the column called `name`, or else the one called `other`. If there is
// neither, the error starts with `what`, such as "the quotas need".
absl::StatusOr<size_t> FindColumn(const formats::Table& table,
                                  const Message& what, const std::string& name,
                                  const char* other = nullptr);

// Returns the attribute that `option` names, as a number for each edge.
absl::StatusOr<std::vector<double>> EdgeNumbers(const formats::Network& network,
                                                const Options& options,
                                                const std::string& option,
                                                Blanks blanks);
// Does the same for each of `vertices`.
absl::StatusOr<std::vector<double>> VertexNumbers(
    const formats::Network& network, const std::vector<int>& vertices,
    const Options& options, const std::string& option, Blanks blanks);
// Returns a number for each row under the header, from the column called
// `name`. `what` is as for FindColumn().
absl::StatusOr<std::vector<double>> ColumnNumbers(const formats::Table& table,
                                                  const Options& options,
                                                  const Message& what,
                                                  const std::string& name,
                                                  Blanks blanks);

}  // namespace saddle::models

#endif  // COMMON_MODELS_COLUMNS_H_
