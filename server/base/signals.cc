#include "server/base/signals.h"

#include <semaphore.h>

#include <atomic>
#include <csignal>

namespace saddle::server {
namespace {

sem_t wakeups;
std::atomic<bool> signalled = false;

void OnSignal(int /*number*/) {
  signalled = true;
  sem_post(&wakeups);
}

}  // namespace

void CatchStopSignals() {
  sem_init(&wakeups, 0, 0);
  struct sigaction action = {};
  action.sa_handler = OnSignal;
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void CatchHangUps() {
  struct sigaction action = {};
  action.sa_handler = [](int) { CancelWait(); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGHUP, &action, nullptr);
}

bool AwaitStopSignal() {
  while (sem_wait(&wakeups) != 0) {
  }
  return signalled;
}

void CancelWait() { sem_post(&wakeups); }

}  // namespace saddle::server
