#include "threads/registry.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace tickwatch {
namespace {

void addToOverflow(std::optional<Rank>& overflow, Rank rank) {
  if (overflow) return overflow->merge(rank);
  rank.threadId = Rank::kOverflowThreadId;
  rank.timeline.clear();
  overflow = std::move(rank);
}

/// A copy of what threads left when they ended.
Rank readEnded(Rank rank, Reading reading) {
  if (reading == Reading::Whole) return rank;
  rank.forEachRow([](Row& row) {
    row.open = 0;
    row.openNs = 0;
  });
  return rank;
}

void clearGroups(Rank& rank, const Clear& request) {
  std::unordered_set<Text, Text::Hash> cleared;
  const auto covered = [&](const Row& row) {
    return request.meets(row.groups) && cleared.insert(row.name).second;
  };
  rank.rows.erase(std::remove_if(rank.rows.begin(), rank.rows.end(), covered), rank.rows.end());
  for (TreeRow& node : rank.tree) {
    if (node.remote || cleared.count(node.row.name) == 0) continue;
    Row empty;
    empty.name = node.row.name;
    node.row = std::move(empty);
    node.concurrent = false;
  }
  pruneForest(rank.tree);
}

}  // namespace

Registry& Registry::ofProcess() {
  // Never destroyed: a worker may still be running while the process exits.
  static auto* registry = new Registry();
  return *registry;
}

void Registry::assignRanks() {
  std::unordered_set<int64_t> ranked;
  for (const Entry& entry : entries_) {
    if (entry.threadId == kMainThreadId) ranked.insert(kMainThreadId);
  }
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    if (!entry->overflows && ranked.size() < maxRanks_) ranked.insert(entry->threadId);
    entry->overflows = entry->overflows || ranked.count(entry->threadId) == 0;
    if (entry->overflows && entry->recorder == nullptr) {
      addToOverflow(overflow_, std::move(entry->figures));
      entry = entries_.erase(entry);
    } else {
      ++entry;
    }
  }
}

void Registry::add(Recorder& recorder) {
  const std::lock_guard lock(mutex_);
  entries_.push_back({recorder.threadId(), false, &recorder, {}});
  assignRanks();
}

void Registry::retire(Recorder& recorder) {
  const std::lock_guard lock(mutex_);
  for (Entry& entry : entries_) {
    if (entry.recorder != &recorder) continue;
    entry.recorder = nullptr;
    entry.figures = recorder.readOwn();
  }
  assignRanks();
}

void Registry::setMaxRanks(size_t ranks) {
  const std::lock_guard lock(mutex_);
  maxRanks_ = ranks;
  assignRanks();
}

void Registry::takeRecentBlocks(std::vector<Rank>& ranks) {
  for (Rank& rank : ranks) {
    rank.forEachRow([](Row& row) { row.running.longestBlockNs = row.running.recentBlockNs; });
  }
  const auto forget = [](Row& row) { row.running.recentBlockNs = 0; };
  for (Entry& entry : entries_) entry.figures.forEachRow(forget);
  if (overflow_) overflow_->forEachRow(forget);
}

std::vector<Rank> Registry::read(Recorder& caller, Reading reading) {
  const std::lock_guard lock(mutex_);
  std::map<int64_t, Rank> byThread;
  std::optional<Rank> overflow;
  if (overflow_) overflow = readEnded(*overflow_, reading);
  for (const Entry& entry : entries_) {
    Rank rank;
    if (entry.recorder == &caller) {
      rank = caller.readOwn();
    } else if (entry.threadId == caller.threadId()) {
      continue;
    } else {
      rank = entry.recorder != nullptr ? entry.recorder->readFromOutside(reading)
                                       : readEnded(entry.figures, reading);
    }

    if (entry.overflows) {
      addToOverflow(overflow, std::move(rank));
    } else if (const auto known = byThread.find(entry.threadId); known == byThread.end()) {
      byThread.emplace(entry.threadId, std::move(rank));
    } else {
      // Sandboxes that share a thread share its wall time and its idle time too.
      Rank& thread = known->second;
      const double wallNs = std::max(thread.wallNs, rank.wallNs);
      const double idleNs = std::max(thread.idleNs, rank.idleNs);
      thread.merge(rank);
      thread.idleNs = idleNs;
      thread.threads = 1;
      thread.wallNs = std::max(wallNs, thread.coveredNs);
    }
  }

  std::vector<Rank> ranks;
  ranks.reserve(byThread.size() + 1);
  for (auto& thread : byThread) ranks.push_back(std::move(thread.second));
  if (overflow) {
    overflowGuard_.apply(*overflow);
    ranks.push_back(std::move(*overflow));
  }
  if (reading == Reading::Watch) takeRecentBlocks(ranks);
  return ranks;
}

void Registry::clear(Recorder& caller, const Clear& request) {
  const std::lock_guard lock(mutex_);
  if (request.all) {
    entries_.remove_if([](const Entry& entry) { return entry.recorder == nullptr; });
    overflow_.reset();
    overflowGuard_.reset();
  } else if (overflow_) {
    clearGroups(*overflow_, request);
  }
  for (Entry& entry : entries_) {
    if (entry.recorder == nullptr) {
      clearGroups(entry.figures, request);
    } else if (entry.recorder == &caller || entry.threadId != caller.threadId()) {
      entry.recorder->requestClear(request);
    }
    if (request.all) entry.overflows = false;
  }
  assignRanks();
}

bool Registry::isLocked() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  return !lock.owns_lock() || std::any_of(entries_.begin(), entries_.end(), [](const Entry& entry) {
    return entry.threadId == kMainThreadId && entry.recorder != nullptr &&
           entry.recorder->isLocked();
  });
}

}  // namespace tickwatch
