// Windows has Ctrl-C alone, and calls its handlers on a new thread, the latest first. Whether the
// program listens cannot be told from here, so each Ctrl-C waits to be settled and then goes on.
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <thread>

#include "platform/platform.h"
#include "platform/signals.h"

namespace tickwatch::platform {
namespace {

HANDLE bell = nullptr;
/// 0 while none is pending.
std::atomic<int64_t> arrivedAtNs{0};
std::atomic<bool> reportWanted{false};

BOOL WINAPI onControl(DWORD event) {
  if (event != CTRL_C_EVENT) return FALSE;
  int64_t never = 0;
  arrivedAtNs.compare_exchange_strong(never, monotonicNs());
  SetEvent(bell);
  while (arrivedAtNs != 0) Sleep(1);
  return FALSE;
}

}  // namespace

void startSignalWatcher(void (*watch)()) {
  bell = CreateEventW(nullptr, FALSE, FALSE, nullptr);
  std::thread(watch).detach();
}

void catchSignal(int number, Interest interest) {
  if (number != SIGINT) return;
  SetConsoleCtrlHandler(onControl, FALSE);
  reportWanted = interest == Interest::Report;
  if (interest != Interest::None) SetConsoleCtrlHandler(onControl, TRUE);
}

// Node's handler for `breakOnSigint` passes Ctrl-C on once the script has ended.
void regainInterrupt() {}

void awaitSignal(int64_t untilNs) {
  const int64_t leftMs = std::max<int64_t>(0, untilNs - monotonicNs()) / 1'000'000 + 1;
  WaitForSingleObject(bell, untilNs == kNever ? INFINITE : static_cast<DWORD>(leftMs));
}

int64_t latestSignalNs() { return 0; }

Signal pendingSignal() {
  const int64_t atNs = arrivedAtNs;
  return atNs == 0 ? Signal{} : Signal{SIGINT, true, reportWanted, atNs};
}

// No thread of the program is interrupted, so none can be held.
void noteMainThread() {}
void holdProgram(int64_t /*untilNs*/) {}
void releaseProgram() {}

void settleSignal(const Signal& /*signal*/) { arrivedAtNs = 0; }

}  // namespace tickwatch::platform
