#ifndef CORE_BASE_LAZY_H_
#define CORE_BASE_LAZY_H_

#include <mutex>
#include <optional>

namespace saddle {

// A value that is computed on first use, from any thread. If the computation
// throws, the next use tries again.
template <class T>
class Lazy {
 public:
  template <class Compute>
  const T& Get(Compute compute) const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_.emplace(compute());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace saddle

#endif  // CORE_BASE_LAZY_H_
