#include "core/linear/dense_factor.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/abort.h"
#include "core/base/parallel.h"

namespace saddle {
namespace {

// Panels this narrow are faster without BLAS.
constexpr int kNarrow = 8;
// Fronts with up to this many rows are also faster without BLAS.
constexpr int kSmallFront = 96;
// An update is cut into square tiles, about kTilesAcross to a side. BLAS loses
// speed on smaller ones than these, and gains none on larger.
constexpr int kTilesAcross = 3;
constexpr Interval kTileSides{64, 384};
// BLAS does about this many multiplications in a unit of work.
constexpr double kBlasSpeed = 12;
// A tile's multiplications by this many columns take about 50 ms.
constexpr int kMostUnpolled = 4000;
// A pivot that has cancelled to under this share of what was taken from it has
// no digits left.
constexpr double kLostPivot = 1e-15;
// On a column up to this long, adding up a vector's lanes costs more than it
// saves.
constexpr int kLongestScalarSum = 24;

// Adds the part of Update() that falls in `tile`, whose corner is at row `top`
// and column `left` of c. The tile is on the diagonal if top == left.
void UpdateTile(double sign, View<double> g, In signs, View<double> tile,
                int top, int left) {
  for (int first = 0, end = 0; first < Size(signs); first = end) {
    while (end < Size(signs) && signs[end] == signs[first] &&
           end - first < kMostUnpolled)
      ++end;
    const double alpha = sign * signs[first];
    const View<double> across = g.Part(left, first, tile.cols, end - first);
    const int square = top == left ? tile.cols : 0;
    if (square > 0)
      AddLowerGram(alpha, across, tile.Part(0, 0, square, square));
    AddProduct(alpha,
               g.Part(top + square, first, tile.rows - square, end - first),
               Op::kAsIs, across, Op::kTransposed,
               tile.Part(square, 0, tile.rows - square, tile.cols));
  }
}

// Adds sign·g·S·h' to the lower trapezium of c, where h is g's first c.cols
// rows.
void Update(double sign, View<double> g, In signs, View<double> c) {
  const double work = c.cols * (c.rows - c.cols / 2.0) * g.cols / kBlasSpeed;
  const int pieces = PiecesFor(work);
  if (pieces == 1) return UpdateTile(sign, g, signs, c, 0, 0);
  const double side = std::clamp<double>(c.rows / double{kTilesAcross},
                                         kTileSides.low, kTileSides.high);
  const auto strips = static_cast<int>(std::ceil(c.cols / side));
  std::vector<std::array<int, 4>> tiles;
  for (int strip = 0; strip < strips; ++strip) {
    const int left = PieceStart(c.cols, strip, strips);
    const int width = PieceStart(c.cols, strip + 1, strips) - left;
    const int below = c.rows - left - width;
    const int count = static_cast<int>(std::ceil(below / side));
    tiles.push_back({left, left, width, width});
    for (int i = 0; i < count; ++i) {
      const int top = PieceStart(below, i, count);
      tiles.push_back({left + width + top, left,
                       PieceStart(below, i + 1, count) - top, width});
    }
  }
  ParallelRanges(Size(tiles), work / Size(tiles), [&](int first, int end) {
    CheckInterrupt();
    for (int i = first; i < end; ++i) {
      const auto [top, left, height, width] = tiles[i];
      UpdateTile(sign, g, signs, c.Part(top, left, height, width), top, left);
    }
  });
}

// Returns the square root of `pivot`, whose diagonal entry had the magnitude
// `size` before elimination. If cancellation has left the pivot no digits, it
// returns the root of `size` instead.
inline double RootOf(double pivot, double size) {
  return std::sqrt(pivot > kLostPivot * size ? pivot : size + 1e-300);
}

// Does FactorFront()'s work on a small matrix by left-looking elimination,
// which sums each group of a column's rows in a register.
SADDLE_VECTORIZED void FactorSmallFront(View<double> matrix,
                                        const double* signs, int pivots) {
  using Group =
      double __attribute__((vector_size(8 * kRowGroup), aligned(8), may_alias));
  std::array<double, kSmallFront>
      factors;  // NOLINT: written before it is read.
  const auto groups = static_cast<int>(matrix.stride / kRowGroup);
  auto* const all = reinterpret_cast<Group*>(matrix.data);
  for (int j = 0; j < matrix.cols; ++j) {
    double* column = &matrix(0, j);
    const double size = std::abs(column[j]);
    // The unused entries are cleared, since values left there by other fronts
    // might be subnormal, and so slow to compute with.
    for (int i = j - j % kRowGroup; i < j; ++i) column[i] = 0;
    for (int i = matrix.rows; i < matrix.stride; ++i) column[i] = 0;
    const int earlier = std::min(j, pivots);
    for (int k = 0; k < earlier; ++k) factors[k] = signs[k] * matrix(j, k);
    for (int g = j / kRowGroup; g < groups; ++g) {
      Group sum = all[j * groups + g];
      for (int k = 0; k < earlier; ++k) sum -= factors[k] * all[k * groups + g];
      all[j * groups + g] = sum;
    }
    if (j >= pivots) continue;
    const double root = RootOf(signs[j] * column[j], size);
    const double scale = signs[j] / root;
    for (int g = j / kRowGroup; g < groups; ++g) all[j * groups + g] *= scale;
    column[j] = root;
  }
}

SADDLE_VECTORIZED void FactorNarrow(View<double> panel, const double* signs,
                                    const double* sizes) {
  for (int j = 0; j < panel.cols; ++j) {
    double* column = &panel(0, j);
    for (int k = 0; k < j; ++k) {
      const double* earlier = &panel(0, k);
      const double factor = signs[k] * earlier[j];
#pragma omp simd
      for (int i = j; i < panel.rows; ++i) column[i] -= factor * earlier[i];
    }
    const double root = RootOf(signs[j] * column[j], sizes[j]);
    const double scale = signs[j] / root;
#pragma omp simd
    for (int i = j + 1; i < panel.rows; ++i) column[i] *= scale;
    column[j] = root;
  }
}

// Factors the left half of the panel, updates the right half, and factors that.
// `sizes` has the magnitudes of the diagonal before any of the panel was
// factored.
void FactorHalves(View<double> panel, In signs, In sizes) {
  if (panel.cols <= kNarrow)
    return FactorNarrow(panel, signs.data(), sizes.data());
  const int half = (panel.cols / 2 + kNarrow - 1) / kNarrow * kNarrow;
  FactorHalves(panel.Part(0, 0, panel.rows, half), signs.first(half), sizes);
  const View<double> right =
      panel.Part(half, half, panel.rows - half, panel.cols - half);
  Update(-1, panel.Part(half, 0, right.rows, half), signs.first(half), right);
  FactorHalves(right, signs.subspan(half), sizes.subspan(half));
}

}  // namespace

void FactorPanel(View<double> panel, In signs) {
  std::array<double, kNarrow> few{};
  std::vector<double> many(panel.cols > kNarrow ? panel.cols : 0);
  const Out sizes = many.empty() ? Out(few) : Out(many);
  for (int j = 0; j < panel.cols; ++j) sizes[j] = std::abs(panel(j, j));
  FactorHalves(panel, signs, sizes);
}

void AddSignedGram(double sign, View<double> g, In signs, View<double> c) {
  if (g.cols > kNarrow / 2) return Update(sign, g, signs, c);
  for (int k = 0; k < g.cols; ++k) {
    for (int j = 0; j < c.cols; ++j) {
      const double factor = sign * signs[k] * g(j, k);
      for (int i = j; i < c.rows; ++i) c(i, j) += factor * g(i, k);
    }
  }
}

void FactorFront(View<double> matrix, In signs) {
  const int pivots = Size(signs);
  if (matrix.rows <= kSmallFront)
    return FactorSmallFront(matrix, signs.data(), pivots);
  const int rest = matrix.rows - pivots;
  FactorPanel(matrix.Part(0, 0, matrix.rows, pivots), signs);
  AddSignedGram(-1, matrix.Part(pivots, 0, rest, pivots), signs,
                matrix.Part(pivots, pivots, rest, rest));
}

SADDLE_VECTORIZED void SolveForward(View<double> panel, Out v) {
  for (int j = 0; j < panel.cols; ++j) {
    const double* column = &panel(0, j);
    const double value = v[j] /= column[j];
#pragma omp simd
    for (int i = j + 1; i < panel.rows; ++i) v[i] -= value * column[i];
  }
}

SADDLE_VECTORIZED void SolveBackward(View<double> panel, In signs, Out v) {
  for (int j = panel.cols - 1; j >= 0; --j) {
    const double* column = &panel(0, j);
    double later = 0;
    if (panel.rows - j <= kLongestScalarSum) {
      for (int i = j + 1; i < panel.rows; ++i) later += column[i] * v[i];
    } else {
#pragma omp simd reduction(+ : later)
      for (int i = j + 1; i < panel.rows; ++i) later += column[i] * v[i];
    }
    v[j] = (signs[j] * v[j] - later) / column[j];
  }
}

}  // namespace saddle
