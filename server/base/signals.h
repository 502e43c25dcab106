#ifndef SERVER_BASE_SIGNALS_H_
#define SERVER_BASE_SIGNALS_H_

namespace saddle::server {

// Catches SIGINT and SIGTERM from now on. A second signal ends the process. A
// handler is used, not sigwait, because libraries start threads before main()
// could block the signals in them.
void CatchStopSignals();

// From now on SIGHUP does what CancelWait() does. Call it after
// CatchStopSignals().
void CatchHangUps();

// Waits until a stop signal has come, or until CancelWait(). Returns whether
// one came.
bool AwaitStopSignal();
// Wakes AwaitStopSignal(), which then returns false unless a stop signal has
// come.
void CancelWait();

}  // namespace saddle::server

#endif  // SERVER_BASE_SIGNALS_H_
