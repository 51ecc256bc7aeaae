#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <functional>
#include <list>
#include <map>
#include <system_error>

#include "platform/local_socket.h"
#include "platform/platform.h"
#include "platform/posix_descriptor.h"
#include "platform/posix_thread.h"

namespace tickwatch::platform {
namespace {

/// Each takes one of the program's descriptors.
constexpr size_t kMostClients = 8;
/// A client gives its place to a waiting one if it has been silent, or has read nothing, this long.
constexpr int64_t kLongestSilenceNs = 100'000'000;
constexpr int64_t kLongestStallNs = 1'000'000'000;
/// Pauses that keep a flood of connections, or a lack of descriptors, from taking a whole core.
constexpr int kAfterAcceptMs = 1;
constexpr int kAfterFailureMs = 100;
constexpr int kLimitCheckMs = 50;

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

bool isReady(pollfd wait) { return poll(&wait, 1, 0) > 0; }

/// Nothing here waits. `receive` and `send` say whether there is more to do.
class Client {
 public:
  explicit Client(int socket) : socket_(socket) {}

  pollfd waitsFor() const {
    return {socket_.number(), static_cast<short>(answer_ ? POLLOUT : POLLIN), 0};
  }

  bool receive() {
    if (monotonicNs() > limitNs_) return false;
    const size_t wanted = request_.size() - received_;
    return wanted == 0 || count(recv(socket_.number(), &request_[received_], wanted, 0), received_);
  }

  /// Empty unless it is whole and has no answer yet.
  std::string_view request() const {
    return {request_.data(), !answer_ && received_ == request_.size() ? received_ : 0};
  }

  void setAnswer(std::shared_ptr<const std::string> answer) { answer_ = std::move(answer); }

  bool send() {
    if (!answer_) return true;
    const std::string_view rest = std::string_view(*answer_).substr(sent_);
    return count(::send(socket_.number(), rest.data(), rest.size(), kSendFlags), sent_) &&
           sent_ < answer_->size();
  }

  bool isIdle() const {
    const int64_t longestNs = answer_ ? kLongestStallNs : kLongestSilenceNs;
    return monotonicNs() - movedNs_ > longestNs && !isReady(waitsFor());
  }

 private:
  /// Adds the result of `recv` or `send` to a total. False if the client is gone.
  bool count(ssize_t result, size_t& total) {
    if (result <= 0) return result < 0 && errno == EAGAIN;
    total += static_cast<size_t>(result);
    movedNs_ = monotonicNs();
    return true;
  }

  Descriptor socket_;
  int64_t movedNs_ = monotonicNs();
  int64_t limitNs_ = movedNs_ + LocalSocket::kClientLimitNs;
  std::array<char, LocalSocket::kRequestBytes> request_{};
  size_t received_ = 0;
  std::shared_ptr<const std::string> answer_;
  size_t sent_ = 0;
};

using Clients = std::list<Client>;

/// Clients that wait with the same request share one answer.
void advance(Clients& clients, LocalSocket::Answer answer) {
  clients.remove_if([](Client& client) { return !client.receive(); });
  std::map<std::string_view, std::shared_ptr<const std::string>> answers;
  for (Client& client : clients) {
    const std::string_view request = client.request();
    if (request.empty()) continue;
    auto& shared = answers[request];
    if (!shared) shared = std::make_shared<const std::string>(answer(request));
    client.setAnswer(shared);
  }
  clients.remove_if([](Client& client) { return !client.send(); });
}

/// Takes the clients that are waiting, as far as there is room or an idle one can give way.
void acceptWaiting(const Descriptor& listener, Clients& clients) {
  while (isReady({listener.number(), POLLIN, 0})) {
    if (clients.size() == kMostClients) {
      const auto idle = std::find_if(clients.begin(), clients.end(), std::mem_fn(&Client::isIdle));
      if (idle == clients.end()) return;
      clients.erase(idle);
    }
    const int socket = acceptFrom(listener.number());
    poll(nullptr, 0, socket >= 0 ? kAfterAcceptMs : kAfterFailureMs);
    if (socket < 0) return;
    clients.emplace_back(socket);
  }
}

/// Serves until the other end of the pipe `stop` is closed.
void serve(const Descriptor& listener, const Descriptor& stop, LocalSocket::Answer answer) {
  for (Clients clients;;) {
    std::array<pollfd, kMostClients + 2> waits{{{stop.number(), POLLIN, 0}}};
    nfds_t used = 1;
    if (clients.size() < kMostClients) waits[used++] = {listener.number(), POLLIN, 0};
    for (const Client& client : clients) waits[used++] = client.waitsFor();
    if (poll(waits.data(), used, clients.empty() ? -1 : kLimitCheckMs) < 0) {
      poll(nullptr, 0, kAfterFailureMs);
    }
    if (waits[0].revents != 0) return;
    advance(clients, answer);
    acceptWaiting(listener, clients);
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
