#include "recording/statistics.h"

namespace tickwatch {

namespace {

template <typename List>
TW_INLINE Moments with(Moments moments, const List& samples, uint32_t count) {
  moments.addAll(samples.data(), samples.data() + count);
  return moments;
}

Moments with(Moments moments, double sample) {
  moments.add(sample);
  return moments;
}

}  // namespace

void Statistics::separateSelf() {
  if (time_.get().count != 0) rareFigures().self.set(time_.get());
  selfIsTime_ = false;
}

void Statistics::countWaiting() {
  const uint32_t count = waiting_;
  if (count == 0) return;
  waiting_ = 0;
  const bool hasSelf = (details_ & kSelfTime) != 0;
  if (selfIsTime_ && !(hasSelf && std::equal(waitingNs_.data(), waitingNs_.data() + count,
                                             waitingSelfNs_.data()))) {
    separateSelf();
  }
  if (hasSelf && !selfIsTime_)
    rareFigures().self.set(with(rareFigures().self.get(), waitingSelfNs_, count));
  time_.set(with(time_.get(), waitingNs_, count));
  if ((details_ & kHistogram) == 0) return;
  Histogram& histogram = histogram_.get();
  for (uint32_t at = 0; at < count; ++at) histogram.add(Histogram::bucketOf(waitingNs_[at]));
}

void Statistics::addToNewList(int64_t ns, int64_t selfNs, uint32_t details) {
  if (static_cast<uint64_t>(ns) > kLongestWaitingNs) {
    return addAtOnce(static_cast<double>(ns), static_cast<double>(selfNs), details);
  }
  countWaiting();
  details_ = details;
  append(0, ns, selfNs, details);
}

void Statistics::addAtOnce(double ns, double selfNs, uint32_t details) {
  countWaiting();
  const bool hasSelf = (details & kSelfTime) != 0;
  if (selfIsTime_ && !(hasSelf && selfNs == ns)) separateSelf();
  if (hasSelf && !selfIsTime_) rareFigures().self.set(with(rareFigures().self.get(), selfNs));
  time_.set(with(time_.get(), ns));
  if ((details & kHistogram) != 0) histogram_.get().add(Histogram::bucketOf(ns));
}

Moments Statistics::samples() const { return with(time_.get(), waitingNs_, waiting_); }

void Statistics::addCpu(const CpuTime& used) {
  RareFigures& part = rareFigures();
  part.hasCpu = true;
  part.cpuNs += used.totalNs;
  part.cpuSystemNs += used.systemNs;
}

void Statistics::clear(int64_t nowNs) {
  busy.restart(nowNs);
  rareFigures_.reset();
  waiting_ = 0;
  selfIsTime_ = true;
  histogram_.reset();
  time_.set({});
}

void Statistics::forgetRecentBlock() {
  if (rareFigures_.find() != nullptr) rareFigures().recentBlockNs = 0;
}

Row Statistics::read(int64_t nowNs) const {
  Row row;
  row.time = samples();
  row.open = busy.open();
  row.busyNs = static_cast<double>(std::max<int64_t>(0, busy.ns(nowNs)));
  if (const Histogram* counts = histogram_.find()) row.buckets = counts->buckets();
  int64_t withRunning = 0;
  if (const RareFigures* part = rareFigures_.find()) {
    row.self = part->self.get();
    row.selfNs = part->discardedSelfNs - part->clearedSelfNs;
    row.nested = part->discardedSelfNs > 0;
    row.deltas = part->deltas;
    row.busyNs += part->deltaNs;
    row.operations = part->operations;
    row.hasCpu = part->hasCpu;
    row.cpuNs = static_cast<double>(part->cpuNs);
    row.cpuSystemNs = static_cast<double>(part->cpuSystemNs);
    row.cpuShared = part->cpuShared;
    row.failed = part->failed;
    withRunning = part->withRunning;
    row.running.ns = static_cast<double>(part->runNs);
    row.running.selfNs = static_cast<double>(part->selfRunNs);
    row.running.longestBlockNs = static_cast<double>(part->longestBlockNs);
    row.running.recentBlockNs = static_cast<double>(part->recentBlockNs);
  }
  row.running.someMeasured = withRunning != 0 || row.running.ns != 0;
  row.running.someUnmeasured = withRunning + row.deltas < row.time.count;
  if (selfIsTime_) row.self = time_.get();
  const uint32_t waiting = waiting_;
  if ((details_ & kSelfTime) != 0) row.self = with(row.self, waitingSelfNs_, waiting);
  for (uint32_t at = 0; at < waiting && (details_ & kHistogram) != 0; ++at) {
    addToBuckets(row.buckets, Histogram::bucketOf(waitingNs_[at]));
  }
  row.hasBuckets = !row.buckets.empty();
  row.nested = row.nested || row.self.count != 0;
  row.selfNs = std::max(0.0, row.selfNs + row.self.total);
  return row;
}

}  // namespace tickwatch
