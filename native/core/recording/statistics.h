// The figures that a timer and a node of the tree both have.
#pragma once

#include <array>

#include "figures/row.h"
#include "platform/platform.h"
#include "recording/busy.h"

namespace tickwatch {

class Statistics {
 public:
  /// What is kept of a sample besides its time: any of these.
  enum Detail : uint8_t { kSelfTime = 1U << 0U, kHistogram = 1U << 1U };

  /// What flat timers and leaves of the tree seldom need.
  struct RareFigures {
    RelaxedStruct<Moments> self;
    /// The self time that finished calls had before a clear.
    Relaxed<double> clearedSelfNs;
    /// The self time of calls that were closed without a sample.
    Relaxed<double> discardedSelfNs;
    Relaxed<int64_t> deltas;
    Relaxed<double> deltaNs;
    Relaxed<double> operations;
    Relaxed<bool> hasCpu;
    Relaxed<int64_t> cpuNs;
    Relaxed<int64_t> cpuSystemNs;
    Relaxed<bool> cpuShared;
    Relaxed<int64_t> failed;
    /// The samples of calls whose running time was measured.
    Relaxed<int64_t> withRunning;
    Relaxed<int64_t> runNs;
    Relaxed<int64_t> selfRunNs;
    Relaxed<int64_t> longestBlockNs;
    /// See `Reading::Watch`.
    Relaxed<int64_t> recentBlockNs;
  };

  BusyTime busy;

  /// Adds the sample of a call. It waits in a short list, and the arithmetic is done for the whole
  /// list at once, which takes less time and touches less memory.
  TW_INLINE void add(int64_t ns, int64_t selfNs, uint32_t details) {
    const uint32_t waiting = waiting_;
    if (TW_UNLIKELY(waiting == kMostWaiting || details != details_ ||
                    static_cast<uint64_t>(ns) > kLongestWaitingNs)) {
      return addToNewList(ns, selfNs, details);
    }
    append(waiting, ns, selfNs, details);
  }

  /// Adds any sample, after those that are waiting.
  void addAtOnce(double ns, double selfNs, uint32_t details);

  bool hasSamples() const { return waiting_ != 0 || time_.get().count != 0; }

  /// The count, mean and so on of all samples.
  Moments samples() const;

  RareFigures& rareFigures() { return rareFigures_.get(); }
  void addCpu(const CpuTime& used);

  /// These two only under the mutex.
  void clear(int64_t nowNs);
  void forgetRecentBlock();

  /// Everything but the name and the times of open calls.
  Row read(int64_t nowNs) const;

 private:
  /// Both as `Moments::addAll` allows.
  static constexpr uint32_t kMostWaiting = 16;
  static constexpr uint64_t kLongestWaitingNs = (1U << 29U) - 1;

  using List = std::array<Relaxed<int32_t>, kMostWaiting>;

  TW_INLINE void append(uint32_t at, int64_t ns, int64_t selfNs, uint32_t details) {
    waitingNs_[at] = static_cast<int32_t>(ns);
    if ((details & kSelfTime) != 0) waitingSelfNs_[at] = static_cast<int32_t>(selfNs);
    waiting_ = at + 1;
  }

  void addToNewList(int64_t ns, int64_t selfNs, uint32_t details);
  void countWaiting();
  /// From now on self times are kept apart from the samples.
  void separateSelf();

  Relaxed<uint32_t> waiting_;
  /// The details of the samples that are waiting.
  Relaxed<uint32_t> details_;
  List waitingNs_;
  List waitingSelfNs_;

  // These lack the samples that are waiting.
  RelaxedStruct<Moments> time_;
  /// Whether each sample was all self time, as in a leaf. Then `RareFigures::self` is not kept.
  Relaxed<bool> selfIsTime_{true};
  Lazy<Histogram> histogram_;
  Lazy<RareFigures> rareFigures_;
};

}  // namespace tickwatch
