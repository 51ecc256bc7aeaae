#include "threads/timeline.h"

#include "caps.h"

namespace tickwatch {
namespace {

Stretch stretchOf(int64_t startNs, int64_t durationNs) {
  return {static_cast<double>(startNs), static_cast<double>(durationNs)};
}

static_assert(caps::kLeastTimelineStretches == 100'000, "the warning below gives this number");

Text lostStretchesWarning(const Text& name) {
  return Text(u"\"" + std::u16string(name.view()) +
              u"\" has a call of which the timeline has dropped some stretches between pauses, so "
              u"a trace shows less than its whole time; to keep more, raise the timeline setting "
              u"(TICKWATCH_TIMELINE) above 100000");
}

}  // namespace

void Timeline::setCapacity(size_t calls) {
  calls_.setCapacity(calls);
  resumed_.setCapacity(calls == 0 ? 0 : std::max(calls, caps::kLeastTimelineStretches));
  if (calls == 0) unfinished_.clear();
}

void Timeline::addResumed(Unfinished& call, const Stop& stop) {
  const int64_t durationNs = stop.ranNs - std::exchange(call.ranNs, stop.ranNs);
  if (durationNs == 0) return;
  resumed_.add({stop.serial, stop.atNs - durationNs - call.startNs, durationNs});
}

void Timeline::addPause(const Stop& stop) {
  if (!stop.pausedBefore) {
    unfinished_[stop.callId] = {stop.atNs - stop.ranNs, stop.ranNs, stop.ranNs};
  } else if (const auto found = unfinished_.find(stop.callId); found != unfinished_.end()) {
    addResumed(found->second, stop);
  }
}

void Timeline::addEnd(const Stop& stop, const Text& name, const Clock& clock) {
  if (!stop.pausedBefore) {
    calls_.add({name, clock.toOsNs(stop.atNs - stop.ranNs), stop.ranNs, stop.ranNs, 0});
  } else if (auto entry = unfinished_.extract(stop.callId)) {
    Unfinished& call = entry.mapped();
    addResumed(call, stop);
    calls_.add({name, clock.toOsNs(call.startNs), stop.ranNs, call.firstNs, stop.serial});
  }
}

void Timeline::readInto(Rank& rank) const {
  std::unordered_map<uint64_t, std::vector<Resumed>> resumedByCall;
  for (const Resumed& stretch : resumed_.read()) resumedByCall[stretch.serial].push_back(stretch);

  bool warned = false;
  for (const Finished& call : calls_.read()) {
    std::vector<Stretch> stretches;
    if (call.serial != 0) {
      stretches.push_back(stretchOf(call.startNs, call.firstNs));
      int64_t keptNs = call.firstNs;
      for (const Resumed& stretch : resumedByCall[call.serial]) {
        // A first stretch of no length only marks the start, which this one then does.
        if (stretch.sinceStartNs == 0) stretches.clear();
        stretches.push_back(stretchOf(call.startNs + stretch.sinceStartNs, stretch.durationNs));
        keptNs += stretch.durationNs;
      }
      if (keptNs < call.ranNs && !std::exchange(warned, true)) {
        rank.warnings.push_back(lostStretchesWarning(call.name));
      }
    }
    rank.timeline.push_back({call.name, static_cast<double>(call.startNs),
                             static_cast<double>(call.ranNs), std::move(stretches)});
  }
}

}  // namespace tickwatch
