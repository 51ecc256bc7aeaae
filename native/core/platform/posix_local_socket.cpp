#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <array>
#include <list>
#include <system_error>

#include "platform/local_socket.h"
#include "platform/platform.h"
#include "platform/posix_descriptor.h"
#include "platform/posix_thread.h"

namespace tickwatch::platform {
namespace {

/// Each takes one of the program's descriptors. A further one replaces the oldest.
constexpr size_t kMostClients = 8;
/// Pauses that keep a flood of connections, or a lack of descriptors, from taking a whole core.
constexpr int kAfterAcceptMs = 1;
constexpr int kAfterFailureMs = 100;
constexpr int kLimitCheckMs = 1000;

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

// No child of the program may inherit a socket, and none may block or raise SIGPIPE.
#ifdef __APPLE__
constexpr int kSendFlags = 0;

int prepared(int socket) {
  if (socket < 0) return socket;
  const int on = 1;
  fcntl(socket, F_SETFD, FD_CLOEXEC);
  fcntl(socket, F_SETFL, O_NONBLOCK);
  setsockopt(socket, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof(on));
  return socket;
}

int newSocket() { return prepared(socket(AF_UNIX, SOCK_STREAM, 0)); }
int acceptFrom(int listener) { return prepared(accept(listener, nullptr, nullptr)); }
#else
constexpr int kSendFlags = MSG_NOSIGNAL;
constexpr int kSocketFlags = SOCK_CLOEXEC | SOCK_NONBLOCK;

int newSocket() { return socket(AF_UNIX, SOCK_STREAM | kSocketFlags, 0); }
int acceptFrom(int listener) { return accept4(listener, nullptr, nullptr, kSocketFlags); }
#endif

class Client {
 public:
  explicit Client(int socket) : socket_(socket) {}

  pollfd waitsFor() const {
    return {socket_.number(), static_cast<short>(answer_.empty() ? POLLIN : POLLOUT), 0};
  }

  /// Receives or sends what it can without waiting, and says whether there is more to do.
  bool advance(LocalSocket::Answer answer) {
    if (monotonicNs() > limitNs_) return false;
    if (answer_.empty()) {
      const size_t wanted = request_.size() - received_;
      if (!count(recv(socket_.number(), &request_[received_], wanted, 0), received_)) return false;
      if (received_ < request_.size()) return true;
      answer_ = answer({request_.data(), request_.size()});
      if (answer_.empty()) return false;
    }
    const ssize_t sent =
        send(socket_.number(), &answer_[sent_], answer_.size() - sent_, kSendFlags);
    return count(sent, sent_) && sent_ < answer_.size();
  }

 private:
  /// Adds the result of `recv` or `send` to a total. False if the client is gone.
  static bool count(ssize_t result, size_t& total) {
    if (result <= 0) return result < 0 && errno == EAGAIN;
    total += static_cast<size_t>(result);
    return true;
  }

  Descriptor socket_;
  int64_t limitNs_ = monotonicNs() + LocalSocket::kClientLimitNs;
  std::array<char, LocalSocket::kRequestBytes> request_{};
  size_t received_ = 0;
  std::string answer_;
  size_t sent_ = 0;
};

/// Serves until the other end of the pipe `stop` is closed.
void serve(const Descriptor& listener, const Descriptor& stop, LocalSocket::Answer answer) {
  std::list<Client> clients;
  for (;;) {
    std::array<pollfd, kMostClients + 2> waits{
        {{stop.number(), POLLIN, 0}, {listener.number(), POLLIN, 0}}};
    nfds_t used = 2;
    for (const Client& client : clients) waits[used++] = client.waitsFor();
    if (poll(waits.data(), used, clients.empty() ? -1 : kLimitCheckMs) < 0) {
      poll(nullptr, 0, kAfterFailureMs);
    }
    if (waits[0].revents != 0) return;
    clients.remove_if([answer](Client& client) { return !client.advance(answer); });
    if (waits[1].revents == 0) continue;
    const int socket = acceptFrom(listener.number());
    if (socket >= 0) clients.emplace_back(socket);
    if (clients.size() > kMostClients) clients.pop_front();
    poll(nullptr, 0, socket >= 0 ? kAfterAcceptMs : kAfterFailureMs);
  }
}

}  // namespace

struct LocalSocket::Handles {
  explicit Handles(int stopEnd) : stop(stopEnd) {}
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() { removeFile(); }

  void removeFile() const {
    // A child that native code has forked runs this process's exit handlers too.
    if (!path.empty() && getpid() == owner) unlink(path.c_str());
  }

  Descriptor stop;
  std::string path;
  pid_t owner = getpid();
};

LocalSocket::LocalSocket(const std::string& path, const std::string& address, Answer answer) {
  sockaddr_un name{};
  name.sun_family = AF_UNIX;
  if (address.size() >= sizeof(name.sun_path)) {
    throw std::system_error(std::make_error_code(std::errc::filename_too_long));
  }
  address.copy(name.sun_path, address.size());

  std::array<int, 2> ends{};
  check(pipe(ends.data()) == 0);
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  auto stop = std::make_unique<Descriptor>(ends[0]);
  handles_ = std::make_unique<Handles>(ends[1]);

  auto listener = std::make_unique<Descriptor>(newSocket());
  check(listener->isOpen());
  check(bind(listener->number(), reinterpret_cast<const sockaddr*>(&name), sizeof(name)) == 0);
  handles_->path = path;
  check(chmod(path.c_str(), S_IRUSR | S_IWUSR) == 0 && listen(listener->number(), SOMAXCONN) == 0);
  startThreadWithoutSignals([listener = std::move(listener), stop = std::move(stop), answer] {
    try {
      serve(*listener, *stop, answer);
    } catch (const std::bad_alloc&) {
      // The program goes on without the socket.
    }
  });
}

LocalSocket::~LocalSocket() = default;

void LocalSocket::beforeFatalSignal() const {
  // Process 1 of a container outlives a signal that it has no handler for.
  if (getpid() != 1) handles_->removeFile();
}

}  // namespace tickwatch::platform
