#include "core/linear/integer_program.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/cbc_search.h"
#include "core/linear/tightening.h"

namespace saddle {
namespace {

// Enumerating this many vectors takes less time than Cbc takes to set itself
// up.
constexpr double kAlwaysListed = 256;
// Where Cbc cannot be trusted, an enumeration may take this much work, which is
// about a twentieth of a second.
constexpr double kLongestList = 5e7;
// An enumeration returns up to this many of the solutions that were in turn the
// cheapest so far.
constexpr int kMostKept = 8;

double LeastInBox(const IntegerProgram& program, In cost) {
  double least = 0;
  for (int j = 0; j < program.size(); ++j)
    least += cost[j] * (cost[j] > 0 ? program.box[j].low : program.box[j].high);
  return least;
}

double ListingWork(const IntegerProgram& program) {
  return program.VectorsInBox() *
         (program.size() + static_cast<double>(program.rows.num_entries()));
}

// Moves x to the next integer vector in the box, as an odometer counts. Returns
// false after the last.
bool Advance(std::span<const Interval> box, Out x) {
  for (int j = 0; j < Size(box); ++j) {
    if (++x[j] <= box[j].high) return true;
    x[j] = box[j].low;
  }
  return false;
}

// Tries every vector within `box`, and so needs no tolerance.
Findings SearchByListing(const IntegerProgram& program,
                         std::span<const Interval> box, In cost) {
  Findings found;
  long double least = kInfinity;
  WorkMeter meter;
  Vector x;
  for (const Interval range : box) x.push_back(range.low);
  do {
    meter.Add(x.size());
    long double sum = 0;
    for (int j = 0; j < Size(x); ++j)
      sum += static_cast<long double>(cost[j]) * x[j];
    if (sum >= least || program.BrokenRow(x)) continue;
    least = sum;
    found.vertices.insert(found.vertices.begin(), x);
    if (Size(found.vertices) > kMostKept) found.vertices.pop_back();
  } while (Advance(box, x));
  found.exact = !found.vertices.empty();
  found.bound = static_cast<double>(least);
  return found;
}

// Searches by the quickest method whose bound can be trusted. If there is none,
// it returns Cbc's solutions without a bound.
Findings SearchSoundly(const IntegerProgram& program, In cost, double effort) {
  if (program.VectorsInBox() <= kAlwaysListed)
    return SearchByListing(program, program.box, cost);
  const std::optional<Tightened> tight = Tighten(program);
  if (!tight) return SearchByCbc(program, program, cost, effort);
  const bool can_list = ListingWork(tight->program) <= kLongestList;
  if (!tight->wide_row) {
    Findings found = SearchByCbc(tight->program, program, cost, effort);
    if (!can_list || !MayOverlookCosts(found, cost)) return found;
  }
  if (can_list) return SearchByListing(program, tight->program.box, cost);
  return {SearchByCbc(tight->program, program, cost, effort).vertices};
}

}  // namespace

std::optional<int> IntegerProgram::BrokenRow(In x, double share) const {
  CountWork(2.0 * static_cast<double>(rows.num_entries()));
  for (int i = 0; i < rows.rows(); ++i) {
    long double sum = 0;
    long double terms = 0;
    for (const auto [j, value] : rows[i]) {
      const long double term = static_cast<long double>(value) * x[j];
      sum += term;
      terms += std::abs(term);
    }
    if (!(std::max(limits[i].low - sum, sum - limits[i].high) <= share * terms))
      return i;
  }
  return std::nullopt;
}

std::optional<int> IntegerProgram::UnprovableRow() const {
  if (VectorsInBox() <= kAlwaysListed) return std::nullopt;
  const std::optional<Tightened> tight = Tighten(*this);
  if (!tight || ListingWork(tight->program) <= kLongestList)
    return std::nullopt;
  return tight->wide_row;
}

double IntegerProgram::VectorsInBox() const {
  double vectors = 1;
  for (const auto [low, high] : box) vectors *= high - low + 1;
  return vectors;
}

double IntegerProgram::SearchBytes() const { return CbcBytes(*this); }

Findings IntegerProgram::Search(In cost, double effort, In known) const {
  SADDLE_ASSERT(std::isfinite(AbsSum(cost)));
  Findings found = SearchSoundly(*this, cost, effort);
  if (!known.empty()) {
    found.vertices.emplace_back(known.begin(), known.end());
    // A solution is known, so if Cbc found the program infeasible, that was a
    // rounding error.
    if (found.bound == kInfinity) found.bound = -kInfinity;
  }
  std::ranges::stable_sort(found.vertices, {},
                           [&](In x) { return Dot(cost, x); });
  found.bound = std::max(found.bound, LeastInBox(*this, cost));
  if (found.vertices.empty()) return found;
  const double best = Dot(cost, found.vertices[0]);
  found.exact = found.exact || best <= found.bound;
  found.bound = std::min(found.bound, best);
  return found;
}

}  // namespace saddle
