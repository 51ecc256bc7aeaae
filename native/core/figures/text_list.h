// A list of distinct texts, in which a text's place is found by its hash. A reading fills one with
// every name, for which an unordered_map would allocate a node each.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "figures/text.h"

namespace tickwatch {

class TextList {
 public:
  /// Gives the text's place, which for a new one is at the end.
  size_t add(const Text& text) {
    if (2 * texts_.size() >= table_.size()) grow();
    Entry& entry = table_[entryFor(text)];
    if (entry.place == kNone) {
      texts_.push_back(text);
      entry = {static_cast<uint32_t>(text.hash()), static_cast<uint32_t>(texts_.size() - 1)};
    }
    return entry.place;
  }

  std::optional<size_t> find(const Text& text) const {
    const uint32_t place = table_.empty() ? kNone : table_[entryFor(text)].place;
    return place == kNone ? std::nullopt : std::optional<size_t>(place);
  }

  std::vector<Text> take() && { return std::move(texts_); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr size_t kLeastEntries = 16;

  struct Entry {
    uint32_t hash = 0;
    uint32_t place = kNone;
  };

  /// The first entry, from that of the hash on, that is free or passes the test.
  template <typename Test>
  size_t search(uint32_t hash, Test passes) const {
    const size_t mask = table_.size() - 1;
    size_t at = hash & mask;
    while (table_[at].place != kNone && !passes(table_[at])) at = (at + 1) & mask;
    return at;
  }

  size_t entryFor(const Text& text) const {
    const auto hash = static_cast<uint32_t>(text.hash());
    return search(hash, [&](Entry it) { return it.hash == hash && texts_[it.place] == text; });
  }

  void grow() {
    const size_t size = std::max(kLeastEntries, 2 * table_.size());
    for (const Entry entry : std::exchange(table_, std::vector<Entry>(size))) {
      if (entry.place != kNone) table_[search(entry.hash, [](Entry) { return false; })] = entry;
    }
  }

  std::vector<Text> texts_;
  /// Its size is a power of two, and at most half of it is in use.
  std::vector<Entry> table_;
};

}  // namespace tickwatch
