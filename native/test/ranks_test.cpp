// Threads that hold still while they are read, so that every figure is exact.
#include "worker.h"

namespace tickwatch::test {
namespace {

void oneTask(Rig& rig) {
  rig.group("task", "jobs");
  Call& task = rig.begin("task");
  rig.end(rig.begin("step", &task), 4);
  rig.end(task, 6);
}

std::vector<int64_t> threadIdsOf(const std::vector<Rank>& ranks) {
  std::vector<int64_t> ids;
  ids.reserve(ranks.size());
  for (const Rank& rank : ranks) ids.push_back(rank.threadId);
  return ids;
}

TEST_F(ThreadsTest, ReadsABlockedThreadAndThenWhatItLeft) {
  Worker worker(registry, 1, [](Rig& rig) {
    oneTask(rig);
    rig.begin("task");
    rig.pass(5);
  });
  const Rank blocked = read().at(1);
  worker.finish();
  for (const Rank& rank : {blocked, read().at(1)}) {
    EXPECT_EQ(figuresOf(rowOf(rank, "task")), (Figures{1, 10, 15, 11}));
    EXPECT_EQ(rowOf(rank, "task").open, 1);
    EXPECT_EQ(rank.wallNs, 15);
  }
}

/// Asks on another thread, since a thread may not try a mutex that it holds.
template <typename Lockable>
bool seenLocked(Lockable& lockable) {
  return std::async(std::launch::async, [&lockable] { return lockable.isLocked(); }).get();
}

TEST(SeqLockTest, IsLockedInsideAWriteAndUnderTheMutex) {
  SeqLock seqLock;
  EXPECT_FALSE(seenLocked(seqLock));
  {
    const SeqLock::Write write(seqLock);
    EXPECT_TRUE(seenLocked(seqLock));
  }
  {
    const auto lock = seqLock.lock();
    EXPECT_TRUE(seenLocked(seqLock));
  }
  EXPECT_FALSE(seenLocked(seqLock));
}

TEST(RegistryTest, IsLockedWhileItIsRead) {
  Registry registry;
  bool lockedInRead = false;
  // A recorder asks for its idle time when it reads its own figures.
  Recorder recorder(0, [&] {
    lockedInRead = seenLocked(registry);
    return int64_t{0};
  });
  registry.add(recorder);
  lockedInRead = false;
  registry.read(recorder);
  EXPECT_TRUE(lockedInRead);
  EXPECT_FALSE(seenLocked(registry));
}

TEST_F(ThreadsTest, ClearsABlockedThreadAtOnce) {
  Call* call = nullptr;
  const auto first = [&call](Rig& rig) {
    oneTask(rig);
    call = &rig.begin("wait");
    rig.pass(100);
  };
  Worker worker(registry, 1, first, {}, [&call](Rig& rig) { rig.end(*call, 5); });
  registry.clear(main, {});
  EXPECT_EQ(namesOf(read().at(1)), Strings{"wait"});
  EXPECT_EQ(read().at(1).clears, 1);
  worker.finish();
  EXPECT_EQ(pathsOf(read().at(1)), Strings{"wait"});
  EXPECT_EQ(figuresOf(rowOf(read().at(1), "wait")), (Figures{1, 105, 5, 5}));
}

TEST_F(ThreadsTest, ClearsExitedThreadsByGroupAndThenForgetsThem) {
  registry.setMaxRanks(2);
  for (int64_t id = 1; id <= 2; ++id) Worker(registry, id, oneTask).finish();
  registry.clear(main, clearOf("jobs"));
  for (const Rank& rank : {read().at(1), read().at(2)}) {
    EXPECT_EQ(namesOf(rank), Strings{"step"});
    EXPECT_EQ(nodeOf(rank, "task").row.time.count, 0);
    EXPECT_EQ(nodeOf(rank, "task/step").row.time.count, 1);
  }
  registry.clear(main, {});
  EXPECT_EQ(threadIdsOf(read()), std::vector<int64_t>{0});
}

TEST_F(ThreadsTest, SumsLiveAndExitedThreadsInTheOverflowRank) {
  registry.setMaxRanks(2);
  const Worker ranked(registry, 1, oneTask);
  const Worker live(registry, 2, oneTask);
  Worker(registry, 3, oneTask).finish();
  for (int reading = 0; reading < 2; ++reading) {
    const std::vector<Rank> ranks = read();
    EXPECT_EQ(threadIdsOf(ranks), (std::vector<int64_t>{0, 1, Rank::kOverflowThreadId}));
    EXPECT_EQ(ranks.back().threads, 2);
    EXPECT_EQ(ranks.back().wallNs, 20);
    EXPECT_EQ(figuresOf(nodeOf(ranks.back(), "task").row), (Figures{2, 20, 20, 12}));
  }
  registry.setMaxRanks(1);
  EXPECT_EQ(threadIdsOf(read()), (std::vector<int64_t>{0, Rank::kOverflowThreadId}));
  EXPECT_EQ(rowOf(read().back(), "task").time.count, 3);
}

TEST_F(ThreadsTest, KeepsTheTotalsOfManyShortLivedThreadsInFewRanks) {
  for (int64_t id = 1; id <= 500; ++id) Worker(registry, id, oneTask).finish();
  const std::vector<Rank> ranks = read();
  ASSERT_EQ(ranks.size(), 33U);
  EXPECT_EQ(ranks.back().threads, 469);
  EXPECT_EQ(pathsOf(ranks.back()), (Strings{"task", "task/step"}));
  EXPECT_EQ(rowOf(ranks.back(), "task").time.total, 4690);
}

TEST_F(ThreadsTest, KeepsSandboxesOfOneThreadApart) {
  Rig other;
  registry.add(other);
  oneTask(other);
  registry.clear(main, {});
  EXPECT_EQ(namesOf(read().at(0)), Strings{});
  EXPECT_EQ(namesOf(registry.read(other).at(0)), (Strings{"task", "step"}));
}

}  // namespace
}  // namespace tickwatch::test
