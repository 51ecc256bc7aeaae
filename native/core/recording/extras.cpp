// What only some timers count: processor time, intervals, and overlap with a timer of the same
// name.
#include "recording/cpu.h"
#include "recording/recording.h"

namespace tickwatch {

void Recording::openWithExtras(Call& call, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  open(call, timer, call.flags, nowNs);
  enterExtras(&call, timer, nowNs);
  countInterval(timer, nowNs);
}

void Recording::closeWithExtras(Call& call, int64_t nowNs) {
  if (call.has(Call::kPaused)) resumeToClose(call, nowNs);
  if (call.has(Call::kCleared)) subtractClearedSelf(call);
  if (call.has(Call::kWithRunning)) {
    call.forEachStatistics([](Statistics& it) { it.rareFigures().withRunning += 1; });
  }
  Timer& timer = *call.timer.get();
  leaveExtras(&call, timer, nowNs);
  close(call, timer, call.flags, nowNs);
}

void Recording::enterExtras(Call* call, Timer& timer, int64_t nowNs) {
  const bool counts = timer.state != Timer::State::Destroyed;
  Overlap* overlap = timer.name->overlap.get();
  if (overlap != nullptr && timer.overlapTime.open() == 0 && counts) {
    overlap->enter(timer.overlapTime, nowNs);
  }
  if (call == nullptr || !call->countsCpuWhileOpen()) return;
  startCountingCpu(*call, cpuNow_);
  watchForSharing(*call);
}

void Recording::leaveExtras(const Call* call, Timer& timer, int64_t nowNs) {
  Name& name = *timer.name;
  if (timer.overlapTime.open() != 0 && timer.statistics.busy.open() == 1) {
    name.overlap->leave(timer.overlapTime, nowNs);
  }
  if (call != nullptr && call->countsCpuWhileOpen()) stopCountingCpu(*call, cpuNow_);
}

void Recording::countInterval(Timer& timer, int64_t nowNs) {
  const double expectedNs = timer.options.expectedIntervalNs;
  if (expectedNs > 0) timer.intervals.get().start(nowNs, expectedNs);
}

CpuTime Recording::setCpuTime(const CpuTime& reading) {
  // The system part moves in coarser steps than the total. A step that is larger than the total's
  // would make the user part, which is their difference, fall. The rest of it is counted later.
  const int64_t usedNs = std::max<int64_t>(0, reading.totalNs - cpuNow_.totalNs);
  cpuNow_.totalNs += usedNs;
  cpuNow_.systemNs += std::clamp<int64_t>(reading.systemNs - cpuNow_.systemNs, 0, usedNs);
  return cpuNow_;
}

void Recording::takeOutOfMeters(Timer& timer, int64_t nowNs) {
  if (timer.statistics.busy.open() == 0) return;
  for (const auto& call : calls_) {
    if (call->timer != &timer || !call->isOpen()) continue;
    if (call->runs()) timer.name->run.leave(nowNs);
    if (call->countsCpuWhileOpen() || (call->has(Call::kCpu) && call->runs())) {
      timer.name->cpu.leave(cpuNow_);
    }
  }
}

}  // namespace tickwatch
