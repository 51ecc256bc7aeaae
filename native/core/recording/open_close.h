// How a recording opens and closes a call. Every call comes this way, so it is inline. Included by
// recording.h.
#pragma once

#include "recording/recording.h"

namespace tickwatch {

TW_INLINE Call*& Recording::freeCalls(uint32_t flags) {
  return freeCalls_[(flags & Call::kStopwatch) != 0 ? 1 : 0];
}

TW_INLINE bool Recording::isReady(const Timer& timer, const Call& parent, uint32_t flags) {
  if (TW_UNLIKELY(timer.hasExtras || freeCalls(flags) == nullptr)) return false;
  if (flags == Call::kStopwatch && &parent == &top()) return true;
  if (TW_UNLIKELY(timer.statistics.busy.open() >= caps::kOpenCallsOfOneName)) return false;
  if ((flags & Call::kNested) == 0) return !parent.has(Call::kInProfile);
  const uint32_t parentIs = parent.flags & (Call::kNested | Call::kPaused | Call::kInProfile);
  return TW_LIKELY(parentIs == Call::kNested) && TW_LIKELY(parent.node == timer.lastParent);
}

TW_INLINE Call& Recording::take(Timer& timer, Call& parent, uint32_t flags) {
  Call*& first = freeCalls(flags);
  Call& call = *std::exchange(first, first->parent);
  call.timer = &timer;
  call.flags = flags;
  if ((flags & Call::kNested) != 0) {
    call.node = timer.lastNode;
    call.parent = &parent;
    call.parentSerial = parent.serial;
    call.children.reset();
  }
  return call;
}

TW_INLINE void Recording::enter(Call& call, Timer& timer, uint32_t flags, int64_t nowNs) {
  timer.statistics.busy.enter(nowNs);
  covered_.enter(nowNs);
  if ((flags & Call::kNested) == 0) return;
  Node& node = *call.node.get();
  Call& parent = *call.parent;
  if (TW_UNLIKELY(node.statistics.busy.enter(nowNs))) {
    if (!node.concurrent && !isRecursion(node, parent)) node.concurrent = true;
  }
  if (TW_UNLIKELY(parent.children.enter(nowNs))) parent.overlapSerial = lastSerial_;
}

TW_INLINE void Recording::leave(Call& call, Timer& timer, uint32_t flags, int64_t nowNs) {
  timer.statistics.busy.leave(nowNs);
  covered_.leave(nowNs);
  changedNs_ = nowNs;
  if ((flags & Call::kNested) == 0) return;
  call.node.get()->statistics.busy.leave(nowNs);
  Call& parent = *call.parent;
  if (TW_LIKELY(parent.serial == call.parentSerial)) parent.children.leave(nowNs);
}

TW_INLINE void Recording::open(Call& call, Timer& timer, uint32_t flags, int64_t nowNs) {
  call.serial = ++lastSerial_;
  call.startNs = nowNs;
  enter(call, timer, flags, nowNs);
}

TW_INLINE int64_t Recording::close(Call& call, Timer& timer, uint32_t flags, int64_t nowNs) {
  const int64_t ns = nowNs - call.startNs;
  leave(call, timer, flags, nowNs);
  free(call, flags);
  if ((flags & Call::kNested) == 0) {
    timer.statistics.add(ns, 0, timer.details);
  } else {
    const int64_t selfNs = ns - call.children.ns(nowNs);
    const uint32_t details = timer.details | Statistics::kSelfTime;
    timer.statistics.add(ns, selfNs, details);
    call.node.get()->statistics.add(ns, selfNs, details);
  }
  return ns;
}

TW_INLINE void Recording::free(Call& call, uint32_t flags) {
  call.serial = 0;
  call.flags = Call::kClosed;
  call.parent = std::exchange(freeCalls(flags), &call);
}

}  // namespace tickwatch
