// Solves (A·diag(h)·A' + diag(d))·x = r, which is a step of Newton's method on
// a description's prices.
#ifndef CORE_PROJECTION_PRICE_SYSTEM_H_
#define CORE_PROJECTION_PRICE_SYSTEM_H_

#include <optional>
#include <string>

#include "core/base/archive.h"
#include "core/base/memory_ledger.h"
#include "core/linear/quasidefinite.h"

namespace saddle {

// A road network has a small factor, and conjugate gradients are slow on it. A
// well-connected graph is the other way round. So conjugate gradients are given
// as much work as a factorisation would take. If they fail, the next few solves
// use the factor without trying them.
class PriceSystem {
 public:
  // `columns` is A by column, and must outlive this.
  PriceSystem(const SparseRows& columns, MemoryLedger& memory);

  // Returns x, which may be good to only a few digits. Entries of h may be 0,
  // and those of d must be positive. `diagonal` is the diagonal of the whole
  // matrix.
  Vector Solve(In h, In d, In diagonal, In r);

  void Transfer(const std::string& name, Archive& archive);

 private:
  // Solves for x by conjugate gradients, preconditioned by `diagonal`. Returns
  // whether they converged within `factor_work_`.
  bool SolveByGradients(In h, In d, In diagonal, In r, Vector& x) const;

  const SparseRows& columns_;
  MemoryCharge memory_;
  std::optional<Quasidefinite> factor_;  // Absent if it would be too large.
  double factor_work_;
  int rest_ = 0;  // How many more solves go straight to the factor.
};

}  // namespace saddle

#endif  // CORE_PROJECTION_PRICE_SYSTEM_H_
