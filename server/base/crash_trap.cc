#include "server/base/crash_trap.h"

#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <string_view>
#include <utility>

#include "absl/strings/str_split.h"

namespace saddle::server {

// A suspect's record, where the signal handler can read it without a lock.
// Slots are reused and never freed, and one that is frozen never changes again.
struct SuspectSlot {
  enum class State { kFree, kFilling, kInUse, kFrozen };

  bool Move(State from, State to) {
    return state.compare_exchange_strong(from, to);
  }

  std::atomic<State> state = State::kFilling;
  const Job* job = nullptr;
  std::string record;
  SuspectSlot* next = nullptr;
};

namespace {

using SlotState = SuspectSlot::State;

struct CrashSignal {
  int number;
  const char* name;
};
// SIGTRAP is what __builtin_trap() raises on ARM, where x86 has SIGILL.
constexpr std::array<CrashSignal, 6> kCrashSignals{{{SIGABRT, "SIGABRT"},
                                                    {SIGSEGV, "SIGSEGV"},
                                                    {SIGBUS, "SIGBUS"},
                                                    {SIGFPE, "SIGFPE"},
                                                    {SIGILL, "SIGILL"},
                                                    {SIGTRAP, "SIGTRAP"}}};

// The fresh image finds the note in this variable. Its words are the signal's
// name, the culprit's record and the bystanders' records.
constexpr const char* kNoteVariable = "SADDLED_CRASH_NOTE";
// This is Linux's limit for one variable. It holds some 2,000 records.
constexpr size_t kNoteBytes = 128 << 10;
// The kernel's signal frame takes up to 12 KB, and the handler takes little.
constexpr size_t kSignalStackBytes = 64 << 10;
// Opening an SQLite store checks the whole file, which may take minutes.
constexpr unsigned kMostSecondsToRecord = 300;

// Everything that the handler needs, made ready while it is safe to allocate.
struct Trap {
  std::string program;
  std::vector<std::string> words;  // The pointers below point into these.
  std::vector<char*> arguments;
  std::vector<char*> environment;
  std::array<struct sigaction, NSIG> earlier_actions{};
  std::array<char, kNoteBytes> note{};
  size_t note_length = 0;
  std::atomic_flag sprung;
};

std::atomic<Trap*> the_trap = nullptr;
std::atomic<SuspectSlot*> first_slot = nullptr;
std::atomic<int> inherited_signal = 0;

// A thread that has overflowed its stack needs another to run the handler on.
class SignalStack {
 public:
  SignalStack() {
    stack_t stack{};
    // If the thread already has a signal stack, as under a sanitizer, keep it.
    if (sigaltstack(nullptr, &stack) != 0 || stack.ss_flags != SS_DISABLE)
      return;
    memory_ = std::malloc(kSignalStackBytes);
    if (memory_ == nullptr) return;
    stack.ss_sp = memory_;
    stack.ss_flags = 0;
    stack.ss_size = kSignalStackBytes;
    sigaltstack(&stack, nullptr);
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() {
    if (memory_ == nullptr) return;
    stack_t none{};
    none.ss_flags = SS_DISABLE;
    sigaltstack(&none, nullptr);
    std::free(memory_);
  }

 private:
  void* memory_ = nullptr;
};

// The functions from here to OnCrash() are async-signal-safe.

void Unblock(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  pthread_sigmask(SIG_UNBLOCK, &set, nullptr);
}

[[noreturn]] void DieBy(int signal, const struct sigaction& action) {
  sigaction(signal, &action, nullptr);
  Unblock(signal);
  raise(signal);
  // The first process of a container ignores its own signals. A shell reports
  // a death by a signal with this status.
  _exit(128 + signal);
}

// Appends both strings to the note, or neither if they do not fit.
void AddToNote(Trap& trap, std::string_view before, std::string_view text) {
  if (trap.note_length + before.size() + text.size() >= kNoteBytes) return;
  for (const std::string_view part : {before, text}) {
    for (const char letter : part) trap.note[trap.note_length++] = letter;
  }
}

void WriteNote(Trap& trap, int signal, const Job* culprit) {
  SuspectSlot* const first = first_slot;
  std::string_view culprits_record;
  for (SuspectSlot* slot = first; slot != nullptr; slot = slot->next) {
    if (slot->Move(SlotState::kInUse, SlotState::kFrozen) &&
        slot->job == culprit)
      culprits_record = slot->record;
  }
  AddToNote(trap, kNoteVariable, "=");
  AddToNote(trap, "", CrashSignalName(signal));
  AddToNote(trap, " ", culprits_record);
  for (SuspectSlot* slot = first; slot != nullptr; slot = slot->next) {
    if (slot->state == SlotState::kFrozen && slot->job != culprit)
      AddToNote(trap, " ", slot->record);
  }
}

// The core dump of the fresh image would show nothing, so a copy of the thread
// that crashed dies in a child process. Unlike fork(), the system call runs no
// library's handlers.
void DumpCoreInChild(const Trap& trap, int signal) {
  if (syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) != 0) return;
#ifdef SYS_close_range
  // Close the child's files, or it would keep the store's lock until the dump
  // has been written.
  syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, 0);
#endif
  DieBy(signal, trap.earlier_actions[signal]);
}

void OnCrash(int signal, siginfo_t* info, void* /*context*/) {
  Trap& trap = *the_trap;
  // A signal from kill(1) is for the whole process, whichever thread gets it.
  const Job* culprit = info->si_code == SI_USER ? nullptr : Job::Current();
  // If another thread has crashed first, its execve() will end this one.
  while (trap.sprung.test_and_set()) pause();
  if (culprit != nullptr) {
    WriteNote(trap, signal, culprit);
    DumpCoreInChild(trap, signal);
    execve(trap.program.c_str(), trap.arguments.data(),
           trap.environment.data());
  }
  DieBy(signal, trap.earlier_actions[signal]);
}

[[noreturn]] void DieByInheritedSignal(int /*alarm*/) {
  struct sigaction usual = {};
  usual.sa_handler = SIG_DFL;
  DieBy(inherited_signal, usual);
}

SuspectSlot* TakeSlot() {
  for (SuspectSlot* slot = first_slot; slot != nullptr; slot = slot->next) {
    if (slot->Move(SlotState::kFree, SlotState::kFilling)) return slot;
  }
  auto* slot = new SuspectSlot;
  slot->next = first_slot;
  while (!first_slot.compare_exchange_weak(slot->next, slot)) {
  }
  return slot;
}

}  // namespace

Suspect::Suspect(std::string record) {
  if (record.empty() || the_trap == nullptr) return;
  slot_ = TakeSlot();
  slot_->job = this;
  slot_->record = std::move(record);
  slot_->state = SlotState::kInUse;
}

Suspect::~Suspect() {
  if (slot_ != nullptr) slot_->Move(SlotState::kInUse, SlotState::kFree);
}

void Suspect::PrepareThread() const {
  if (the_trap == nullptr) return;
  thread_local const SignalStack stack;
}

const char* CrashSignalName(int signal) {
  for (const auto& [number, name] : kCrashSignals) {
    if (number == signal) return name;
  }
  return "a signal";
}

void TrapCrashes(const std::string& program,
                 const std::vector<std::string>& arguments) {
  // It is never freed, since a thread may crash while the process exits.
  auto* trap = new Trap;
  trap->program = program;
  trap->words = arguments;
  for (char** variable = environ; *variable != nullptr; ++variable)
    trap->words.emplace_back(*variable);
  // The note comes first, so that it hides any variable of the same name.
  trap->environment.push_back(trap->note.data());
  for (size_t i = 0; i < trap->words.size(); ++i) {
    (i < arguments.size() ? trap->arguments : trap->environment)
        .push_back(trap->words[i].data());
  }
  trap->arguments.push_back(nullptr);
  trap->environment.push_back(nullptr);
  the_trap = trap;

  struct sigaction action = {};
  action.sa_sigaction = OnCrash;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  // The fresh image inherits this mask, so SIGTERM does not cut its work short.
  sigfillset(&action.sa_mask);
  for (const CrashSignal& signal : kCrashSignals)
    sigaction(signal.number, &action, &trap->earlier_actions[signal.number]);
}

void TrapCrashes() {
  // Unlike main()'s arguments, these include those of a dynamic loader that was
  // run by name.
  std::ifstream command_line("/proc/self/cmdline");
  std::vector<std::string> arguments;
  for (std::string word; std::getline(command_line, word, '\0');)
    arguments.push_back(word);
  if (!arguments.empty()) TrapCrashes("/proc/self/exe", arguments);
}

std::optional<Crash> InheritedCrash() {
  const char* note = std::getenv(kNoteVariable);
  if (note == nullptr) return std::nullopt;
  const std::vector<std::string> words = absl::StrSplit(note, ' ');
  if (words.size() < 2) return std::nullopt;
  for (const auto& [number, name] : kCrashSignals) {
    if (words[0] == name)
      return Crash{number, words[1], {words.begin() + 2, words.end()}};
  }
  return std::nullopt;
}

void RecordAndDie(const Crash& crash, absl::FunctionRef<void()> record) {
  inherited_signal = crash.signal;
  // A core dump of this image could overwrite the child's.
  prctl(PR_SET_DUMPABLE, 0);
  std::signal(SIGALRM, DieByInheritedSignal);
  Unblock(SIGALRM);
  alarm(kMostSecondsToRecord);
  record();
  // A supervisor might kill the child before it has written its dump.
  while (wait(nullptr) < 0 && errno == EINTR) {
  }
  DieByInheritedSignal(0);
}

}  // namespace saddle::server
