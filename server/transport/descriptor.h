#ifndef SERVER_TRANSPORT_DESCRIPTOR_H_
#define SERVER_TRANSPORT_DESCRIPTOR_H_

#include <unistd.h>

#include <utility>

namespace saddle::server {

// Owns a file descriptor. A negative number stands for none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.Release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }
  int Release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_DESCRIPTOR_H_
