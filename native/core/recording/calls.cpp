// Makes calls ready to open. Pauses, resumes and discards them, and counts untracked ones.
#include "recording/recording.h"

namespace tickwatch {

Recording::Recording(SeqLock& seqLock, int64_t nowNs)
    : seqLock_(seqLock), tree_(seqLock, warnings_), startNs_(nowNs) {
  calls_.push_back(std::make_unique<Call>());
  top().flags = Call::kNested;
  top().node = &tree_.root();
}

Node& Recording::nodeUnder(const Call& parent, Timer& timer) {
  if (timer.options.tree == TreeMode::Function && tree_.needsThinning()) {
    const auto lock = seqLock_.lock();
    tree_.thin(nodesInUse(), changedNs_);
    forgetLastNodes();
  }
  Node* above = parent.treeNode();
  return tree_.child(above != nullptr ? *above : tree_.root(), timer);
}

std::vector<Node*> Recording::nodesInUse() const {
  std::vector<Node*> nodes;
  for (const auto& call : calls_) {
    if (call->has(Call::kNested)) nodes.push_back(call->node);
  }
  return nodes;
}

bool Recording::isRecursion(const Node& node, const Call& parent) {
  if (parent.children.open() != 0) return false;
  const Call* call = &parent;
  // Calls that resume one another can lead round in a circle.
  for (uint32_t steps = 0; steps < caps::kDepth && call->has(Call::kNested); ++steps) {
    if (call->node == &node) return true;
    const Call* above = call->parent;
    if (above == nullptr || above->serial != call->parentSerial || above->children.open() > 1)
      break;
    call = above;
  }
  return false;
}

bool Recording::makeReady(Timer& timer, const Call& parent, uint32_t flags) {
  const bool isSection = (flags & Call::kStopwatch) == 0;
  if (isSection && timer.statistics.busy.open() >= caps::kOpenCallsOfOneName) return false;
  if (freeCalls(flags) == nullptr) {
    if (isSection && sectionCalls_ == caps::kOpenCalls) return false;
    if (isSection) ++sectionCalls_;
    auto call = std::make_unique<Call>();
    call->id = static_cast<uint32_t>(calls_.size());
    const auto lock = seqLock_.lock();
    freeCalls(flags) = calls_.emplace_back(std::move(call)).get();
  }
  if ((flags & Call::kNested) != 0) nodeUnder(parent, timer);
  return true;
}

void Recording::pause(Call& call, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  leaveExtras(&call, timer, nowNs);
  leave(call, timer, call.flags, nowNs);
  call.pausedSelfNs = call.has(Call::kNested) ? call.selfNs(nowNs) : 0;
  call.startNs = call.elapsedNs(nowNs);
  call.set(Call::kPaused | Call::kEverPaused, true);
  ++timer.paused;
}

void Recording::resume(Call& call, Call& parent, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  const int64_t elapsedNs = call.startNs;
  --timer.paused;
  call.set(Call::kPaused, false);
  call.startNs = nowNs - elapsedNs;
  call.children.restart(nowNs, elapsedNs - call.pausedSelfNs);
  call.parent = &parent;
  call.parentSerial = parent.serial;
  changedNs_ = nowNs;
  enter(call, timer, call.flags, nowNs);
  enterExtras(&call, timer, nowNs);
}

void Recording::resumeToClose(Call& call, int64_t nowNs) {
  // It runs for no time, so it overlaps no other call of its node.
  Node* node = call.treeNode();
  const bool concurrent = node != nullptr && node->concurrent;
  resume(call, top(), nowNs);
  if (node != nullptr) node->concurrent = concurrent;
}

void Recording::discard(Call& call, int64_t nowNs) {
  Timer& timer = *call.timer.get();
  if (call.has(Call::kNested)) {
    const auto selfNs = static_cast<double>(call.selfNs(nowNs));
    timer.statistics.rareFigures().discardedSelfNs += selfNs;
    call.node.get()->statistics.rareFigures().discardedSelfNs += selfNs;
    if (call.has(Call::kCleared)) subtractClearedSelf(call);
  }
  if (call.has(Call::kPaused)) {
    --timer.paused;
  } else {
    leaveExtras(&call, timer, nowNs);
    leave(call, timer, call.flags, nowNs);
  }
  free(call, call.flags);
}

double Recording::openUntracked(Timer& timer, int64_t nowNs) {
  Untracked& untracked = timer.untracked.get();
  if (untracked.open == 0) untracked.originNs = nowNs;
  const double startNs = untracked.sinceOrigin(nowNs);
  untracked.open += 1;
  untracked.startsNs += startNs;
  timer.statistics.busy.enter(nowNs);
  covered_.enter(nowNs);
  changedNs_ = nowNs;
  enterExtras(nullptr, timer, nowNs);
  countInterval(timer, nowNs);
  return startNs;
}

double Recording::closeUntracked(Timer& timer, double startNs, int64_t nowNs) {
  Untracked& untracked = timer.untracked.get();
  untracked.open -= 1;
  untracked.startsNs = untracked.open == 0 ? 0 : untracked.startsNs - startNs;
  leaveExtras(nullptr, timer, nowNs);
  timer.statistics.busy.leave(nowNs);
  covered_.leave(nowNs);
  changedNs_ = nowNs;
  const double ns = std::max(0.0, untracked.sinceOrigin(nowNs) - startNs);
  timer.statistics.addAtOnce(ns, 0, timer.details);
  return ns;
}

void Recording::addDelta(Timer& timer, Node* node, double ns) {
  for (Statistics* to : {&timer.statistics, node != nullptr ? &node->statistics : nullptr}) {
    if (to == nullptr) continue;
    to->addAtOnce(ns, ns, timer.details | (node != nullptr ? uint32_t{Statistics::kSelfTime} : 0U));
    to->rareFigures().deltas += 1;
    to->rareFigures().deltaNs += ns;
  }
}

void Recording::addOperations(Timer& timer, Node* node, double operations) {
  timer.statistics.rareFigures().operations += operations;
  if (node != nullptr) node->statistics.rareFigures().operations += operations;
}

Call* Recording::latestCall(Call* inside, bool& ambiguous) const {
  Call* latest = inside;
  const Timer* wrapped = nullptr;
  bool several = false;
  for (const auto& call : calls_) {
    if (call->serial == 0 || !call->isOpen()) continue;
    if (call->has(Call::kAroundFunction)) {
      if (inside != nullptr) continue;
      several = several || (wrapped != nullptr && wrapped != call->timer);
      wrapped = call->timer;
    }
    if (latest == nullptr || call->serial > latest->serial) latest = call.get();
  }
  ambiguous = several && latest->has(Call::kAroundFunction);
  return latest;
}

void Recording::attach(const Call& parent, Forest forest) {
  Node* node = parent.treeNode();
  tree_.attach(node != nullptr && node->place != 0 ? *node : tree_.root(), std::move(forest));
}

}  // namespace tickwatch
