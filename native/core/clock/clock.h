// One thread's clock: whole nanoseconds that never go backwards, whatever the source does.
#pragma once

#include <algorithm>
#include <cstdint>

#include "clock/calibration.h"
#include "clock/counter.h"
#include "platform/platform.h"
#include "relaxed.h"

namespace tickwatch {

/// `Tsc` is the processor's counter, on arm64 too: snapshots know it by that name.
enum class ClockSource : uint8_t { Tsc, Monotonic, Manual };

struct SystemHardware {
  static TW_INLINE void fence() { counter::fence(); }
  static TW_INLINE uint64_t ticks() { return counter::read(); }
  static int64_t monotonicNs() { return platform::monotonicNs(); }
};

/// Only its own thread may call the methods that are not const.
template <typename Hardware>
class BasicClock {
 public:
  /// The counter is given up at this many jumps.
  static constexpr uint32_t kMaxJumps = 2;

  explicit BasicClock(Hardware hardware = {}) : hardware_(hardware) {}

  /// A reading for the start of an interval: any check of the counter comes before it.
  TW_INLINE int64_t atEntry() { return read<true>(); }
  /// A reading for the end of an interval: any check of the counter comes after it.
  TW_INLINE int64_t atExit() { return read<false>(); }
  /// The same with no fence, for a moment that ends no sample.
  TW_INLINE int64_t unfenced() { return read<false, false>(); }

  void use(bool useCounter, bool fenced) {
    if (useCounter == wantsCounter_ && fenced == fenced_) return;
    wantsCounter_ = useCounter;
    fenced_ = fenced;
    if (mode_ != Mode::Manual) resumeFrom(atExit());
  }

  void setManual(bool manual) {
    const int64_t nowNs = atExit();
    manualNs_ = nowNs;
    if (manual) {
      mode_ = Mode::Manual;
    } else if (mode_ == Mode::Manual) {
      offsetNs_ = nowNs - hardware_.monotonicNs();
      resumeFrom(nowNs);
    }
  }

  void advance(int64_t ns) { manualNs_ += ns; }

  /// The time on this clock, as any thread can tell it.
  int64_t peek() const { return mode_ == Mode::Manual ? manualNs_.get() : osNs(); }

  /// A reading of this clock, on the OS clock's time base.
  int64_t toOsNs(int64_t ns) const { return ns - offsetNs_; }

  ClockSource source() const {
    const Mode mode = mode_;
    if (mode == Mode::Manual) return ClockSource::Manual;
    return mode == Mode::Monotonic ? ClockSource::Monotonic : ClockSource::Tsc;
  }
  bool fenced() const { return fenced_; }
  uint32_t jumps() const { return jumps_; }
  /// The counter's rate; 0 until it has been measured.
  double nsPerTick() const { return nsPerTick_; }

 private:
  enum class Mode : uint8_t { Fenced, Unfenced, Monotonic, Manual };

  template <bool kEntry, bool kMayFence = true>
  TW_INLINE int64_t read() {
    const Mode mode = mode_;
    if (TW_LIKELY(mode == Mode::Fenced)) {
      if constexpr (kMayFence) hardware_.fence();
    } else if (TW_UNLIKELY(mode != Mode::Unfenced)) {
      return readWithoutCounter();
    }
    const uint64_t ticks = hardware_.ticks();
    int64_t ns = 0;
    return calibration_.convert(ticks, ns) ? ns : check(ticks, kEntry);
  }

  TW_NOINLINE int64_t readWithoutCounter() const { return peek(); }

  TW_NOINLINE int64_t check(uint64_t ticks, bool entry) {
    const int64_t latestNs = calibration_.latestNs();
    const auto checkedNs = calibration_.extend(ticks, anchor());
    if (!checkedNs) {
      jumps_ += 1;
      return resumeFrom(latestNs);
    }
    nsPerTick_ = calibration_.nsPerTick();
    int64_t ns = *checkedNs;
    if (entry) calibration_.convert(fencedTicks(), ns);
    return ns;
  }

  /// Starts over on the OS clock, no earlier than `floorNs`, and gives the time.
  int64_t resumeFrom(int64_t floorNs) {
    offsetNs_ += std::max<int64_t>(0, floorNs - osNs());
    if (!wantsCounter_ || jumps_ >= kMaxJumps) {
      mode_ = Mode::Monotonic;
      return osNs();
    }
    mode_ = fenced_ ? Mode::Fenced : Mode::Unfenced;
    calibration_.restart(anchor());
    return calibration_.latestNs();
  }

  /// The tightest of a few tries, since an interrupt may land in one.
  Anchor anchor() {
    Anchor best;
    for (int tries = 0; tries < 3; ++tries) {
      const uint64_t before = fencedTicks();
      const int64_t ns = osNs();
      const uint64_t spread = fencedTicks() - before;
      if (tries == 0 || spread < best.spreadTicks) best = {before + spread / 2, ns, spread};
    }
    return best;
  }

  uint64_t fencedTicks() {
    hardware_.fence();
    return hardware_.ticks();
  }

  int64_t osNs() const { return hardware_.monotonicNs() + offsetNs_; }

  Relaxed<Mode> mode_{Mode::Monotonic};
  Hardware hardware_;
  Calibration calibration_;
  bool wantsCounter_ = false;
  Relaxed<bool> fenced_{true};
  Relaxed<uint32_t> jumps_;
  Relaxed<double> nsPerTick_;
  /// What keeps this clock continuous after a jump or a spell on the manual clock.
  Relaxed<int64_t> offsetNs_;
  Relaxed<int64_t> manualNs_;
};

using Clock = BasicClock<SystemHardware>;

}  // namespace tickwatch
