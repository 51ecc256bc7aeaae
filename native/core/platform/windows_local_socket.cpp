// Clients are served one after another. One that is slow delays the others, and not the program.
#include <array>
#include <cstddef>
#include <system_error>
#include <thread>

#include "platform/local_socket.h"
#include "platform/platform.h"
#include "platform/windows_io.h"

namespace tickwatch::platform {
namespace {

using Handle = std::shared_ptr<void>;

/// Shorter than the whole limit, since other clients wait meanwhile.
constexpr int64_t kRequestLimitNs = 1'000'000'000;
constexpr int64_t kNoLimit = INT64_MAX;
constexpr DWORD kBufferBytes = 1U << 16U;
/// Pauses that keep a flood of connections, or a lack of memory, from taking a whole core.
constexpr DWORD kAfterClientMs = 1;
constexpr DWORD kAfterFailureMs = 100;

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

Handle owned(HANDLE handle) {
  check(handle != nullptr && handle != INVALID_HANDLE_VALUE);
  return {handle, CloseHandle};
}

Handle newEvent() { return owned(CreateEventW(nullptr, TRUE, FALSE, nullptr)); }

/// One end of the pipe for one client, which must be this user and on this machine.
Handle newPipe(const std::wstring& name, DWORD flags) {
  HANDLE opened = nullptr;
  check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &opened) != FALSE);
  const Handle token = owned(opened);
  alignas(TOKEN_USER) std::array<std::byte, sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE> user{};
  DWORD size = 0;
  check(GetTokenInformation(opened, TokenUser, user.data(), sizeof(user), &size) != FALSE);
  PSID id = reinterpret_cast<TOKEN_USER*>(user.data())->User.Sid;

  constexpr size_t kListBytes = sizeof(ACL) + sizeof(ACCESS_ALLOWED_ACE) + SECURITY_MAX_SID_SIZE;
  alignas(DWORD) std::array<std::byte, kListBytes> room{};
  auto* list = reinterpret_cast<ACL*>(room.data());
  SECURITY_DESCRIPTOR security{};
  check(InitializeAcl(list, sizeof(room), ACL_REVISION) != FALSE &&
        AddAccessAllowedAce(list, ACL_REVISION, FILE_ALL_ACCESS, id) != FALSE &&
        InitializeSecurityDescriptor(&security, SECURITY_DESCRIPTOR_REVISION) != FALSE &&
        SetSecurityDescriptorDacl(&security, TRUE, list, FALSE) != FALSE);
  SECURITY_ATTRIBUTES attributes{sizeof(attributes), &security, FALSE};
  return owned(CreateNamedPipeW(name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | flags,
                                PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS,
                                PIPE_UNLIMITED_INSTANCES, kBufferBytes, 0, 0, &attributes));
}

class Server {
 public:
  Server(std::wstring name, Handle stop, LocalSocket::Answer answer)
      : name_(std::move(name)),
        stop_(std::move(stop)),
        answer_(answer),
        pipe_(newPipe(name_, FILE_FLAG_FIRST_PIPE_INSTANCE)) {}

  void serve() {
    for (DWORD pauseMs = 0; WaitForSingleObject(stop_.get(), pauseMs) == WAIT_TIMEOUT;) {
      try {
        if (connect()) answerClient();
        // Closing, unlike disconnecting, leaves the client what it has not read yet. The next end
        // is made first, so that the name is never free for another user to take.
        pipe_ = newPipe(name_, 0);
        pauseMs = kAfterClientMs;
      } catch (const std::exception&) {
        pauseMs = kAfterFailureMs;
      }
    }
  }

 private:
  OVERLAPPED* nextOperation() {
    operation_ = {};
    operation_.hEvent = done_.get();
    return &operation_;
  }

  /// Waits for the operation whose start gave `started`, and says whether it succeeded in time.
  bool finish(BOOL started, int64_t limitNs) {
    if (started == FALSE) {
      if (GetLastError() != ERROR_IO_PENDING) return false;
      const int64_t leftMs = std::max<int64_t>(0, limitNs - monotonicNs()) / 1'000'000;
      const DWORD waitMs = limitNs == kNoLimit ? INFINITE : static_cast<DWORD>(leftMs);
      const std::array events{done_.get(), stop_.get()};
      if (WaitForMultipleObjects(2, events.data(), FALSE, waitMs) != WAIT_OBJECT_0) {
        CancelIo(pipe_.get());
      }
    }
    return GetOverlappedResult(pipe_.get(), &operation_, &movedBytes_, TRUE) != FALSE;
  }

  bool connect() {
    const BOOL started = ConnectNamedPipe(pipe_.get(), nextOperation());
    return (started == FALSE && GetLastError() == ERROR_PIPE_CONNECTED) ||
           finish(started, kNoLimit);
  }

  void answerClient() {
    const int64_t startNs = monotonicNs();
    std::array<char, LocalSocket::kRequestBytes> request{};
    for (size_t at = 0; at < request.size(); at += movedBytes_) {
      const auto wanted = static_cast<DWORD>(request.size() - at);
      const BOOL started = ReadFile(pipe_.get(), &request[at], wanted, nullptr, nextOperation());
      if (!finish(started, startNs + kRequestLimitNs) || movedBytes_ == 0) return;
    }
    const std::string answer = answer_({request.data(), request.size()});
    for (size_t at = 0; at < answer.size(); at += movedBytes_) {
      const auto size = static_cast<DWORD>(std::min<size_t>(answer.size() - at, kBufferBytes));
      const BOOL started = WriteFile(pipe_.get(), &answer[at], size, nullptr, nextOperation());
      if (!finish(started, startNs + LocalSocket::kClientLimitNs)) return;
    }
  }

  std::wstring name_;
  Handle stop_;
  LocalSocket::Answer answer_;
  Handle pipe_;
  Handle done_ = newEvent();
  OVERLAPPED operation_{};
  DWORD movedBytes_ = 0;
};

}  // namespace

struct LocalSocket::Handles {
  Handle stop = newEvent();
  Handle file;
};

LocalSocket::LocalSocket(const std::string& path, const std::string& address, Answer answer)
    : handles_(std::make_unique<Handles>()) {
  Server server(widen(address), handles_->stop, answer);
  handles_->file =
      owned(CreateFileW(widen(path).c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE,
                        nullptr, CREATE_NEW, FILE_FLAG_DELETE_ON_CLOSE, nullptr));
  std::thread(&Server::serve, std::move(server)).detach();
}

LocalSocket::~LocalSocket() { SetEvent(handles_->stop.get()); }

// Windows removes the file however the process ends.
void LocalSocket::beforeFatalSignal() const {}

}  // namespace tickwatch::platform
