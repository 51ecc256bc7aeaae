// Time during which at least one call was open.
#pragma once

#include <algorithm>
#include <cstdint>

#include "relaxed.h"

namespace tickwatch {

class BusyTime {
 public:
  /// Says whether another call was open already.
  TW_INLINE bool enter(int64_t nowNs) {
    const uint32_t open = open_;
    open_ = open + 1;
    if (TW_LIKELY(open == 0)) sumNs_ -= nowNs;
    return open != 0;
  }

  TW_INLINE void leave(int64_t nowNs) {
    const uint32_t open = open_ - 1;
    open_ = open;
    if (TW_LIKELY(open == 0)) sumNs_ += nowNs;
  }

  TW_INLINE uint32_t open() const { return open_; }

  TW_INLINE int64_t ns(int64_t nowNs) const { return open_ != 0 ? sumNs_ + nowNs : sumNs_.get(); }

  TW_INLINE void reset() {
    sumNs_ = 0;
    open_ = 0;
  }

  /// Goes on from `ns` at `nowNs`, with the same calls open.
  void restart(int64_t nowNs, int64_t ns = 0) { sumNs_ = open_ != 0 ? ns - nowNs : ns; }

 private:
  /// The stretches' ends less their starts.
  Relaxed<int64_t> sumNs_;
  Relaxed<uint32_t> open_;
};

/// Where several timers share a name: how far the sum of their busy times exceeds the name's. Each
/// timer has its own `overlapTime`, the time for which it was open beside another, so that clearing
/// one can take its part out again.
class Overlap {
 public:
  void enter(BusyTime& overlapTime, int64_t nowNs) {
    advance(nowNs);
    active_ += 1;
    overlapTime.enter(overlapClockNs_);
  }

  void leave(BusyTime& overlapTime, int64_t nowNs) {
    advance(nowNs);
    active_ -= 1;
    overlapTime.leave(overlapClockNs_);
  }

  /// Takes one timer's part out, and says whether that was exact. It is not if its overlap time may
  /// include time beside a timer that was taken out before.
  bool forget(BusyTime& overlapTime, int64_t nowNs) {
    advance(nowNs);
    const auto ownNs = static_cast<double>(overlapTime.ns(overlapClockNs_));
    const bool exact = ownNs == 0 || !hasForgotten_;
    hasForgotten_ = hasForgotten_ || ownNs > 0;
    excessNs_ = std::max(0.0, excessNs_ - ownNs);
    overlapTime.restart(overlapClockNs_);
    return exact;
  }

  /// Whether timers have overlap time although no excess is left, so that all can start over.
  bool canStartOver() const { return hasForgotten_ && excessNs_ == 0; }

  /// Call `forget` for every timer too.
  void forgetAll() {
    excessNs_ = 0;
    hasForgotten_ = false;
  }

  double excessNs(int64_t nowNs) const {
    const uint32_t active = active_;
    return excessNs_ + (active > 1 ? (active - 1) * static_cast<double>(nowNs - markNs_) : 0);
  }

 private:
  void advance(int64_t nowNs) {
    excessNs_ = excessNs(nowNs);
    if (active_ > 1) overlapClockNs_ += nowNs - markNs_;
    markNs_ = nowNs;
  }

  Relaxed<uint32_t> active_;
  Relaxed<int64_t> markNs_;
  Relaxed<double> excessNs_;
  /// A clock that runs only while two or more are open.
  int64_t overlapClockNs_ = 0;
  bool hasForgotten_ = false;
};

}  // namespace tickwatch
