// One call that is open or paused. The record of a closed call is used again, and is freed only
// with its recording.
#pragma once

#include <cstdint>
#include <vector>

#include "recording/busy.h"

namespace tickwatch {

struct Call;
struct Node;
struct Timer;

/// The same call in the recording of a profile.
struct CallInProfile {
  uint64_t profile;
  Call* call;
};

struct Call {
  /// JavaScript passes the first three when it opens a call. lib/record/addon/flags.ts has them
  /// too.
  enum Flag : uint32_t {
    /// It is in the tree.
    kNested = 1U << 0U,
    /// From `start()` to `stop()`. A stopwatch has one such call at most, so they need no cap.
    kStopwatch = 1U << 1U,
    /// Around a function, not opened by hand.
    kAroundFunction = 1U << 2U,
    kPaused = 1U << 3U,
    /// It is paused, or has been since it opened.
    kEverPaused = 1U << 4U,
    kCpu = 1U << 5U,
    /// It was open across a clear.
    kCleared = 1U << 6U,
    kInProfile = 1U << 7U,
    kClosed = 1U << 8U,
  };
  static constexpr uint32_t kUsualFlags = kNested | kStopwatch | kAroundFunction;

  Relaxed<Timer*> timer;
  /// Tells one use of the record from the next, and orders them. 0 when closed.
  Relaxed<uint64_t> serial;
  /// Moved on by the length of each pause. While paused, the time so far.
  Relaxed<int64_t> startNs;
  Relaxed<uint32_t> flags{kClosed};
  uint32_t id = 0;

  /// These four hold only with kNested. A closed call's `parent` is the next free record.
  Relaxed<Node*> node;
  Call* parent = nullptr;
  uint64_t parentSerial = 0;
  BusyTime children;

  Relaxed<int64_t> pausedSelfNs;
  /// With kCleared: the self time that it had when its timer, or its node, was last cleared.
  Relaxed<int64_t> selfAtTimerClearNs;
  Relaxed<int64_t> selfAtNodeClearNs;
  std::vector<CallInProfile> inProfiles;

  TW_INLINE bool has(uint32_t flag) const { return (flags & flag) != 0; }
  void set(uint32_t flag, bool on) { flags = on ? flags | flag : flags & ~flag; }

  Node* treeNode() const { return has(kNested) ? node.get() : nullptr; }

  bool isRunning() const { return !has(kClosed | kPaused); }

  int64_t elapsedNs(int64_t nowNs) const {
    return has(kPaused) ? startNs.get() : std::max<int64_t>(0, nowNs - startNs);
  }

  int64_t selfNs(int64_t nowNs) const {
    return has(kPaused) ? pausedSelfNs.get() : elapsedNs(nowNs) - children.ns(nowNs);
  }
};

}  // namespace tickwatch
