#include "figures/rank.h"

#include <algorithm>
#include <unordered_map>

#include "caps.h"

namespace tickwatch {
namespace {

struct Path {
  uint32_t parent;
  uint32_t call;
  bool remote;
  Text name;

  bool operator==(const Path& other) const {
    return parent == other.parent && call == other.call && remote == other.remote &&
           name == other.name;
  }
  struct Hash {
    size_t operator()(const Path& path) const {
      return (path.name.hash() * 31 + path.parent) * 1'000'003 + path.call;
    }
  };
};

void mergeRows(std::vector<Row>& into, const std::vector<Row>& other) {
  std::unordered_map<Text, size_t, Text::Hash> places;
  for (size_t place = 0; place < into.size(); ++place) places.emplace(into[place].name, place);
  for (const Row& row : other) {
    const auto found = places.find(row.name);
    if (found == places.end()) {
      into.push_back(row);
    } else {
      into[found->second].merge(row);
    }
  }
}

}  // namespace

void mergeForest(Forest& into, const Forest& other) {
  std::unordered_map<Path, uint32_t, Path::Hash> places;
  uint32_t place = 0;
  for (const TreeRow& node : into) {
    places.emplace(Path{node.parent, node.call, node.remote, node.row.name}, ++place);
  }
  std::vector<uint32_t> moved{0};
  for (const TreeRow& node : other) {
    const Path path{moved[node.parent], node.call, node.remote, node.row.name};
    const auto [entry, isNew] = places.emplace(path, static_cast<uint32_t>(into.size() + 1));
    if (isNew) {
      into.push_back(node);
      into.back().parent = path.parent;
    } else {
      TreeRow& twin = into[entry->second - 1];
      twin.row.merge(node.row);
      twin.concurrent = twin.concurrent || node.concurrent;
    }
    moved.push_back(entry->second);
  }
}

void pruneForest(Forest& forest) {
  std::vector<bool> wanted(forest.size() + 1);
  for (size_t place = forest.size(); place > 0; --place) {
    const TreeRow& node = forest[place - 1];
    if (wanted[place] || !node.row.empty()) wanted[place] = wanted[node.parent] = true;
  }
  std::vector<uint32_t> moved(forest.size() + 1);
  uint32_t kept = 0;
  for (size_t place = 1; place <= forest.size(); ++place) {
    if (!wanted[place]) continue;
    moved[place] = ++kept;
    if (kept != place) forest[kept - 1] = std::move(forest[place - 1]);
    forest[kept - 1].parent = moved[forest[kept - 1].parent];
  }
  forest.resize(kept);
}

void Rank::merge(const Rank& other) {
  threads += other.threads;
  wallNs += other.wallNs;
  coveredNs += other.coveredNs;
  withRunning = withRunning || other.withRunning;
  idleNs += other.idleNs;
  clears = std::max(clears, other.clears);
  mergeRows(rows, other.rows);
  mergeForest(tree, other.tree);
  for (const Text& warning : other.warnings) {
    const bool known = std::find(warnings.begin(), warnings.end(), warning) != warnings.end();
    if (!known && warnings.size() < caps::kWarnings) warnings.push_back(warning);
  }
}

}  // namespace tickwatch
