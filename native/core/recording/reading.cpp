// Copies a recording's figures out. On another thread this races with the owner. The SeqLock
// then has the copy made again, but until then nothing here may rely on two fields agreeing.
#include <optional>

#include "recording/recording.h"

namespace tickwatch {

Row Recording::readTimer(const Timer& timer, int64_t nowNs) {
  Row row = timer.statistics.read(nowNs);
  row.groups = timer.options.groups;
  row.show = timer.options.show;
  row.callKind = timer.callKind;
  row.isFunction = timer.options.tree == TreeMode::Function;
  row.partial = timer.partial;
  if (const Intervals* intervals = timer.intervals.find()) {
    row.interval.push_back(intervals->read(timer.options.expectedIntervalNs));
  }
  return row;
}

class Recording::Reader {
 public:
  Reader(const Recording& recording, int64_t nowNs, const std::vector<Clear>& pending,
         const CpuTime* cpu)
      : recording_(recording),
        floorNs_(recording.latestChangeNs()),
        nowNs_(std::max(nowNs, floorNs_)),
        pending_(pending),
        cpuNow_(cpu) {}

  Rank read() {
    Rank rank;
    for (const Clear& clear : pending_) {
      if (clear.all) allClearedNs_ = timeOf(clear);
    }
    const BusyTime& covered = recording_.covered_;
    rank.wallNs = since(allClearedNs_.value_or(recording_.startNs_));
    if (allClearedNs_) {
      rank.coveredNs = covered.open() != 0 ? rank.wallNs : 0;
    } else {
      rank.coveredNs = std::max(0.0, static_cast<double>(covered.ns(nowNs_)));
      rank.wallNs = std::max(rank.wallNs, rank.coveredNs);
      rank.warnings = recording_.warnings_.messages();
    }
    for (const auto& call : recording_.calls_) {
      if (call->serial != 0) gather(*call);
    }
    rank.rows.reserve(recording_.names_.size());
    for (const Name& name : recording_.names_) {
      Row row = readName(name);
      if (!row.empty()) rank.rows.push_back(std::move(row));
    }
    rank.tree = readTree(rank.coveredNs);
    return rank;
  }

 private:
  /// What the unfinished calls of one timer or node have so far.
  struct Unfinished {
    double openNs = 0;
    double selfNs = 0;
    bool nested = false;
    /// How many are gathering self time now.
    int64_t childless = 0;
    /// Without `ns`, which the meters have.
    RunningRow running;
  };

  double since(int64_t ns) const { return static_cast<double>(std::max<int64_t>(0, nowNs_ - ns)); }

  int64_t timeOf(const Clear& clear) const { return std::max(clear.atNs, floorNs_); }

  void gatherRunning(const Call& call, RunningRow& sum) const {
    (call.has(Call::kWithRunning) ? sum.someMeasured : sum.someUnmeasured) = true;
    if (!call.runs()) return;
    const auto blockNs = static_cast<double>(call.running.inBlock.ns(nowNs_));
    sum.longestBlockNs = std::max(sum.longestBlockNs, blockNs);
    const Running& running = recording_.running_;
    if (running.current() == &call) sum.selfNs = since(running.sinceNs());
  }

  void gather(const Call& call) {
    const auto add = [&](const void* owner, int64_t selfAtClearNs) {
      Unfinished& sum = unfinished_[owner];
      if (call.isOpen()) sum.openNs += static_cast<double>(call.elapsedNs(nowNs_));
      gatherRunning(call, sum.running);
      if (!call.has(Call::kNested)) return;
      const int64_t selfNs = call.selfNs(nowNs_) - (call.has(Call::kCleared) ? selfAtClearNs : 0);
      sum.nested = true;
      sum.selfNs += static_cast<double>(std::max<int64_t>(0, selfNs));
      sum.childless += call.isOpen() && call.children.open() == 0 ? 1 : 0;
    };
    add(call.timer.get(), call.selfAtTimerClearNs);
    if (call.has(Call::kNested)) add(call.node.get(), call.selfAtNodeClearNs);
  }

  /// Adds the unfinished calls. After a pending clear they are all that is left, since the owner
  /// has opened and closed nothing in the meantime.
  Row complete(Row row, const void* owner, std::optional<int64_t> clearedNs) const {
    const auto found = unfinished_.find(owner);
    Unfinished sum = found == unfinished_.end() ? Unfinished{} : found->second;
    if (clearedNs) {
      Row left;
      left.open = row.open;
      left.busyNs = row.open != 0 ? since(*clearedNs) : 0;
      left.groups = std::move(row.groups);
      left.show = row.show;
      left.isFunction = row.isFunction;
      left.partial = row.partial;
      row = std::move(left);
      sum.selfNs = static_cast<double>(sum.childless) * since(*clearedNs);
      sum.running.selfNs = std::min(sum.running.selfNs, since(*clearedNs));
      sum.running.longestBlockNs = std::min(sum.running.longestBlockNs, since(*clearedNs));
    }
    sum.running.recentBlockNs = sum.running.longestBlockNs;
    row.running.merge(sum.running);
    row.openNs = sum.openNs;
    row.selfNs += sum.selfNs;
    row.nested = row.nested || sum.nested;
    return row;
  }

  /// Adds what the meters of a name or a node have not given to its statistics yet.
  template <typename Metered>
  void addMeters(Row& row, const Metered& of, std::optional<int64_t> clearedNs) const {
    const auto runNs = static_cast<double>(of.run.uncounted(nowNs_));
    row.running.ns += clearedNs ? std::min(runNs, since(*clearedNs)) : runNs;
    const CpuTime used = cpuNow_ != nullptr ? of.cpu.uncounted(*cpuNow_) : CpuTime{};
    row.hasCpu = row.hasCpu || used.totalNs != 0;
    row.cpuNs += static_cast<double>(used.totalNs);
    row.cpuSystemNs += static_cast<double>(used.systemNs);
  }

  Row readName(const Name& name) {
    std::optional<int64_t> clearedNs;
    int64_t epoch = name.epoch;
    for (const Clear& clear : pending_) {
      if (!clear.covers(name)) continue;
      clearedNs = clearedNames_[name.text] = timeOf(clear);
      if (!clear.all) epoch = clear.epoch;
    }

    Row row = name.released && !clearedNs ? *name.released : Row{};
    double longestNs = 0;
    for (const Timer& timer : name.timers) {
      if (timer.state == Timer::State::Destroyed || timer.options.tree == TreeMode::Hidden)
        continue;
      Row part = complete(readTimer(timer, nowNs_), &timer, clearedNs);
      if (const Untracked* untracked = timer.untracked.find()) {
        const double endsNs = untracked->open * untracked->sinceOrigin(nowNs_);
        part.openNs += std::max(0.0, endsNs - untracked->startsNs);
        if (untracked->open != 0) part.running.someUnmeasured = true;
      }
      longestNs = std::max(longestNs, part.busyNs);
      row.append(part);
    }
    if (clearedNs) {
      row.busyNs = longestNs;
    } else if (name.overlap) {
      row.busyNs = std::max(longestNs, row.busyNs - name.overlap->excessNs(nowNs_));
    }
    addMeters(row, name, clearedNs);
    if (name.overlap) {
      // Time in which several stopwatches of the name ran is kept by one of them, which may since
      // have been cleared or destroyed, or be the only one left.
      RunningRow& running = row.running;
      running.ns =
          std::max({std::min(running.ns, row.busyNs), running.selfNs, running.longestBlockNs});
    }
    row.name = name.text;
    row.epoch = epoch;
    return row;
  }

  /// What a node has from the folding of recursion and from thinning.
  static void addFolded(Row& row, const Node& node, double coveredNs) {
    row.partial = node.partial;
    row.recursiveCalls = node.recursiveCalls;
    if (!node.summed) return;
    row.merge(*node.summed);
    // The paths that it sums may have overlapped.
    row.busyNs = std::min(row.busyNs, coveredNs);
    row.running.ns = std::min(row.running.ns, row.busyNs);
  }

  Forest readTree(double coveredNs) const {
    const auto& nodes = recording_.tree_.nodes();
    Forest forest;
    forest.reserve(nodes.size());
    for (const auto& node : nodes) {
      const auto cleared = clearedNames_.find(node->name);
      const auto clearedNs = cleared != clearedNames_.end() ? cleared->second : allClearedNs_;
      Row row = complete(node->statistics.read(nowNs_), node.get(), clearedNs);
      addMeters(row, *node, clearedNs);
      if (!clearedNs) addFolded(row, *node, coveredNs);
      row.name = node->name;
      const bool concurrent = node->concurrent && (!clearedNs || row.open > 1);
      forest.push_back({node->parent->place, node->call, concurrent, false, std::move(row)});
    }

    const auto addRemote = [&forest](const Node& under) {
      const auto before = static_cast<uint32_t>(forest.size());
      for (TreeRow node : under.remote) {
        node.parent = node.parent == 0 ? under.place : before + node.parent;
        forest.push_back(std::move(node));
      }
    };
    if (!allClearedNs_) {
      addRemote(recording_.tree_.root());
      for (const auto& node : nodes) addRemote(*node);
    }
    pruneForest(forest);
    return forest;
  }

  const Recording& recording_;
  int64_t floorNs_;
  int64_t nowNs_;
  const std::vector<Clear>& pending_;
  const CpuTime* cpuNow_;
  std::optional<int64_t> allClearedNs_;
  std::unordered_map<Text, int64_t, Text::Hash> clearedNames_;
  std::unordered_map<const void*, Unfinished> unfinished_;
};

int64_t Recording::latestChangeNs() const {
  int64_t latestNs = std::max({startNs_, changedNs_.get(), running_.sinceNs()});
  for (const auto& call : calls_) {
    if (call->isOpen()) latestNs = std::max(latestNs, call->startNs.get());
  }
  return latestNs;
}

Rank Recording::read(int64_t nowNs, const std::vector<Clear>& pending,
                     const CpuTime* cpuNow) const {
  return Reader(*this, nowNs, pending, cpuNow).read();
}

}  // namespace tickwatch
