// Finds the value that more than half of a stream has, with two numbers (Boyer and Moore's vote).
// If there is no such value, it gives one of the others.
#pragma once

#include <cstdint>

#include "relaxed.h"

namespace tickwatch {

struct Majority {
  Relaxed<uint32_t> value;
  /// How many votes for it no vote for another value has cancelled.
  Relaxed<int64_t> lead;

  TW_INLINE void add(uint32_t vote, int64_t times = 1) {
    if (TW_LIKELY(vote == value)) return lead += times;
    if (times > lead) value = vote;
    lead = times > lead ? times - lead : lead - times;
  }
};

}  // namespace tickwatch
