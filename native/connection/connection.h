// One copy of the library on one thread: its recorder, and the slots of its fast calls.
#pragma once

#include "connection/arguments.h"
#include "threads/recorder.h"

namespace tickwatch {

/// The arguments and results of the fast calls. lib/record/addon/native.ts has the same layout.
struct Slots {
  /// For `flags`, beside the first three of `Call::Flag`.
  enum Flag : uint32_t {
    kOutsideTree = 1U << 3U,
    /// `value` is a profile that begins here.
    kEntersProfile = 1U << 4U,
    kWithRunning = 1U << 10U,
    /// For `close`. The other flags are the call's kind.
    kFailed = 1U << 11U,
  };

  uint32_t id;
  uint32_t parent;
  uint32_t flags;
  /// With kWithRunning: for `open` the running parent, and for `close` the next current call.
  uint32_t running;
  double value;
};

struct Connection {
  Connection(int64_t threadId, Slots& shared, LoopIdleNs loopIdleNs)
      : slots(shared), recorder(threadId, std::move(loopIdleNs)) {}

  /// Only the fast calls may use it, since JavaScript may own this memory.
  Slots& slots;
  Recorder recorder;

  Timer& timer(uint32_t id) {
    Timer* timer = recorder.recording().timer(id);
    if (timer == nullptr || timer->state != Timer::State::Live) refuse("a live timer");
    return *timer;
  }

  /// A call that is open or paused.
  Call& unfinishedCall(uint32_t id) {
    Call& call = recorder.recording().call(id);
    if (call.serial == 0) refuse("an open call");
    return call;
  }

  /// Null unless the call is open, and so not paused.
  Call* openCall(uint32_t id) {
    Call& call = recorder.recording().call(id);
    return call.serial != 0 && call.isOpen() ? &call : nullptr;
  }

  /// Null unless the call is open, and its running time is measured.
  Call* callWithRunning(uint32_t id) {
    Call* call = openCall(id);
    return call != nullptr && call->has(Call::kWithRunning) ? call : nullptr;
  }
};

}  // namespace tickwatch
