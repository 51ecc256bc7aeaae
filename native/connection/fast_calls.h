// The calls on the hot path: `start`, `stop`, `open`, `close`, `addDelta`, `switchTo` and
// `startBlock`. They take and return nothing, and use the slots instead, because asking Node-API
// for arguments costs more than the statistics do.
#pragma once

#include "connection/connection.h"

namespace tickwatch::fast {

inline Placement placement(Connection& connection, uint32_t parent, uint32_t flags) {
  Placement placement{connection.openCall(parent), flags & Call::kUsualFlags,
                      (flags & Slots::kOutsideTree) == 0};
  const double profile = connection.slots.value;
  if ((flags & Slots::kEntersProfile) != 0 && profile > 0 && profile < 0x1p53) {
    placement.profile = static_cast<uint64_t>(profile);
  }
  if ((flags & Slots::kWithRunning) != 0) {
    placement.flags |= Call::kWithRunning;
    placement.runningParent = connection.callWithRunning(connection.slots.running);
  }
  return placement;
}

/// If too many calls are open, `id` becomes 0 and `value` the start of an untracked call.
TW_NOINLINE inline void openAny(Connection& connection, uint32_t parent, uint32_t flags) {
  Slots& slots = connection.slots;
  Timer& timer = connection.timer(slots.id);
  const Call* call = connection.recorder.open(timer, placement(connection, parent, flags));
  slots.id = call != nullptr ? call->id : 0;
  if (call == nullptr) slots.value = connection.recorder.openUntracked(timer);
}

TW_INLINE void openUnder(Connection& connection, uint32_t parent, uint32_t flags) {
  Slots& slots = connection.slots;
  Recording& recording = connection.recorder.recording();
  Timer* timer = recording.timer(slots.id);
  if (TW_LIKELY(timer != nullptr && (flags & (Slots::kEntersProfile | Slots::kWithRunning)) == 0)) {
    const Call* call =
        connection.recorder.tryOpen(*timer, recording.call(parent), flags & Call::kUsualFlags);
    if (TW_LIKELY(call != nullptr)) {
      slots.id = call->id;
      return;
    }
  }
  openAny(connection, parent, flags);
}

TW_NOINLINE inline int64_t closeAny(Connection& connection, uint32_t kind, int64_t nowNs) {
  const Slots& slots = connection.slots;
  const Ending ending{kind & ~Slots::kFailed, (kind & Slots::kFailed) != 0,
                      connection.callWithRunning(slots.running)};
  return connection.recorder.close(connection.unfinishedCall(slots.id), ending, nowNs);
}

/// `kFlags` are the flags that the call must have, or 0 for any.
template <uint32_t kFlags>
TW_INLINE void closeWith(Connection& connection) {
  Recorder& recorder = connection.recorder;
  const int64_t nowNs = recorder.clock().atExit();
  Slots& slots = connection.slots;
  Call& call = recorder.recording().call(slots.id);
  const uint32_t flags = call.flags;
  const uint32_t kind = kFlags != 0 ? kFlags : slots.flags;
  int64_t ns = 0;
  const bool fits =
      kFlags != 0 ? flags == kFlags : call.serial != 0 && (kind & Slots::kFailed) == 0;
  if (TW_UNLIKELY(!fits || !recorder.tryClose(call, flags, kind, nowNs, ns))) {
    ns = closeAny(connection, kind, nowNs);
  }
  slots.value = static_cast<double>(ns);
}

TW_INLINE void open(Connection& connection) {
  openUnder(connection, connection.slots.parent, connection.slots.flags);
}

TW_INLINE void close(Connection& connection) { closeWith<0>(connection); }

// A stopwatch under flat timing runs the same code with constants, so that the compiler leaves out
// all that is about the tree.
TW_INLINE void start(Connection& connection) { openUnder(connection, 0, Call::kStopwatch); }
TW_INLINE void stop(Connection& connection) { closeWith<Call::kStopwatch>(connection); }

inline void addDelta(Connection& connection) {
  const Slots& slots = connection.slots;
  const double ns = slots.value;
  require(ns >= 0 && ns <= caps::kSample, "a delta in range");
  // Adding 0 turns -0 into 0, whose bits the histogram needs.
  connection.recorder.addDelta(connection.timer(slots.id),
                               placement(connection, slots.parent, slots.flags), ns + 0.0);
}

/// Makes the call in `running` current, or none if there is no such call.
inline void switchTo(Connection& connection) {
  connection.recorder.switchTo(connection.callWithRunning(connection.slots.running));
}

/// The same, after a turn of the event loop.
inline void startBlock(Connection& connection) {
  connection.recorder.startBlock();
  switchTo(connection);
}

}  // namespace tickwatch::fast
