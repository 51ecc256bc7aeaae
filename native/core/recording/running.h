// Which call's code has the thread. Only calls with `Call::kWithRunning` take part.
//
// At most one call is current: its own code is running. It and its open ancestors are the calls
// that run. A change of the current call visits only those that start or stop running, so a
// synchronous call costs the same at any depth.
//
// The ancestors here are not always those of the tree: calls have them under flat timing too, and
// the children of a call that closes go to its parent.
#pragma once

#include "recording/call.h"

namespace tickwatch {

/// A moment, on the thread's clock and in its processor time.
struct Moment {
  int64_t ns = 0;
  /// It need only be up to date where `Running::needsCpuTime` says so.
  CpuTime cpu;
  /// How many turns the event loop has had.
  uint64_t block = 0;
};

/// Every change is for use inside a SeqLock::Write, or under the mutex.
class Running {
 public:
  Call* current() const { return current_; }
  /// Since when the current call's own time has not been counted.
  int64_t sinceNs() const { return sinceNs_; }

  /// Makes an open call current, or with null none.
  void switchTo(Call* call, const Moment& now);
  /// Whether that would start or stop a call that counts processor time.
  bool needsCpuTime(const Call* call) const { return cpuCalls_ != 0 && passesCpuCall(call); }

  /// A call that opens or resumes becomes current. `parent` may be null.
  void open(Call& call, Call* parent, const Moment& now);
  void resume(Call& call, Call* parent, const Moment& now);
  /// Before a call pauses or closes. If it was still current, none is afterwards.
  void pause(Call& call, const Moment& now);
  void close(Call& call, const Moment& now);

  /// Before a clear: counts the current call's own time so far.
  void countSelf(int64_t nowNs);
  /// Before a clear of a call's timer or node: ends its block there.
  static void splitBlock(Call& call, int64_t nowNs);

 private:
  bool passesCpuCall(const Call* call) const;
  TW_INLINE static void start(Call& call, const Moment& now);
  TW_INLINE static void stop(Call& call, const Moment& now);

  Relaxed<Call*> current_;
  Relaxed<int64_t> sinceNs_;
  /// How many unfinished calls count processor time.
  size_t cpuCalls_ = 0;
};

}  // namespace tickwatch
