// The figures of one thread or one profile. It reads no clock: every time is an argument.
//
// A call opens in three steps: `makeReady` finds its node and a free record, and is skipped if
// `isReady`; `take` fills the record in; and `open` counts it from a time.
#pragma once

#include <list>
#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "recording/call.h"
#include "recording/running.h"
#include "recording/tree.h"

namespace tickwatch {

/// A clear of everything, or of the names in some groups.
struct Clear {
  int64_t atNs = 0;
  bool all = true;
  std::vector<Text> groups;
  /// What the names in those groups take as their epoch, from `Recording::nextEpoch`.
  int64_t epoch = 0;

  bool meets(const std::vector<Text>& others) const;
  bool covers(const Name& name) const;
};

class Recording {
 public:
  Recording(SeqLock& seqLock, int64_t nowNs);

  // Timers: timers.cpp.

  Timer& createTimer(const Text& text);
  /// The first timer of that name, made if there is none.
  Timer& sharedTimer(const Text& name);
  void configure(Timer& timer, const TimerOptions& options);
  void markPartial(Timer& timer);
  bool isPartial(const Text& name) const;
  /// Ends the use of a timer. `Released` leaves its figures under its name.
  void dispose(Timer& timer, Timer::State how, int64_t nowNs);
  /// Frees a timer that was disposed of, if its last call has closed.
  void freeIfUnused(Timer& timer, int64_t nowNs);
  void setMaxDepth(uint32_t depth);

  TW_INLINE Timer* timer(uint32_t id) const { return id < timers_.size() ? timers_[id] : nullptr; }
  /// For 0, and for an id that it does not have, `top()`.
  TW_INLINE Call& call(uint32_t id) { return TW_LIKELY(id < calls_.size()) ? *calls_[id] : top(); }
  /// The parent of the calls that have none. It has the root of the tree, and never opens or
  /// closes.
  Call& top() { return *calls_[0]; }

  // Calls: open_close.h and calls.cpp. These are for use outside a SeqLock::Write.

  /// Whether a call needs neither `makeReady` nor anything in extras.cpp. `parent` may be any call.
  TW_INLINE bool isReady(const Timer& timer, const Call& parent, uint32_t flags);
  /// Gives false if too many calls are open. `parent` is open, or is `top()`.
  bool makeReady(Timer& timer, const Call& parent, uint32_t flags);
  /// Fills in a free record. Readers ignore it until `open`.
  TW_INLINE Call& take(Timer& timer, Call& parent, uint32_t flags);
  /// The node for a call of `timer` under `parent`.
  Node& nodeUnder(const Call& parent, Timer& timer);
  void attach(const Call& parent, Forest forest);

  // These change figures, and so are for use inside a SeqLock::Write.

  /// `timer` and `flags` are the call's own. The caller has them at hand, which saves two loads.
  TW_INLINE void open(Call& call, Timer& timer, uint32_t flags, int64_t nowNs);
  /// Closes an open call, and gives the sample.
  TW_INLINE int64_t close(Call& call, Timer& timer, uint32_t flags, int64_t nowNs);
  /// The same two for any call, with what extras.cpp counts.
  void openWithExtras(Call& call, int64_t nowNs);
  void closeWithExtras(Call& call, int64_t nowNs);
  void pause(Call& call, int64_t nowNs);
  void resume(Call& call, Call& parent, int64_t nowNs);
  /// Closes without a sample. The busy, self and processor time that it has had stay counted.
  void discard(Call& call, int64_t nowNs);
  /// For calls that `makeReady` refused: the caller keeps the start that this gives.
  double openUntracked(Timer& timer, int64_t nowNs);
  double closeUntracked(Timer& timer, double startNs, int64_t nowNs);
  static void addDelta(Timer& timer, Node* node, double ns);
  static void addOperations(Timer& timer, Node* node, double operations);

  /// Sets what calls with kCpu take as the thread's processor time, and gives it. It is `reading`,
  /// held back where needed so that neither its user part nor its system part ever falls.
  CpuTime setCpuTime(const CpuTime& reading);
  const CpuTime& cpuTime() const { return cpuNow_; }

  Running& running() { return running_; }

  // Processor time that is shared: shared_cpu.cpp.

  /// Notes that the code which opened the open calls has given up the thread.
  void noteYield() { ++yields_; }
  /// Whether an open call's processor time so far may include that of other calls.
  bool sharesCpuTime(const Call& call) const;
  /// Marks the figures of the open calls that do. Only under the mutex.
  void markSharedCpuTime();
  static void markShared(const Call& call);

  // Clearing: clearing.cpp. Only under the mutex.

  void clear(const Clear& request);
  void clearTimer(Timer& timer, int64_t nowNs);
  /// See `Reading::Watch`. Another thread may call it while the owner waits for a reading.
  void forgetRecentBlocks();
  /// A name's epoch changes whenever it is cleared apart from the rest.
  int64_t nextEpoch() { return ++epochs_; }
  /// Restarts the wall time if nothing has been timed in it, and says whether it did.
  bool restartIfUnused(int64_t nowNs);
  Warnings& warnings() { return warnings_; }

  // Reading: reading.cpp.

  bool isOpen() const { return covered_.open() != 0; }
  /// The open call that was opened last. Given `inside`, only it and later calls opened by hand
  /// count. `ambiguous` tells whether an earlier wrapped call of another name is open too.
  Call* latestCall(Call* inside, bool& ambiguous) const;
  /// The time of the latest change that the figures of unfinished calls depend on. No clear or
  /// reading is dated before it: another thread takes its time from the OS clock, which may trail
  /// the owner's, and may take it while the owner is already opening a call.
  int64_t latestChangeNs() const;
  /// The figures as they will be once the `pending` clears are made. With `cpuNow`, which the owner
  /// gets from `setCpuTime`, open calls show their processor time so far. Another thread gives its
  /// `attempt`, and the copy ends early if that fails.
  Rank read(int64_t nowNs, const std::vector<Clear>& pending, const CpuTime* cpuNow,
            const SeqLock::Attempt* attempt = nullptr) const;

 private:
  class Reader;

  /// What a call counts when it opens or resumes, and when it closes or pauses.
  TW_INLINE void enter(Call& call, Timer& timer, uint32_t flags, int64_t nowNs);
  TW_INLINE void leave(Call& call, Timer& timer, uint32_t flags, int64_t nowNs);
  TW_INLINE void free(Call& call, uint32_t flags);
  TW_INLINE Call*& freeCalls(uint32_t flags);
  /// Whether a call under `parent` is inside another call of `node`, with nothing open beside it.
  static bool isRecursion(const Node& node, const Call& parent);
  /// The nodes of the calls that are open, paused, or taken and not yet open.
  std::vector<Node*> nodesInUse() const;
  void resumeToClose(Call& call, int64_t nowNs);
  /// These come after `enter` and before `leave`. `call` is null for an untracked one.
  void enterExtras(Call* call, Timer& timer, int64_t nowNs);
  void leaveExtras(const Call* call, Timer& timer, int64_t nowNs);
  static void countInterval(Timer& timer, int64_t nowNs);
  /// Stops counting running and processor time under a timer's name for the calls of that timer.
  void takeOutOfMeters(Timer& timer, int64_t nowNs);
  void watchForSharing(Call& call) const;
  static void subtractClearedSelf(Call& call);
  static void updateFromOptions(Timer& timer);
  static Row readTimer(const Timer& timer, int64_t nowNs);
  void takeOutOfOverlap(Timer& timer, int64_t nowNs);
  void resetTimer(Timer& timer, int64_t nowNs);
  /// Gives the names that a clear of some groups covered.
  std::unordered_set<Text, Text::Hash> clearNames(const Clear& request, int64_t nowNs);
  void forgetLastNodes();

  /// Both by id. Call 0 is `top()`, and there is no timer 0.
  std::vector<std::unique_ptr<Call>> calls_;
  std::vector<Timer*> timers_{nullptr};
  /// The time during which any call was open.
  BusyTime covered_;
  /// When a call last closed, paused or resumed.
  Relaxed<int64_t> changedNs_;
  /// The records of closed calls, linked by `parent`: those of sections, and those of stopwatches.
  std::array<Call*, 2> freeCalls_{};
  uint64_t lastSerial_ = 0;
  /// How many records were made for sections.
  size_t sectionCalls_ = 0;

  SeqLock& seqLock_;
  Warnings warnings_;
  Tree tree_;
  std::vector<uint32_t> freeTimerIds_;
  /// In order of first use.
  std::list<Name> names_;
  std::unordered_map<Text, Name*, Text::Hash> namesByText_;
  int64_t startNs_;
  int64_t epochs_ = 0;
  CpuTime cpuNow_;
  Running running_;
  uint64_t yields_ = 0;
};

}  // namespace tickwatch

#include "recording/open_close.h"
