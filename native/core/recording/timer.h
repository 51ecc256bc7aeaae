// A timer, and the name that several may share.
#pragma once

#include <list>
#include <memory>
#include <vector>

#include "recording/intervals.h"
#include "recording/meters.h"
#include "recording/statistics.h"

namespace tickwatch {

struct Name;
struct Node;

enum class TreeMode : uint8_t {
  Merge,
  /// Every call has its own node.
  Each,
  /// Costs what Merge costs and shows nowhere: for measuring the cost of timing.
  Hidden,
  /// A function that is timed automatically. Its recursion is folded, also through other calls.
  Function,
};

struct TimerOptions {
  bool percentiles = false;
  bool cpu = false;
  TreeMode tree = TreeMode::Merge;
  uint32_t show = 0;
  /// 0 for none.
  double expectedIntervalNs = 0;
  /// Sorted.
  std::vector<Text> groups;
};

/// Open calls past the cap. They take no memory: only their number and the sum of their starts are
/// kept. Starts are counted from the first of them, so that the sum stays exact in a double.
struct Untracked {
  Relaxed<uint32_t> open;
  Relaxed<int64_t> originNs;
  Relaxed<double> startsNs;

  double sinceOrigin(int64_t nowNs) const { return static_cast<double>(nowNs - originNs); }
};

struct Timer {
  /// A timer that was disposed of stays until its last call has closed.
  enum class State : uint8_t { Live, Released, Destroyed };

  // What every call uses comes first, and so shares a cache line with the start of `statistics`.

  /// The node of its latest call, and the parent for which that is known to be right.
  Node* lastParent = nullptr;
  Node* lastNode = nullptr;
  Majority callKind;
  State state = State::Live;
  /// Whether its calls have more to do than update `statistics`: see
  /// `Recording::updateFromOptions`.
  bool hasExtras = false;
  /// `Statistics::kHistogram` or 0, as the options say.
  uint8_t details = 0;
  uint32_t id = 0;
  Statistics statistics;

  TimerOptions options;
  Name* name = nullptr;
  uint32_t paused = 0;
  /// Whether it has missed some calls. Only under the mutex.
  bool partial = false;
  /// See `Overlap`.
  BusyTime overlapTime;
  Lazy<Intervals> intervals;
  Lazy<Untracked> untracked;
  std::list<Timer>::iterator place;
};

struct Name {
  Text text;
  std::list<Timer> timers;
  /// The figures of released timers.
  std::unique_ptr<Row> released;
  /// Made when a second timer joins.
  std::unique_ptr<Overlap> overlap;
  RunMeter run;
  CpuMeter cpu;
  int64_t epoch = 0;
  std::list<Name>::iterator place;
};

}  // namespace tickwatch
