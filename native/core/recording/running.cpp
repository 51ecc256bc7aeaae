#include "recording/running.h"

#include "recording/cpu.h"

namespace tickwatch {
namespace {

void putUnder(Call& call, Call* parent) {
  Call::Running& own = call.running;
  own.parent = parent;
  own.previous = nullptr;
  own.next = parent != nullptr ? std::exchange(parent->running.firstChild, &call) : nullptr;
  if (own.next != nullptr) own.next->running.previous = &call;
}

void takeFromParent(const Call& call) {
  const Call::Running& own = call.running;
  if (own.next != nullptr) own.next->running.previous = own.previous;
  if (own.previous != nullptr) {
    own.previous->running.next = own.next;
  } else if (own.parent != nullptr) {
    own.parent->running.firstChild = own.next;
  }
}

void giveChildrenToParent(Call& call) {
  for (Call* child = std::exchange(call.running.firstChild, nullptr); child != nullptr;) {
    putUnder(*std::exchange(child, child->running.next), call.running.parent);
  }
}

/// The child of `call` that is `other` or an ancestor of it, or null.
Call* childTowards(const Call& call, Call* other) {
  while (other != nullptr && other->running.parent != &call) other = other->running.parent;
  return other;
}

TW_INLINE void countBlock(const Call& call, int64_t nowNs) {
  const int64_t blockNs = call.running.inBlock.ns(nowNs);
  call.forEachStatistics([&](Statistics& statistics) {
    Statistics::RareFigures& figures = statistics.rareFigures();
    if (blockNs <= figures.recentBlockNs) return;
    figures.recentBlockNs = blockNs;
    if (blockNs > figures.longestBlockNs) figures.longestBlockNs = blockNs;
  });
}

}  // namespace

TW_INLINE void Running::start(Call& call, const Moment& now) {
  if (std::exchange(call.running.block, now.block) != now.block) call.running.inBlock.reset();
  call.running.inBlock.enter(now.ns);
  const Timer& timer = *call.timer.get();
  if (timer.state != Timer::State::Destroyed) timer.name->run.enter(now.ns);
  if (Node* node = call.treeNode()) node->run.enter(now.ns);
  if (call.has(Call::kCpu)) startCountingCpu(call, now.cpu);
}

TW_INLINE void Running::stop(Call& call, const Moment& now) {
  call.running.inBlock.leave(now.ns);
  countBlock(call, now.ns);
  Timer& timer = *call.timer.get();
  if (timer.state != Timer::State::Destroyed) {
    timer.statistics.rareFigures().runNs += timer.name->run.leave(now.ns);
  }
  if (Node* node = call.treeNode()) node->statistics.rareFigures().runNs += node->run.leave(now.ns);
  if (call.has(Call::kCpu)) stopCountingCpu(call, now.cpu);
}

void Running::countSelf(int64_t nowNs) {
  const int64_t ns = nowNs - sinceNs_;
  sinceNs_ = nowNs;
  if (const Call* call = current_) {
    call->forEachStatistics([&](Statistics& it) { it.rareFigures().selfRunNs += ns; });
  }
}

void Running::switchTo(Call* call, const Moment& now) {
  countSelf(now.ns);
  Call* shared = call;
  for (; shared != nullptr && !shared->runs(); shared = shared->running.parent) {
    if (shared->isOpen()) start(*shared, now);
  }
  for (Call* each = current_; each != shared; each = each->running.parent) {
    if (each->runs()) stop(*each, now);
  }
  current_ = call;
}

bool Running::passesCpuCall(const Call* call) const {
  for (; call != nullptr && !call->runs(); call = call->running.parent) {
    if (call->has(Call::kCpu)) return true;
  }
  for (const Call* each = current_; each != call; each = each->running.parent) {
    if (each->has(Call::kCpu)) return true;
  }
  return false;
}

void Running::open(Call& call, Call* parent, const Moment& now) {
  if (call.has(Call::kCpu)) ++cpuCalls_;
  call.running.inBlock.reset();
  putUnder(call, parent);
  switchTo(&call, now);
}

void Running::resume(Call& call, Call* parent, const Moment& now) {
  // What runs below it would be cut off from the ancestors that it has now.
  if (childTowards(call, current_) != nullptr) switchTo(nullptr, now);
  // One of its own descendants may be resuming it, and the two must not lead to each other.
  if (Call* child = childTowards(call, parent)) {
    takeFromParent(*child);
    putUnder(*child, call.running.parent);
  }
  takeFromParent(call);
  putUnder(call, parent);
  switchTo(&call, now);
}

void Running::pause(Call& call, const Moment& now) {
  if (current_ == &call) switchTo(nullptr, now);
  if (call.runs()) stop(call, now);
}

void Running::close(Call& call, const Moment& now) {
  pause(call, now);
  giveChildrenToParent(call);
  takeFromParent(call);
  if (call.has(Call::kCpu)) --cpuCalls_;
}

void Running::splitBlock(Call& call, int64_t nowNs) {
  if (call.runs()) countBlock(call, nowNs);
  call.running.inBlock.restart(nowNs);
}

}  // namespace tickwatch
