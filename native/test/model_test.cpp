// Seeded sequences of calls, pauses and clears, held against a reference that simply looks at
// every call at every step of the clock.
#include <list>
#include <map>
#include <random>
#include <set>

#include "rig.h"

namespace tickwatch::test {
namespace {

/// Count, total, busy, self, open and open time. The key is a name, or `/` and a path.
using Table = std::map<std::string, Figures>;

Table tableOf(const Rank& rank) {
  Table table;
  const auto add = [&table](const std::string& key, const Row& row) {
    if (row.empty()) return;
    table[key] = figuresOf(row);
    table[key].insert(table[key].end(), {static_cast<double>(row.open), row.openNs});
  };
  for (const Row& row : rank.rows) add(ascii(row.name), row);
  const Strings paths = pathsOf(rank);
  for (size_t i = 0; i < paths.size(); ++i) add("/" + paths[i], rank.tree[i].row);
  return table;
}

class Model {
 public:
  explicit Model(unsigned seed) : random_(seed) {
    for (const char* name : {"a", "b", "c"}) rig_.group(name, name);
  }

  void step() {
    const size_t action = pick(20);
    Open* some = pickCall();
    if (action < 5) return begin(std::string(1, "abc"[pick(3)]), runningOrNull(some));
    if (action < 10) return pass(static_cast<int64_t>(1 + pick(9)));
    if (action == 10) return clear(pick(4));
    if (some == nullptr) return;
    if (action < 17) return end(*some);
    togglePause(*some);
  }

  /// From outside, so that a clear is seen both before and after its owner makes it.
  Table actual() { return tableOf(rig_.readFromOutside()); }

  Table expected() const {
    Table table = table_;
    for (const Open& call : calls_) {
      if (call.paused) continue;
      add(table, call, kOpen, 1);
      add(table, call, kOpenNs, call.elapsedNs);
    }
    return table;
  }

 private:
  enum Column : uint8_t { kCount, kTotal, kBusy, kSelf, kOpen, kOpenNs, kColumns };

  struct Open {
    Call* call;
    std::string name;
    std::string path;
    const Open* parent;
    bool paused = false;
    double elapsedNs = 0;
  };

  static void add(Table& table, const std::string& key, Column column, double amount) {
    table.try_emplace(key, kColumns, 0.0).first->second[column] += amount;
  }
  static void add(Table& table, const Open& call, Column column, double amount) {
    add(table, call.name, column, amount);
    add(table, call.path, column, amount);
  }

  size_t pick(size_t choices) { return random_() % choices; }
  Open* pickCall() {
    const size_t place = pick(calls_.size() + 1);
    if (place == calls_.size()) return nullptr;
    return &*std::next(calls_.begin(), static_cast<std::ptrdiff_t>(place));
  }
  static Open* runningOrNull(Open* call) {
    return call != nullptr && !call->paused ? call : nullptr;
  }
  static Call* callOf(const Open* call) { return call != nullptr ? call->call : nullptr; }

  void begin(const std::string& name, const Open* parent) {
    std::string path = parent != nullptr ? parent->path : "";
    if (parent == nullptr || parent->name != name) path += "/" + name;
    calls_.push_back({&rig_.begin(name, callOf(parent)), name, path, parent});
  }

  void end(const Open& call) {
    EXPECT_EQ(static_cast<double>(rig_.end(*call.call)), call.elapsedNs);
    add(table_, call, kCount, 1);
    add(table_, call, kTotal, call.elapsedNs);
    for (Open& other : calls_) {
      if (other.parent == &call) other.parent = nullptr;
    }
    calls_.remove_if([ended = &call](const Open& other) { return &other == ended; });
  }

  void togglePause(Open& call) {
    if (call.paused) {
      call.parent = runningOrNull(pickCall());
      rig_.resume(*call.call, callOf(call.parent));
    } else {
      rig_.pause(*call.call);
    }
    call.paused = !call.paused;
  }

  void pass(int64_t ns) {
    rig_.pass(ns);
    std::set<std::string> busy;
    for (Open& call : calls_) {
      if (call.paused) continue;
      call.elapsedNs += static_cast<double>(ns);
      busy.insert({call.name, call.path});
      const auto isChild = [&](const Open& other) {
        return other.parent == &call && !other.paused;
      };
      if (std::none_of(calls_.begin(), calls_.end(), isChild)) {
        add(table_, call, kSelf, static_cast<double>(ns));
      }
    }
    for (const std::string& key : busy) add(table_, key, kBusy, static_cast<double>(ns));
  }

  /// One of the three groups, or everything.
  void clear(size_t which) {
    const bool all = which == 3;
    const char name = "abc"[which];
    rig_.requestClear(all ? Clear{} : clearOf(std::string(1, name)));
    for (auto entry = table_.begin(); entry != table_.end();) {
      entry = all || entry->first.back() == name ? table_.erase(entry) : std::next(entry);
    }
  }

  Rig rig_;
  std::mt19937 random_;
  std::list<Open> calls_;
  Table table_;
};

TEST(Recording, AgreesWithAPlainReferenceAfterEveryStep) {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    Model model(seed);
    for (int step = 0; step < 200; ++step) {
      model.step();
      ASSERT_EQ(model.actual(), model.expected()) << "seed " << seed << ", step " << step;
    }
  }
}

}  // namespace
}  // namespace tickwatch::test
