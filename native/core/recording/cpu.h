// The processor time of calls with `Call::kCpu`. It counts while such a call is open, or with
// `Call::kWithRunning` only while it runs.
#pragma once

#include "recording/call.h"
#include "recording/tree.h"

namespace tickwatch {

inline void startCountingCpu(const Call& call, const CpuTime& now) {
  Timer& timer = *call.timer.get();
  if (timer.state != Timer::State::Destroyed) timer.name->cpu.enter(now);
  timer.statistics.addCpu({});
  if (Node* node = call.treeNode()) {
    node->cpu.enter(now);
    node->statistics.addCpu({});
  }
}

inline void stopCountingCpu(const Call& call, const CpuTime& now) {
  Timer& timer = *call.timer.get();
  if (timer.state != Timer::State::Destroyed) timer.statistics.addCpu(timer.name->cpu.leave(now));
  if (Node* node = call.treeNode()) node->statistics.addCpu(node->cpu.leave(now));
}

}  // namespace tickwatch
