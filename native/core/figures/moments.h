// Running statistics of a stream of samples.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "caps.h"
#include "compiler.h"

namespace tickwatch {

/// The sum of two counts. No program reaches the cap, but attached trees may claim to.
inline int64_t sumOfCounts(int64_t a, int64_t b) { return std::min(a + b, caps::kCount); }

/// Welford's method, in Chan's form for adding several samples at once.
struct Moments {
  int64_t count = 0;
  double total = 0;
  double mean = 0;
  /// The sum of squared distances from `mean`.
  double squares = 0;
  double min = std::numeric_limits<double>::infinity();
  double max = -1;
  /// Which sample, from 1, first reached each extreme.
  int64_t minAt = 0;
  int64_t maxAt = 0;

  void add(double sample) { merge({1, sample, sample, 0, sample, sample, 1, 1}, count); }

  /// Adds up to 16 whole samples below 2^29, so that the sum of their squares fits an integer.
  template <typename Sample>
  TW_INLINE void addAll(const Sample* begin, const Sample* end) {
    if (begin == end) return;
    // Distances from one of the samples, so that little cancels when the mean is taken out.
    const int64_t first = *begin;
    int64_t sum = 0;
    int64_t sumOfSquares = 0;
    int64_t least = first;
    int64_t most = first;
    for (const Sample* next = begin; next != end; ++next) {
      const int64_t sample = *next;
      sum += sample - first;
      sumOfSquares += (sample - first) * (sample - first);
      least = std::min(least, sample);
      most = std::max(most, sample);
    }
    Moments all{end - begin};
    const double shift = static_cast<double>(sum) / static_cast<double>(all.count);
    all.total = static_cast<double>(sum + all.count * first);
    all.mean = static_cast<double>(first) + shift;
    all.squares = static_cast<double>(sumOfSquares) - shift * static_cast<double>(sum);
    all.min = static_cast<double>(least);
    all.max = static_cast<double>(most);
    if (all.min < min) all.minAt = std::find(begin, end, least) - begin + 1;
    if (all.max > max) all.maxAt = std::find(begin, end, most) - begin + 1;
    merge(all, count);
  }

  /// The other's samples are numbered from `firstAt` + 1.
  TW_INLINE void merge(const Moments& other, int64_t firstAt) {
    if (other.count == 0) return;
    const auto own = static_cast<double>(count);
    const double weight =
        static_cast<double>(other.count) / (own + static_cast<double>(other.count));
    const double distance = other.mean - mean;
    count = sumOfCounts(count, other.count);
    total += other.total;
    mean += distance * weight;
    squares += other.squares + distance * distance * own * weight;
    if (other.min < min) {
      min = other.min;
      minAt = firstAt + other.minAt;
    }
    if (other.max > max) {
      max = other.max;
      maxAt = firstAt + other.maxAt;
    }
  }
};

}  // namespace tickwatch
