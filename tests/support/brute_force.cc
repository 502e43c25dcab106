#include "tests/support/brute_force.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "core/capabilities/strategy_set.h"
#include "core/families/registry.h"

namespace saddle::testing {

double Inner(const Vector& a, const Vector& b) {
  return static_cast<double>(
      std::inner_product(a.begin(), a.end(), b.begin(), 0.0L));
}

double Distance(const Vector& a, const Vector& b) {
  double distance = a.size() == b.size() ? 0 : INFINITY;
  for (size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    distance = std::isnan(a[i] - b[i])
                   ? INFINITY
                   : std::max(distance, std::abs(a[i] - b[i]));
  }
  return distance;
}

Vector Uniform(int n, double low, double high, std::mt19937& random) {
  Vector values(n);
  for (double& value : values)
    value = std::uniform_real_distribution(low, high)(random);
  return values;
}

Vector ToVector(const PureStrategy& strategy, int n) {
  Vector vertex(n);
  for (size_t i = 0; i < strategy.elements.size(); ++i) {
    vertex.at(strategy.elements[i]) =
        strategy.amounts.empty() ? 1 : strategy.amounts[i];
  }
  return vertex;
}

Vector Listed::Cheapest(const Vector& cost) const {
  return *std::min_element(vertices.begin(), vertices.end(),
                           [&](const Vector& a, const Vector& b) {
                             return Inner(a, cost) < Inner(b, cost);
                           });
}

double Listed::Least(const Vector& cost) const {
  return Inner(Cheapest(cost), cost);
}

double Listed::Most(const Vector& cost) const {
  double most = -INFINITY;
  for (const Vector& vertex : vertices)
    most = std::max(most, Inner(vertex, cost));
  return most;
}

bool Listed::Has(const Vector& vertex) const {
  return std::any_of(vertices.begin(), vertices.end(), [&](const Vector& v) {
    return Distance(v, vertex) < 1e-9;
  });
}

Vector Listed::Probabilities(const Vector& log_weights,
                             double* log_partition) const {
  // Differences are summed term by term, so that huge weights cancel exactly.
  const auto advantage = [&](const Vector& a, const Vector& b) {
    long double sum = 0;
    for (size_t e = 0; e < a.size(); ++e)
      sum += (a[e] - b[e]) * static_cast<long double>(log_weights[e]);
    return sum;
  };
  const Vector& top = *std::max_element(
      vertices.begin(), vertices.end(),
      [&](const Vector& a, const Vector& b) { return advantage(a, b) < 0; });
  Vector weights;
  for (size_t i = 0; i < vertices.size(); ++i) {
    weights.push_back(
        static_cast<double>(std::exp(advantage(vertices[i], top))) *
        (priors.empty() ? 1 : priors[i]));
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  if (log_partition != nullptr)
    *log_partition = Inner(top, log_weights) + std::log(total);
  return weights;
}

Vector Listed::Marginals(const Vector& log_weights,
                         double* log_partition) const {
  const Vector probabilities = Probabilities(log_weights, log_partition);
  Vector marginals(log_weights.size());
  for (size_t i = 0; i < vertices.size(); ++i) {
    for (size_t e = 0; e < marginals.size(); ++e)
      marginals[e] += probabilities[i] * vertices[i][e];
  }
  return marginals;
}

double Listed::Violation(const Vector& x) const {
  if (x.size() != vertices.front().size() || std::isnan(Inner(x, x)))
    return INFINITY;
  double worst = 0;
  const auto check = [&](const Vector& direction) {
    const double value = Inner(direction, x);
    worst =
        std::max({worst, value - Most(direction), Least(direction) - value});
  };
  const int n = static_cast<int>(x.size());
  std::mt19937 random(1);
  Vector direction(n);
  for (unsigned mask = 0; mask < 1U << std::min(n, 9); ++mask) {
    const unsigned bits = n <= 9 ? mask : random();
    for (int e = 0; e < n; ++e) direction[e] = bits >> e & 1;
    check(direction);
  }
  for (int i = 0; i < 30; ++i) check(Uniform(n, -1, 1, random));
  return worst;
}

Small SmallSet(const std::string& family, int seed, int size) {
  for (const Family& known : Families()) {
    if (family != known.name) continue;
    Random random(seed);
    Small small{family, known.example(size, random)};
    const absl::StatusOr<Set> set = MakeSet(family, small.spec);
    if (!set.ok()) throw std::logic_error(set.status().ToString());
    small.set = *set;
    small.size = NumElements(small.set);
    small.listed = ListVertices(family, small.spec);
    if (small.listed.vertices.empty())
      throw std::logic_error("ListVertices has no definition of " + family);
    return small;
  }
  throw std::logic_error("no family " + family);
}

Vector SmallGame::RowCost(const Vector& y) const {
  Vector cost = row_linear;
  for (int i = 0; i < row.size; ++i) {
    for (int j = 0; j < column.size; ++j)
      cost[i] += loss[i * column.size + j] * y[j];
  }
  return cost;
}

double SmallGame::Least(const Vector& y) const {
  return row.listed.Least(RowCost(y)) + Inner(column_linear, y);
}

double SmallGame::Most(const Vector& x) const {
  Vector gain = column_linear;
  for (int i = 0; i < row.size; ++i) {
    for (int j = 0; j < column.size; ++j)
      gain[j] += loss[i * column.size + j] * x[i];
  }
  return column.listed.Most(gain) + Inner(row_linear, x);
}

Game SmallGame::ToGame() const {
  Matrix matrix = Matrix::Dense(row.size, column.size, loss);
  if (diagonal) {
    matrix = Matrix::Diagonal({});
    for (int e = 0; e < row.size; ++e)
      matrix.values.push_back(loss[e * row.size + e]);
  }
  return {row.set, column.set, matrix, row_linear, column_linear};
}

SmallGame RandomGame(const std::string& row, const std::string& column,
                     int seed) {
  SmallGame game{SmallSet(row, seed), SmallSet(column, seed + 1000, 6)};
  std::mt19937 random(seed);
  const int rows = game.row.size;
  const int cols = game.column.size;
  game.loss = Uniform(rows * cols, -1, 1, random);
  // The linear terms keep every cost positive for a player who needs that.
  const double row_shift = game.row.set->traits().needs_nonnegative_costs
                               ? 1 + game.column.set->LargestNorm()
                               : 0;
  const double column_shift = game.column.set->traits().needs_nonnegative_costs
                                  ? 1 + game.row.set->LargestNorm()
                                  : 0;
  game.row_linear = Uniform(rows, row_shift - 0.3, row_shift + 0.3, random);
  game.column_linear =
      Uniform(cols, -column_shift - 0.3, -column_shift + 0.3, random);
  return game;
}

Graph Complete(int n) {
  Graph graph{.num_vertices = n};
  for (int u = 0; u < n; ++u) {
    for (int v = 0; v < u; ++v) {
      graph.tails.push_back(u);
      graph.heads.push_back(v);
    }
  }
  return graph;
}

Graph Grid(int width, int height) {
  Graph graph{.num_vertices = width * height};
  for (int v = 0; v < graph.num_vertices; ++v) {
    for (const int next :
         {(v + 1) % width == 0 ? graph.num_vertices : v + 1, v + width}) {
      if (next >= graph.num_vertices) continue;
      graph.tails.push_back(v);
      graph.heads.push_back(next);
    }
  }
  return graph;
}

}  // namespace saddle::testing
