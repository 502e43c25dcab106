#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_join.h"
#include "common/formats/text/source.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

constexpr size_t kLongestCompared = 40;
constexpr size_t kMostSuggested = 3;

// Returns Levenshtein's distance between the two texts, counted in bytes.
size_t Distance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j)
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1,
                            diagonal + (letter == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

std::string Key(absl::string_view name) {
  return Normalized(std::string(name.substr(0, kLongestCompared)), true);
}

}  // namespace

std::string Nearest(absl::string_view wanted,
                    const std::vector<absl::string_view>& names) {
  const std::string key = Key(wanted);
  std::vector<std::pair<size_t, size_t>> ranked;
  WorkMeter meter;
  for (size_t i = 0; i < names.size(); ++i) {
    meter.Add(1000);
    ranked.emplace_back(Distance(key, Key(names[i])), i);
  }
  std::ranges::sort(ranked);
  std::vector<std::string> nearest;
  for (const auto& [distance, i] : ranked) {
    if (nearest.size() < kMostSuggested && distance <= ranked[0].first + 1)
      nearest.push_back(Quoted(names[i]));
  }
  return "Did you mean " + absl::StrJoin(nearest, " or ") + "?";
}

}  // namespace saddle::formats
