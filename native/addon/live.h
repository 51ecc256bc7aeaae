// The setting `live`: other processes of the user's can read this one's figures through a local
// socket. lib/exit/live-folder.ts describes the requests and the answer.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "platform/local_socket.h"

namespace tickwatch::addon {

class Live {
 public:
  static Live& ofProcess();

  /// Opens the socket, unless it is open at this path. `heading` goes in front of each answer.
  /// Throws `std::system_error`.
  void open(const std::string& path, const std::string& address, std::string heading);
  void close();
  void beforeFatalSignal();

 private:
  Live();

  static std::string answer(std::string_view request) noexcept;
  std::string read(bool watches);

  /// Guards the next three.
  std::mutex mutex_;
  std::string path_;
  std::string heading_;
  std::optional<platform::LocalSocket> socket_;

  /// Guards the rest, since the thread of a closed socket may still be at work.
  std::mutex readMutex_;
  int64_t nextReadNs_ = 0;
  int64_t watches_ = 0;
};

}  // namespace tickwatch::addon
