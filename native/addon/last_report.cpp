#include "addon/last_report.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <future>
#include <thread>

#include "addon/live.h"
#include "connection/encoding.h"
#include "threads/registry.h"

namespace tickwatch::addon {
namespace {

/// How long a signal waits for its report. A helper that needs longer finishes on its own.
constexpr int64_t kLimitNs = 1'500'000'000;
/// Listeners mostly end the program at once, and then its one report is the one at the end.
constexpr int64_t kGraceNs = 500'000'000;
/// A lock that stays taken for this long after a fatal signal is likely the main thread's.
constexpr int64_t kPatienceNs = 20'000'000;

/// When to save the figures of a program that outlives a signal. Its launcher may kill it at any
/// time, so that is at once, and then less and less often for a minute.
class SaveSchedule {
 public:
  int64_t dueNs() const { return dueNs_; }

  void noteSignal(int64_t atNs) {
    if (atNs == signalNs_) return;
    signalNs_ = atNs;
    // A flood of signals must not have the figures read without a pause.
    dueNs_ = std::max(atNs, savedNs_ + kShortestGapNs);
  }

  void noteSave(int64_t startNs, int64_t nowNs) {
    savedNs_ = nowNs;
    const int64_t passedNs = nowNs - signalNs_;
    // A save holds up the threads that record, so repeats take at most a twentieth of the time.
    const int64_t gapNs = std::max({kShortestGapNs, passedNs / 4, (nowNs - startNs) * 20});
    dueNs_ = passedNs > kSpanNs ? platform::kNever : nowNs + gapNs;
  }

 private:
  static constexpr int64_t kShortestGapNs = 10'000'000;
  static constexpr int64_t kSpanNs = 60'000'000'000;

  int64_t signalNs_ = 0;
  int64_t savedNs_ = 0;
  int64_t dueNs_ = platform::kNever;
};

/// Why the figures are handed over.
struct Occasion {
  platform::Signal signal;
  /// As in lib/exit/plan.ts.
  const char* fate = "continues";
  /// Whether no later figures will follow.
  bool final = false;
};

void nap() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

void complain(const char* line) { static_cast<void>(std::fputs(line, stderr)); }

/// Reads every thread's figures, and saves them for `tickwatch run` if that wants them.
std::string readAndSave(const std::optional<RunPart>& runPart, const Occasion& occasion) {
  // A call that has outlasted its limit must not replace the figures of a later one.
  static auto* mutex = new std::mutex();
  const std::lock_guard lock(*mutex);
  Recorder onNoThread(INT64_MIN);
  std::string figures = pack(Registry::ofProcess().read(onNoThread));
  // The signal ends the program at `kLimitNs`, so this holds it to its end.
  if (occasion.signal.fatal) platform::holdProgram(occasion.signal.atNs + 2 * kLimitNs);
  if (runPart) runPart->save(figures, occasion.final);
  return figures;
}

void handOver(const Recipients& recipients, const Occasion& occasion) noexcept {
  if (!recipients.any()) return;
  const auto& [runPart, helper] = recipients;
  try {
    const std::string figures = readAndSave(runPart, occasion);
    if (!helper) return;
    platform::Command command = *helper;
    command.arguments.push_back(std::to_string(occasion.signal.number));
    command.arguments.emplace_back(occasion.fate);
    if (platform::runChild(command, figures)) return;
    complain(
        "tickwatch: the report is lost: cannot start the process that writes it; check that Node "
        "was not moved or removed, and that the limits on processes and open files leave room\n");
  } catch (const std::exception&) {
    // This must not change how the program ends.
    complain(
        "tickwatch: the report is lost: no memory is left; give the program more memory, or lower "
        "the timeline setting if it is set\n");
  }
}

/// Hands over on a thread of its own, so that the limit holds whatever that waits for.
void handOverBy(int64_t limitNs, const Recipients& recipients, const Occasion& occasion) {
  if (!recipients.any()) return;
  try {
    std::packaged_task<void()> task([recipients, occasion] { handOver(recipients, occasion); });
    const std::future<void> done = task.get_future();
    std::thread(std::move(task)).detach();
    done.wait_for(std::chrono::nanoseconds(limitNs - platform::monotonicNs()));
  } catch (const std::exception&) {
    // With no thread to be had there is no report, and the signal still takes its course.
  }
}

}  // namespace

LastReport::LastReport() : sinceNs_(platform::monotonicNs()) { platform::atProcessExit(atExit); }

LastReport& LastReport::ofProcess() {
  // Never destroyed: the watcher runs while the process exits.
  static auto* report = new LastReport();
  return *report;
}

bool LastReport::setRecipients(Recipients recipients, bool onlyFirst) {
  const std::lock_guard lock(mutex_);
  if (onlyFirst && wasSet_) return false;
  wasSet_ = true;
  recipients_ = std::move(recipients);
  return true;
}

void LastReport::catchSignal(int number, platform::Interest interest) {
  const std::lock_guard lock(mutex_);
  if (interest != platform::Interest::None && !watching_) {
    platform::startSignalWatcher(watch);
    watching_ = true;
  }
  platform::catchSignal(number, interest);
}

int LastReport::stopAnswering() {
  for (;; nap()) {
    const std::lock_guard lock(mutex_);
    const platform::Signal signal = platform::pendingSignal();
    if (signal.fatal) continue;
    takenOver_ = true;
    return signal.number;
  }
}

int LastReport::takeOver() {
  const int number = stopAnswering();
  // JavaScript takes much longer to leave the figures, and a launcher may not wait for that.
  if (platform::latestSignalNs() != 0) saveForRun();
  return number;
}

void LastReport::atExit() {
  LastReport& self = ofProcess();
  std::unique_lock lock(self.mutex_);
  if (self.takenOver_) return;
  const Recipients recipients = self.recipients_;
  lock.unlock();
  handOver(recipients, {{self.stopAnswering()}, "exit", true});
  self.setRecipients({}, false);
}

void LastReport::watch() {
  LastReport& self = ofProcess();
  SaveSchedule saves;
  for (;;) {
    saves.noteSignal(platform::latestSignalNs());
    const platform::Signal signal = platform::pendingSignal();
    const int64_t answerNs = signal.number == 0 ? platform::kNever : signal.atNs + kGraceNs;
    const int64_t nowNs = platform::monotonicNs();
    if (signal.fatal || nowNs >= answerNs) {
      self.answer(signal);
    } else if (nowNs >= saves.dueNs()) {
      self.saveForRun();
      saves.noteSave(nowNs, platform::monotonicNs());
    } else {
      platform::awaitSignal(std::min(answerNs, saves.dueNs()));
    }
  }
}

void LastReport::saveForRun() {
  const std::lock_guard lock(mutex_);
  handOverBy(platform::monotonicNs() + kLimitNs, {recipients_.runPart, {}}, {});
}

std::unique_lock<std::mutex> LastReport::lockFor(const platform::Signal& signal) {
  const int64_t untilNs = signal.atNs + platform::kFirstHoldNs;
  const int64_t stepsFromNs = platform::monotonicNs() + kPatienceNs;
  for (; signal.fatal && platform::monotonicNs() < untilNs; nap()) {
    if (std::unique_lock lock(mutex_, std::try_to_lock);
        lock.owns_lock() && !Registry::ofProcess().isLocked()) {
      return lock;
    }
    if (platform::monotonicNs() < stepsFromNs) continue;
    platform::releaseProgram();
    nap();
    platform::holdProgram(untilNs);
  }
  return std::unique_lock(mutex_);
}

void LastReport::answer(const platform::Signal& signal) {
  std::unique_lock lock = lockFor(signal);
  const int64_t limitNs = signal.atNs + kLimitNs;
  if (!takenOver_) {
    const Recipients wanted{recipients_.runPart,
                            signal.wantsReport ? recipients_.helper : std::nullopt};
    handOverBy(limitNs, wanted, {signal, signal.fatal ? "killed" : "continues", signal.fatal});
  } else if (signal.fatal && recipients_.any()) {
    // The program is writing its report.
    platform::releaseProgram();
    handOverBy(limitNs, {recipients_.runPart, {}}, {});
    while (recipients_.any() && platform::monotonicNs() < limitNs) {
      lock.unlock();
      nap();
      lock.lock();
    }
  }
  if (signal.fatal) Live::ofProcess().beforeFatalSignal();
  platform::settleSignal(signal);
}

}  // namespace tickwatch::addon
