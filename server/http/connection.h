// cpp-httplib reads each request and writes its response, and OpenSSL does the
// TLS. This is the stream between them. It exists because cpp-httplib's own
// takes headers of any size, for any length of time, from anyone.
#ifndef SERVER_HTTP_CONNECTION_H_
#define SERVER_HTTP_CONNECTION_H_

#include <httplib.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <string>

#include "server/access/pem.h"
#include "server/http/tls_context.h"
#include "server/transport/descriptor.h"

namespace saddle::server {

// One client's connection, which carries one request. Only HangUp() and
// is_admitted() may be called from other threads.
class HttpConnection : public httplib::Stream {
 public:
  // `tls` is null for plain text. No wait for the client lasts longer than
  // `idle_seconds`.
  HttpConnection(Descriptor socket, const TlsContext& tls, double idle_seconds);

  // Until this is called the client is a stranger, who may send only a few
  // kilobytes within a few seconds, and whom the port may drop to make room.
  void Admit();
  // Lets the client send some more. The reader of a body calls this each time
  // that it has taken a piece, so that cpp-httplib never buffers much by
  // itself.
  void AllowMore();
  bool is_admitted() const { return admitted_; }

  // Returns whether either side has closed the connection.
  bool IsClosed() const;
  // Makes every read and write fail, now and later.
  void HangUp() const;
  // Ends the connection so that the client can still read the response, even if
  // its request was not read to the end.
  void Close();

  bool is_tls() const { return session_ != nullptr; }
  // Returns the name in the client's certificate, or "" if it has none.
  std::string CertifiedName() const;
  // Returns the client's address, for the log.
  std::string Address() const;

  // These are cpp-httplib's interface.
  ssize_t read(char* bytes, size_t size) override;
  ssize_t write(const char* bytes, size_t size) override;
  bool is_readable() const override { return true; }
  void get_remote_ip_and_port(std::string&, int&) const override {}
  void get_local_ip_and_port(std::string&, int&) const override {}
  socket_t socket() const override { return socket_.get(); }
  // Each of these is virtual only in some versions of the library.
  // NOLINTBEGIN(modernize-use-override)
  virtual bool is_writable() const { return true; }
  virtual bool wait_readable() const { return true; }
  virtual bool wait_writable() const { return true; }
  virtual time_t duration() const { return 0; }
  // NOLINTEND(modernize-use-override)

 private:
  // Repeats a read or a write until it moves some bytes, fails or is out of
  // time. Returns what it returned last.
  int Transfer(const std::function<int()>& attempt) const;
  // Returns false if the socket is not ready for `events` in time.
  bool Await(int16_t events) const;

  Descriptor socket_;
  OpenSslPointer<BIO> stream_;
  SSL* session_ = nullptr;  // It belongs to `stream_`.
  double idle_seconds_;
  double deadline_;
  int64_t bytes_allowed_;
  bool has_spoken_ = false;
  std::atomic<bool> admitted_ = false;
  // cpp-httplib reads a request's head a byte at a time.
  std::array<char, 16 << 10> buffer_{};
  std::string_view unread_;
};

// A cpp-httplib server with no socket of its own.
class HttpSite : public httplib::Server {
 public:
  // Reads one request from the connection, and answers it with this server's
  // handlers. `inspect` sees the request's head before they do.
  void Answer(HttpConnection& connection,
              const std::function<void(httplib::Request&)>& inspect = {});

 private:
  template <class Site, class Setup>
  static void Process(Site& site, httplib::Stream& stream, const Setup& setup);
};

}  // namespace saddle::server

#endif  // SERVER_HTTP_CONNECTION_H_
