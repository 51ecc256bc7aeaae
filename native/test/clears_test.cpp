#include "rig.h"

namespace tickwatch::test {
namespace {

TEST(Clears, LeaveAnOpenCallAWholeSampleThatIsBusyOnlyFromThen) {
  Rig rig;
  rig.end(rig.begin("gone"), 1);
  Call& outer = rig.begin("outer");
  rig.end(rig.begin("inner", &outer), 10);
  rig.pass(20);
  rig.clearNow();
  rig.end(rig.begin("inner", &outer), 3);
  rig.end(outer, 4);
  const Rank rank = rig.readOwn();
  EXPECT_EQ(pathsOf(rank), (Strings{"outer", "outer/inner"}));
  EXPECT_EQ(rig.flat("outer"), (Figures{1, 37, 7, 4}));
  EXPECT_EQ(rig.nested("outer"), (Figures{1, 37, 7, 4}));
  EXPECT_EQ(rank.wallNs, 7);
  EXPECT_EQ(rank.clears, 1);
}

TEST(Clears, OfOneTimerLeaveTheTree) {
  Rig rig;
  Call& call = rig.begin("a");
  rig.pass(10);
  rig.clearTimer(rig.timer("a"));
  rig.end(call, 2);
  EXPECT_EQ(rig.flat("a"), (Figures{1, 12, 2, 2}));
  EXPECT_EQ(rig.nested("a"), (Figures{1, 12, 12, 12}));
}

TEST(Clears, OfAGroupLeaveTheRest) {
  Rig rig;
  rig.group("read", "io");
  Call& read = rig.begin("read");
  rig.end(rig.begin("parse", &read), 5);
  rig.end(read, 5);
  rig.clearNow(clearOf("io"));
  EXPECT_EQ(namesOf(rig.readOwn()), Strings{"parse"});
  EXPECT_EQ(rig.nested("read"), (Figures{0, 0, 0, 0}));
  EXPECT_EQ(rig.nested("read/parse"), (Figures{1, 5, 5, 5}));
  EXPECT_EQ(rig.readOwn().wallNs, 10);
}

TEST(Clears, ThatWaitChangeTheEpochOfTheirOwnNamesEachTime) {
  Rig rig;
  rig.group("a", "first");
  rig.group("b", "second");
  rig.begin("a");
  rig.begin("b");
  const auto epoch = [&rig](const char* name) { return rowOf(rig.readFromOutside(), name).epoch; };
  rig.requestClear(clearOf("first"));
  rig.requestClear(clearOf("second"));
  const int64_t epochOfB = epoch("b");
  for (int again = 0; again < 3; ++again) {
    const int64_t epochOfA = epoch("a");
    rig.requestClear(clearOf("first"));
    EXPECT_NE(epoch("a"), epochOfA);
    EXPECT_EQ(epoch("b"), epochOfB);
  }
  rig.handleRequests();
  EXPECT_EQ(epoch("b"), epochOfB);
}

TEST(Clears, KeepTheNodeOfACallThatIsAboutToOpen) {
  SeqLock seqLock;
  Recording recording(seqLock, 0);
  Call& call = takeCall(recording, recording.createTimer(text("a")), Call::kNested);
  recording.clear({});
  recording.openWithExtras(call, 10);
  recording.closeWithExtras(call, 15);
  EXPECT_EQ(figuresOf(nodeOf(recording.read(15, {}, nullptr), "a").row), (Figures{1, 5, 5, 5}));
}

TEST(Clears, DatedBeforeACallBeganDoNotMakeItBusierThanItWas) {
  SeqLock seqLock;
  Recording recording(seqLock, 0);
  Call& call = takeCall(recording, recording.createTimer(text("a")), 0);
  recording.openWithExtras(call, 100);
  const Clear early{40, true, {}};
  EXPECT_EQ(rowOf(recording.read(110, {early}, nullptr), "a").busyNs, 10);
  recording.clear(early);
  recording.closeWithExtras(call, 110);
  EXPECT_EQ(figuresOf(rowOf(recording.read(110, {}, nullptr), "a")), (Figures{1, 10, 10, 0}));
}

}  // namespace
}  // namespace tickwatch::test
