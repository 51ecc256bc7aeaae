#include "figures/histogram.h"

#include <algorithm>

#include "figures/moments.h"

namespace tickwatch {

void mergeBuckets(Buckets& into, const Buckets& other) {
  Buckets merged;
  merged.reserve(into.size() + other.size());
  auto next = other.begin();
  for (auto entry : into) {
    while (next != other.end() && next->first < entry.first) merged.push_back(*next++);
    if (next != other.end() && next->first == entry.first) {
      entry.second = sumOfCounts(entry.second, (next++)->second);
    }
    merged.push_back(entry);
  }
  merged.insert(merged.end(), next, other.end());
  into = std::move(merged);
}

void addToBuckets(Buckets& buckets, int32_t bucket) {
  auto entry = std::lower_bound(buckets.begin(), buckets.end(), Buckets::value_type{bucket, 0});
  if (entry == buckets.end() || entry->first != bucket) entry = buckets.insert(entry, {bucket, 0});
  entry->second += 1;
}

Histogram::Page& Histogram::farPage(int32_t bucket) {
  const int32_t firstBucket = bucket & -kPerOctave;
  Lazy<FarPage>* link = &far_;
  while (link->find() != nullptr && link->find()->firstBucket != firstBucket) {
    link = &link->find()->next;
  }
  FarPage& page = link->get();
  page.firstBucket = firstBucket;
  return page.counts;
}

Buckets Histogram::buckets() const {
  Buckets buckets;
  const auto append = [&buckets](int32_t bucket, const Page& page) {
    for (const int64_t count : page) {
      if (count != 0) buckets.emplace_back(bucket, count);
      ++bucket;
    }
  };
  for (uint32_t octave = 0; octave < kNearOctaves; ++octave) {
    if (const Page* page = near_[octave].find())
      append(static_cast<int32_t>(octave) * kPerOctave, *page);
  }
  for (const FarPage* page = far_.find(); page != nullptr; page = page->next.find()) {
    append(page->firstBucket, page->counts);
  }
  if (far_.find() != nullptr) std::sort(buckets.begin(), buckets.end());
  return buckets;
}

}  // namespace tickwatch
