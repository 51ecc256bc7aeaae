// Emptying figures. Open calls stay open: each becomes a whole sample when it ends, but adds to
// busy, self and running time only from the clear on.
#include "recording/recording.h"

namespace tickwatch {
namespace {

/// Notes, in one of a call's two fields for that, how much self time it has had so far.
void noteSelfTime(Call& call, Relaxed<int64_t>& selfAtClearNs, int64_t nowNs) {
  if (!call.has(Call::kCleared)) {
    call.selfAtTimerClearNs = 0;
    call.selfAtNodeClearNs = 0;
    call.set(Call::kCleared, true);
  }
  selfAtClearNs = std::max<int64_t>(0, call.selfNs(nowNs));
}

}  // namespace

bool Clear::meets(const std::vector<Text>& others) const {
  return std::find_first_of(groups.begin(), groups.end(), others.begin(), others.end()) !=
         groups.end();
}

bool Clear::covers(const Name& name) const {
  return all || (name.released && meets(name.released->groups)) ||
         std::any_of(name.timers.begin(), name.timers.end(),
                     [&](const Timer& timer) { return meets(timer.options.groups); });
}

void Recording::resetTimer(Timer& timer, int64_t nowNs) {
  Name& name = *timer.name;
  if (name.overlap) name.overlap->forget(timer.overlapTime, nowNs);
  if (timer.statistics.busy.open() != 0) {
    name.run.restart(nowNs);
    name.cpu.restart(cpuNow_);
  }
  timer.statistics.clear(nowNs);
  timer.callKind = {};
  timer.intervals.reset();
}

void Recording::subtractClearedSelf(Call& call) {
  const auto subtract = [](Statistics& from, int64_t ns) {
    from.rareFigures().clearedSelfNs += static_cast<double>(ns);
  };
  subtract(call.timer.get()->statistics, call.selfAtTimerClearNs);
  subtract(call.node.get()->statistics, call.selfAtNodeClearNs);
}

void Recording::takeOutOfOverlap(Timer& timer, int64_t nowNs) {
  Name& name = *timer.name;
  Overlap& overlap = *name.overlap;
  if (!overlap.forget(timer.overlapTime, nowNs)) {
    warnings_.add(u"overlap cleared", name.text,
                  "had several overlapping stopwatches cleared or destroyed one by one, so its "
                  "time may be too high; end them with release() instead, which keeps it exact");
  }
  if (!overlap.canStartOver()) return;
  for (Timer& other : name.timers) overlap.forget(other.overlapTime, nowNs);
  overlap.forgetAll();
}

void Recording::clearTimer(Timer& timer, int64_t nowNs) {
  if (timer.statistics.busy.open() != 0 || timer.paused != 0) {
    running_.countSelf(nowNs);
    for (const auto& call : calls_) {
      if (call->serial == 0 || call->timer != &timer) continue;
      Running::splitBlock(*call, nowNs);
      if (call->has(Call::kNested)) noteSelfTime(*call, call->selfAtTimerClearNs, nowNs);
    }
  }
  if (timer.name->overlap) takeOutOfOverlap(timer, nowNs);
  resetTimer(timer, nowNs);
  timer.name->epoch = nextEpoch();
}

std::unordered_set<Text, Text::Hash> Recording::clearNames(const Clear& request, int64_t nowNs) {
  std::unordered_set<Text, Text::Hash> cleared;
  for (auto name = names_.begin(); name != names_.end();) {
    if (request.covers(*name)) {
      if (!request.all) {
        cleared.insert(name->text);
        name->epoch = request.epoch;
      }
      for (Timer& timer : name->timers) resetTimer(timer, nowNs);
      if (name->overlap) name->overlap->forgetAll();
      name->released.reset();
    }
    const bool unused = name->timers.empty() && !name->released;
    if (unused) namesByText_.erase(name->text);
    name = unused ? names_.erase(name) : std::next(name);
  }
  return cleared;
}

void Recording::clear(const Clear& request) {
  const int64_t nowNs = std::max(request.atNs, latestChangeNs());
  running_.countSelf(nowNs);
  for (const auto& call : calls_) {
    if (call->has(Call::kWithRunning) && call->serial != 0 &&
        request.covers(*call->timer.get()->name))
      Running::splitBlock(*call, nowNs);
  }
  const auto cleared = clearNames(request, nowNs);
  const auto isCleared = [&](const Text& name) { return request.all || cleared.count(name) != 0; };

  for (const auto& call : calls_) {
    if (!call->has(Call::kNested) || call->serial == 0) continue;
    if (isCleared(call->timer.get()->name->text))
      noteSelfTime(*call, call->selfAtTimerClearNs, nowNs);
    if (isCleared(call->node.get()->name)) noteSelfTime(*call, call->selfAtNodeClearNs, nowNs);
  }
  if (request.all) {
    tree_.clear(nodesInUse());
    forgetLastNodes();
    covered_.restart(nowNs);
    startNs_ = nowNs;
    warnings_ = Warnings{};
  }
  for (const auto& node : tree_.nodes()) {
    if (!isCleared(node->name)) continue;
    node->statistics.clear(nowNs);
    node->run.restart(nowNs);
    node->cpu.restart(cpuNow_);
    node->partial = false;
    node->recursiveCalls.clear();
    node->summed.reset();
    node->concurrent = node->concurrent && node->statistics.busy.open() > 1;
  }
}

void Recording::forgetRecentBlocks() {
  for (Name& name : names_) {
    if (name.released) name.released->running.recentBlockNs = 0;
    for (Timer& timer : name.timers) timer.statistics.forgetRecentBlock();
  }
  for (const auto& node : tree_.nodes()) {
    if (node->summed) node->summed->running.recentBlockNs = 0;
    node->statistics.forgetRecentBlock();
  }
}

bool Recording::restartIfUnused(int64_t nowNs) {
  const bool unused = covered_.open() == 0 && covered_.ns(nowNs) == 0;
  if (unused) startNs_ = nowNs;
  return unused;
}

}  // namespace tickwatch
