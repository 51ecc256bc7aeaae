#include "rig.h"

namespace tickwatch::test {
namespace {

void expectOneWarning(const Rank& rank, const std::string& cause, const std::string& advice) {
  ASSERT_EQ(rank.warnings.size(), 1U);
  const std::string warning = ascii(rank.warnings[0]);
  EXPECT_NE(warning.find(cause), std::string::npos) << warning;
  EXPECT_NE(warning.find(advice), std::string::npos) << warning;
}

TEST(Caps, KeepCallsBelowTheDepthLimitInTheFlatRows) {
  Rig rig;
  rig.recording().setMaxDepth(2);
  std::vector<Call*> stack{nullptr};
  for (const char* name : {"a", "b", "c", "d"}) stack.push_back(&rig.begin(name, stack.back()));
  for (; stack.size() > 1; stack.pop_back()) rig.end(*stack.back(), 1);
  EXPECT_EQ(pathsOf(rig.readOwn()), (Strings{"a", "a/b"}));
  EXPECT_EQ(rig.flat("c"), (Figures{1, 2, 2, 1}));
  expectOneWarning(rig.readOwn(), "\"c\" is nested deeper than maxDepth (2)",
                   "raise maxDepth (TICKWATCH_MAX_DEPTH), which can be up to 1000");
}

TEST(Caps, SumNewPathsInAnOverflowNodeUntilAClear) {
  Rig rig;
  rig.set("each", &TimerOptions::tree, TreeMode::Each);
  for (size_t i = 0; i < caps::kNodes + 5; ++i) rig.end(rig.begin("each"), 2);
  Call& late = rig.begin("late");
  rig.end(rig.begin("child", &late), 3);
  rig.end(late);

  const Rank rank = rig.readOwn();
  ASSERT_EQ(rank.tree.size(), caps::kNodes + 1);
  EXPECT_EQ(ascii(rank.tree.back().row.name), "(other)");
  EXPECT_EQ(figuresOf(rank.tree.back().row), (Figures{7, 16, 13, 13}));
  expectOneWarning(rank, "found the call tree full", "use fewer different names");

  rig.clearNow();
  rig.end(rig.begin("late"), 1);
  EXPECT_EQ(pathsOf(rig.readOwn()), Strings{"late"});
  EXPECT_TRUE(rig.readOwn().warnings.empty());
}

TEST(Caps, KeepExactTotalsPastTheLimitOnOneNamesOpenCalls) {
  Rig rig;
  rig.pass((int64_t{1} << 60) + 1);
  Timer& timer = rig.timer("leak");
  for (uint32_t i = 0; i < caps::kOpenCallsOfOneName; ++i) rig.begin("leak");
  ASSERT_EQ(rig.open(timer, {}), nullptr);
  const double firstNs = rig.openUntracked(timer);
  rig.pass(3);
  const double secondNs = rig.openUntracked(timer);
  rig.pass(4);
  EXPECT_EQ(rig.row("leak").open, caps::kOpenCallsOfOneName + 2);
  EXPECT_EQ(rig.row("leak").openNs, 7.0 * caps::kOpenCallsOfOneName + 7 + 4);
  EXPECT_EQ(rig.closeUntracked(timer, firstNs), 7);
  EXPECT_EQ(rig.closeUntracked(timer, secondNs), 4);
  EXPECT_EQ(rig.end(rig.begin("other"), 1), 1);
  expectOneWarning(rig.readOwn(), "\"leak\" reached the limit on open calls",
                   "check that every section ends");
}

TEST(Caps, LimitTheOpenCallsOfAllNames) {
  Rig rig;
  Call* last = nullptr;
  for (size_t i = 0; i < caps::kOpenCalls; ++i) last = &rig.begin(std::to_string(i % 4));
  EXPECT_EQ(rig.open(rig.timer("next"), {}), nullptr);
  EXPECT_EQ(rig.end(rig.startFlat(rig.timer("stopwatch")), 2), 2);
  rig.end(*last);
  EXPECT_EQ(rig.open(rig.timer("next"), {}), last);
}

TEST(Caps, RefuseARemoteTreeThatIsTooDeep) {
  Forest chain(caps::kDepth + 1);
  for (uint32_t place = 0; place < chain.size(); ++place) {
    chain[place].parent = place;
    chain[place].row.name = text("deep");
    chain[place].row.time.add(1);
  }
  Rig rig;
  rig.attach(nullptr, chain);
  EXPECT_TRUE(rig.readOwn().tree.empty());
  expectOneWarning(rig.readOwn(), "\"deep\" was not attached", "attach smaller trees");
  chain.pop_back();
  rig.attach(nullptr, chain);
  EXPECT_EQ(rig.readOwn().tree.size(), caps::kDepth);
}

TEST(Caps, LimitWarnings) {
  Rig rig;
  for (char16_t topic = 1; topic < 300; ++topic) rig.warn(std::u16string(1, topic), u"words");
  EXPECT_EQ(rig.readOwn().warnings.size(), caps::kWarnings);
}

}  // namespace
}  // namespace tickwatch::test
