// The time from each start to the next, against an expected interval.
#pragma once

#include "figures/row.h"

namespace tickwatch {

class Intervals {
 public:
  void start(int64_t nowNs, double expectedNs) {
    if (started_) {
      const auto gapNs = static_cast<double>(nowNs - previousNs_);
      Moments gaps = gaps_.get();
      gaps.add(gapNs);
      gaps_.set(gaps);
      histogram_.add(Histogram::bucketOf(gapNs));
      // 2% is a fiftieth; multiplying keeps the ends of the band exact.
      const double miss = (gapNs - expectedNs) * 50;
      if (miss < -expectedNs) shorter_ += 1;
      if (miss > expectedNs) longer_ += 1;
    }
    started_ = true;
    previousNs_ = nowNs;
  }

  IntervalRow read(double expectedNs) const {
    return {expectedNs, gaps_.get(), shorter_, longer_, histogram_.buckets()};
  }

 private:
  bool started_ = false;
  int64_t previousNs_ = 0;
  RelaxedStruct<Moments> gaps_;
  Relaxed<int64_t> shorter_;
  Relaxed<int64_t> longer_;
  Histogram histogram_;
};

}  // namespace tickwatch
