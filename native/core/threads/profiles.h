// The recordings of the profiles that are collecting. A call inside a profile has a copy in the
// profile's recording, with the same clock readings. No other thread reads them.
#pragma once

#include <memory>
#include <unordered_map>

#include "recording/recording.h"
#include "threads/idle_time.h"

namespace tickwatch {

struct Profile {
  Recording recording;
  IdleTime idle;
};

class Profiles {
 public:
  /// Ids are never used again, so a call's copy in a dropped profile is simply skipped.
  uint64_t create(uint32_t maxDepth, int64_t idleNowNs);
  Profile* find(uint64_t id) const;
  void drop(uint64_t id) { profiles_.erase(id); }

  /// Gives a call a copy in each of its parent's profiles, and in `entered` unless that is 0.
  void addCopies(Call& call, const Call& parent, uint64_t entered, bool inTree) const;

  /// Runs `act(recording, copy)` for each copy of a call.
  template <typename Act>
  void forEachCopy(const Call& call, const CpuTime& cpuNow, Act act) const {
    if (!call.has(Call::kInProfile)) return;
    for (const CallInProfile& copy : call.inProfiles) {
      Profile* profile = find(copy.profile);
      if (profile == nullptr) continue;
      profile->recording.setCpuTime(cpuNow);
      act(profile->recording, copy);
    }
  }

  /// Follows the thread from one current call to the next. Either may be null.
  void switchCurrent(const Call* previous, const Call* next, const Moment& now) const {
    for (const Call* call : {previous, next}) {
      if (call == nullptr) continue;
      forEachCopy(*call, now.cpu, [&](Recording& profile, const CallInProfile& copy) {
        profile.running().switchTo(copyIn(copy.profile, next), now);
      });
    }
  }

  /// A call's copy in one profile, or null.
  static Call* copyIn(uint64_t profile, const Call* call);
  /// A profile's timer with the same name as one of the thread's.
  static Timer& timerIn(Recording& profile, const Timer& timer);

 private:
  SeqLock seqLock_;
  uint64_t lastId_ = 0;
  std::unordered_map<uint64_t, std::unique_ptr<Profile>> profiles_;
};

}  // namespace tickwatch
