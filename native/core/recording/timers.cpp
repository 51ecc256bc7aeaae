// Making, changing and freeing timers.
#include "recording/recording.h"

namespace tickwatch {

void Recording::updateFromOptions(Timer& timer) {
  timer.hasExtras = timer.options.cpu || timer.options.expectedIntervalNs > 0 ||
                    timer.name->overlap != nullptr || timer.state != Timer::State::Live;
  timer.details = timer.options.percentiles ? Statistics::kHistogram : 0;
  timer.lastParent = nullptr;
}

Timer& Recording::createTimer(const Text& text) {
  const auto lock = seqLock_.lock();
  Name*& name = namesByText_[text];
  if (name == nullptr) {
    name = &names_.emplace_back();
    name->text = text;
    name->epoch = epochs_;
    name->place = std::prev(names_.end());
  }
  if (!name->timers.empty() && !name->overlap) {
    name->overlap = std::make_unique<Overlap>();
    Timer& first = name->timers.front();
    updateFromOptions(first);
    // Nothing is counted while it is open alone, so the time does not matter.
    if (first.statistics.busy.open() != 0) enterExtras(nullptr, first, 0);
  }

  Timer& timer = name->timers.emplace_back();
  timer.name = name;
  timer.place = std::prev(name->timers.end());
  if (freeTimerIds_.empty()) {
    timer.id = static_cast<uint32_t>(timers_.size());
    timers_.push_back(&timer);
  } else {
    timer.id = freeTimerIds_.back();
    freeTimerIds_.pop_back();
    timers_[timer.id] = &timer;
  }
  updateFromOptions(timer);
  return timer;
}

Timer& Recording::sharedTimer(const Text& name) {
  const auto found = namesByText_.find(name);
  const bool exists = found != namesByText_.end() && !found->second->timers.empty();
  return exists ? found->second->timers.front() : createTimer(name);
}

void Recording::configure(Timer& timer, const TimerOptions& options) {
  const auto lock = seqLock_.lock();
  if (options.expectedIntervalNs != timer.options.expectedIntervalNs) timer.intervals.reset();
  timer.options = options;
  updateFromOptions(timer);
}

void Recording::markPartial(Timer& timer) {
  const auto lock = seqLock_.lock();
  timer.partial = true;
}

bool Recording::isPartial(const Text& name) const {
  const auto found = namesByText_.find(name);
  if (found == namesByText_.end()) return false;
  const std::list<Timer>& timers = found->second->timers;
  return std::any_of(timers.begin(), timers.end(), [](const Timer& it) { return it.partial; });
}

void Recording::dispose(Timer& timer, Timer::State how, int64_t nowNs) {
  {
    const auto lock = seqLock_.lock();
    if (timer.options.tree == TreeMode::Hidden) {
      const int64_t ownNs = covered_.open() == 0 ? timer.statistics.busy.ns(nowNs) : 0;
      covered_.restart(nowNs, std::max<int64_t>(0, covered_.ns(nowNs) - ownNs));
    } else if (how == Timer::State::Destroyed) {
      clearTimer(timer, nowNs);
      takeOutOfMeters(timer, nowNs);
      if (timer.overlapTime.open() != 0) timer.name->overlap->leave(timer.overlapTime, nowNs);
    }
    timer.state = how;
    updateFromOptions(timer);
  }
  freeIfUnused(timer, nowNs);
}

void Recording::freeIfUnused(Timer& timer, int64_t nowNs) {
  if (timer.state == Timer::State::Live || timer.statistics.busy.open() != 0 || timer.paused != 0)
    return;
  const auto lock = seqLock_.lock();
  Name& name = *timer.name;
  if (timer.state == Timer::State::Released && timer.options.tree != TreeMode::Hidden) {
    const Row row = readTimer(timer, nowNs);
    if (!row.empty() && !name.released) name.released = std::make_unique<Row>();
    if (!row.empty()) name.released->append(row);
  }
  timers_[timer.id] = nullptr;
  freeTimerIds_.push_back(timer.id);
  name.timers.erase(timer.place);
  if (name.timers.empty() && !name.released) {
    namesByText_.erase(name.text);
    names_.erase(name.place);
  }
}

void Recording::forgetLastNodes() {
  for (Timer* timer : timers_) {
    if (timer != nullptr) timer->lastParent = timer->lastNode = nullptr;
  }
}

void Recording::setMaxDepth(uint32_t depth) {
  if (depth == tree_.maxDepth()) return;
  tree_.setMaxDepth(depth);
  forgetLastNodes();
}

}  // namespace tickwatch
