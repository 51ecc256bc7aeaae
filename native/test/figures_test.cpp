#include <cmath>
#include <random>

#include "figures/text_list.h"
#include "rig.h"

namespace tickwatch::test {
namespace {

Moments momentsOf(const std::vector<double>& samples) {
  Moments moments;
  for (const double sample : samples) moments.add(sample);
  return moments;
}

double deviationOf(const Moments& moments) {
  return std::sqrt(moments.squares / static_cast<double>(moments.count - 1));
}

/// The bound that a bucket's samples lie above.
double floorOf(int32_t bucket) {
  const double octave = std::floor(bucket / 64.0);
  return std::exp2(octave) * (1 + (bucket - octave * 64) / 64);
}

TEST(Moments, KeepASmallDeviationOnALargeMean) {
  const Moments moments = momentsOf({1e12, 1e12 + 1, 1e12 + 2});
  EXPECT_EQ(moments.mean, 1e12 + 1);
  EXPECT_EQ(moments.total, 3e12 + 3);
  EXPECT_EQ(deviationOf(moments), 1);
}

TEST(Moments, TakeAListAsTheyTakeItsSamplesOneByOne) {
  constexpr int32_t kMost = (1 << 29) - 1;
  const std::vector<std::vector<int32_t>> lists{
      {7, 3, 9, 3, 9}, {}, {kMost, kMost - 1, kMost - 2}, {0, kMost, 0, kMost, kMost}, {5}};
  Moments byList;
  Moments bySample;
  for (const auto& list : lists) {
    byList.addAll(list.data(), list.data() + list.size());
    for (const int32_t sample : list) bySample.add(sample);
    EXPECT_EQ(byList.count, bySample.count);
    EXPECT_EQ(byList.total, bySample.total);
    EXPECT_DOUBLE_EQ(byList.mean, bySample.mean);
    EXPECT_DOUBLE_EQ(deviationOf(byList), deviationOf(bySample));
    EXPECT_EQ(byList.minAt, bySample.minAt);
    EXPECT_EQ(byList.maxAt, bySample.maxAt);
  }
}

TEST(Statistics, AreRightHoweverManySamplesAreWaiting) {
  Rig rig;
  rig.set("a", &TimerOptions::percentiles, true);
  Moments time;
  Moments self;
  Buckets buckets;
  for (int64_t call = 1; call <= 100; ++call) {
    // Leaves at first; later some with a child, some flat, and one too long to wait in the list.
    const int64_t ownNs = call == 70 ? int64_t{1} << 40 : 1 + call * 37 % 50;
    const int64_t childNs = call > 20 && call % 3 == 0 ? 4 : 0;
    const bool flat = call > 50 && call % 19 == 0 && childNs == 0;
    Call& opened = flat ? rig.startFlat(rig.timer("a")) : rig.begin("a");
    if (childNs != 0) rig.end(rig.begin("child", &opened), childNs);
    const auto ns = static_cast<double>(rig.end(opened, ownNs));
    time.add(ns);
    addToBuckets(buckets, Histogram::bucketOf(ns));
    if (!flat) self.add(static_cast<double>(ownNs));

    const Row row = rig.row("a");
    for (const auto& [got, wanted] : {std::pair{row.time, time}, std::pair{row.self, self}}) {
      ASSERT_EQ(got.count, wanted.count);
      ASSERT_EQ(got.total, wanted.total);
      ASSERT_NEAR(got.squares, wanted.squares, wanted.squares * 1e-12);
      ASSERT_EQ(std::pair(got.minAt, got.maxAt), std::pair(wanted.minAt, wanted.maxAt));
    }
    ASSERT_EQ(row.buckets, buckets);
  }
}

TEST(CallKind, IsThatOfMostCallsSinceTheLastClear) {
  Rig rig;
  for (const uint32_t kind : {3U, 5U, 3U, 7U, 3U, 3U, 5U}) rig.end(rig.begin("a"), 1, kind);
  EXPECT_EQ(rig.row("a").callKind.value, 3U);
  rig.clearNow();
  rig.end(rig.begin("a"), 1, 9);
  EXPECT_EQ(rig.row("a").callKind.value, 9U);
}

TEST(Moments, GiveEqualSamplesNoDeviation) {
  EXPECT_EQ(deviationOf(momentsOf(std::vector<double>(1000, 0.1))), 0);
}

TEST(Moments, NameTheFirstCallThatReachedEachExtreme) {
  const Moments moments = momentsOf({5, 0, 9, 0, 9});
  EXPECT_EQ(moments.min, 0);
  EXPECT_EQ(moments.minAt, 2);
  EXPECT_EQ(moments.max, 9);
  EXPECT_EQ(moments.maxAt, 3);
}

TEST(Moments, MergeToWhatOneStreamGivesAtEverySplit) {
  const std::vector<double> samples{1e9 + 4, 1e9 + 1, 1e9 + 90, 1e9, 1e9 + 17, 1e9 + 90};
  const Moments whole = momentsOf(samples);
  for (std::ptrdiff_t split = 0; split <= 6; ++split) {
    Moments merged = momentsOf({samples.begin(), samples.begin() + split});
    merged.merge(momentsOf({samples.begin() + split, samples.end()}), split);
    EXPECT_EQ(merged.count, 6);
    EXPECT_EQ(merged.total, whole.total);
    EXPECT_DOUBLE_EQ(merged.mean, whole.mean);
    EXPECT_NEAR(deviationOf(merged), deviationOf(whole), 1e-6);
    EXPECT_EQ(merged.minAt, 4);
    EXPECT_EQ(merged.maxAt, 3);
  }
}

TEST(Moments, StayFiniteAtTheLargestSample) {
  Moments moments = momentsOf({0, caps::kSample});
  for (int doubling = 0; doubling < 52; ++doubling) moments.merge(Moments(moments), 0);
  EXPECT_DOUBLE_EQ(deviationOf(moments), caps::kSample / 2);
}

TEST(Counts, PassTwoToTheThirtyTwo) {
  constexpr int64_t kMany = int64_t{1} << 32;
  Rig rig;
  Timer& timer = rig.timer("many");
  rig.end(rig.startFlat(timer), 10);
  rig.dispose(timer, Timer::State::Released);
  Timer& later = rig.timer("many");
  Moments& time = later.name->released->time;
  for (int doubling = 0; doubling < 32; ++doubling) time.merge(Moments(time), 0);
  rig.end(rig.startFlat(later), 11);
  rig.dispose(later, Timer::State::Released);
  rig.end(rig.startFlat(rig.timer("many")), 9);

  const Row row = rig.row("many");
  EXPECT_EQ(row.time.count, kMany + 2);
  EXPECT_EQ(row.time.total, 10.0 * (kMany + 2));
  EXPECT_EQ(row.time.maxAt, kMany + 1);
  EXPECT_EQ(row.time.minAt, kMany + 2);
}

TEST(Histogram, PutsEverySampleWithinOnePercentOfItsBucketsMiddle) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> exponent(-20, 330);
  for (int i = 0; i < 20'000; ++i) {
    const double sample = std::exp2(exponent(random));
    const int32_t bucket = Histogram::bucketOf(sample);
    ASSERT_GT(sample, floorOf(bucket));
    ASSERT_LE(sample, floorOf(bucket + 1));
    ASSERT_NEAR((floorOf(bucket) + floorOf(bucket + 1)) / 2 / sample, 1, 0.0079);
  }
}

TEST(Histogram, ListsNearAndFarSamplesInOrderWithInclusiveUpperBounds) {
  Histogram histogram;
  for (const double sample : {0x1p60, 1025.0, 1024.0, 0.0, 1.0, 0.5, 1024.0, 0x1p48, 0.0}) {
    histogram.add(Histogram::bucketOf(sample));
  }
  const Buckets expected{{-65473, 2}, {-65, 1}, {-1, 1}, {639, 2}, {640, 1}, {3071, 1}, {3839, 1}};
  EXPECT_EQ(histogram.buckets(), expected);
}

TEST(Histogram, MergesWithoutLoss) {
  Buckets buckets{{1, 1}, {5, UINT32_MAX}, {7, 1}};
  mergeBuckets(buckets, {{-3, 2}, {5, 2}, {9, 4}});
  EXPECT_EQ(buckets, (Buckets{{-3, 2}, {1, 1}, {5, 4'294'967'297}, {7, 1}, {9, 4}}));
}

TEST(Intervals, CountBothEndsOfTheBandAsWithin) {
  Rig rig;
  Timer& timer = rig.set("frame", &TimerOptions::expectedIntervalNs, 1000.0);
  for (const int64_t gapNs : {979, 980, 1020, 1021, 2000, 0}) rig.end(rig.startFlat(timer), gapNs);
  const IntervalRow interval = rig.row("frame").interval.at(0);
  EXPECT_EQ(interval.gaps.count, 5);
  EXPECT_EQ(interval.shorter, 1);
  EXPECT_EQ(interval.longer, 2);
}

TEST(TextList, KeepsThePlaceOfEachTextAsItGrows) {
  const auto textOf = [](size_t place) { return Text::ofAscii(std::to_string(place)); };
  constexpr size_t kTexts = 1000;
  TextList list;
  for (size_t place = 0; place < kTexts; ++place) {
    EXPECT_FALSE(list.find(textOf(place)));
    EXPECT_EQ(list.add(textOf(place)), place);
  }
  for (size_t place = 0; place < kTexts; ++place) {
    EXPECT_EQ(list.find(textOf(place)), place);
    EXPECT_EQ(list.add(textOf(place)), place);
  }
  EXPECT_EQ(std::move(list).take().size(), kTexts);
}

TEST(Timeline, KeepsTheLatestCallsInOrderWhenItShrinks) {
  Rig rig;
  const auto durations = [&rig] {
    Figures list;
    for (const TimelineCall& call : rig.readOwn().timeline) list.push_back(call.durationNs);
    return list;
  };
  rig.configure({ClockSetting::Auto, true, 64, 3});
  for (int64_t ns = 1; ns <= 5; ++ns) rig.end(rig.begin("a"), ns);
  EXPECT_EQ(durations(), (Figures{3, 4, 5}));
  rig.configure({ClockSetting::Auto, true, 64, 2});
  rig.end(rig.begin("a"), 6);
  EXPECT_EQ(durations(), (Figures{5, 6}));
  rig.clearNow();
  EXPECT_EQ(durations(), Figures{});
}

}  // namespace
}  // namespace tickwatch::test
