// A log-linear histogram: 64 buckets to each power of two, so a bucket's middle is within 0.79%
// of every sample in it.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "relaxed.h"

namespace tickwatch {

/// Pairs of bucket and count, buckets ascending, no count 0.
using Buckets = std::vector<std::pair<int32_t, int64_t>>;

void mergeBuckets(Buckets& into, const Buckets& other);
/// Counts one more sample in a bucket.
void addToBuckets(Buckets& buckets, int32_t bucket);

class Histogram {
 public:
  /// A double's exponent and top six mantissa bits are its bucket. Taking one off first makes the
  /// upper bound inclusive, as Prometheus has it, and gives zero a bucket of its own.
  static TW_INLINE int32_t bucketOf(double sample) {
    int64_t bits = 0;
    std::memcpy(&bits, &sample, sizeof bits);
    return static_cast<int32_t>((bits - 1) >> 46) - 1023 * kPerOctave;
  }

  TW_INLINE void add(int32_t bucket) {
    const auto octave = static_cast<uint32_t>(bucket) / kPerOctave;
    Page& page = TW_UNLIKELY(octave >= kNearOctaves) ? farPage(bucket) : near_[octave].get();
    page[static_cast<uint32_t>(bucket) % kPerOctave] += 1;
  }

  Buckets buckets() const;

 private:
  static constexpr int32_t kPerOctave = 64;
  /// 1 ns to three days. An octave takes memory only once a sample falls in it.
  static constexpr uint32_t kNearOctaves = 48;

  using Page = std::array<Relaxed<int64_t>, kPerOctave>;
  struct FarPage {
    Relaxed<int32_t> firstBucket;
    Page counts;
    Lazy<FarPage> next;
  };

  Page& farPage(int32_t bucket);

  std::array<Lazy<Page>, kNearOctaves> near_;
  Lazy<FarPage> far_;
};

}  // namespace tickwatch
