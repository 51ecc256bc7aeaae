// Running time in the core, alone and against a reader on another thread.
#include "worker.h"

namespace tickwatch::test {
namespace {

constexpr uint32_t kFlags = Call::kNested | Call::kWithRunning;

Call& enter(Rig& rig, const std::string& name, Call* parent = nullptr) {
  return *rig.open(rig.timer(name), {parent, kFlags, true, 0, parent});
}

void leave(Rig& rig, Call& call, Call* next) {
  rig.close(call, {0, false, next}, rig.clock().atExit());
}

void run(Rig& rig, Call* call, int64_t ns) {
  rig.switchTo(call);
  rig.pass(ns);
}

/// Running time, self running time and the longest block.
Figures runningOf(const Row& row) {
  return {row.running.ns, row.running.selfNs, row.running.longestBlockNs};
}

TEST(Running, CountsForTheCurrentCallAndItsOpenAncestors) {
  Rig rig;
  Call& top = enter(rig, "top");
  Call& middle = enter(rig, "middle", &top);
  Call& low = enter(rig, "low", &middle);
  run(rig, &low, 1);
  leave(rig, middle, &low);
  // This one takes the record that `middle` had.
  Call& other = enter(rig, "other");
  run(rig, &other, 20);
  run(rig, &low, 2);
  rig.startBlock();
  run(rig, nullptr, 300);
  run(rig, &top, 2);

  EXPECT_EQ(runningOf(rig.row("top")), (Figures{5, 2, 3}));
  EXPECT_EQ(runningOf(rig.row("middle")), (Figures{1, 0, 1}));
  EXPECT_EQ(runningOf(rig.node("top/middle/low").row), (Figures{3, 3, 3}));
  EXPECT_EQ(runningOf(rig.row("other")), (Figures{20, 20, 20}));
}

/// A block of the name `work`, on a timer that is then released.
void block(Rig& rig, int64_t ns) {
  Timer& timer = rig.newTimer("work");
  Call& call = *rig.open(timer, {nullptr, kFlags});
  rig.pass(ns);
  leave(rig, call, nullptr);
  rig.dispose(timer, Timer::State::Released);
}

TEST_F(ThreadsTest, GivesEachRecentBlockOnceAndKeepsTheLongest) {
  registry.setMaxRanks(2);
  for (int64_t id = 1; id <= 2; ++id) {
    Worker(registry, id, [id](Rig& rig) { block(rig, 100 * id); }).finish();
  }
  const auto longest = [&](Reading reading) {
    Recorder outside(INT64_MIN);
    Figures figures;
    for (Rank& rank : registry.read(outside, reading)) {
      rank.forEachRow([&](const Row& row) { figures.push_back(row.running.longestBlockNs); });
    }
    return figures;
  };
  block(main, 50);
  EXPECT_EQ(longest(Reading::Watch), (Figures{50, 50, 100, 100, 200, 200}));
  block(main, 7);
  EXPECT_EQ(longest(Reading::Whole), (Figures{50, 50, 100, 100, 200, 200}));
  EXPECT_EQ(longest(Reading::Watch), (Figures{7, 7, 0, 0, 0, 0}));
  enter(main, "work");
  main.pass(3);
  EXPECT_EQ(longest(Reading::Watch), (Figures{3, 3, 0, 0, 0, 0}));
}

TEST_F(ThreadsTest, LosesNoRecentBlockOfAThreadThatRecordsMeanwhile) {
  int64_t ns = 0;
  const auto longer = [&ns](Rig& rig) {
    Call& call = enter(rig, "work");
    rig.pass(++ns);
    leave(rig, call, nullptr);
  };
  const Worker worker(registry, 1, longer, longer);
  Recorder outside(INT64_MIN);
  for (int64_t calls = 0, left = 500; left > 0; --left) {
    const Row row = rowOf(registry.read(outside, Reading::Watch).at(1), "work");
    if (std::exchange(calls, row.time.count) == row.time.count) continue;
    ASSERT_GE(row.running.longestBlockNs, row.time.max);
  }
}

TEST(Running, LetsACallResumeUnderItsOwnChild) {
  Rig rig;
  Call& first = enter(rig, "first");
  Call& second = enter(rig, "second", &first);
  rig.pause(first, &second);
  rig.pass(1);
  rig.resume(first, &second, &second);
  rig.pass(10);
  run(rig, &second, 100);
  EXPECT_EQ(runningOf(rig.row("first")), (Figures{10, 10, 10}));
  EXPECT_EQ(runningOf(rig.row("second")), (Figures{111, 101, 111}));
}

TEST(Running, ShowsAPendingClearAsTheOwnerWillMakeIt) {
  Rig rig;
  Call& outer = enter(rig, "outer");
  enter(rig, "inner", &outer);
  rig.pass(50);
  rig.requestClear({});
  rig.pass(7);
  for (const Rank& rank : {rig.readFromOutside(), rig.readOwn()}) {
    EXPECT_EQ(runningOf(rowOf(rank, "outer")), (Figures{7, 0, 7}));
    EXPECT_EQ(runningOf(nodeOf(rank, "outer/inner").row), (Figures{7, 7, 7}));
  }
}

TEST(IdleTime, NeverLetsItselfOrTheUntimedRestFall) {
  IdleTime idle(1000);
  const auto read = [&idle](double wallNs, int64_t idleClockNs) {
    Rank rank;
    rank.wallNs = wallNs;
    idle.addTo(rank, idleClockNs);
    return rank.idleNs;
  };
  EXPECT_EQ(read(100, 1060), 60);
  // The idle clock was read a little later than the wall time.
  EXPECT_EQ(read(110, 1073), 70);
  EXPECT_EQ(read(130, 1073), 73);
}

TEST_F(ThreadsTest, NeverReadsTornRunningTime) {
  const auto request = [](Rig& rig) {
    Call& outer = enter(rig, "outer");
    Call& inner = enter(rig, "inner", &outer);
    rig.pass(3);
    rig.startBlock();
    run(rig, &inner, 4);
    leave(rig, inner, &outer);
    rig.pass(1);
    leave(rig, outer, nullptr);
  };
  const Worker worker(registry, 1, request, request);
  double previousNs = 0;
  for (int moves = 0; moves < 300 && !HasFailure();) {
    const Rank rank = read().at(1);
    const Row outer = rowOf(rank, "outer");
    EXPECT_EQ(outer.running.ns, outer.running.selfNs + rowOf(rank, "inner").running.ns);
    EXPECT_EQ(outer.running.ns, outer.busyNs);
    EXPECT_EQ(outer.running.longestBlockNs, 5);
    EXPECT_GE(outer.running.ns, previousNs);
    moves += outer.running.ns > std::exchange(previousNs, outer.running.ns) ? 1 : 0;
  }
}

}  // namespace
}  // namespace tickwatch::test
