// A socket that only this user's processes on this machine can reach: a Unix socket, or on Windows
// a named pipe. A client sends one request, gets one answer, and is disconnected. A thread of its
// own serves it, so it works while the program is stuck, and never keeps the program alive.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace tickwatch::platform {

class LocalSocket {
 public:
  /// The length of every request. Nothing more is read from a client.
  static constexpr size_t kRequestBytes = 15;
  /// How long a client has to send its request and take the answer.
  static constexpr int64_t kClientLimitNs = 10'000'000'000;

  /// Runs on the socket's thread. An empty answer refuses the request.
  using Answer = std::string (*)(std::string_view request) noexcept;

  /// `path` is a new file, by which clients find it. `address` is what they connect to: the same
  /// path, or on Windows the name of a pipe. Throws `std::system_error`.
  LocalSocket(const std::string& path, const std::string& address, Answer answer);
  LocalSocket(const LocalSocket&) = delete;
  LocalSocket& operator=(const LocalSocket&) = delete;
  /// Removes the file, and does not wait for the thread to end.
  ~LocalSocket();

  /// Removes the file if a fatal signal is about to end the process and would leave it behind.
  void beforeFatalSignal() const;

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

}  // namespace tickwatch::platform
