// A slow account of strategy sets that shares no code with the product: each
// family's definition, tried on every candidate.
#ifndef TESTS_SUPPORT_BRUTE_FORCE_H_
#define TESTS_SUPPORT_BRUTE_FORCE_H_

#include <random>
#include <string>
#include <vector>

#include "saddle/game.h"

namespace saddle::testing {

struct Listed {
  Vector Cheapest(const Vector& cost) const;
  double Least(const Vector& cost) const;
  double Most(const Vector& cost) const;
  bool Has(const Vector& vertex) const;
  // For the product distribution with these log-weights, these return each
  // vertex's probability, and the marginals. Both write log Z to
  // `log_partition`, unless it is null.
  Vector Probabilities(const Vector& log_weights,
                       double* log_partition = nullptr) const;
  Vector Marginals(const Vector& log_weights,
                   double* log_partition = nullptr) const;
  // Returns how far x is outside the convex hull of the vertices. That is exact
  // for a polymatroid, whose facets are sums over subsets. For other sets it is
  // a lower bound, from those sums and random directions.
  double Violation(const Vector& x) const;

  std::vector<Vector> vertices;
  Vector priors;  // Empty if uniform.
};

// Returns every pure strategy of a small set. The list is empty for a family
// that has no definition here, which fails the conformance tests.
Listed ListVertices(const std::string& family, const SetSpec& spec);

// A small set from the family's own examples, with its listing.
struct Small {
  std::string family;
  SetSpec spec;
  Set set;
  Listed listed;
  int size = 0;
};
Small SmallSet(const std::string& family, int seed, int size = 7);

double Inner(const Vector& a, const Vector& b);
double Distance(const Vector& a, const Vector& b);  // In the max-norm.
Vector Uniform(int n, double low, double high, std::mt19937& random);
Vector ToVector(const PureStrategy& strategy, int n);

// A game with a dense loss, and what enumeration says of it.
struct SmallGame {
  Vector RowCost(const Vector& y) const;
  // Least() returns the least that the row player can pay against y. Most()
  // returns the most that the row player can be made to pay with x.
  double Least(const Vector& y) const;
  double Most(const Vector& x) const;
  Game ToGame() const;

  Small row;
  Small column;
  Vector loss;
  Vector row_linear;
  Vector column_linear;
  bool diagonal = false;  // Whether ToGame() gives the loss as a diagonal.
};
SmallGame RandomGame(const std::string& row, const std::string& column,
                     int seed);

Graph Grid(int width, int height);
Graph Complete(int n);

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_BRUTE_FORCE_H_
