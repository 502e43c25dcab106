// Numbers and lists in the sentences of a report.
#ifndef COMMON_MODELS_WORDING_H_
#define COMMON_MODELS_WORDING_H_

#include <cstddef>
#include <string>
#include <vector>

namespace saddle::models {

// A guarantee is rounded so that it stays true, but for the rounding of
// doubles.
enum class Rounding { kNearest, kDown, kUp };

// These give significant digits, as in "0.0815" and "8.15%".
std::string Figure(double number, Rounding rounding = Rounding::kNearest,
                   int digits = 3);
std::string Percent(double share, Rounding rounding = Rounding::kNearest);
// As in "1 person" and "3 people".
std::string Counted(size_t count, const char* one, const char* many);
// The first few, as in "A, B and C" and "A, B, C, D, E and 7 more".
std::string Listed(const std::vector<std::string>& names);

}  // namespace saddle::models

#endif  // COMMON_MODELS_WORDING_H_
