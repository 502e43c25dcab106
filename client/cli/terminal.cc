#include "client/cli/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <utility>

#include "client/cli/text.h"
#include "common/answers/wording.h"
#include "server/base/signals.h"

namespace saddle::cli {

LiveLine::LiveLine() : enabled_(isatty(STDERR_FILENO) == 1) {}

void LiveLine::Show(const v1::SessionUpdate& update) {
  const auto now = std::chrono::steady_clock::now();
  if (!enabled_ || now < next_) return;
  std::string text;
  if (!update.rounds().empty()) {
    text = RoundText(*update.rounds().rbegin());
  } else if (update.has_session() && !shown_) {
    text = answers::StatusText(update.session());
  } else {
    return;
  }
  next_ = now + std::chrono::milliseconds(40);
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1)
    text = text.substr(0, size.ws_col - 1);
  std::cerr << "\r" + text + "\033[K";
  shown_ = true;
}

void LiveLine::Erase() {
  if (std::exchange(shown_, false)) std::cerr << "\r\033[K";
}

OnInterrupt::OnInterrupt(std::function<void()> action) {
  server::CatchStopSignals();
  thread_ = std::thread([action = std::move(action)] {
    if (server::AwaitStopSignal()) action();
  });
}

OnInterrupt::~OnInterrupt() {
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTERM, SIG_DFL);
  server::CancelWait();
  thread_.join();
}

}  // namespace saddle::cli
