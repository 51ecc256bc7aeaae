// The latest single calls, and for those that were paused, the stretches of time in which they ran.
// Changed only under the mutex of the SeqLock.
#pragma once

#include <unordered_map>

#include "figures/rank.h"
#include "recording/call.h"
#include "threads/ring.h"

namespace tickwatch {

class Timeline {
 public:
  /// A call at the moment when it closed or paused.
  struct Stop {
    /// Take it just before the recording pauses or closes the call.
    static Stop of(const Call& call, int64_t nowNs) {
      return {call.id, call.serial, nowNs, call.elapsedNs(nowNs), call.has(Call::kEverPaused)};
    }

    uint32_t callId = 0;
    uint64_t serial = 0;
    int64_t atNs = 0;
    /// How long the call has run in all.
    int64_t ranNs = 0;
    bool pausedBefore = false;
  };

  bool isOn() const { return calls_.capacity() != 0; }
  void setCapacity(size_t calls);

  void addPause(const Stop& stop);
  /// Leaves out a call that was first paused while the timeline was off: its start is not known.
  void addEnd(const Stop& stop, const Text& name, const Clock& clock);

  /// Forgets the finished calls. One that is open or paused will still be added whole.
  void clear() { calls_.clear(); }

  /// Gives the rank its calls, oldest first, and a warning if one of them has lost stretches.
  void readInto(Rank& rank) const;

 private:
  struct Finished {
    Text name;
    /// On the OS clock.
    int64_t startNs = 0;
    int64_t ranNs = 0;
    /// The length of its first stretch, which is kept here so that it is never lost.
    int64_t firstNs = 0;
    /// What its other stretches are found by; 0 if it was never paused.
    uint64_t serial = 0;
  };

  /// A call that has been paused and has not finished.
  struct Unfinished {
    int64_t startNs = 0;
    int64_t firstNs = 0;
    /// How long it had run at its latest pause.
    int64_t ranNs = 0;
  };

  /// A stretch that began with a resume.
  struct Resumed {
    uint64_t serial = 0;
    int64_t sinceStartNs = 0;
    int64_t durationNs = 0;
  };

  void addResumed(Unfinished& call, const Stop& stop);

  Ring<Finished> calls_;
  /// Apart from the calls, so that a generator of many steps does not push them out.
  Ring<Resumed> resumed_;
  /// By call id.
  std::unordered_map<uint32_t, Unfinished> unfinished_;
};

}  // namespace tickwatch
