#ifndef CLIENT_CLI_HEAP_H_
#define CLIENT_CLI_HEAP_H_

namespace saddle::cli {

// For a process that ends soon. It keeps freed memory for reuse, in one heap of
// huge pages. On a million edges that saves a third of the time, which
// otherwise goes on page faults and address translation. Call it before any
// thread starts.
void KeepOneHeap();

}  // namespace saddle::cli

#endif  // CLIENT_CLI_HEAP_H_
