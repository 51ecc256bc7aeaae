#include "addon/live.h"

#include <chrono>
#include <thread>

#include "connection/encoding.h"
#include "platform/child.h"
#include "threads/registry.h"

namespace tickwatch::addon {
namespace {

constexpr std::string_view kRead = "tickwatch read\n";
constexpr std::string_view kWatch = "tickwatch next\n";
static_assert(kRead.size() == platform::LocalSocket::kRequestBytes &&
              kWatch.size() == kRead.size());

/// A reading holds up the threads that record. So however many are asked for, the gap after each is
/// this many times its length.
constexpr int64_t kGapFactor = 20;
constexpr int64_t kShortestGapNs = 10'000'000;

}  // namespace

Live::Live() {
  platform::atProcessExit([] { ofProcess().close(); });
}

Live& Live::ofProcess() {
  // Never destroyed: the socket's thread runs while the process exits.
  static auto* live = new Live();
  return *live;
}

void Live::open(const std::string& path, const std::string& address, std::string heading) {
  const std::lock_guard lock(mutex_);
  heading_ = std::move(heading);
  if (socket_ && path == path_) return;
  socket_.emplace(path, address, answer);
  path_ = path;
}

void Live::close() {
  const std::lock_guard lock(mutex_);
  socket_.reset();
}

void Live::beforeFatalSignal() {
  const std::lock_guard lock(mutex_);
  if (socket_) socket_->beforeFatalSignal();
}

std::string Live::answer(std::string_view request) noexcept {
  if (request != kRead && request != kWatch) return {};
  try {
    return ofProcess().read(request == kWatch);
  } catch (const std::exception&) {
    // With no memory for an answer, the client gets none.
    return {};
  }
}

std::string Live::read(bool watches) {
  const std::lock_guard readLock(readMutex_);
  std::this_thread::sleep_for(std::chrono::nanoseconds(nextReadNs_ - platform::monotonicNs()));
  const int64_t beforeNs = platform::threadCpuTime().totalNs;
  Recorder onNoThread(INT64_MIN);
  const Reading reading = watches ? Reading::Watch : Reading::Live;
  std::vector<Rank> ranks = Registry::ofProcess().read(onNoThread, reading);
  const int64_t tookNs = platform::threadCpuTime().totalNs - beforeNs;
  nextReadNs_ = platform::monotonicNs() + std::max(kShortestGapNs, kGapFactor * tookNs);
  if (watches) ++watches_;

  std::unique_lock lock(mutex_);
  std::string heading = heading_ + std::to_string(watches_) + "\n";
  lock.unlock();
  return pack(std::move(ranks), std::move(heading));
}

}  // namespace tickwatch::addon
