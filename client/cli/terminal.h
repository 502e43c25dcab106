// The live line, and Ctrl-C.
#ifndef CLIENT_CLI_TERMINAL_H_
#define CLIENT_CLI_TERMINAL_H_

#include <chrono>
#include <functional>
#include <thread>

#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Shows the newest round on one line of standard error, if that is a terminal.
class LiveLine {
 public:
  LiveLine();
  ~LiveLine() { Erase(); }

  void Show(const v1::SessionUpdate& update);
  void Erase();

 private:
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

// While it lives, Ctrl-C or SIGTERM runs `action` on another thread. A second
// Ctrl-C ends the process.
class OnInterrupt {
 public:
  explicit OnInterrupt(std::function<void()> action);
  ~OnInterrupt();

 private:
  std::thread thread_;
};

}  // namespace saddle::cli

#endif  // CLIENT_CLI_TERMINAL_H_
