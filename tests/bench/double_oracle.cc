// A peer: the double oracle of McMahan, Gordon and Blum, on Clp, with each LP
// started from the basis before. It prints "SECONDS LOWER UPPER" for each
// round.
//
// usage: double_oracle GAME.json GAP SECONDS
#include <cstdio>

#include "common/formats/json/json.h"
#include "core/base/abort.h"
#include "core/methods/master.h"
#include "saddle/interrupt.h"
#include "server/base/clock.h"
#include "server/messages/to_core.h"

int main(int argc, char** argv) try {
  saddle::v1::Game message;
  if (argc != 4 || !saddle::formats::ReadJsonFile(argv[1], message).ok())
    return 2;
  const double gap = std::stod(argv[2]);
  const double limit = std::stod(argv[3]);
  const double start = saddle::server::Now();
  const auto spent = [start] { return saddle::server::Now() - start; };
  const auto problem =
      saddle::Problem::Create(saddle::server::ToGame(message).value()).value();
  const saddle::SolveOptions options;
  saddle::Arena arena(*problem, options);
  saddle::Certificate& certificate = arena.certificate;
  const auto master = saddle::NewLinearMaster(arena, 0, nullptr);
  std::array<int, 2> added{};
  const auto grow = [&] {
    const int before = added[0] + added[1];
    for (const int p : {0, 1}) {
      while (added[p] < certificate.pool(p).size()) master->Add(p, added[p]++);
    }
    return added[0] + added[1] > before;
  };
  grow();
  const saddle::InterruptScope deadline([&] {
    return spent() < limit ? absl::OkStatus() : absl::DeadlineExceededError("");
  });
  const int payer = problem->row_maximizes() ? 1 : 0;
  while (certificate.gap() * problem->unit() > gap && spent() < limit) {
    const auto status = master->Solve();
    if (status == saddle::LinearProgram::Status::kUnfinished) continue;
    if (status != saddle::LinearProgram::Status::kOptimal) break;
    for (const int p : {0, 1}) {
      saddle::Vector weights = master->Solution(p);
      const saddle::Vector point = certificate.pool(p).Mean(weights);
      certificate.OfferPoint(p, point, weights);
    }
    for (const int p : {0, 1})
      certificate.pool(1 - p).Intern(certificate.response_to(p));
    std::printf("%.6f %.17g %.17g\n", spent(),
                -certificate.guarantee(1 - payer) * problem->unit(),
                certificate.guarantee(payer) * problem->unit());
    if (!grow()) break;
  }
  return 0;
} catch (const saddle::Abort& abort) {
  // An Abort that is not the time limit means that the pool or the LP has
  // outgrown its limit.
  return abort.interruption ? 0 : 3;
}
