// The process's list of threads. It is touched only when one starts or exits, and by snapshots
// and clears. Its lock is taken before any recorder's.
#pragma once

#include <list>
#include <optional>
#include <vector>

#include "threads/recorder.h"

namespace tickwatch {

constexpr int64_t kMainThreadId = 0;

class Registry {
 public:
  static Registry& ofProcess();

  void add(Recorder& recorder);
  /// Keeps a recorder's figures and forgets the recorder. Call it on the recorder's thread.
  void retire(Recorder& recorder);

  /// Threads past this many share the overflow rank. The main thread always has its own.
  void setMaxRanks(size_t ranks);

  /// Every rank, by thread id, the overflow rank last. Other recorders on the caller's own thread
  /// belong to other sandboxes of a test runner, and are left out here and in `clear`.
  std::vector<Rank> read(Recorder& caller, Reading reading = Reading::Whole);
  /// Also forgets the threads that have exited, unless the clear is of some groups only.
  void clear(Recorder& caller, const Clear& request);

  /// Whether `read` might have to wait for the main thread, because that is changing its figures
  /// or some thread is using the registry. It never waits itself.
  bool isLocked();

 private:
  struct Entry {
    int64_t threadId = 0;
    bool overflows = false;
    /// Null once the thread has exited, and left `figures`.
    Recorder* recorder = nullptr;
    Rank figures;
  };

  void assignRanks();
  /// Gives rows their recent block as their longest, and forgets those of the exited threads.
  void takeRecentBlocks(std::vector<Rank>& ranks);

  Mutex mutex_;
  size_t maxRanks_ = 32;
  /// In order of arrival.
  std::list<Entry> entries_;
  /// The exited threads that had no rank of their own.
  std::optional<Rank> overflow_;
  RoundingGuard overflowGuard_;
};

}  // namespace tickwatch
