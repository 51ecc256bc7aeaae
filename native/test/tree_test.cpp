#include "rig.h"

namespace tickwatch::test {
namespace {

TEST(Tree, CountsOverlappingCallsOnceInBusyTime) {
  Rig rig;
  for (Call* call : {&rig.begin("a"), &rig.begin("a"), &rig.begin("a")}) rig.end(*call, 10);
  EXPECT_EQ(rig.nested("a"), (Figures{3, 60, 30, 60}));
  EXPECT_TRUE(rig.node("a").concurrent);
  EXPECT_TRUE(rig.readOwn().warnings.empty());
}

TEST(Tree, GivesAParentOfParallelChildrenNoSelfTime) {
  Rig rig;
  Call& parent = rig.begin("parent");
  Call& left = rig.begin("left", &parent);
  rig.end(rig.begin("right", &parent), 100);
  rig.end(left);
  rig.end(parent);
  EXPECT_EQ(rig.nested("parent"), (Figures{1, 100, 100, 0}));
}

TEST(Tree, KeepsDirectRecursionOnOneNode) {
  Rig rig;
  std::vector<Call*> stack{nullptr};
  for (int depth = 0; depth < 5; ++depth) stack.push_back(&rig.begin("f", stack.back()));
  rig.pass(10);
  for (; stack.size() > 1; stack.pop_back()) rig.end(*stack.back());
  EXPECT_EQ(pathsOf(rig.readOwn()), Strings{"f"});
  EXPECT_EQ(rig.nested("f"), (Figures{5, 50, 10, 10}));
  EXPECT_FALSE(rig.node("f").concurrent);
}

TEST(Tree, CountsMutualRecursionOnceInTheFlatRows) {
  Rig rig;
  Call& f = rig.begin("f");
  Call& g = rig.begin("g", &f);
  rig.end(rig.begin("f", &g), 10);
  rig.end(g);
  rig.end(f);
  EXPECT_EQ(pathsOf(rig.readOwn()), (Strings{"f", "f/g", "f/g/f"}));
  EXPECT_EQ(rig.flat("f"), (Figures{2, 20, 10, 10}));
}

TEST(Tree, ShowsOpenCallsSoFar) {
  Rig rig;
  Call& main = rig.begin("main");
  rig.pass(4);
  rig.begin("step", &main);
  rig.pass(6);
  EXPECT_EQ(rig.nested("main"), (Figures{0, 0, 10, 4}));
  EXPECT_EQ(rig.node("main/step").row.open, 1);
  EXPECT_EQ(rig.node("main/step").row.openNs, 6);
}

TEST(Tree, DoesNotChargeAChildToTheCallThatReusesItsParentsRecord) {
  Rig rig;
  Call& parent = rig.begin("parent");
  Call& child = rig.begin("child", &parent);
  rig.end(parent, 5);
  Call& next = rig.begin("next");
  ASSERT_EQ(&next, &parent);
  rig.end(child, 5);
  rig.end(next, 5);
  EXPECT_EQ(rig.nested("next"), (Figures{1, 10, 10, 10}));
}

TEST(Tree, HangsADeltaWithoutReducingSelfTime) {
  Rig rig;
  Call& parent = rig.begin("parent");
  rig.addDelta(rig.timer("gpu"), {&parent, Call::kNested}, 2.5);
  rig.end(parent, 10);
  EXPECT_EQ(rig.nested("parent"), (Figures{1, 10, 10, 10}));
  EXPECT_EQ(rig.nested("parent/gpu"), (Figures{1, 2.5, 2.5, 2.5}));
}

TEST(Tree, DoesNotCallAPausedCallConcurrent) {
  Rig rig;
  Call& suspended = rig.begin("rows");
  rig.pause(suspended);
  Call& running = rig.begin("rows");
  rig.end(suspended, 1);
  rig.end(running, 1);
  EXPECT_FALSE(rig.node("rows").concurrent);
}

TEST(Tree, GivesEachCallANodeOnRequest) {
  Rig rig;
  rig.set("pass", &TimerOptions::tree, TreeMode::Each);
  for (int i = 0; i < 2; ++i) {
    Call& call = rig.begin("pass");
    rig.end(rig.begin("step", &call), 1);
    rig.end(call);
  }
  EXPECT_EQ(pathsOf(rig.readOwn()), (Strings{"pass#1", "pass#1/step", "pass#2", "pass#2/step"}));
}

TEST(Tree, MergesAttachedTreesApartFromItsOwnFigures) {
  Rig worker;
  Call& task = worker.begin("task");
  worker.end(worker.begin("step", &task), 50);
  worker.end(task);

  Rig rig;
  Call& submit = rig.begin("submit");
  rig.attach(&submit, worker.readOwn().tree);
  rig.attach(&submit, worker.readOwn().tree);
  rig.end(submit, 7);
  EXPECT_EQ(namesOf(rig.readOwn()), Strings{"submit"});
  EXPECT_EQ(rig.nested("submit"), (Figures{1, 7, 7, 7}));
  EXPECT_EQ(rig.nested("submit/task/step"), (Figures{2, 100, 100, 100}));
  EXPECT_TRUE(rig.node("submit/task").remote);
}

TEST(Tree, CapsTheCountsThatAttachedTreesClaim) {
  TreeRow claim;
  claim.row.name = text("remote");
  claim.row.time.count = claim.row.open = claim.row.deltas = claim.row.epoch = caps::kCount;
  claim.row.buckets = {{0, caps::kCount}};
  claim.row.interval.push_back({1, {}, caps::kCount, caps::kCount, {}});
  Rig rig;
  rig.attach(nullptr, Forest(2000, claim));
  const Row row = rig.node("remote").row;
  for (const int64_t count :
       {row.time.count, row.open, row.deltas, row.epoch, row.buckets.at(0).second,
        row.interval.at(0).shorter, row.interval.at(0).longer}) {
    EXPECT_EQ(count, caps::kCount);
  }
}

}  // namespace
}  // namespace tickwatch::test
