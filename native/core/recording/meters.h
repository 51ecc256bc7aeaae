// What a name or a node used over the stretches during which at least one of its calls counted.
#pragma once

#include <algorithm>
#include <cstdint>

#include "platform/platform.h"
#include "relaxed.h"

namespace tickwatch {

/// Running time.
class RunMeter {
 public:
  void enter(int64_t nowNs) {
    if (calls_ == 0) markNs_ = nowNs;
    calls_ += 1;
  }

  /// Gives the time that no earlier `leave` has given.
  int64_t leave(int64_t nowNs) {
    const int64_t usedNs = uncounted(nowNs);
    markNs_ = nowNs;
    calls_ -= 1;
    return usedNs;
  }

  int64_t uncounted(int64_t nowNs) const {
    return calls_ == 0 ? 0 : std::max<int64_t>(0, nowNs - markNs_);
  }

  void restart(int64_t nowNs) { markNs_ = nowNs; }

 private:
  Relaxed<int64_t> markNs_;
  Relaxed<uint32_t> calls_;
};

/// Processor time, in the same way. Only its own thread reads it.
class CpuMeter {
 public:
  void enter(const CpuTime& now) {
    if (calls_++ == 0) mark_ = now;
  }

  CpuTime leave(const CpuTime& now) {
    const CpuTime used = uncounted(now);
    mark_ = now;
    --calls_;
    return used;
  }

  CpuTime uncounted(const CpuTime& now) const {
    if (calls_ == 0) return {};
    return {now.totalNs - mark_.totalNs, now.systemNs - mark_.systemNs};
  }

  void restart(const CpuTime& now) { mark_ = now; }

 private:
  CpuTime mark_;
  uint32_t calls_ = 0;
};

}  // namespace tickwatch
