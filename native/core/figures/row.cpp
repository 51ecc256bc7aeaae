#include "figures/row.h"

#include <algorithm>

namespace tickwatch {
namespace {

/// As `mergeIntervals` in lib/snapshot: each side was judged against its own expectation, so the
/// counts add up, and an expectation that they do not share becomes 0.
void mergeInterval(IntervalRow& into, const IntervalRow& other) {
  if (other.gaps.count == 0) return;
  if (into.gaps.count == 0) into.expectedNs = other.expectedNs;
  if (into.expectedNs != other.expectedNs) into.expectedNs = 0;
  into.gaps.merge(other.gaps, 0);
  into.shorter = sumOfCounts(into.shorter, other.shorter);
  into.longer = sumOfCounts(into.longer, other.longer);
  mergeBuckets(into.buckets, other.buckets);
}

void mergeRecursiveCalls(std::vector<RecursiveCalls>& into, const RecursiveCalls& other) {
  for (RecursiveCalls& calls : into) {
    if (!(calls.caller == other.caller)) continue;
    calls.count = sumOfCounts(calls.count, other.count);
    return;
  }
  into.push_back(other);
}

}  // namespace

void RunningRow::merge(const RunningRow& other) {
  someMeasured = someMeasured || other.someMeasured;
  someUnmeasured = someUnmeasured || other.someUnmeasured;
  ns += other.ns;
  selfNs += other.selfNs;
  longestBlockNs = std::max(longestBlockNs, other.longestBlockNs);
  recentBlockNs = std::max(recentBlockNs, other.recentBlockNs);
}

void Row::combine(const Row& other, int64_t firstAt) {
  time.merge(other.time, firstAt);
  open = sumOfCounts(open, other.open);
  openNs += other.openNs;
  busyNs += other.busyNs;
  deltas = sumOfCounts(deltas, other.deltas);
  operations += other.operations;
  nested = nested || other.nested;
  selfNs += other.selfNs;
  self.merge(other.self, firstAt);
  hasCpu = hasCpu || other.hasCpu;
  cpuNs += other.cpuNs;
  cpuSystemNs += other.cpuSystemNs;
  cpuShared = cpuShared || other.cpuShared;
  failed = sumOfCounts(failed, other.failed);
  lacksFailed = lacksFailed || other.lacksFailed;
  running.merge(other.running);
  hasBuckets = hasBuckets || other.hasBuckets;
  if (!other.buckets.empty()) mergeBuckets(buckets, other.buckets);
  if (interval.empty()) {
    interval = other.interval;
  } else if (!other.interval.empty()) {
    mergeInterval(interval.front(), other.interval.front());
  }
  for (const Text& group : other.groups) {
    const auto place = std::lower_bound(groups.begin(), groups.end(), group);
    if (place == groups.end() || group < *place) groups.insert(place, group);
  }
  show |= other.show;
  epoch = sumOfCounts(epoch, other.epoch);
  callKind.add(other.callKind.value, other.callKind.lead);
  isFunction = isFunction || other.isFunction;
  partial = partial || other.partial;
  for (const auto& calls : other.recursiveCalls) mergeRecursiveCalls(recursiveCalls, calls);
}

}  // namespace tickwatch
