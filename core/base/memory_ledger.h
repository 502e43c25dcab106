// Keeps the estimate of a solve's memory, which grows as its methods start.
#ifndef CORE_BASE_MEMORY_LEDGER_H_
#define CORE_BASE_MEMORY_LEDGER_H_

#include <functional>
#include <utility>

#include "core/base/abort.h"

namespace saddle {

// Adds up the memory that is charged to one solve. Only the solver's own thread
// may use it.
class MemoryLedger {
 public:
  // A gate is asked before the peak grows to `bytes`, as
  // Solver::SetMemoryGate() describes.
  using Gate = std::function<absl::Status(double bytes)>;

  void set_gate(Gate gate) { gate_ = std::move(gate); }
  // Returns the most that has been charged at once.
  double peak() const { return peak_; }

 private:
  friend class MemoryCharge;

  Gate gate_;
  double total_ = 0;
  double peak_ = 0;
};

// Charges one object's memory to a ledger, until the charge is destroyed.
class MemoryCharge {
 public:
  explicit MemoryCharge(MemoryLedger& ledger, double bytes = 0)
      : ledger_(ledger) {
    Set(bytes);
  }
  MemoryCharge(const MemoryCharge&) = delete;
  MemoryCharge& operator=(const MemoryCharge&) = delete;
  ~MemoryCharge() { ledger_.total_ -= bytes_; }

  // Changes the charge to `bytes`. Call it before allocating them. Throws Abort
  // if the gate refuses.
  void Set(double bytes) {
    const double total = ledger_.total_ - bytes_ + bytes;
    if (total > ledger_.peak_) {
      const absl::Status status =
          ledger_.gate_ ? ledger_.gate_(total) : absl::OkStatus();
      if (!status.ok()) throw Abort{status, !absl::IsResourceExhausted(status)};
      ledger_.peak_ = total;
    }
    ledger_.total_ = total;
    bytes_ = bytes;
  }

 private:
  MemoryLedger& ledger_;
  double bytes_ = 0;
};

}  // namespace saddle

#endif  // CORE_BASE_MEMORY_LEDGER_H_
