// One copy of the library on one thread: its recorder, and the memory it shares with JavaScript.
#pragma once

#include <napi.h>

#include "arguments.h"
#include "threads/recorder.h"

namespace tickwatch::addon {

/// The arguments and results of the fast calls. lib/record/addon/native.ts has the same layout.
struct Slots {
  /// For `flags`, beside the first three of `Call::Flag`.
  enum Flag : uint32_t {
    kOutsideTree = 1U << 3U,
    /// `value` is a profile that begins here.
    kEntersProfile = 1U << 4U,
  };

  uint32_t id;
  uint32_t parent;
  uint32_t flags;
  double value;
};

struct Connection {
  Connection(int64_t threadId, Slots& shared) : slots(shared), recorder(threadId) {}

  /// JavaScript owns this memory, and only the fast calls may use it: see `addFastCalls`.
  Slots& slots;
  /// Whether no other connection of the process was made before it.
  bool isFirst = false;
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

  /// Null unless the call is running.
  Call* runningCall(uint32_t id) {
    Call& call = recorder.recording().call(id);
    return call.serial != 0 && call.isRunning() ? &call : nullptr;
  }
};

/// Adds `start`, `stop`, `open`, `close` and `addDelta`. Each refers to `buffer`, which holds the
/// slots, so that the memory lasts for as long as the function can be called.
void addFastCalls(Napi::Object& target, Connection& connection, napi_value buffer);

/// Adds every other method.
void addMethods(Napi::Object& target, Connection& connection);

}  // namespace tickwatch::addon
