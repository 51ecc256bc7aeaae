// Keeps rounding from making a sum smaller than it was at the previous reading.
//
// A row adds up the figures of several stopwatches or threads, in an order that changes when one
// is released or exits. With fractions, or above 2^53, another order can change the last digits,
// and Prometheus takes even that for a restart.
#pragma once

#include <vector>

#include "figures/rank.h"
#include "figures/text_list.h"

namespace tickwatch {

class RoundingGuard {
 public:
  /// Raises each sum of the flat rows to its previous value, if only rounding puts it below that.
  void apply(Rank& rank) {
    RoundingGuard latest;
    latest.sums_.resize(rank.rows.size());
    for (Row& row : rank.rows) {
      if (const auto place = names_.find(row.name)) {
        const Sums& before = sums_[*place];
        row.time.total = guarded(row.time.total, before.totalNs);
        row.busyNs = guarded(row.busyNs, before.busyNs);
        row.selfNs = guarded(row.selfNs, before.selfNs);
        row.operations = guarded(row.operations, before.operations);
      }
      const size_t place = latest.names_.add(row.name);
      latest.sums_[place] = {row.time.total, row.busyNs, row.selfNs, row.operations};
    }
    *this = std::move(latest);
  }

  /// Forgets the previous reading.
  void reset() { *this = {}; }

 private:
  struct Sums {
    double totalNs;
    double busyNs;
    double selfNs;
    double operations;
  };

  /// Some thousands of roundings, as a part of the sum. A larger fall comes from a clear.
  static constexpr double kTolerance = 1e-12;

  static double guarded(double sum, double before) {
    return sum < before && before - sum <= before * kTolerance ? before : sum;
  }

  /// The previous reading, with the sums of each name at its place.
  TextList names_;
  std::vector<Sums> sums_;
};

}  // namespace tickwatch
