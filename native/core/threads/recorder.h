// One thread's clock and recording, put together: the clock is read last when a call opens, and
// first when it closes.
//
// Another thread that reads the figures counts open calls up to its own present. If the owner then
// recorded an earlier time, such as the end of a call that it had read from the clock just before,
// busy or self time would fall. So a reader notes the time of its reading and leaves `hasRequests`
// set, and the owner then dates nothing before that time.
#pragma once

#include <limits>
#include <vector>

#include "clock/choice.h"
#include "clock/clock.h"
#include "figures/rounding_guard.h"
#include "recording/recording.h"
#include "threads/idle_time.h"
#include "threads/profiles.h"
#include "threads/timeline.h"

namespace tickwatch {

struct RecorderSettings {
  ClockSetting clock = ClockSetting::Auto;
  bool fenced = true;
  uint32_t maxDepth = 64;
  uint32_t timeline = 0;
};

/// Where a call or a delta goes.
struct Placement {
  /// The open call above it, if any.
  Call* parent = nullptr;
  /// Any of `Call::kUsualFlags`, and `Call::kWithRunning`.
  uint32_t flags = 0;
  /// Whether it enters the trees of the profiles that it is in.
  bool inProfileTrees = true;
  /// A profile that begins with it, or 0.
  uint64_t profile = 0;
  /// With `Call::kWithRunning`: the open call whose running time includes this one's, if any.
  Call* runningParent = nullptr;
};

/// How a call closes.
struct Ending {
  /// Its vote for `Row::callKind`.
  uint32_t kind = 0;
  bool failed = false;
  /// With `Call::kWithRunning`: the call that is current afterwards, if any.
  Call* next = nullptr;
};

/// Only `requestClear`, `readFromOutside` and `isLocked` may be called from another thread. Aligned
/// so that two threads' recorders never share a cache line.
class alignas(128) Recorder {
 public:
  explicit Recorder(int64_t threadId, LoopIdleNs loopIdleNs = {})
      : recording_(seqLock_, clock_.atExit()),
        threadId_(threadId),
        idleClock_(std::move(loopIdleNs)),
        idle_(idleClock_.nowNs()) {}

  Recording& recording() { return recording_; }
  Clock& clock() { return clock_; }
  const IdleClock& idleClock() const { return idleClock_; }
  Profiles& profiles() { return profiles_; }
  int64_t threadId() const { return threadId_; }

  /// Opens a call, as for nearly all. Gives null, and changes nothing, if the call needs `open`.
  TW_INLINE Call* tryOpen(Timer& timer, Call& parent, uint32_t flags) {
    if (TW_UNLIKELY(!recording_.isReady(timer, parent, flags))) return nullptr;
    const SeqLock::Write write(seqLock_);
    if (TW_UNLIKELY(seqLock_.hasRequests())) return nullptr;
    Call& call = recording_.take(timer, parent, flags);
    recording_.open(call, timer, flags, clock_.atEntry());
    return &call;
  }

  /// Opens any call, by the same steps and any further ones. Gives null if too many are open.
  Call* open(Timer& timer, const Placement& placement);

  /// Closes a call, as for nearly all. Gives false, and changes nothing, if the call needs `close`.
  /// `flags` are the call's own.
  TW_INLINE bool tryClose(Call& call, uint32_t flags, uint32_t kind, int64_t nowNs, int64_t& ns) {
    Timer& timer = *call.timer.get();
    if (TW_UNLIKELY((flags & ~Call::kUsualFlags) != 0 || timer.hasExtras || timeline_.isOn())) {
      return false;
    }
    const SeqLock::Write write(seqLock_);
    if (TW_UNLIKELY(seqLock_.hasRequests())) return false;
    timer.callKind.add(kind);
    ns = recording_.close(call, timer, flags, nowNs);
    return true;
  }

  /// Closes any open or paused call at `nowNs`, read from `clock()`, and gives its sample.
  int64_t close(Call& call, const Ending& ending, int64_t nowNs);

  /// Ends an open or paused call with no sample. `next` is as in `Ending`.
  void discard(Call& call, Call* next = nullptr);
  void pause(Call& call, Call* next = nullptr);
  /// `runningParent` is as in `Placement`.
  void resume(Call& call, Call* parent, Call* runningParent = nullptr);
  /// Makes an open call with `Call::kWithRunning` current, or with null none.
  void switchTo(Call* next);
  /// Notes a turn of the event loop. No call is current afterwards.
  void startBlock();
  /// For a call that `open` refused. The caller keeps the start that this gives, to close it with.
  double openUntracked(Timer& timer);
  double closeUntracked(Timer& timer, double startNs, bool failed = false);
  void addDelta(Timer& timer, const Placement& placement, double ns);
  /// Counts on an open call, or with none on the timer and the node where it last ran.
  void addOperations(Timer& timer, Call* call, double operations);
  void attach(Call* parent, Forest forest);

  void clearTimer(Timer& timer);
  void dispose(Timer& timer, Timer::State how);
  void configure(const RecorderSettings& settings);
  /// Whether ranks have an idle time, and a warning for them all if it is not empty.
  void setRunning(bool on, const Text& warning);
  void useManualClock(bool manual);
  void warn(std::u16string_view topic, std::u16string_view message);

  /// Waits for a reader, and makes the clears that were asked for.
  void handleRequests();

  Rank readOwn();
  Rank readProfile(Profile& profile);
  /// A rank that holds only what is known of the clock.
  Rank describeClock() const;

  /// For other threads. The owner makes the clear when it next records; readers see it at once.
  void requestClear(Clear request);
  Rank readFromOutside(Reading reading = Reading::Whole);
  bool isLocked() { return seqLock_.isLocked(); }

 private:
  static constexpr int64_t kNotWaiting = std::numeric_limits<int64_t>::max();
  /// A shorter gap between two current calls is not worth asking the idle clock about.
  static constexpr int64_t kLeastIdleNs = 20'000;

  /// Reads the clock for a start, and runs `change(nowNs)` inside a Write.
  template <typename Change>
  void writeStart(Change change);
  /// Runs `change(endNs)` inside a Write, for an end that was read from the clock as `nowNs`.
  /// `endNs` is later than that only if another thread has meanwhile counted open calls further.
  template <typename Change>
  void writeEnd(int64_t nowNs, Change change);
  /// Makes the pending clears and resets `hasRequests`. Gives `nowNs`, or the time of the latest
  /// reading by another thread if that is later. Only under the mutex.
  int64_t handleRequestsLocked(int64_t nowNs);

  /// Runs `change(recording, call, now)` on a call that closes or pauses, and on its copies in
  /// profiles. Gives the call as it was at that moment.
  template <typename Change>
  Timeline::Stop closeOrPause(Call& call, Call* next, int64_t nowNs, Change change);
  /// Runs `change(recording, call, inIt, now)` on a call that opens or resumes, and on its copies.
  /// `inIt` gives another call's counterpart in that recording.
  template <typename Change>
  void openOrResume(Call& call, const Call* runningParent, Change change);
  /// Reads the processor time, if `call` counts it or a switch to `next` needs it.
  CpuTime cpuTimeFor(const Call& call, const Call* next);
  CpuTime cpuTimeIf(bool needed);
  /// Starts a block if the event loop has waited. V8 settles some promises itself, as for
  /// `Atomics.waitAsync`, and then no hook tells of the loop's turn.
  void noticeIdleTime();
  void switchAt(Call* next, const Moment& now);
  Rank read(int64_t nowNs, const CpuTime* cpuNow, const SeqLock::Attempt* attempt = nullptr) const;
  void addRunning(Rank& rank, IdleTime& idle) const;
  void addClock(Rank& rank) const;

  SeqLock seqLock_;
  Clock clock_;
  Timeline timeline_;
  Recording recording_;
  Profiles profiles_;
  const int64_t threadId_;
  uint64_t block_ = 0;
  int64_t idleAtBlockNs_ = 0;
  /// The end of a call that the owner is waiting for the lock to record. Readers count no further,
  /// or the wait would become part of that call's sample.
  Relaxed<int64_t> waitingEndNs_{kNotWaiting};

  // Under the mutex.
  /// The time up to which another thread has counted the open calls.
  int64_t readUpToNs_ = 0;
  RoundingGuard roundingGuard_;
  IdleClock idleClock_;
  IdleTime idle_;
  bool withRunning_ = false;
  Text runningWarning_;
  std::vector<Clear> pendingClears_;
  int64_t clears_ = 0;
  uint32_t jumpsBeforeClear_ = 0;
  Text clockReason_;
};

}  // namespace tickwatch
