#ifndef CORE_GAME_AUDITOR_H_
#define CORE_GAME_AUDITOR_H_

#include <array>
#include <optional>
#include <string>

#include "core/game/certificate.h"

namespace saddle {

// Checks the certificate's claims without trusting the engine that made them.
// A claim is sound if its point is in the set, is the mean of its mixture, and
// earns its guarantee against a fresh best response. One that is not is
// replaced by the last that was.
class Auditor {
 public:
  struct Fault {
    std::array<bool, 2> withdrawn{};  // Whose claims were replaced.
    std::string what;
  };

  // The certificate must still hold its first claims, which are best responses.
  Auditor(const Problem& problem, Certificate& certificate);

  // Checks the claims that are new, as far as `budget` units of work go. If
  // the bounds cross by more than rounding, there is a fault whether or not the
  // check finds it. An interruption ends the check and is kept in
  // `interruption`, so this does not throw.
  std::optional<Fault> Check(double budget, absl::Status& interruption);
  // Whether the bounds cross by more than rounding. Cheap.
  bool Crossed() const;
  // Forgets which claims have passed. Call it after a checkpoint has replaced
  // the certificate's claims and pools.
  void StartOver();
  // Returns what is wrong with player p's `claim`, or nothing if it is sound.
  std::optional<std::string> Objection(int p, const Certificate::Claim& claim);

 private:
  void Withdraw(int p, const std::string& why, std::optional<Fault>& fault);

  const Problem& problem_;
  Certificate& certificate_;
  std::array<MembershipTest, 2> tests_;
  // Each player's first claim, which is a pure strategy.
  std::array<Certificate::Claim, 2> pure_;
  // Each player's last claim that passed the audit.
  std::array<Certificate::Claim, 2> sound_;
};

}  // namespace saddle

#endif  // CORE_GAME_AUDITOR_H_
