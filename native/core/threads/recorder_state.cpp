// What a recorder does to the thread as a whole: settings, clears and reading.
#include "clock/step.h"
#include "threads/recorder.h"

namespace tickwatch {
namespace {

Text aboutCounter(const std::string& what) {
  return Text::ofAscii(std::string(nameOf(counter::kKind)) + " " + what);
}

}  // namespace

void Recorder::configure(const RecorderSettings& settings) {
  const ClockChoice choice = chooseClock(settings.clock, thisMachine());
  const Text reason = Text::ofAscii(choice.reason);
  recording_.setMaxDepth(settings.maxDepth);
  const auto lock = seqLock_.lock();
  timeline_.setCapacity(settings.timeline);
  clockReason_ = reason;
  clock_.use(choice.counter, settings.fenced);
}

void Recorder::setRunning(bool on, const Text& warning) {
  const auto lock = seqLock_.lock();
  withRunning_ = on;
  runningWarning_ = warning;
}

void Recorder::useManualClock(bool manual) {
  const auto lock = seqLock_.lock();
  handleRequestsLocked(clock_.atExit());
  clock_.setManual(manual);
  idleClock_.setManual(manual);
  if (manual && recording_.restartIfUnused(clock_.atExit())) idle_ = IdleTime(idleClock_.nowNs());
}

void Recorder::warn(std::u16string_view topic, std::u16string_view message) {
  handleRequests();
  if (recording_.warnings().has(topic)) return;
  const auto lock = seqLock_.lock();
  recording_.warnings().add(topic, message);
}

void Recorder::requestClear(Clear request) {
  const auto lock = seqLock_.lock();
  request.atNs = clock_.peek();
  // Dropping what the new request covers keeps the list short while the owner is blocked.
  const auto covered = [&](const Clear& earlier) {
    return request.all || (!earlier.all && earlier.groups == request.groups);
  };
  pendingClears_.erase(std::remove_if(pendingClears_.begin(), pendingClears_.end(), covered),
                       pendingClears_.end());
  if (request.all) {
    ++clears_;
    roundingGuard_.reset();
    idle_ = IdleTime(idleClock_.nowNs());
    jumpsBeforeClear_ = clock_.jumps();
  } else {
    request.epoch = recording_.nextEpoch();
  }
  pendingClears_.push_back(std::move(request));
  seqLock_.setHasRequests(true);
}

void Recorder::handleRequests() {
  if (!seqLock_.hasRequests()) return;
  const auto lock = seqLock_.lock();
  handleRequestsLocked(clock_.atExit());
}

int64_t Recorder::handleRequestsLocked(int64_t nowNs) {
  // The reader's time comes from the OS clock, which the counter may trail by a little. Waiting
  // that out keeps every later reading of this clock after it too.
  while (clock_.atExit() < readUpToNs_) yieldThread();
  nowNs = std::max(nowNs, readUpToNs_);
  if (!pendingClears_.empty()) recording_.setCpuTime(platform::threadCpuTime());
  for (Clear& clear : pendingClears_) {
    clear.atNs = std::min(clear.atNs, nowNs);
    recording_.clear(clear);
    if (clear.all) timeline_.clear();
  }
  pendingClears_.clear();
  seqLock_.setHasRequests(false);
  return nowNs;
}

void Recorder::addClock(Rank& rank) const {
  rank.threadId = threadId_;
  rank.source = clock_.source();
  rank.fenced = clock_.fenced();
  if (rank.source == ClockSource::Manual) {
    rank.clockReason = Text(u"useManualClock() is in use");
    rank.stepNs = 1;
    rank.frequencyHz = 1e9;
    return;
  }
  const bool onCounter = rank.source == ClockSource::Tsc;
  const bool gaveUp = clock_.jumps() >= Clock::kMaxJumps;
  const ClockMeasures measures = knownMeasures(onCounter);
  const double nsPerTick = clock_.nsPerTick();
  rank.clockReason = gaveUp ? aboutCounter("jumped more than once") : clockReason_;
  rank.stepNs = measures.stepNs;
  rank.frequencyHz = onCounter && nsPerTick > 0 ? 1e9 / nsPerTick : measures.frequencyHz;
}

void Recorder::addRunning(Rank& rank, IdleTime& idle) const {
  const auto isMeasured = [](const Row& row) { return row.running.someMeasured; };
  rank.withRunning = withRunning_ || std::any_of(rank.rows.begin(), rank.rows.end(), isMeasured);
  idle.addTo(rank, idleClock_.nowNs());
  if (!runningWarning_.view().empty()) rank.warnings.push_back(runningWarning_);
}

Rank Recorder::describeClock() const {
  Rank rank;
  rank.withRunning = withRunning_;
  addClock(rank);
  return rank;
}

Rank Recorder::read(int64_t nowNs, const CpuTime* cpuNow, const SeqLock::Attempt* attempt) const {
  Rank rank = recording_.read(nowNs, pendingClears_, cpuNow, attempt);
  rank.clears = clears_;
  // A full clear, if one is pending, is the first.
  if (pendingClears_.empty() || !pendingClears_.front().all) timeline_.readInto(rank);
  if (clock_.jumps() > jumpsBeforeClear_) {
    const std::string jumped = clock_.jumps() < Clock::kMaxJumps ? "jumped once" : "jumped twice";
    rank.warnings.push_back(
        aboutCounter(jumped + ": calls open then may be off; set TICKWATCH_CLOCK=monotonic"));
  }
  addClock(rank);
  return rank;
}

Rank Recorder::readOwn() {
  const auto lock = seqLock_.lock();
  const int64_t nowNs = handleRequestsLocked(clock_.atExit());
  const CpuTime cpuNow = recording_.setCpuTime(platform::threadCpuTime());
  recording_.markSharedCpuTime();
  Rank rank = read(nowNs, &cpuNow);
  roundingGuard_.apply(rank);
  addRunning(rank, idle_);
  return rank;
}

Rank Recorder::readFromOutside(Reading reading) {
  // The first measurement spins, which the owner should not wait for.
  knownMeasures(clock_.source() == ClockSource::Tsc);
  const auto lock = seqLock_.lock();
  // This stays set until the owner has seen `readUpToNs_`.
  seqLock_.setHasRequests(true);
  int64_t nowNs = 0;
  Rank rank = seqLock_.read([&](const SeqLock::Attempt& attempt) {
    const int64_t presentNs = std::min(clock_.peek(), waitingEndNs_.get());
    nowNs = std::max({presentNs, readUpToNs_, recording_.latestChangeNs()});
    return read(nowNs, nullptr, &attempt);
  });
  readUpToNs_ = nowNs;
  if (reading == Reading::Watch) recording_.forgetRecentBlocks();
  roundingGuard_.apply(rank);
  addRunning(rank, idle_);
  return rank;
}

Rank Recorder::readProfile(Profile& profile) {
  Recording& recording = profile.recording;
  const bool open = recording.isOpen();
  const CpuTime cpuNow = open ? recording.setCpuTime(cpuTimeIf(true)) : CpuTime{};
  Rank rank = recording.read(clock_.atExit(), {}, open ? &cpuNow : nullptr);
  rank.wallNs = rank.coveredNs;
  for (Row& row : rank.rows) row.partial = row.isFunction && recording_.isPartial(row.name);
  addClock(rank);
  addRunning(rank, profile.idle);
  return rank;
}

}  // namespace tickwatch
