#ifndef CORE_BASE_RANDOM_H_
#define CORE_BASE_RANDOM_H_

#include <array>
#include <cstdint>
#include <optional>

namespace saddle {

// With a seed, a repeatable stream (Steele, Lea and Flood's SplitMix). Without
// one, every bit comes from the system's entropy, so that seeing past draws
// tells an adversary nothing about the next.
class Random {
 public:
  // Different streams of one seed are unrelated.
  explicit Random(std::optional<uint64_t> seed, uint64_t stream = 0)
      : seeded_(seed.has_value()),
        state_(Mix(Mix(seed.value_or(0)) + stream)) {}

  uint64_t Bits() {
    return seeded_ ? Mix(state_ += 0x9e3779b97f4a7c15) : SystemBits();
  }
  // Returns a uniform draw from the open interval (0, 1).
  double Uniform() {
    return (static_cast<double>(Bits() >> 12) + 0.5) * 0x1p-52;
  }
  // Returns a uniform draw from the integers 0 to n - 1.
  int Below(int n) { return static_cast<int>(Uniform() * n); }

 private:
  static uint64_t Mix(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  uint64_t SystemBits();

  bool seeded_;
  uint64_t state_;
  std::array<uint64_t, 32> entropy_{};
  int entropy_left_ = 0;
};

}  // namespace saddle

#endif  // CORE_BASE_RANDOM_H_
