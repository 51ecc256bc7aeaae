// What a recorder does to calls, besides the inline `tryOpen` and `tryClose`.
#include "threads/recorder.h"

#include <functional>

namespace tickwatch {

template <typename Change>
void Recorder::writeStart(Change change) {
  const int64_t nowNs = clock_.atEntry();
  if (const SeqLock::Write write(seqLock_); !seqLock_.hasRequests()) return change(nowNs);
  const auto lock = seqLock_.lock();
  handleRequestsLocked(clock_.atExit());
  const SeqLock::Write write(seqLock_);
  change(clock_.atEntry());
}

template <typename Change>
void Recorder::writeEnd(int64_t nowNs, Change change) {
  if (const SeqLock::Write write(seqLock_); !seqLock_.hasRequests()) return change(nowNs);
  waitingEndNs_ = nowNs;
  const auto lock = seqLock_.lock();
  waitingEndNs_ = kNotWaiting;
  const int64_t endNs = handleRequestsLocked(nowNs);
  const SeqLock::Write write(seqLock_);
  change(endNs);
}

CpuTime Recorder::cpuTimeFor(const Call& call) {
  return call.has(Call::kCpu) ? recording_.setCpuTime(platform::threadCpuTime()) : CpuTime{};
}

Call* Recorder::open(Timer& timer, const Placement& placement) {
  handleRequests();
  Call& parent = placement.parent != nullptr ? *placement.parent : recording_.top();
  if (!recording_.makeReady(timer, parent, placement.flags)) return nullptr;
  Call& call = recording_.take(timer, parent, placement.flags);
  call.set(Call::kCpu, timer.options.cpu);
  profiles_.addCopies(call, parent, placement.profile, placement.inProfileTrees);
  const CpuTime cpuNow = cpuTimeFor(call);
  writeStart([&](int64_t nowNs) {
    recording_.openWithExtras(call, nowNs);
    profiles_.forEachCopy(call, cpuNow, [&](Recording& profile, const CallInProfile& copy) {
      profile.openWithExtras(*copy.call, nowNs);
    });
  });
  return &call;
}

template <typename Change>
Timeline::Stop Recorder::stopRunning(Call& call, int64_t nowNs, Change change) {
  Timeline::Stop stop;
  writeEnd(nowNs, [&](int64_t endNs) {
    stop = Timeline::Stop::of(call, endNs);
    profiles_.forEachCopy(
        call, cpuTimeFor(call),
        [&](Recording& profile, const CallInProfile& copy) { change(profile, *copy.call, endNs); });
    change(recording_, call, endNs);
  });
  return stop;
}

int64_t Recorder::close(Call& call, uint32_t kind, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  const auto stop = stopRunning(call, nowNs, [kind](Recording& in, Call& each, int64_t endNs) {
    each.timer.get()->callKind.add(kind);
    in.closeWithExtras(each, endNs);
  });
  if (timeline_.isOn() && timer.options.tree != TreeMode::Hidden) {
    const auto lock = seqLock_.lock();
    timeline_.addEnd(stop, timer.name->text, clock_);
  }
  recording_.freeIfUnused(timer, stop.atNs);
  return stop.ranNs;
}

void Recorder::discard(Call& call) {
  handleRequests();
  Timer& timer = *call.timer.get();
  const auto stop = stopRunning(call, clock_.atExit(), std::mem_fn(&Recording::discard));
  recording_.freeIfUnused(timer, stop.atNs);
}

void Recorder::pause(Call& call) {
  const auto stop = stopRunning(call, clock_.atExit(), std::mem_fn(&Recording::pause));
  if (!timeline_.isOn()) return;
  const auto lock = seqLock_.lock();
  timeline_.addPause(stop);
}

void Recorder::resume(Call& call, Call* parent) {
  handleRequests();
  const CpuTime cpuNow = cpuTimeFor(call);
  writeStart([&](int64_t nowNs) {
    recording_.resume(call, parent != nullptr ? *parent : recording_.top(), nowNs);
    profiles_.forEachCopy(call, cpuNow, [&](Recording& profile, const CallInProfile& copy) {
      Call* above = Profiles::copyIn(copy.profile, parent);
      profile.resume(*copy.call, above != nullptr ? *above : profile.top(), nowNs);
    });
  });
}

double Recorder::openUntracked(Timer& timer) {
  if (Warnings& warnings = recording_.warnings(); !warnings.has(u"open")) {
    const auto lock = seqLock_.lock();
    warnings.add(u"open", timer.name->text,
                 "reached the limit on open calls; is a section never closed? Further calls are "
                 "in the flat rows only");
  }
  double startNs = 0;
  writeStart([&](int64_t nowNs) { startNs = recording_.openUntracked(timer, nowNs); });
  return startNs;
}

double Recorder::closeUntracked(Timer& timer, double startNs) {
  double ns = 0;
  writeEnd(clock_.atExit(),
           [&](int64_t endNs) { ns = recording_.closeUntracked(timer, startNs, endNs); });
  recording_.freeIfUnused(timer, clock_.atExit());
  return ns;
}

void Recorder::addDelta(Timer& timer, const Placement& placement, double ns) {
  handleRequests();
  const Call& parent = placement.parent != nullptr ? *placement.parent : recording_.top();
  const bool nested = (placement.flags & Call::kNested) != 0;
  Node* node = nested ? &recording_.nodeUnder(parent, timer) : nullptr;
  const SeqLock::Write write(seqLock_);
  Recording::addDelta(timer, node, ns);
  profiles_.forEachCopy(parent, {}, [&](Recording& profile, const CallInProfile& above) {
    Timer& copy = Profiles::timerIn(profile, timer);
    const bool inTree = placement.inProfileTrees;
    Recording::addDelta(copy, inTree ? &profile.nodeUnder(*above.call, copy) : nullptr, ns);
  });
}

void Recorder::addOperations(Timer& timer, Call* call, double operations) {
  handleRequests();
  const SeqLock::Write write(seqLock_);
  Recording::addOperations(timer, call != nullptr ? call->treeNode() : timer.lastNode, operations);
  if (call == nullptr) return;
  profiles_.forEachCopy(*call, {}, [&](Recording& /*profile*/, const CallInProfile& copy) {
    Recording::addOperations(*copy.call->timer.get(), copy.call->treeNode(), operations);
  });
}

void Recorder::attach(Call* parent, Forest forest) {
  handleRequests();
  const Call& above = parent != nullptr ? *parent : recording_.top();
  profiles_.forEachCopy(above, {}, [&](Recording& profile, const CallInProfile& copy) {
    profile.attach(*copy.call, forest);
  });
  // Inside a profile under flat timing, the thread has no tree to add it to.
  if (above.has(Call::kNested)) recording_.attach(above, std::move(forest));
}

void Recorder::clearTimer(Timer& timer) {
  handleRequests();
  if (timer.hasExtras) recording_.setCpuTime(platform::threadCpuTime());
  const auto lock = seqLock_.lock();
  recording_.clearTimer(timer, clock_.atExit());
}

void Recorder::dispose(Timer& timer, Timer::State how) {
  handleRequests();
  recording_.dispose(timer, how, clock_.atExit());
}

}  // namespace tickwatch
