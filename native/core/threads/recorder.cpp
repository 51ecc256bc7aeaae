// What a recorder does to calls, besides the inline `tryOpen` and `tryClose`.
#include "threads/recorder.h"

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

CpuTime Recorder::cpuTimeIf(bool needed) {
  return needed ? recording_.setCpuTime(platform::threadCpuTime()) : recording_.cpuTime();
}

CpuTime Recorder::cpuTimeFor(const Call& call, const Call* next) {
  return cpuTimeIf(call.has(Call::kCpu) ||
                   (call.has(Call::kWithRunning) && recording_.running().needsCpuTime(next)));
}

void Recorder::switchAt(Call* next, const Moment& now) {
  profiles_.switchCurrent(recording_.running().current(), next, now);
  recording_.running().switchTo(next, now);
}

void Recorder::switchTo(Call* next) {
  const Running& running = recording_.running();
  if (next == running.current()) return;
  writeEnd(std::max(clock_.unfenced(), running.sinceNs()), [&](int64_t nowNs) {
    if (nowNs - running.sinceNs() > kLeastIdleNs) noticeIdleTime();
    switchAt(next, {nowNs, cpuTimeIf(running.needsCpuTime(next)), block_});
  });
}

void Recorder::startBlock() {
  switchTo(nullptr);
  ++block_;
  idleAtBlockNs_ = idleClock_.nowNs();
}

void Recorder::noticeIdleTime() {
  if (recording_.running().current() != nullptr) return;
  const int64_t idleNs = idleClock_.nowNs();
  if (std::exchange(idleAtBlockNs_, idleNs) != idleNs) ++block_;
}

template <typename Change>
void Recorder::openOrResume(Call& call, const Call* runningParent, Change change) {
  if (call.has(Call::kWithRunning)) noticeIdleTime();
  const CpuTime cpuNow = cpuTimeFor(call, runningParent);
  const Call* previous = recording_.running().current();
  writeStart([&](int64_t nowNs) {
    const Moment now{nowNs, cpuNow, block_};
    change(
        recording_, call, [](Call* other) { return other; }, now);
    profiles_.forEachCopy(call, cpuNow, [&](Recording& profile, const CallInProfile& copy) {
      const auto inProfile = [&](Call* other) { return Profiles::copyIn(copy.profile, other); };
      change(profile, *copy.call, inProfile, now);
    });
    if (call.has(Call::kWithRunning)) profiles_.switchCurrent(previous, &call, now);
  });
}

Call* Recorder::open(Timer& timer, const Placement& placement) {
  handleRequests();
  Call& parent = placement.parent != nullptr ? *placement.parent : recording_.top();
  if (!recording_.makeReady(timer, parent, placement.flags)) return nullptr;
  Call& call = recording_.take(timer, parent, placement.flags);
  call.set(Call::kCpu, timer.options.cpu);
  profiles_.addCopies(call, parent, placement.profile, placement.inProfileTrees);
  Call* above = placement.runningParent;
  openOrResume(call, above, [above](Recording& in, Call& each, auto inIt, const Moment& now) {
    in.openWithExtras(each, now.ns);
    if (each.has(Call::kWithRunning)) in.running().open(each, inIt(above), now);
  });
  return &call;
}

void Recorder::resume(Call& call, Call* parent, Call* runningParent) {
  handleRequests();
  openOrResume(call, runningParent, [=](Recording& in, Call& each, auto inIt, const Moment& now) {
    Call* above = inIt(parent);
    in.resume(each, above != nullptr ? *above : in.top(), now.ns);
    if (each.has(Call::kWithRunning)) in.running().resume(each, inIt(runningParent), now);
  });
}

template <typename Change>
Timeline::Stop Recorder::closeOrPause(Call& call, Call* next, int64_t nowNs, Change change) {
  if (next == &call) next = nullptr;
  const bool sharesCpuTime = recording_.sharesCpuTime(call);
  Timeline::Stop stop;
  writeEnd(nowNs, [&](int64_t endNs) {
    const Moment now{endNs, cpuTimeFor(call, next), block_};
    const auto changeOne = [&](Recording& in, Call& each) {
      if (sharesCpuTime) Recording::markShared(each);
      change(in, each, now);
    };
    stop = Timeline::Stop::of(call, endNs);
    if (call.has(Call::kWithRunning)) switchAt(next, now);
    profiles_.forEachCopy(call, now.cpu, [&](Recording& profile, const CallInProfile& copy) {
      changeOne(profile, *copy.call);
    });
    changeOne(recording_, call);
  });
  return stop;
}

int64_t Recorder::close(Call& call, const Ending& ending, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  const auto close = [&ending](Recording& in, Call& each, const Moment& now) {
    each.timer.get()->callKind.add(ending.kind);
    if (ending.failed) each.forEachStatistics([](Statistics& it) { it.rareFigures().failed += 1; });
    if (each.has(Call::kWithRunning)) in.running().close(each, now);
    in.closeWithExtras(each, now.ns);
  };
  const auto stop = closeOrPause(call, ending.next, nowNs, close);
  if (timeline_.isOn() && timer.options.tree != TreeMode::Hidden) {
    const auto lock = seqLock_.lock();
    timeline_.addEnd(stop, timer.name->text, clock_);
  }
  recording_.freeIfUnused(timer, stop.atNs);
  return stop.ranNs;
}

void Recorder::discard(Call& call, Call* next) {
  handleRequests();
  Timer& timer = *call.timer.get();
  const auto discard = [](Recording& in, Call& each, const Moment& now) {
    if (each.has(Call::kWithRunning)) in.running().close(each, now);
    in.discard(each, now.ns);
  };
  recording_.freeIfUnused(timer, closeOrPause(call, next, clock_.atExit(), discard).atNs);
}

void Recorder::pause(Call& call, Call* next) {
  const auto pause = [](Recording& in, Call& each, const Moment& now) {
    if (each.has(Call::kWithRunning)) in.running().pause(each, now);
    in.pause(each, now.ns);
  };
  const auto stop = closeOrPause(call, next, clock_.atExit(), pause);
  if (!timeline_.isOn()) return;
  const auto lock = seqLock_.lock();
  timeline_.addPause(stop);
}

double Recorder::openUntracked(Timer& timer) {
  if (Warnings& warnings = recording_.warnings(); !warnings.has(u"open")) {
    const auto lock = seqLock_.lock();
    warnings.add(u"open", timer.name->text,
                 "reached the limit on open calls, so further calls are in the flat rows only; "
                 "check that every section ends, or run fewer at once");
  }
  double startNs = 0;
  writeStart([&](int64_t nowNs) { startNs = recording_.openUntracked(timer, nowNs); });
  return startNs;
}

double Recorder::closeUntracked(Timer& timer, double startNs, bool failed) {
  double ns = 0;
  writeEnd(clock_.atExit(), [&](int64_t endNs) {
    ns = recording_.closeUntracked(timer, startNs, endNs);
    if (failed) timer.statistics.rareFigures().failed += 1;
  });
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
