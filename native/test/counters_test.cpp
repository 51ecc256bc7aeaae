// Sums that must not fall between two readings unless they were cleared.
#include <map>

#include "worker.h"

namespace tickwatch::test {
namespace {

/// User and system time.
Figures cpuOf(const Row& row) { return {row.cpuNs - row.cpuSystemNs, row.cpuSystemNs}; }

/// A recording whose timers take the processor time that the test sets.
class CpuCounters : public testing::Test {
 protected:
  Timer& newTimer() {
    Timer& timer = recording.createTimer(text("work"));
    TimerOptions options;
    options.cpu = true;
    recording.configure(timer, options);
    return timer;
  }

  Call& open(Timer& timer) {
    Call& call = takeCall(recording, timer, Call::kCpu);
    recording.openWithExtras(call, 0);
    return call;
  }

  void close(Call& call) { recording.closeWithExtras(call, 0); }

  Figures readAt(const CpuTime& reading) {
    const CpuTime now = recording.setCpuTime(reading);
    return cpuOf(rowOf(recording.read(0, {}, &now), "work"));
  }

  SeqLock seqLock;
  Recording recording{seqLock, 0};
};

TEST_F(CpuCounters, PutOffAStepOfSystemTimeThatIsLargerThanThatOfTheTotal) {
  Call& call = open(newTimer());
  EXPECT_EQ(readAt({900, 0}), (Figures{900, 0}));
  EXPECT_EQ(readAt({1100, 1000}), (Figures{900, 200}));
  recording.setCpuTime({1200, 1000});
  close(call);
  EXPECT_EQ(readAt({1200, 1000}), (Figures{900, 300}));
  open(recording.sharedTimer(text("work")));
  EXPECT_EQ(readAt({3000, 1000}), (Figures{2000, 1000}));
}

TEST_F(CpuCounters, OfAPausedCallStayOnAClockThatHasNotMoved) {
  Call& call = open(newTimer());
  EXPECT_EQ(readAt({50, 20}), (Figures{30, 20}));
  recording.pause(call, 0);
  EXPECT_EQ(readAt({90, 20}), (Figures{30, 20}));
}

TEST_F(CpuCounters, LoseNothingWhenACallOfADestroyedTimerOfTheSameNameEnds) {
  Timer& destroyed = newTimer();
  Call& outliving = open(destroyed);
  recording.dispose(destroyed, Timer::State::Destroyed, 0);
  Call& call = open(newTimer());
  EXPECT_EQ(readAt({100, 0}), (Figures{100, 0}));
  close(outliving);
  EXPECT_EQ(readAt({100, 0}), (Figures{100, 0}));
  close(call);
  EXPECT_EQ(readAt({500, 0}), (Figures{100, 0}));
}

TEST(Counters, KeepTheSelfTimeOfACallThatIsDiscarded) {
  for (const bool paused : {false, true}) {
    Rig rig;
    Timer& timer = rig.newTimer("a");
    Call& call = rig.startNested(timer);
    rig.pass(100);
    rig.clearNow();
    rig.end(rig.begin("child", &call), 3);
    rig.pass(7);
    if (paused) rig.pause(call);
    rig.discard(call);
    rig.dispose(timer, Timer::State::Released);
    EXPECT_EQ(rig.flat("a"), (Figures{0, 0, 10, 7}));
    EXPECT_EQ(rig.nested("a"), (Figures{0, 0, 10, 7}));
    EXPECT_TRUE(rig.row("a").nested);
  }
}

TEST(Counters, KeepWhatAReaderCountedAfterTheOwnerHadReadTheClock) {
  Rig rig;
  Call& call = rig.startFlat(rig.timer("a"));
  rig.pass(10);
  const int64_t endNs = rig.clock().atExit();
  rig.pass(5);
  EXPECT_EQ(rowOf(rig.readFromOutside(), "a").busyNs, 15);
  int64_t sample = 0;
  ASSERT_FALSE(rig.tryClose(call, call.flags, 0, endNs, sample));
  rig.pass(100);
  EXPECT_EQ(rig.close(call, {}, endNs), 15);
  EXPECT_EQ(figuresOf(rowOf(rig.readFromOutside(), "a")), (Figures{1, 15, 15, 0}));
}

TEST(Counters, AreNotReadAsOfATimeBeforeTheLatestChange) {
  Rig rig;
  Call& outer = rig.begin("outer");
  rig.pass(10);
  for (int calls = 0; calls < 2; ++calls) {
    Call& inner = rig.begin("inner", &outer);
    const int64_t trailingNs = rig.clock().peek() + 1;
    rig.end(inner, 5);
    EXPECT_EQ(rowOf(rig.recording().read(trailingNs, {}, nullptr), "outer").selfNs, 10);
  }
}

TEST(Counters, DoNotFallByRoundingWhenStopwatchesAreReleased) {
  // (0.1 + 0.2) + 0.3 is above (0.3 + 0.2) + 0.1.
  Rig rig;
  std::vector<Timer*> timers;
  for (const double amount : {0.1, 0.2, 0.3}) {
    timers.push_back(&rig.newTimer("a"));
    rig.addDelta(*timers.back(), {nullptr, Call::kNested}, amount);
    rig.addOperations(*timers.back(), nullptr, amount);
  }
  const Row before = rig.row("a");
  rig.dispose(*timers[2], Timer::State::Released);
  rig.dispose(*timers[1], Timer::State::Released);
  for (const Row& after : {rowOf(rig.readFromOutside(), "a"), rig.row("a")}) {
    EXPECT_EQ(figuresOf(after), figuresOf(before));
    EXPECT_EQ(after.operations, before.operations);
  }
  rig.clearTimer(*timers[0]);
  EXPECT_EQ(rig.flat("a"), (Figures{2, 0.5, 0.5, 0.5}));
}

TEST_F(ThreadsTest, KeepsTheOverflowRankFromFallingByRoundingWhenThreadsExit) {
  registry.setMaxRanks(1);
  const auto add = [](double ns) {
    return [ns](Rig& rig) { rig.addDelta(rig.timer("a"), {}, ns); };
  };
  const Worker first(registry, 1, add(0.1));
  Worker second(registry, 2, add(0.2));
  Worker third(registry, 3, add(0.3));
  const Figures before = figuresOf(rowOf(read().back(), "a"));
  third.finish();
  second.finish();
  EXPECT_EQ(figuresOf(rowOf(read().back(), "a")), before);
}

/// Usual calls, and some with a pause, a second timer of one name and processor time.
void workOfEveryKind(Rig& rig) {
  Call& outer = rig.begin("outer");
  for (int calls = 0; calls < 20; ++calls) rig.end(rig.begin("inner", &outer));
  Call& measured = rig.begin("cpu", &outer);
  rig.pause(measured);
  rig.resume(measured, &outer);
  rig.end(measured);
  Timer& sameName = rig.newTimer("cpu");
  rig.discard(rig.startNested(sameName, &outer));
  rig.dispose(sameName, Timer::State::Released);
  rig.end(outer);
  rig.end(rig.startFlat(rig.timer("flat")));
}

TEST_F(ThreadsTest, NeverReadsLessThanBeforeFromAThreadOnTheRealClock) {
  const auto useRealClock = [](Rig& rig) {
    rig.useManualClock(false);
    rig.configure({});
    rig.set("cpu", &TimerOptions::cpu, true);
    workOfEveryKind(rig);
  };
  const Worker worker(registry, 1, useRealClock, workOfEveryKind);
  std::map<std::string, Figures> previous;
  for (int reading = 0; reading < 20'000; ++reading) {
    const Rank rank = read().at(1);
    for (const Row& row : rank.rows) {
      Figures now = figuresOf(row);
      for (const double ns : cpuOf(row)) now.push_back(ns);
      const Figures before = std::exchange(previous[ascii(row.name)], now);
      for (size_t i = 0; i < before.size(); ++i) {
        ASSERT_GE(now[i], before[i]) << ascii(row.name) << ", figure " << i;
      }
    }
  }
}

}  // namespace
}  // namespace tickwatch::test
