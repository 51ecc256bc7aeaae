// How long a thread's event loop has waited for something to do.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "figures/rank.h"

namespace tickwatch {

/// The event loop's own total, in nanoseconds. Any thread may read it.
using LoopIdleNs = std::function<int64_t()>;

/// A clock that moves only while the event loop waits. Changed only under the mutex.
class IdleClock {
 public:
  explicit IdleClock(LoopIdleNs loopIdleNs) : loopIdleNs_(std::move(loopIdleNs)) {}

  /// Whether the runtime tells its idle time.
  bool works() const { return static_cast<bool>(loopIdleNs_); }

  int64_t nowNs() const { return offsetNs_ + (works() && !manual_ ? loopIdleNs_() : 0); }

  /// The manual clock moves only while code runs, so under it the thread is never idle.
  void setManual(bool manual) {
    const int64_t beforeNs = nowNs();
    manual_ = manual;
    offsetNs_ += beforeNs - nowNs();
  }

 private:
  LoopIdleNs loopIdleNs_;
  int64_t offsetNs_ = 0;
  bool manual_ = false;
};

/// The idle time of one recording.
class IdleTime {
 public:
  /// `startNs` is on the idle clock.
  explicit IdleTime(int64_t startNs) : startNs_(startNs) {}

  /// The idle clock and the wall time are not read at the same instant. So the idle time is held
  /// where neither it nor the untimed rest of the wall time is less than at the previous reading.
  void addTo(Rank& rank, int64_t nowNs) {
    double restNs = rank.wallNs;
    for (const Row& row : rank.rows) restNs -= row.running.selfNs;
    const double wantedNs = std::max(idleNs_, static_cast<double>(nowNs - startNs_));
    rank.idleNs = idleNs_ = std::max(0.0, std::min(wantedNs, restNs - untimedNs_));
    untimedNs_ = std::max(0.0, restNs - idleNs_);
  }

 private:
  int64_t startNs_;
  double idleNs_ = 0;
  double untimedNs_ = 0;
};

}  // namespace tickwatch
