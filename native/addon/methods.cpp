// The connection's methods off the hot path. lib/record/addon/native.ts says what each takes and
// gives.
//
// Reading an array can run a getter, and so any other method. Each method therefore reads its
// arrays before it looks up a timer or a call.
#include <algorithm>

#include "clock/step.h"
#include "connection.h"
#include "encoding.h"
#include "last_report.h"
#include "threads/registry.h"

namespace tickwatch::addon {
namespace {

using Args = const Napi::CallbackInfo&;

Napi::Value number(Args args, double value) { return Napi::Number::New(args.Env(), value); }

Napi::Value cpuPair(Args args, const CpuTime& time) {
  return pairOf(args.Env(), number(args, static_cast<double>(time.totalNs)),
                number(args, static_cast<double>(time.systemNs)));
}

Napi::Value encodeRank(Args args, Rank rank) {
  std::vector<Rank> ranks;
  ranks.push_back(std::move(rank));
  return encodeRanks(args.Env(), std::move(ranks));
}

std::vector<Text> toGroups(const Napi::Value& value) {
  std::vector<Text> groups = toTexts(value);
  std::sort(groups.begin(), groups.end());
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  return groups;
}

uint64_t toProfileId(const Napi::Value& value) {
  return static_cast<uint64_t>(toNumber(value, 0, 0x1p53));
}

std::vector<std::string> toUtf8List(const Napi::Value& value) {
  std::vector<std::string> list;
  for (const Text& text : toTexts(value)) {
    list.push_back(Napi::String::New(value.Env(), std::u16string(text.view())).Utf8Value());
  }
  return list;
}

/// Adds `method(connection, args)` under a name. It may return a value or nothing.
template <typename Method>
void define(Napi::Object& target, Connection& connection, const char* name, Method method) {
  const auto callback = [&connection, method](Args args) {
    return raisingErrors(args.Env(), [&]() -> Napi::Value {
      if constexpr (std::is_void_v<decltype(method(connection, args))>) {
        method(connection, args);
        return {};
      } else {
        return method(connection, args);
      }
    });
  };
  put(target, name, Napi::Function::New(target.Env(), callback, name));
}

void addTimerMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "createTimer", [](Connection& c, Args args) {
    return number(args, c.recorder.recording().createTimer(Text(toUnits(args[0]))).id);
  });
  define(target, connection, "configureTimer", [](Connection& c, Args args) {
    const TimerOptions options{toFlag(args[1]),
                               toFlag(args[2]),
                               static_cast<TreeMode>(toUint(args[3], 2)),
                               toUint(args[4]),
                               toNumber(args[5], 0, caps::kSample),
                               toGroups(args[6])};
    c.recorder.handleRequests();
    c.recorder.recording().configure(c.timer(toUint(args[0])), options);
  });
  define(target, connection, "readTimer", [](Connection& c, Args args) {
    c.recorder.handleRequests();
    const Statistics& statistics = c.timer(toUint(args[0])).statistics;
    return encodeRow(args.Env(), statistics.read(c.recorder.clock().atExit()));
  });
  define(target, connection, "readFigure", [](Connection& c, Args args) {
    c.recorder.handleRequests();
    const Moments time = c.timer(toUint(args[0])).statistics.samples();
    const std::array<double, 5> figures{static_cast<double>(time.count), time.total, time.squares,
                                        time.min, time.max};
    return number(args, time.count == 0 ? 0 : figures.at(toUint(args[1], figures.size() - 1)));
  });
  define(target, connection, "clearTimer",
         [](Connection& c, Args args) { c.recorder.clearTimer(c.timer(toUint(args[0]))); });
  define(target, connection, "disposeTimer", [](Connection& c, Args args) {
    const auto how = toFlag(args[1]) ? Timer::State::Released : Timer::State::Destroyed;
    c.recorder.dispose(c.timer(toUint(args[0])), how);
  });
}

void addCallMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "elapsed", [](Connection& c, Args args) {
    const int64_t nowNs = c.recorder.clock().atExit();
    return number(args, static_cast<double>(c.unfinishedCall(toUint(args[0])).elapsedNs(nowNs)));
  });
  define(target, connection, "discard",
         [](Connection& c, Args args) { c.recorder.discard(c.unfinishedCall(toUint(args[0]))); });
  define(target, connection, "pause", [](Connection& c, Args args) {
    Call* call = c.runningCall(toUint(args[0]));
    require(call != nullptr, "a running call");
    c.recorder.pause(*call);
  });
  define(target, connection, "resume", [](Connection& c, Args args) {
    Call& call = c.unfinishedCall(toUint(args[0]));
    require(call.has(Call::kPaused), "a paused call");
    c.recorder.resume(call, c.runningCall(toUint(args[1])));
  });
  define(target, connection, "closeUntracked", [](Connection& c, Args args) {
    Timer* timer = c.recorder.recording().timer(toUint(args[0]));
    const Untracked* untracked = timer != nullptr ? timer->untracked.find() : nullptr;
    require(untracked != nullptr && untracked->open != 0, "a timer with an untracked call");
    return number(args, c.recorder.closeUntracked(*timer, toNumber(args[1], 0, 0x1p63)));
  });
  define(target, connection, "latestCall", [](Connection& c, Args args) {
    bool ambiguous = false;
    const Call* call = c.recorder.recording().latestCall(c.runningCall(toUint(args[0])), ambiguous);
    return number(args, call == nullptr ? 0 : (ambiguous ? -1.0 : 1.0) * call->id);
  });
  define(target, connection, "addOperations", [](Connection& c, Args args) {
    const uint32_t id = toUint(args[1]);
    Call* call = id == 0 ? nullptr : &c.unfinishedCall(id);
    Timer& timer = call != nullptr ? *call->timer.get() : c.timer(toUint(args[0]));
    c.recorder.addOperations(timer, call, toNumber(args[2], 0, caps::kSample));
  });
  define(target, connection, "attach", [](Connection& c, Args args) {
    Forest forest = decodeForest(args[1], args[2]);
    c.recorder.attach(c.runningCall(toUint(args[0])), std::move(forest));
  });
}

void addProfileMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "createProfile", [](Connection& c, Args args) {
    const uint32_t maxDepth = toUint(args[0], caps::kDepth);
    return number(args, static_cast<double>(c.recorder.profiles().create(0, maxDepth)));
  });
  define(target, connection, "readProfile", [](Connection& c, Args args) {
    Recording* profile = c.recorder.profiles().find(toProfileId(args[0]));
    require(profile != nullptr, "a profile");
    return encodeRank(args, c.recorder.readProfile(*profile));
  });
  define(target, connection, "dropProfile",
         [](Connection& c, Args args) { c.recorder.profiles().drop(toProfileId(args[0])); });
}

void addThreadMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "configure", [](Connection& c, Args args) {
    c.recorder.configure({static_cast<ClockSetting>(toUint(args[0], 2)), toFlag(args[1]),
                          toUint(args[2], caps::kDepth), toUint(args[3], caps::kTimelineCalls)});
  });
  define(target, connection, "warn",
         [](Connection& c, Args args) { c.recorder.warn(toUnits(args[0]), toUnits(args[1])); });
  define(target, connection, "readRanks", [](Connection& c, Args args) {
    if (!toFlag(args[0])) return encodeRank(args, c.recorder.readOwn());
    return encodeRanks(args.Env(), Registry::ofProcess().read(c.recorder));
  });
  define(target, connection, "clear", [](Connection& c, Args args) {
    const bool all = args[1].IsUndefined();
    const Clear request{0, all, all ? std::vector<Text>() : toGroups(args[1])};
    if (toFlag(args[0])) {
      Registry::ofProcess().clear(c.recorder, request);
    } else {
      c.recorder.requestClear(request);
    }
    c.recorder.handleRequests();
  });
  define(target, connection, "setMaxRanks",
         [](Connection& /*c*/, Args args) { Registry::ofProcess().setMaxRanks(toUint(args[0])); });
}

void addClockMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "describeClock",
         [](Connection& c, Args args) { return encodeRank(args, c.recorder.describeClock()); });
  define(target, connection, "now", [](Connection& c, Args args) -> Napi::Value {
    const Clock& clock = c.recorder.clock();
    return Napi::BigInt::New(args.Env(), clock.toOsNs(clock.peek()));
  });
  define(target, connection, "realNow", [](Connection& /*c*/, Args args) {
    return number(args, static_cast<double>(platform::monotonicNs()));
  });
  define(target, connection, "measureStep", [](Connection& c, Args args) {
    const ClockSource source = c.recorder.clock().source();
    return number(
        args, source == ClockSource::Manual ? 1 : measureClock(source == ClockSource::Tsc).stepNs);
  });
  define(target, connection, "cpuTime",
         [](Connection& /*c*/, Args args) { return cpuPair(args, platform::threadCpuTime()); });
  define(target, connection, "cpuResolution", [](Connection& /*c*/, Args args) {
    return cpuPair(args, platform::threadCpuResolution());
  });
  define(target, connection, "useManualClock",
         [](Connection& c, Args args) { c.recorder.useManualClock(toFlag(args[0])); });
  define(target, connection, "advance", [](Connection& c, Args args) -> Napi::Value {
    constexpr int64_t kEndOfTimeNs = int64_t{1} << 62;
    Clock& clock = c.recorder.clock();
    require(clock.source() == ClockSource::Manual && args[0].IsBigInt(),
            "the manual clock and a bigint");
    bool exact = false;
    const int64_t ns = args[0].As<Napi::BigInt>().Int64Value(&exact);
    const bool fits = exact && ns >= 0 && ns < kEndOfTimeNs - clock.peek();
    if (fits) clock.advance(ns);
    return Napi::Boolean::New(args.Env(), fits);
  });
}

void addExitMethods(Napi::Object& target, Connection& connection) {
  define(target, connection, "exitMark", [](Connection& /*c*/, Args args) {
    return number(args, static_cast<double>(LastReport::ofProcess().sinceNs()));
  });
  define(target, connection, "setExitRecipients", [](Connection& c, Args args) -> Napi::Value {
    Recipients recipients;
    if (const auto part = toUtf8List(args[0]); !part.empty()) {
      require(part.size() == 3, "two paths and a heading");
      recipients.runPart = RunPart{part[0], part[1], part[2]};
    }
    platform::Command helper{toUtf8List(args[1]), toUtf8List(args[2])};
    if (!helper.arguments.empty()) recipients.helper = std::move(helper);
    const bool onWorker = c.recorder.threadId() != 0;
    return Napi::Boolean::New(
        args.Env(), LastReport::ofProcess().setRecipients(std::move(recipients), onWorker));
  });
  define(target, connection, "catchSignal", [](Connection& /*c*/, Args args) {
    const auto interest = toUint(args[1], static_cast<uint32_t>(platform::Interest::Report));
    LastReport::ofProcess().catchSignal(static_cast<int>(toUint(args[0], INT32_MAX)),
                                        static_cast<platform::Interest>(interest));
  });
  define(target, connection, "regainInterrupt",
         [](Connection& /*c*/, Args /*args*/) { platform::regainInterrupt(); });
  define(target, connection, "takeOverExit", [](Connection& /*c*/, Args args) {
    return number(args, LastReport::ofProcess().takeOver());
  });
}

}  // namespace

void addMethods(Napi::Object& target, Connection& connection) {
  addTimerMethods(target, connection);
  addCallMethods(target, connection);
  addProfileMethods(target, connection);
  addThreadMethods(target, connection);
  addClockMethods(target, connection);
  addExitMethods(target, connection);
}

}  // namespace tickwatch::addon
