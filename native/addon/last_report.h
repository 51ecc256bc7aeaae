// The report that JavaScript cannot write: at a signal, when the main thread may be stuck, and at
// an exit that no listener saw. The figures are read here. Under `tickwatch run` they go straight
// into a file, since a launcher may kill the process moments later. For a report of the program's
// own, they go to a helper process. Until then this costs one sleeping thread, and only where
// signals are caught.
#pragma once

#include <mutex>
#include <optional>

#include "addon/run_part.h"
#include "platform/child.h"
#include "platform/signals.h"

namespace tickwatch::addon {

/// Who gets the figures.
struct Recipients {
  std::optional<RunPart> runPart;
  /// It gets two more arguments, the fields of `Occasion` in lib/exit/plan.ts, and the packed
  /// figures on its stdin.
  std::optional<platform::Command> helper;

  bool any() const { return runPart || helper; }
};

class LastReport {
 public:
  static LastReport& ofProcess();

  /// When it was first asked for. With the pid, it tells this copy of the addon from any other.
  int64_t sinceNs() const { return sinceNs_; }

  /// Gives false, and changes nothing, if `onlyFirst` is set and this is not the first call.
  bool setRecipients(Recipients recipients, bool onlyFirst);

  void catchSignal(int number, platform::Interest interest);

  /// From here on the caller reports, and says that it is done by setting no recipients. Waits for
  /// a report that is under way, and for a fatal signal to end the process. Gives a signal that
  /// wants a report and that the program's listeners got just now, or 0.
  int takeOver();

 private:
  LastReport();

  static void watch();
  static void atExit();
  void answer(const platform::Signal& signal);
  /// Takes the mutex. While that or the registry stays locked after a fatal signal, the main thread
  /// runs on in short steps, since it may have been interrupted with the lock.
  std::unique_lock<std::mutex> lockFor(const platform::Signal& signal);
  void saveForRun();
  /// As `takeOver`, without saving anything.
  int stopAnswering();

  const int64_t sinceNs_;
  /// Held while a signal is answered.
  std::mutex mutex_;
  Recipients recipients_;
  bool wasSet_ = false;
  bool watching_ = false;
  bool takenOver_ = false;
};

}  // namespace tickwatch::addon
