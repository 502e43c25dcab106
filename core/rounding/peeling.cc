// This is Carathéodory's method. Find an integer solution on the smallest face
// that holds what is left of the point, and subtract as much of it as the rows
// allow. That makes one more constraint tight.
//
// A small face may hold no integer solution. So each solution is chosen to take
// a large weight, and little is left by the time that the face is small.
#include "core/rounding/peeling.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/abort.h"
#include "core/base/random.h"
#include "core/capabilities/membership.h"

namespace saddle {
namespace {

// Amounts, and slacks in units of a row's largest entry, under this count as 0.
constexpr double kTrace = 2e-14;
// The peeling ends when this little of the weight is left.
constexpr double kLeastLeft = 1e-10;
// The local search gives way to Cbc after this many flips, and Cbc gives up
// after this much work. On panels of up to 2,000 people, 99% of the vectors
// take under 200 flips.
constexpr int kMostFlips = 3000;
constexpr double kFaceEffort = 1e8;
// An element that has been flipped is tabu, and may not flip again, for up to
// this many flips.
constexpr int kLongestRest = 8;

double LargestEntry(std::span<const SparseRows::Entry> row) {
  double largest = 1e-300;
  for (const auto [j, value] : row)
    largest = std::max(largest, std::abs(value));
  return largest;
}

// A tabu search for a 0/1 vector that meets the rows. It starts from the
// elements with the largest shares, and flips whichever helps the rows most.
class FaceSearch {
 public:
  FaceSearch(const IntegerProgram& face, In shares, Random& random)
      : face_(face),
        shares_(shares),
        random_(random),
        columns_(face.rows.Transposed()),
        x_(shares.size()),
        sums_(face.limits.size()),
        weights_(face.limits.size()),
        rests_until_(shares.size()) {
    for (int i = 0; i < Size(weights_); ++i)
      weights_[i] = 1 / LargestEntry(face.rows[i]);
    std::vector<int> order(shares.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](int j) { return shares[j]; });
    order.resize(std::min<size_t>(order.size(), std::lround(Sum(shares))));
    for (const int j : order) Flip(j);
    // Setting an element whose share is small, or clearing one whose share is
    // large, limits the weight that the solution can take. So the search is
    // reluctant to do either.
    const double largest = MaxAbs(shares);
    for (const double share : shares)
      reluctance_.push_back(0.9 * (1 - std::sqrt(share / largest)));
  }

  std::optional<Vector> Run() {
    for (int flip = 1; flip <= kMostFlips; ++flip) {
      std::vector<int> broken;
      for (int i = 0; i < Size(sums_); ++i) {
        if (Excess(i, sums_[i]) > kFeasibility) broken.push_back(i);
      }
      if (broken.empty()) return x_;
      const int j = BestFlipIn(broken[random_.Below(Size(broken))], flip);
      if (j < 0) continue;
      Flip(j);
      rests_until_[j] = flip + 1 + random_.Below(kLongestRest);
    }
    return std::nullopt;
  }

 private:
  // Returns how far `sum` is outside row i's limits, in units of the row's
  // largest entry.
  double Excess(int i, double sum) const {
    const auto [low, high] = face_.limits[i];
    return weights_[i] * std::max({low - sum, sum - high, 0.0});
  }

  // Returns the best element to flip, among those whose flip moves the sum of
  // the broken row i toward its limits. The best is the one that most reduces
  // the excess of all rows, allowing for reluctance and a little noise. Returns
  // -1 if each such element is tabu at flip number `now`.
  int BestFlipIn(int i, int now) {
    meter_.Add(sums_.size() + 20 * face_.rows[i].size());
    const bool too_high = sums_[i] > face_.limits[i].high;
    int best = -1;
    double least = kInfinity;
    for (const auto [j, entry] : face_.rows[i]) {
      const double change = 1 - 2 * x_[j];
      if ((change * entry > 0) == too_high || rests_until_[j] > now) continue;
      double score = change * reluctance_[j] + (change < 0 ? 0.9 : 0) +
                     0.1 * random_.Uniform();
      for (const auto [row, value] : columns_[j])
        score +=
            Excess(row, sums_[row] + change * value) - Excess(row, sums_[row]);
      if (score < least) std::tie(least, best) = std::pair(score, j);
    }
    return best;
  }

  void Flip(int j) {
    for (const auto [i, value] : columns_[j])
      sums_[i] += (1 - 2 * x_[j]) * value;
    x_[j] = 1 - x_[j];
  }

  const IntegerProgram& face_;
  In shares_;
  Random& random_;
  SparseRows columns_;
  Vector x_;
  Vector sums_;
  Vector weights_;
  Vector reluctance_;
  std::vector<int> rests_until_;
  WorkMeter meter_;
};

// Subtracts solutions from the point one at a time. Each solution is the point
// rounded down, which is `base_`, plus a 0/1 vector. `rest_` is what is left of
// the point's fractional part, and `left_` is the weight still to be given out.
class Peeler {
 public:
  Peeler(const IntegerProgram& program, In point) : program_(program) {
    for (int j = 0; j < Size(point); ++j) {
      const double amount =
          std::clamp(point[j], program.box[j].low, program.box[j].high);
      base_.push_back(std::floor(amount + kTrace));
      rest_.push_back(amount - base_.back());
    }
    for (int i = 0; i < program.rows.rows(); ++i) {
      const double sum = program.rows.RowDot(i, point);
      const double unit = LargestEntry(program.rows[i]);
      // A tight row of an LP's solution has a tiny slack from rounding errors,
      // which counts as 0.
      const auto slack = [&](double room) {
        return room > 100 * kTrace * (unit + std::abs(sum)) ? room : 0;
      };
      slacks_.push_back({slack(sum - program.limits[i].low),
                         slack(program.limits[i].high - sum)});
    }
  }

  Vector Run(VertexPool& pool) {
    Vector weights;
    // Each step makes one more constraint tight.
    for (int steps = Size(base_) + 2 * Size(slacks_) + 1;
         steps > 0 && left_ > kLeastLeft; --steps) {
      CountWork(30.0 * static_cast<double>(program_.rows.num_entries()));
      CheckInterrupt();
      const std::optional<Vector> vertex = FindOnFace();
      if (!vertex || program_.BrokenRow(*vertex)) break;
      pool.AddWeight(*vertex, TakeAway(*vertex), weights);
    }
    return weights;
  }

 private:
  // Returns an integer vector that keeps every tight bound and row tight, or
  // nothing if none is found.
  std::optional<Vector> FindOnFace() {
    Vector vertex = base_;
    std::vector<int> open;
    std::vector<int> number(base_.size(), -1);
    Vector shares;
    for (int j = 0; j < Size(base_); ++j) {
      if (rest_[j] >= left_ - kTrace) {
        ++vertex[j];
      } else if (rest_[j] > kTrace) {
        number[j] = Size(open);
        open.push_back(j);
        shares.push_back(rest_[j] / left_);
      }
    }
    if (open.empty()) return vertex;
    IntegerProgram face{.rows = SparseRows(Size(open)),
                        .box = std::vector(open.size(), Interval{0, 1})};
    for (int i = 0; i < program_.rows.rows(); ++i) {
      for (const auto [j, value] : program_.rows[i]) {
        if (number[j] >= 0) face.rows.Add(number[j], value);
      }
      const auto [low, high] = program_.limits[i];
      const double settled = program_.rows.RowDot(i, vertex);
      face.EndRow({(slacks_[i].high == 0 ? high : low) - settled,
                   (slacks_[i].low == 0 ? low : high) - settled});
    }
    std::optional<Vector> flips = FaceSearch(face, shares, random_).Run();
    if (!flips) {
      Findings found = face.Search(Vector(open.size()), kFaceEffort);
      if (found.vertices.empty()) return std::nullopt;
      flips = std::move(found.vertices[0]);
    }
    for (int k = 0; k < Size(open); ++k) vertex[open[k]] += (*flips)[k];
    return vertex;
  }

  // Subtracts as large a weight of `vertex` as leaves the rest feasible, and
  // returns that weight.
  double TakeAway(In vertex) {
    double weight = left_;
    for (int j = 0; j < Size(base_); ++j) {
      const double room = vertex[j] > base_[j] ? rest_[j] : left_ - rest_[j];
      weight = std::min(weight, room);
    }
    std::vector<std::pair<double*, double>> uses;  // A slack, and its rate.
    for (int i = 0; i < Size(slacks_); ++i) {
      const double sum = program_.rows.RowDot(i, vertex);
      for (const auto& [slack, rate] :
           {std::pair{&slacks_[i].low, sum - program_.limits[i].low},
            {&slacks_[i].high, program_.limits[i].high - sum}}) {
        if (*slack == 0 || *slack == kInfinity || rate <= 0) continue;
        uses.emplace_back(slack, rate);
        weight = std::min(weight, *slack / rate);
      }
    }
    for (const auto& [slack, rate] : uses)
      *slack = *slack / rate > weight + kTrace ? *slack - weight * rate : 0;
    for (int j = 0; j < Size(base_); ++j)
      rest_[j] -= weight * (vertex[j] - base_[j]);
    left_ -= weight;
    return weight;
  }

  const IntegerProgram& program_;
  Vector base_;
  Vector rest_;
  // What is left of each row's slack at its lower and its upper limit.
  std::vector<Interval> slacks_;
  double left_ = 1;
  Random random_{1};
};

}  // namespace

Findings FindIntegerSolution(const IntegerProgram& program, double effort) {
  Random random(1);
  const Vector shares(program.size(), 1e-9);
  const std::optional<Vector> x = FaceSearch(program, shares, random).Run();
  bool fits = x && !program.BrokenRow(*x);
  for (int j = 0; fits && j < program.size(); ++j)
    fits = (*x)[j] <= program.box[j].high;
  if (fits) return {{*x}, 0, true};
  return program.Search(Vector(program.size()), effort);
}

Vector PeelIntegerSolutions(const IntegerProgram& program, In point,
                            VertexPool& pool) {
  return Peeler(program, point).Run(pool);
}

}  // namespace saddle
