// All that one thread, or several merged, has recorded.
#pragma once

#include <cstdint>
#include <vector>

#include "clock/clock.h"
#include "figures/row.h"

namespace tickwatch {

struct TreeRow {
  /// Its parent's place in the forest, from 1; 0 at the top.
  uint32_t parent = 0;
  /// Its number among calls that each have a node, from 1; otherwise 0.
  uint32_t call = 0;
  bool concurrent = false;
  bool remote = false;
  Row row;
};

/// A tree as a list, each parent before its children.
using Forest = std::vector<TreeRow>;

/// Merges by path.
void mergeForest(Forest& into, const Forest& other);

/// Drops the nodes that have no figures and lead to none.
void pruneForest(Forest& forest);

/// A time during which a call ran without a pause.
struct Stretch {
  double startNs = 0;
  double durationNs = 0;
};

struct TimelineCall {
  Text name;
  double startNs = 0;
  /// Without its pauses.
  double durationNs = 0;
  /// Empty if it was never paused.
  std::vector<Stretch> stretches;
};

/// What a reading is for.
enum class Reading : uint8_t {
  /// All that was recorded. A call that was open when its thread ended stays open.
  Whole,
  /// The state of a running process. Such a call is not open, and only its time is kept.
  Live,
  /// As `Live`, and each `longestBlockNs` covers only the time since the previous such reading.
  /// Subtracting two readings could not give that.
  Watch,
};

struct Rank {
  static constexpr int64_t kOverflowThreadId = -1;

  int64_t threadId = 0;
  int64_t threads = 1;
  double wallNs = 0;
  double coveredNs = 0;
  /// Whether it measures running time, or has done. `idleNs` is of use only then.
  bool withRunning = false;
  double idleNs = 0;
  int64_t clears = 0;
  ClockSource source = ClockSource::Monotonic;
  Text clockReason;
  bool fenced = true;
  double stepNs = 0;
  double frequencyHz = 0;
  std::vector<Row> rows;
  Forest tree;
  std::vector<TimelineCall> timeline;
  std::vector<Text> warnings;

  /// Adds another thread's figures. The timeline stays this rank's own.
  void merge(const Rank& other);

  /// Visits the flat rows and those of the tree.
  template <typename Visit>
  void forEachRow(Visit visit) {
    for (Row& row : rows) visit(row);
    for (TreeRow& node : tree) visit(node.row);
  }
};

}  // namespace tickwatch
