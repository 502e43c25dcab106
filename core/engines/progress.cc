#include "core/engines/progress.h"

namespace saddle {

void SolveProgress::Transfer(Archive& archive, Arena& arena,
                             const EngineKind& kind, bool& started) {
  const Problem& problem = arena.problem;
  // Up to version 1.1, a game of capture was saved under other names.
  const bool old_capture = archive.loading() && archive.Has("capture.game") &&
                           problem.joint() != nullptr;
  const std::string name = old_capture ? "capture" : "solver";
  // The engine's name is part of this field's name, so the checkpoint of
  // another engine is refused.
  if (!old_capture)
    archive.Value(std::string("solver.started.") + kind.name, started);
  if (!archive.loading() || archive.Has(name + ".game")) {
    // A double holds only 53 bits of the fingerprint.
    if (!fingerprint_) fingerprint_ = problem.Fingerprint() >> 11;
    uint64_t stored = *fingerprint_;
    archive.Value(name + ".game", stored);
    if (stored != *fingerprint_) Archive::Damaged("it is of another game");
  }
  bool joint = !archive.loading() ? problem.joint() != nullptr : old_capture;
  archive.OptionalValue("solver.joint", joint);
  if (joint != (problem.joint() != nullptr))
    Archive::Damaged("it is of another objective");
  archive.Value(name + ".rounds", rounds);
  archive.Value(name + ".elapsed", elapsed);
  arena.certificate.Transfer(archive);
  if (old_capture) {
    bounds = kNoBounds;
    return;
  }
  // What a retired method saved means nothing to its successor.
  bool saved_by_successor = !archive.loading();
  archive.OptionalValue("solver.successor", saved_by_successor);
  started = started && (saved_by_successor || !kind.is_alias);
  archive.OptionalValue("solver.work", work);
  archive.Value("solver.lower_bound", bounds.low);
  archive.Value("solver.upper_bound", bounds.high);
  Vector letters(method.begin(), method.end());
  archive.List("solver.method", letters);
  method.assign(letters.begin(), letters.end());
}

}  // namespace saddle
