// Figures that no longer change: what is read out of a thread, and what outlives a stopwatch.
#pragma once

#include <vector>

#include "figures/histogram.h"
#include "figures/majority.h"
#include "figures/moments.h"
#include "figures/text.h"

namespace tickwatch {

/// Start-to-start times against an expected one.
struct IntervalRow {
  double expectedNs = 0;
  Moments gaps;
  int64_t shorter = 0;
  int64_t longer = 0;
  Buckets buckets;
};

/// The time for which calls had the thread. It is whole unless `someUnmeasured`.
struct RunningRow {
  bool someMeasured = false;
  bool someUnmeasured = false;
  double ns = 0;
  double selfNs = 0;
  double longestBlockNs = 0;
  /// See `Reading::Watch`.
  double recentBlockNs = 0;

  void merge(const RunningRow& other);
};

/// How often one caller led back to a node that was already on its path.
struct RecursiveCalls {
  Text caller;
  Relaxed<int64_t> count;
};

/// The figures of one name, or of one path in the tree.
struct Row {
  Text name;
  Moments time;
  int64_t open = 0;
  double openNs = 0;
  double busyNs = 0;
  int64_t deltas = 0;
  double operations = 0;
  /// Whether any call was under nested timing, which the next two are about.
  bool nested = false;
  double selfNs = 0;
  Moments self;
  bool hasCpu = false;
  double cpuNs = 0;
  double cpuSystemNs = 0;
  /// Whether the processor time may include that of other calls.
  bool cpuShared = false;
  /// Only in an attached tree that came from a snapshot without `failed`.
  bool lacksFailed = false;
  bool hasBuckets = false;
  Buckets buckets;
  int64_t failed = 0;
  RunningRow running;
  /// None or one.
  std::vector<IntervalRow> interval;
  /// Sorted.
  std::vector<Text> groups;
  /// Presentation flags, opaque to the core.
  uint32_t show = 0;
  int64_t epoch = 0;
  /// The kind of most of its calls, by which JavaScript knows their cost. Opaque to the core.
  Majority callKind;
  /// Only in a flat row or an attached node. JavaScript gives it to the other nodes of that name.
  bool isFunction = false;
  /// Whether some of its calls may be missing.
  bool partial = false;
  std::vector<RecursiveCalls> recursiveCalls;

  bool empty() const {
    return time.count == 0 && open == 0 && busyNs == 0 && operations == 0 && cpuNs == 0 && !partial;
  }

  /// Adds figures from another thread, whose calls keep their own numbers.
  void merge(const Row& other) { combine(other, 0); }
  /// Adds figures from this thread, whose calls are numbered after those already here.
  void append(Row other);

 private:
  void combine(const Row& other, int64_t firstAt);
};

}  // namespace tickwatch
