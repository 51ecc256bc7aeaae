#include "threads/profiles.h"

namespace tickwatch {

uint64_t Profiles::create(uint32_t maxDepth, int64_t idleNowNs) {
  std::unique_ptr<Profile> profile(new Profile{{seqLock_, 0}, IdleTime(idleNowNs)});
  profile->recording.setMaxDepth(maxDepth);
  profiles_.emplace(++lastId_, std::move(profile));
  return lastId_;
}

Profile* Profiles::find(uint64_t id) const {
  const auto found = profiles_.find(id);
  return found == profiles_.end() ? nullptr : found->second.get();
}

Call* Profiles::copyIn(uint64_t profile, const Call* call) {
  if (call == nullptr || !call->has(Call::kInProfile)) return nullptr;
  for (const CallInProfile& copy : call->inProfiles) {
    if (copy.profile == profile) return copy.call;
  }
  return nullptr;
}

Timer& Profiles::timerIn(Recording& profile, const Timer& timer) {
  Timer& copy = profile.sharedTimer(timer.name->text);
  if (!copy.statistics.hasSamples() && copy.statistics.busy.open() == 0) {
    profile.configure(copy, timer.options);
  }
  return copy;
}

void Profiles::addCopies(Call& call, const Call& parent, uint64_t entered, bool inTree) const {
  const uint32_t flags =
      (call.flags & (Call::kCpu | Call::kWithRunning)) | (inTree ? uint32_t{Call::kNested} : 0U);
  call.inProfiles.clear();
  const auto addCopy = [&](uint64_t id, Call* parentCopy) {
    Profile* found = find(id);
    if (found == nullptr) return;
    Recording* profile = &found->recording;
    Timer& timer = timerIn(*profile, *call.timer.get());
    Call& above = parentCopy != nullptr ? *parentCopy : profile->top();
    if (!profile->makeReady(timer, above, flags)) return;
    call.inProfiles.push_back({id, &profile->take(timer, above, flags)});
  };
  if (parent.has(Call::kInProfile)) {
    for (const CallInProfile& above : parent.inProfiles) addCopy(above.profile, above.call);
  }
  if (entered != 0 && copyIn(entered, &parent) == nullptr) addCopy(entered, nullptr);
  call.set(Call::kInProfile, !call.inProfiles.empty());
}

}  // namespace tickwatch
