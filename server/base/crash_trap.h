// Catches a crash, and hands what the threads were doing to a sound process.
//
// A process that has crashed cannot be trusted to write to the store: its heap
// may be corrupt, and the thread that crashed may hold any lock. So the signal
// handler only copies some prepared text, and replaces the process with a fresh
// image by execve(). That ends every thread, closes every connection and drops
// every lock on the store. The fresh image records the crash and then dies by
// the same signal. The process id stays the same, so a supervisor sees one
// death, and sees it only after the crash has been recorded.
#ifndef SERVER_BASE_CRASH_TRAP_H_
#define SERVER_BASE_CRASH_TRAP_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/base/job.h"

namespace saddle::server {

// Work that could crash the process. A crash is put down to it if the thread
// that crashed is inside a Job::Scope of it. Any thread may make or destroy
// one.
class Suspect final : public Job {
 public:
  // `record` names the work in the Crash, and must have no spaces. It is empty
  // for work of which there is nothing to record.
  explicit Suspect(std::string record = "");
  ~Suspect() override;

 private:
  void PrepareThread() const override;

  struct SuspectSlot* slot_ = nullptr;
};

struct Crash {
  int signal = 0;
  // The record of the suspect whose thread crashed, which may be empty.
  std::string culprit;
  // The records of the other suspects that were alive.
  std::vector<std::string> bystanders;
};

// Returns the name of a signal that TrapCrashes() catches, such as "SIGABRT".
const char* CrashSignalName(int signal);

// From now on, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL or SIGTRAP on a
// suspect's thread replaces the process with `program`. On any other thread the
// signal does what it did before. Call it once, before there are suspects.
void TrapCrashes(const std::string& program,
                 const std::vector<std::string>& arguments);

// Calls TrapCrashes() above with this program, and the arguments that it was
// started with.
void TrapCrashes();

// Returns the crash that this image was started to record, if there is one.
std::optional<Crash> InheritedCrash();

// Calls `record`, and ends the process by the crash's signal, even if `record`
// hangs.
[[noreturn]] void RecordAndDie(const Crash& crash,
                               absl::FunctionRef<void()> record);

}  // namespace saddle::server

#endif  // SERVER_BASE_CRASH_TRAP_H_
