// Reading an array can run a getter, and so any other method. Each method therefore reads its
// arrays before it looks up a timer or a call.
#include "connection/methods.h"

#include <algorithm>

#include "clock/step.h"
#include "threads/registry.h"

namespace tickwatch {
namespace {

std::vector<Rank> listOf(Rank rank) {
  std::vector<Rank> ranks;
  ranks.push_back(std::move(rank));
  return ranks;
}

std::vector<Text> toGroups(std::vector<Text> groups) {
  std::sort(groups.begin(), groups.end());
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  return groups;
}

uint64_t profileId(Args args) { return static_cast<uint64_t>(args.number(0, 0x1p53)); }

void addTimerMethods(Methods& methods) {
  methods.add("createTimer", [](Connection& c, Args args) {
    return static_cast<double>(c.recorder.recording().createTimer(Text(args.text(0))).id);
  });
  methods.add("configureTimer", [](Connection& c, Args args) {
    const TimerOptions options{args.flag(1),
                               args.flag(2),
                               static_cast<TreeMode>(args.whole(3, 3)),
                               args.whole(4),
                               args.number(5, caps::kSample),
                               toGroups(args.texts(6))};
    c.recorder.handleRequests();
    c.recorder.recording().configure(c.timer(args.whole(0)), options);
  });
  methods.add("readTimer", [](Connection& c, Args args) {
    c.recorder.handleRequests();
    const Statistics& statistics = c.timer(args.whole(0)).statistics;
    return encodeRow(statistics.read(c.recorder.clock().atExit()));
  });
  methods.add("readFigure", [](Connection& c, Args args) {
    c.recorder.handleRequests();
    const Moments time = c.timer(args.whole(0)).statistics.samples();
    const std::array<double, 5> figures{static_cast<double>(time.count), time.total, time.squares,
                                        time.min, time.max};
    return time.count == 0 ? 0 : figures.at(args.whole(1, figures.size() - 1));
  });
  methods.add("markPartial", [](Connection& c, Args args) {
    c.recorder.recording().markPartial(c.timer(args.whole(0)));
  });
  methods.add("clearTimer",
              [](Connection& c, Args args) { c.recorder.clearTimer(c.timer(args.whole(0))); });
  methods.add("disposeTimer", [](Connection& c, Args args) {
    const auto how = args.flag(1) ? Timer::State::Released : Timer::State::Destroyed;
    c.recorder.dispose(c.timer(args.whole(0)), how);
  });
}

void addCallMethods(Methods& methods) {
  methods.add("elapsed", [](Connection& c, Args args) {
    const int64_t nowNs = c.recorder.clock().atExit();
    return static_cast<double>(c.unfinishedCall(args.whole(0)).elapsedNs(nowNs));
  });
  methods.add("discard", [](Connection& c, Args args) {
    c.recorder.discard(c.unfinishedCall(args.whole(0)), c.callWithRunning(args.whole(1)));
  });
  methods.add("pause", [](Connection& c, Args args) {
    Call* call = c.openCall(args.whole(0));
    require(call != nullptr, "an open call");
    c.recorder.pause(*call, c.callWithRunning(args.whole(1)));
  });
  methods.add("resume", [](Connection& c, Args args) {
    Call& call = c.unfinishedCall(args.whole(0));
    require(call.has(Call::kPaused), "a paused call");
    c.recorder.resume(call, c.openCall(args.whole(1)), c.callWithRunning(args.whole(2)));
  });
  methods.add("noteYield",
              [](Connection& c, Args /*args*/) { c.recorder.recording().noteYield(); });
  methods.add("closeUntracked", [](Connection& c, Args args) {
    Timer* timer = c.recorder.recording().timer(args.whole(0));
    const Untracked* untracked = timer != nullptr ? timer->untracked.find() : nullptr;
    require(untracked != nullptr && untracked->open != 0, "a timer with an untracked call");
    return c.recorder.closeUntracked(*timer, args.number(1, 0x1p63), args.flag(2));
  });
  methods.add("latestCall", [](Connection& c, Args args) {
    bool ambiguous = false;
    const Call* call = c.recorder.recording().latestCall(c.openCall(args.whole(0)), ambiguous);
    return call == nullptr ? 0 : (ambiguous ? -1.0 : 1.0) * call->id;
  });
  methods.add("addOperations", [](Connection& c, Args args) {
    const uint32_t id = args.whole(1);
    Call* call = id == 0 ? nullptr : &c.unfinishedCall(id);
    Timer& timer = call != nullptr ? *call->timer.get() : c.timer(args.whole(0));
    c.recorder.addOperations(timer, call, args.number(2, caps::kSample));
  });
  methods.add("attach", [](Connection& c, Args args) {
    Forest forest = decodeForest({args.numbers(1), args.texts(2)});
    c.recorder.attach(c.openCall(args.whole(0)), std::move(forest));
  });
}

void addProfileMethods(Methods& methods) {
  methods.add("createProfile", [](Connection& c, Args args) {
    const uint32_t maxDepth = args.whole(0, caps::kDepth);
    return static_cast<double>(
        c.recorder.profiles().create(maxDepth, c.recorder.idleClock().nowNs()));
  });
  methods.add("readProfile", [](Connection& c, Args args) {
    Profile* profile = c.recorder.profiles().find(profileId(args));
    require(profile != nullptr, "a profile");
    return listOf(c.recorder.readProfile(*profile));
  });
  methods.add("dropProfile",
              [](Connection& c, Args args) { c.recorder.profiles().drop(profileId(args)); });
}

void addThreadMethods(Methods& methods) {
  methods.add("configure", [](Connection& c, Args args) {
    c.recorder.configure({static_cast<ClockSetting>(args.whole(0, 2)), args.flag(1),
                          args.whole(2, caps::kDepth), args.whole(3, caps::kTimelineCalls)});
  });
  methods.add("setRunning", [](Connection& c, Args args) {
    c.recorder.setRunning(args.flag(0), Text(args.text(1)));
  });
  methods.add("warn",
              [](Connection& c, Args args) { c.recorder.warn(args.text(0), args.text(1)); });
  methods.add("readRanks", [](Connection& c, Args args) {
    if (!args.flag(0)) return listOf(c.recorder.readOwn());
    const Reading reading = args.isGiven(1) && args.flag(1) ? Reading::Live : Reading::Whole;
    return Registry::ofProcess().read(c.recorder, reading);
  });
  methods.add("clear", [](Connection& c, Args args) {
    const bool all = !args.isGiven(1);
    const Clear request{0, all, all ? std::vector<Text>() : toGroups(args.texts(1))};
    if (args.flag(0)) {
      Registry::ofProcess().clear(c.recorder, request);
    } else {
      c.recorder.requestClear(request);
    }
    c.recorder.handleRequests();
  });
  methods.add("setMaxRanks", [](Connection& /*c*/, Args args) {
    Registry::ofProcess().setMaxRanks(args.whole(0));
  });
}

void addClockMethods(Methods& methods) {
  methods.add("describeClock",
              [](Connection& c, Args /*args*/) { return listOf(c.recorder.describeClock()); });
  methods.add("now", [](Connection& c, Args /*args*/) {
    const Clock& clock = c.recorder.clock();
    return clock.toOsNs(clock.peek());
  });
  methods.add("realNow", [](Connection& /*c*/, Args /*args*/) {
    return static_cast<double>(platform::monotonicNs());
  });
  methods.add("measureStep", [](Connection& c, Args /*args*/) {
    const ClockSource source = c.recorder.clock().source();
    return source == ClockSource::Manual ? 1 : measureClock(source == ClockSource::Tsc).stepNs;
  });
  methods.add("cpuTime",
              [](Connection& /*c*/, Args /*args*/) { return platform::threadCpuTime(); });
  methods.add("cpuResolution",
              [](Connection& /*c*/, Args /*args*/) { return platform::threadCpuResolution(); });
  methods.add("hasIdleClock",
              [](Connection& c, Args /*args*/) { return c.recorder.idleClock().works(); });
  methods.add("useManualClock",
              [](Connection& c, Args args) { c.recorder.useManualClock(args.flag(0)); });
  methods.add("advance", [](Connection& c, Args args) {
    constexpr int64_t kEndOfTimeNs = int64_t{1} << 62;
    Clock& clock = c.recorder.clock();
    require(clock.source() == ClockSource::Manual, "the manual clock");
    const int64_t ns = args.bigint(0).value_or(-1);
    const bool fits = ns >= 0 && ns < kEndOfTimeNs - clock.peek();
    if (fits) clock.advance(ns);
    return fits;
  });
}

}  // namespace

Methods::Methods() {
  addTimerMethods(*this);
  addCallMethods(*this);
  addProfileMethods(*this);
  addThreadMethods(*this);
  addClockMethods(*this);
}

}  // namespace tickwatch
