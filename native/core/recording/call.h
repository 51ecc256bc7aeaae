// One call that is open or paused. The record of a closed call is used again, and is freed only
// with its recording.
#pragma once

#include <cstdint>
#include <vector>

#include "recording/tree.h"

namespace tickwatch {

struct Call;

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
    /// Its running time is measured.
    kWithRunning = 1U << 9U,
  };
  static constexpr uint32_t kUsualFlags = kNested | kStopwatch | kAroundFunction;

  /// With kWithRunning: its place among the calls of running.h, and what it has run.
  struct Running {
    Call* parent = nullptr;
    Call* firstChild = nullptr;
    /// Its siblings.
    Call* previous = nullptr;
    Call* next = nullptr;
    /// The latest block in which it ran, and for how long. It is entered while the call runs.
    uint64_t block = 0;
    BusyTime inBlock;
  };

  /// With `countsCpuWhileOpen`: how things stood when it opened or resumed. See shared_cpu.cpp.
  struct Sharing {
    uint64_t serial = 0;
    uint64_t yields = 0;
    bool wasBesideOthers = false;
  };

  Relaxed<Timer*> timer;
  /// Tells one use of the record from the next, and orders them. 0 when closed.
  Relaxed<uint64_t> serial;
  /// Moved on by the length of each pause. While paused, the time so far.
  Relaxed<int64_t> startNs;
  Relaxed<uint32_t> flags{kClosed};
  uint32_t id = 0;

  /// These five hold only with kNested. A closed call's `parent` is the next free record.
  Relaxed<Node*> node;
  Call* parent = nullptr;
  uint64_t parentSerial = 0;
  BusyTime children;
  /// The recording's latest serial when a child last opened beside another.
  uint64_t overlapSerial = 0;

  Relaxed<int64_t> pausedSelfNs;
  /// With kCleared: the self time that it had when its timer, or its node, was last cleared.
  Relaxed<int64_t> selfAtTimerClearNs;
  Relaxed<int64_t> selfAtNodeClearNs;
  std::vector<CallInProfile> inProfiles;
  Running running;
  Sharing sharing;

  TW_INLINE bool has(uint32_t flag) const { return (flags & flag) != 0; }
  void set(uint32_t flag, bool on) { flags = on ? flags | flag : flags & ~flag; }

  Node* treeNode() const { return has(kNested) ? node.get() : nullptr; }

  bool isOpen() const { return !has(kClosed | kPaused); }

  /// Whether its code or that of a descendant has the thread.
  bool runs() const { return running.inBlock.open() != 0; }

  bool countsCpuWhileOpen() const { return (flags & (kCpu | kWithRunning)) == kCpu; }

  /// Runs `act` on the statistics of its timer, and on those of its node.
  template <typename Act>
  TW_INLINE void forEachStatistics(Act act) const {
    act(timer.get()->statistics);
    if (Node* own = treeNode()) act(own->statistics);
  }

  int64_t elapsedNs(int64_t nowNs) const {
    return has(kPaused) ? startNs.get() : std::max<int64_t>(0, nowNs - startNs);
  }

  int64_t selfNs(int64_t nowNs) const {
    return has(kPaused) ? pausedSelfNs.get() : elapsedNs(nowNs) - children.ns(nowNs);
  }
};

}  // namespace tickwatch
