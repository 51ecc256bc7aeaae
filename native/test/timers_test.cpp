#include "rig.h"

namespace tickwatch::test {
namespace {

TEST(Timers, LeaveAPauseOutOfTheSampleAndOfBusyTime) {
  Rig rig;
  Call& call = rig.startFlat(rig.timer("a"));
  rig.pass(3);
  rig.pause(call);
  rig.pass(100);
  EXPECT_EQ(rig.row("a").open, 0);
  rig.resume(call, nullptr);
  EXPECT_EQ(rig.end(call, 4), 7);
  EXPECT_EQ(rig.flat("a"), (Figures{1, 7, 7, 0}));
  EXPECT_EQ(rig.readOwn().coveredNs, 7);
  EXPECT_EQ(rig.readOwn().wallNs, 107);
}

TEST(Timers, AreExactOnAClockNearTwoToTheSixty) {
  Rig rig;
  rig.pass(int64_t{1} << 60);
  Call& outer = rig.begin("outer");
  rig.end(rig.begin("inner", &outer), 1);
  rig.end(outer, 2);
  EXPECT_EQ(rig.flat("outer"), (Figures{1, 3, 3, 2}));
}

TEST(Timers, OfOneNameShareARowAndCountOverlapOnce) {
  Rig rig;
  Call& first = rig.startFlat(rig.newTimer("a"));
  rig.pass(10);
  Timer& second = rig.newTimer("a");
  Call& call = rig.startFlat(second);
  rig.end(first, 5);
  rig.end(call, 20);
  EXPECT_EQ(rig.flat("a"), (Figures{2, 40, 35, 0}));
  rig.dispose(second, Timer::State::Destroyed);
  EXPECT_EQ(rig.flat("a"), (Figures{1, 15, 15, 0}));
}

TEST(Timers, ThatAreReleasedLeaveTheirFiguresAndFreeTheirIds) {
  Rig rig;
  for (int i = 0; i < 1000; ++i) {
    Timer& timer = rig.newTimer("request");
    Call& call = rig.startFlat(timer);
    ASSERT_EQ(timer.id, 1U);
    ASSERT_EQ(call.id, 1U);
    rig.end(call, 2);
    rig.dispose(timer, Timer::State::Released);
  }
  EXPECT_EQ(rig.flat("request"), (Figures{1000, 2000, 2000, 0}));
}

TEST(Timers, OutliveTheirDisposalUntilTheLastCallCloses) {
  for (const auto how : {Timer::State::Released, Timer::State::Destroyed}) {
    Rig rig;
    Call& running = rig.begin("a");
    Call& paused = rig.begin("a");
    rig.pause(paused);
    const uint32_t id = rig.timer("a").id;
    rig.dispose(rig.timer("a"), how);
    rig.end(running, 5);
    EXPECT_NE(rig.recording().timer(id), nullptr);
    rig.end(paused, 5);
    EXPECT_EQ(rig.recording().timer(id), nullptr);
    EXPECT_EQ(rig.readOwn().rows.size(), how == Timer::State::Released ? 1U : 0U);
    EXPECT_EQ(rig.nested("a"), (Figures{2, 5, 5, 5}));
  }
}

TEST(Timers, ThatAreHiddenShowNowhere) {
  Rig rig;
  Timer& timer = rig.set("probe", &TimerOptions::tree, TreeMode::Hidden);
  rig.end(rig.begin("probe"), 5);
  rig.dispose(timer, Timer::State::Released);
  const Rank rank = rig.readOwn();
  EXPECT_EQ(namesOf(rank), Strings{});
  EXPECT_EQ(pathsOf(rank), Strings{});
  EXPECT_EQ(rank.coveredNs, 0);
}

TEST(Timers, WithUnknownIdsAreNullAndCallsAreTheTop) {
  Rig rig;
  rig.startFlat(rig.timer("a"));
  for (const uint32_t id : {0U, 2U, UINT32_MAX}) {
    EXPECT_EQ(rig.recording().timer(id), nullptr);
    EXPECT_EQ(&rig.recording().call(id), &rig.recording().top());
  }
}

TEST(Profiles, CollectOnlyTheirOwnCallsAndMayBeDroppedWhileOpen) {
  Rig rig;
  const uint64_t id = rig.profiles().create(64, 0);
  rig.end(rig.begin("query"), 100);
  Call& request = rig.begin("request", nullptr, id);
  rig.end(rig.begin("query", &request), 7);
  rig.addDelta(rig.timer("wait"), {&request, Call::kNested}, 2);
  rig.pass(3);

  const Rank profile = rig.readProfile(*rig.profiles().find(id));
  EXPECT_EQ(pathsOf(profile), (Strings{"request", "request/query", "request/wait"}));
  EXPECT_EQ(figuresOf(rowOf(profile, "query")), (Figures{1, 7, 7, 7}));
  EXPECT_EQ(figuresOf(rowOf(profile, "request")), (Figures{0, 0, 10, 3}));
  EXPECT_EQ(profile.wallNs, 10);

  Call& late = rig.begin("query", &request);
  rig.profiles().drop(id);
  rig.end(rig.begin("query", &request), 1);
  rig.end(late);
  rig.end(request);
  EXPECT_EQ(rig.flat("query"), (Figures{4, 109, 108, 109}));
}

}  // namespace
}  // namespace tickwatch::test
