// A recorder on the manual clock, driven as the addon drives it.
#pragma once

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "threads/recorder.h"

namespace tickwatch::test {

inline Text text(const std::string& ascii) { return Text::ofAscii(ascii); }

inline std::string ascii(const Text& text) {
  std::string result;
  for (const char16_t unit : text.view()) result.push_back(static_cast<char>(unit));
  return result;
}

using Strings = std::vector<std::string>;

inline Strings namesOf(const Rank& rank) {
  Strings names;
  for (const Row& row : rank.rows) names.push_back(ascii(row.name));
  return names;
}

/// Each node as `parent/child`, with `#n` after a call that has a node of its own.
inline Strings pathsOf(const Rank& rank) {
  Strings paths;
  for (const TreeRow& node : rank.tree) {
    const std::string above = node.parent == 0 ? "" : paths.at(node.parent - 1) + "/";
    paths.push_back(above + ascii(node.row.name) +
                    (node.call == 0 ? "" : "#" + std::to_string(node.call)));
  }
  return paths;
}

inline size_t placeOf(const Strings& list, const std::string& wanted) {
  const auto found = std::find(list.begin(), list.end(), wanted);
  if (found == list.end()) throw std::out_of_range("nothing is named " + wanted);
  return static_cast<size_t>(found - list.begin());
}

inline Row rowOf(const Rank& rank, const std::string& name) {
  return rank.rows.at(placeOf(namesOf(rank), name));
}

inline TreeRow nodeOf(const Rank& rank, const std::string& path) {
  return rank.tree.at(placeOf(pathsOf(rank), path));
}

/// Count, total, busy and self time.
using Figures = std::vector<double>;

inline Figures figuresOf(const Row& row) {
  return {static_cast<double>(row.time.count), row.time.total, row.busyNs, row.selfNs};
}

inline Clear clearOf(const std::string& group) { return {0, false, {text(group)}}; }

/// A call that is about to open in a recording that has no recorder.
inline Call& takeCall(Recording& recording, Timer& timer, uint32_t flags) {
  if (!recording.makeReady(timer, recording.top(), flags)) throw std::length_error("no room");
  return recording.take(timer, recording.top(), flags);
}

class Rig : public Recorder {
 public:
  explicit Rig(int64_t threadId = 0) : Recorder(threadId) { useManualClock(true); }

  void pass(int64_t ns) { clock().advance(ns); }

  Timer& timer(const std::string& name) { return recording().sharedTimer(text(name)); }
  Timer& newTimer(const std::string& name) { return recording().createTimer(text(name)); }

  /// Changes one option of a name's timer.
  template <typename T>
  Timer& set(const std::string& name, T TimerOptions::*option, const T& value) {
    Timer& named = timer(name);
    TimerOptions options = named.options;
    options.*option = value;
    recording().configure(named, options);
    return named;
  }

  void group(const std::string& name, const std::string& group) {
    set(name, &TimerOptions::groups, {text(group)});
  }

  /// Opens a call as the addon does: the usual way if it can.
  Call& openAny(Timer& timer, const Placement& placement) {
    Call& parent = placement.parent != nullptr ? *placement.parent : recording().top();
    Call* call = placement.profile == 0 ? tryOpen(timer, parent, placement.flags) : nullptr;
    if (call == nullptr) call = open(timer, placement);
    if (call == nullptr) throw std::length_error("too many open calls");
    return *call;
  }

  /// Starts a stopwatch under flat timing.
  Call& startFlat(Timer& timer) { return openAny(timer, {nullptr, Call::kStopwatch}); }

  /// Starts a stopwatch under nested timing.
  Call& startNested(Timer& timer, Call* parent = nullptr) {
    return openAny(timer, {parent, Call::kStopwatch | Call::kNested});
  }

  /// Opens a section under nested timing.
  Call& begin(const std::string& name, Call* parent = nullptr, uint64_t profile = 0) {
    return openAny(timer(name), {parent, Call::kNested, true, profile});
  }

  /// Closes a call after `ns` more, and gives its sample.
  int64_t end(Call& call, int64_t ns = 0, uint32_t kind = 0) {
    pass(ns);
    const int64_t nowNs = clock().atExit();
    int64_t sample = 0;
    return tryClose(call, call.flags, kind, nowNs, sample) ? sample : close(call, {kind}, nowNs);
  }

  void clearNow(const Clear& request = {}) {
    requestClear(request);
    handleRequests();
  }

  Row row(const std::string& name) { return rowOf(readOwn(), name); }
  TreeRow node(const std::string& path) { return nodeOf(readOwn(), path); }
  Figures flat(const std::string& name) { return figuresOf(row(name)); }
  Figures nested(const std::string& path) { return figuresOf(node(path).row); }
};

}  // namespace tickwatch::test
