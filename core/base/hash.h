#ifndef CORE_BASE_HASH_H_
#define CORE_BASE_HASH_H_

#include <bit>
#include <cstdint>

namespace saddle {

// Folds `word` into a running hash, and returns the new hash. Checkpoints hold
// such hashes, so this must not change. It detects accidental differences, and
// is no defence against forgery.
inline uint64_t MixIn(uint64_t hash, uint64_t word) {
  return std::rotl((hash ^ word) * 0x9e3779b97f4a7c15, 29);
}

}  // namespace saddle

#endif  // CORE_BASE_HASH_H_
