// A reader against threads that never stop recording. Their samples are constant, so a torn copy
// shows as figures that disagree.
#include "worker.h"

namespace tickwatch::test {
namespace {

constexpr int kReadings = 300;
constexpr int64_t kSampleNs = 1000;

void expectWhole(const Row& row) {
  const int64_t count = row.time.count;
  EXPECT_EQ(row.time.total, static_cast<double>(count * kSampleNs));
  EXPECT_EQ(row.time.squares, 0);
  EXPECT_LE(row.busyNs, row.time.total + row.openNs);
  if (count == 0) return;
  EXPECT_EQ(row.time.mean, kSampleNs);
  if (row.hasBuckets) {
    EXPECT_EQ(row.buckets, (Buckets{{Histogram::bucketOf(kSampleNs), count}}));
  }
}

void expectWhole(const std::vector<Rank>& ranks) {
  for (const Rank& rank : ranks) {
    EXPECT_LE(rank.coveredNs, rank.wallNs);
    for (const Row& row : rank.rows) expectWhole(row);
    for (const TreeRow& node : rank.tree) expectWhole(node.row);
  }
}

void keepPercentiles(Rig& rig) {
  rig.set("outer", &TimerOptions::percentiles, true);
  rig.group("inner", "jobs");
}

void nestedPair(Rig& rig) {
  Call& outer = rig.begin("outer");
  rig.end(rig.begin("inner", &outer), kSampleNs);
  rig.end(outer);
}

/// Makes and frees every kind of record that a reader walks.
void churn(Rig& rig) {
  const auto turn = static_cast<uint32_t>(rig.clock().peek() / kSampleNs);
  rig.configure({ClockSetting::Auto, true, 64, turn % 7});
  Timer& timer = rig.newTimer("name " + std::to_string(turn % 5));
  rig.handleRequests();
  rig.recording().configure(timer, {true, turn % 3 == 0, TreeMode::Merge, 0, 10, {text("jobs")}});
  Call& call = rig.startNested(timer);
  rig.pause(call);
  rig.resume(call, nullptr);
  rig.addOperations(timer, &call, 1);
  nestedPair(rig);
  rig.end(call);
  rig.warn(u"topic", u"words");
  if (turn % 11 == 0) rig.clearTimer(timer);
  rig.dispose(timer, turn % 4 == 0 ? Timer::State::Destroyed : Timer::State::Released);
}

TEST_F(ThreadsTest, NeverReadsTornFiguresFromARunningThread) {
  const auto first = [](Rig& rig) {
    keepPercentiles(rig);
    nestedPair(rig);
  };
  const Worker worker(registry, 1, first, nestedPair);
  int64_t previous = 0;
  // Only readings between which the worker has moved on count.
  for (int moves = 0; moves < kReadings && !HasFailure();) {
    const std::vector<Rank> ranks = read();
    expectWhole(ranks);
    const int64_t count = rowOf(ranks.at(1), "outer").time.count;
    ASSERT_GE(count, previous);
    ASSERT_EQ(nodeOf(ranks.at(1), "outer").row.time.count, count);
    moves += count > std::exchange(previous, count) ? 1 : 0;
  }
}

TEST_F(ThreadsTest, ReadsAndClearsThreadsThatMakeAndFreeRecords) {
  registry.setMaxRanks(2);
  const Worker ranked(registry, 1, keepPercentiles, churn);
  const Worker overflowing(registry, 2, keepPercentiles, churn);
  for (int reading = 0; reading < kReadings && !HasFailure(); ++reading) {
    if (reading % 5 == 0) registry.clear(main, reading % 2 == 0 ? Clear{} : clearOf("jobs"));
    expectWhole(read());
    std::this_thread::yield();
  }
  EXPECT_EQ(read().at(1).clears, kReadings / 10);
}

TEST_F(ThreadsTest, LosesNoSampleOfThreadsThatComeAndGoWhileItReads) {
  registry.setMaxRanks(4);
  auto pool = std::async(std::launch::async, [this] {
    for (int64_t id = 1; id <= 100; ++id) Worker(registry, id, nestedPair, {}, nestedPair).finish();
  });
  int64_t previous = 0;
  for (bool done = false; !done;) {
    done = pool.wait_for(std::chrono::microseconds(50)) == std::future_status::ready;
    const std::vector<Rank> ranks = read();
    expectWhole(ranks);
    int64_t count = 0;
    for (const Rank& rank : ranks) {
      for (const Row& row : rank.rows) count += row.time.count;
    }
    EXPECT_GE(count, std::exchange(previous, count));
  }
  EXPECT_EQ(previous, 400);
}

TEST_F(ThreadsTest, ReadsAndClearsAThreadOnTheRealClock) {
  const auto useRealClock = [](Rig& rig) {
    rig.useManualClock(false);
    rig.configure({});
  };
  const auto pair = [](Rig& rig) { rig.end(rig.startFlat(rig.timer("flat"))); };
  const Worker worker(registry, 1, useRealClock, pair);
  for (int seen = 0; seen < kReadings;) {
    const Rank rank = read().at(1);
    if (rank.rows.empty()) continue;
    const Row& row = rank.rows.front();
    ASSERT_LE(row.busyNs, row.time.total + row.openNs);
    ASSERT_LE(row.busyNs, rank.wallNs);
    if (++seen % 3 == 0) registry.clear(main, {});
  }
}

TEST(SeqLock, ThrowsAwayACopyThatAWriteOverlapped) {
  SeqLock seqLock;
  int copies = 0;
  const auto lock = seqLock.lock();
  const int kept = seqLock.read([&](const SeqLock::Attempt& /*attempt*/) {
    EXPECT_TRUE(seqLock.hasRequests());
    if (++copies < 3) const SeqLock::Write write(seqLock);
    return copies;
  });
  EXPECT_EQ(kept, 3);
  EXPECT_FALSE(seqLock.hasRequests());
}

TEST(SeqLock, TellsACopyAtOnceThatItHasFailed) {
  SeqLock seqLock;
  const SeqLock::Attempt attempt(seqLock);
  EXPECT_FALSE(attempt.hasFailed());
  {
    const SeqLock::Write write(seqLock);
    EXPECT_TRUE(attempt.hasFailed());
    EXPECT_TRUE(SeqLock::Attempt(seqLock).hasFailed());
  }
  EXPECT_TRUE(attempt.hasFailed());
  EXPECT_FALSE(SeqLock::Attempt(seqLock).hasFailed());
}

}  // namespace
}  // namespace tickwatch::test
