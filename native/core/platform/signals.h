// Seeing signals before whatever handles them, with no JavaScript listener: one of those would
// change what the signal does, and would never run in a program that is stuck.
#pragma once

#include <cstdint>

namespace tickwatch::platform {

constexpr int64_t kNever = INT64_MAX;

/// How long a fatal signal holds the program for its figures to be read. It is not for ever, since
/// the thread may have been interrupted with a lock that reading needs, such as that of `malloc`.
constexpr int64_t kFirstHoldNs = 1'000'000'000;

/// What a signal is caught for. lib/exit/signals.ts has the same list.
enum class Interest : uint8_t {
  None,
  /// To save the figures. It becomes pending only if it is fatal.
  Figures,
  /// For a report too. It always becomes pending.
  Report,
};

struct Signal {
  /// 0 for none.
  int number = 0;
  /// It waits for `settleSignal`. Any other has gone on to the program's listeners already.
  bool fatal = false;
  bool wantsReport = false;
  /// When it came, by `monotonicNs`.
  int64_t atNs = 0;
};

/// Runs `watch` on a thread of its own, which no signal interrupts. Once, before all that follows.
void startSignalWatcher(void (*watch)());

/// Says that the caller is the main thread, which a fatal signal is to hold. Without this, it
/// holds the first thread that it interrupts.
void noteMainThread();

/// Goes in front of the signal's present handler, or steps aside. Node replaces the handler when
/// a signal gets its first listener or loses its last, so call it again then.
void catchSignal(int number, Interest interest);

/// Goes in front again if SIGINT is wanted and Node has put back its own handler, which it does
/// after a script with `breakOnSigint`. It may be called at any time.
void regainInterrupt();

/// Blocks the watcher until a signal may have come, or until a time by `monotonicNs`.
void awaitSignal(int64_t untilNs);

/// When the latest signal came that went on to the program's listeners, or 0.
int64_t latestSignalNs();

/// The signal that has not been settled; a fatal one before any other.
Signal pendingSignal();

/// While a fatal signal is pending, keeps the main thread from running until a time by
/// `monotonicNs`. The signal itself does so for `kFirstHoldNs`. It has no effect on Windows, or
/// where another handler has gone in front of this addon's.
void holdProgram(int64_t untilNs);

/// Lets the main thread run, until the next `holdProgram`.
void releaseProgram();

/// Forgets a signal, and lets a fatal one take its course. For the watcher.
void settleSignal(const Signal& signal);

}  // namespace tickwatch::platform
