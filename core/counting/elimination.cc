#include "core/counting/elimination.h"

#include <algorithm>
#include <array>

#include "core/counting/panel_kernels.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace saddle {
namespace {

constexpr int kSmallFront = 12;
constexpr int kPanel = 16;  // Pivots that share one matrix product.

bool IsSmall(const Supernode& node) {
  return node.pivots == 1 && node.below <= kSmallFront;
}

Wide AsWide(double a) { return {a, 0}; }
Wide AsWide(Wide a) { return a; }

// Makes the processor treat subnormal numbers as 0 while this object lives.
// Fill that underflows is negligible, but many processors are a hundred times
// slower on it.
class FlushSubnormals {
#if defined(__x86_64__)
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | 0x8040); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace

template <class T>
Elimination<T>::Elimination(const FillPattern& pattern)
    : pattern_(pattern),
      weights_(pattern.edge_slots.size()),
      values_(pattern.num_slots),
      shares_(pattern.num_slots),
      front_(size_t{1} * pattern.largest_front * pattern.largest_front) {}

template <class T>
double Elimination<T>::Run(Out marginals) {
  [[maybe_unused]] const FlushSubnormals flush;
  const std::vector<int>& slots = pattern_.edge_slots;
  std::fill(values_.begin(), values_.end(), T{});
  for (size_t e = 0; e < slots.size(); ++e) values_[slots[e]] += weights_[e];
  partition_ = {1, 0};
  for (const Supernode& node : pattern_.supernodes) {
    IsSmall(node) ? ForwardSmall(node) : Forward(node);
  }
  for (size_t i = pattern_.supernodes.size(); i-- > 0;) {
    const Supernode& node = pattern_.supernodes[i];
    IsSmall(node) ? BackwardSmall(node) : Backward(node);
  }
  for (size_t e = 0; e < slots.size(); ++e) {
    marginals[e] = std::min(1.0, ToDouble(weights_[e] * values_[slots[e]]));
  }
  meter_.Add(10 * slots.size());
  return Log(partition_);
}

template <class T>
void Elimination<T>::RecordPivot(T total, T& slot) {
  slot = Reciprocal(total);
  partition_ = Normalized(partition_ * AsWide(total));
}

template <class T>
void Elimination<T>::ForwardSmall(const Supernode& node) {
  const int n = node.below;
  if (n == 0) return;
  T* w = &values_[node.offset + 1];
  T* p = &shares_[node.offset + 1];
  T total = w[0] = Normalized(w[0]);
  for (int i = 1; i < n; ++i) total += w[i] = Normalized(w[i]);
  RecordPivot(total, p[-1]);
  const T inverse = p[-1];
  const int* pair = pattern_.pairs.data() + node.first_pair;
  for (int j = 0; j < n; ++j) {
    const T share = p[j] = w[j] * inverse;
    for (int i = j + 1; i < n; ++i) values_[*pair++] += w[i] * share;
  }
}

template <class T>
void Elimination<T>::BackwardSmall(const Supernode& node) {
  const int n = node.below;
  if (n == 0) return;
  T* r = &values_[node.offset + 1];
  const T* p = &shares_[node.offset + 1];
  const int* pair = pattern_.pairs.data() + node.first_pair;
  T half{};  // ½·Σ p_j·a_j, which counts each pair once.
  for (int j = 0; j < n; ++j) {
    T later{};
    for (int i = j + 1; i < n; ++i) {
      const T resistance = values_[*pair++];
      later += resistance * p[i];
      r[i] = j == 0 ? resistance * p[j] : r[i] + resistance * p[j];
    }
    r[j] = j == 0 ? later : r[j] + later;
    half += later * p[j];
  }
  const T common = p[-1] + -1.0 * half;
  for (int i = 0; i < n; ++i) r[i] = Normalized(r[i] + common);
}

// Eliminates a supernode's pivots, left-looking within its panel. The entries
// on and above the panel's diagonal get meaningless sums, which nothing reads.
template <class T>
void Elimination<T>::Forward(const Supernode& node) {
  const int s = node.pivots;
  const int u = node.below;
  const int f = s + u;
  const View<T> w{&values_[node.offset], f, s, f};
  const View<T> p{&shares_[node.offset], f, s, f};
  for (int first = 0; first < s; first += kPanel) {
    const int width = std::min(kPanel, s - first);
    Accumulate(w.Part(first, 0, f - first, first),
               p.Part(first, 0, width, first), Op::kTransposed,
               w.Part(first, first, f - first, width));
    for (int k = first; k < first + width && k + 1 < f; ++k) {
      const int later = f - k - 1;
      Accumulate(w.Part(k + 1, first, later, k - first),
                 p.Part(k, first, 1, k - first), Op::kTransposed,
                 w.Part(k + 1, k, later, 1));
      RecordPivot(Shares(&w(k + 1, k), later, &p(k + 1, k)), p(k, k));
    }
    meter_.Add(size_t{1} * f * f);
  }
  const int* pair = pattern_.pairs.data() + node.first_pair;
  for (int first = 0; first < u; first += kPanel) {
    const int width = std::min(kPanel, u - first);
    const int height = u - first;
    const View<T> fill{front_.data(), height, width, height};
    std::fill_n(fill.data, height * width, T{});
    Accumulate(w.Part(s + first, 0, height, s), p.Part(s + first, 0, width, s),
               Op::kTransposed, fill);
    for (int j = 0; j < width; ++j) {
      for (int i = j + 1; i < height; ++i) values_[*pair++] += fill(i, j);
    }
  }
}

// Computes the resistances from a supernode's pivots, in a dense symmetric copy
// of the resistances among the front's vertices.
template <class T>
void Elimination<T>::Backward(const Supernode& node) {
  const int s = node.pivots;
  const int f = s + node.below;
  const View<T> r{front_.data(), f, f, f};
  const View<T> a{&values_[node.offset], f, s, f};
  const View<T> p{&shares_[node.offset], f, s, f};
  const int* pair = pattern_.pairs.data() + node.first_pair;
  for (int j = 0; j < f; ++j) r(j, j) = T{};
  for (int j = s; j < f; ++j) {
    for (int i = j + 1; i < f; ++i) r(i, j) = r(j, i) = values_[*pair++];
  }
  std::fill_n(a.data, size_t{1} * f * s, T{});
  for (int end = s; end > 0; end -= kPanel) {
    const int first = std::max(0, end - kPanel);
    const int rest = f - end;
    if (rest > 0) {
      Accumulate(r.Part(end, end, rest, rest),
                 p.Part(end, first, rest, end - first), Op::kAsIs,
                 a.Part(end, first, rest, end - first));
    }
    for (int k = std::min(end, f - 1) - 1; k >= first; --k) {
      const int later = f - k - 1;
      const T* shares = &p(k + 1, k);
      Accumulate(r.Part(end, k + 1, rest, end - k - 1),
                 p.Part(k + 1, k, end - k - 1, 1), Op::kAsIs,
                 a.Part(end, k, rest, 1));
      for (int j = k + 1; j < end; ++j)
        a(j, k) = Inner(&r(k + 1, j), shares, later);
      T* column = &a(k + 1, k);
      AddToEach(p(k, k) + -0.5 * Inner(column, shares, later), column, later);
      for (int i = k + 1; i < f; ++i) r(i, k) = r(k, i) = a(i, k);
    }
    meter_.Add(size_t{1} * f * f);
  }
}

template class Elimination<double>;
template class Elimination<Wide>;

}  // namespace saddle
