// Strategy sets and the games played on them.
#ifndef SADDLE_GAME_H_
#define SADDLE_GAME_H_

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace saddle {

using Vector = std::vector<double>;

// Input past one of these limits is refused before anything is allocated.
inline constexpr int kMaxElements = 10'000'000;  // Also vertices of a graph.
inline constexpr int kMaxMatrixEntries = 64'000'000;
inline constexpr double kMaxMagnitude = 1e250;

// Edge e joins tails[e] to heads[e]. Loops and parallel edges are ordinary.
struct Graph {
  int num_vertices = 0;
  std::vector<int> tails;
  std::vector<int> heads;
  bool directed = false;
};

struct Matrix {
  enum class Form { kUnset, kIdentity, kDiagonal, kDense, kSparse, kProduct };

  static Matrix Identity();
  static Matrix Diagonal(Vector values);
  // Returns a dense matrix. `values` lists the entries row by row.
  static Matrix Dense(int rows, int cols, Vector values);
  // Returns a sparse matrix whose entry k is values[k], in row row_indices[k]
  // and column col_indices[k]. Entries at the same position add up.
  static Matrix Sparse(int rows, int cols, std::vector<int> row_indices,
                       std::vector<int> col_indices, Vector values);
  // Returns the product of two to eight dense or sparse factors, which are
  // never multiplied out.
  static Matrix Product(std::vector<Matrix> factors);

  Form form = Form::kUnset;
  int rows = 0;
  int cols = 0;
  std::vector<int> row_indices;
  std::vector<int> col_indices;
  Vector values;
  std::vector<Matrix> factors;
};

// The parameters of a strategy set. Each family reads the fields that
// docs/families.md lists for it and ignores the others.
struct SetSpec {
  // Calls visit(name, field) for each field. The server fills a SetSpec by
  // these names, which are those of the API's messages.
  template <class Visit>
  void ForEachField(Visit visit) {
    visit("n", n);
    visit("k", k);
    visit("graph", graph);
    visit("source", source);
    visit("target", target);
    visit("sources", sources);
    visit("targets", targets);
    visit("degrees", degrees);
    visit("blocks", blocks);
    visit("picks", picks);
    visit("groups", groups);
    visit("covers", covers);
    visit("weights", weights);
    visit("item_weights", item_weights);
    visit("matrix", matrix);
    visit("a_ub", a_ub);
    visit("b_ub", b_ub);
    visit("a_eq", a_eq);
    visit("b_eq", b_eq);
    visit("parents", parents);
    visit("sizes", sizes);
    visit("locked_sets", locked_sets);
    visit("locked_chances", locked_chances);
    visit("upper", upper);
    visit("implied", implied);
    visit("guards", guards);
    visit("steps", steps);
    visit("attack_steps", attack_steps);
    visit("bases", bases);
    visit("durations", durations);
  }

  int n = 0;
  int k = 0;
  Graph graph;
  int source = 0;
  int target = 0;
  std::vector<int> sources;
  std::vector<int> targets;
  std::vector<int> degrees;
  std::vector<int> blocks;
  std::vector<int> picks;
  std::vector<std::vector<int>> groups;
  std::vector<std::vector<int>> covers;
  Vector weights;
  Vector item_weights;
  Matrix matrix;
  Matrix a_ub;
  Vector b_ub;
  Matrix a_eq;
  Vector b_eq;
  std::vector<int> parents;
  std::vector<int> sizes;
  std::vector<int> locked_sets;
  Vector locked_chances;
  Vector upper;
  int implied = 0;
  int guards = 0;
  int steps = 0;
  int attack_steps = 0;
  std::vector<int> bases;
  std::vector<int> durations;
};

// One player's mixed strategies: a non-empty polytope whose vertices are the
// pure strategies. Immutable, so threads and games may share one freely.
class StrategySet;
using Set = std::shared_ptr<const StrategySet>;

// Builds a set of the named family, as in MakeSet("k_set", {.n = 9, .k = 3}).
// An error names the field at fault, as "k_set.k is ...".
absl::StatusOr<Set> MakeSet(const std::string& family, const SetSpec& spec);

std::vector<std::string> FamilyNames();

// Writes a pure strategy that minimises cost·strategy. `strategy` comes filled
// with zeros. It must be exact, for costs of any sign, since the bounds rest on
// it, and safe to call from several threads at once.
using BestResponse = std::function<void(std::span<const double> cost,
                                        std::span<double> strategy)>;

// Builds a set of n elements that is known only by its best response. The
// `auto` and `exact` engines serve it. Its pure strategies are vectors of 0 and
// 1.
absl::StatusOr<Set> MakeSetFromBestResponse(int n, BestResponse respond);
// Builds such a set for pure strategies whose entries are any numbers from
// `low` to `high`.
absl::StatusOr<Set> MakeSetFromBestResponse(int n, BestResponse respond,
                                            double low, double high);

// Limits on a mixed strategy's marginals x: lower <= x <= upper, and a_ub·x <=
// b_ub. Any part may be empty.
struct Constraints {
  Vector lower;
  Vector upper;
  Matrix a_ub;
  Vector b_ub;
};

// Returns the mixed strategies of `set` whose marginals satisfy `constraints`.
// The limits hold on average: a single draw is a pure strategy of `set`, and
// may break them. `set` needs a compact description. The `auto` and `exact`
// engines serve the result.
absl::StatusOr<Set> Constrain(Set set, Constraints constraints);

// Returns the number of elements, which is the length of every point of the
// set.
int NumElements(const Set& set);

enum class Objective {
  kBilinear,  // The payoff is the bilinear form that Game describes.
  // One player picks a path and the other picks k places to guard, with each
  // edge at one place at most. An edge's entry of the loss is the chance of a
  // catch there, and the row player pays the chance of at least one catch. That
  // is not linear in the marginals, so it is the mixtures that earn the bounds.
  //
  // To give the targets different stakes, set row_maximizes and negate the
  // loss. row_linear then has, for each edge into the target, what the row
  // player gains by arriving that way uncaught. Those edges must be at no
  // place.
  kCapture,
};

// The row player picks x in `row` and pays, and the column player picks y in
// `column` and earns, x'·loss·y + row_linear·x + column_linear·y.
struct Game {
  Set row;
  Set column;
  Matrix loss;
  Vector row_linear;     // Empty for zero.
  Vector column_linear;  // Empty for zero.
  // If true, the row player gains that payoff and the column player pays it.
  bool row_maximizes = false;
  Objective objective = Objective::kBilinear;
};

enum class Player { kRow, kColumn };

// A vertex of a set, with the probability of playing it.
struct PureStrategy {
  double probability = 1;
  // The elements with a nonzero amount, in ascending order.
  std::vector<int> elements;
  // The amount of each of those elements. It is empty in sets of 0/1 vectors.
  Vector amounts;
};
using Mixture = std::vector<PureStrategy>;

}  // namespace saddle

#endif  // SADDLE_GAME_H_
