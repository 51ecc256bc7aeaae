// The call tree: one node per path.
#pragma once

#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "figures/rank.h"
#include "recording/timer.h"
#include "recording/warnings.h"
#include "threads/seq_lock.h"

namespace tickwatch {

struct Node {
  Statistics statistics;
  Relaxed<bool> concurrent;
  /// It takes the calls that found the tree full, and all below them.
  bool overflow = false;
  uint32_t depth = 0;
  uint32_t call = 0;
  /// Its place in the tree's list, from 1; 0 for the root and the unlisted node.
  uint32_t place = 0;
  Node* parent = nullptr;
  Text name;
  RunMeter run;
  CpuMeter cpu;
  /// What `attach` added here.
  Forest remote;

  // For functions that are timed automatically. Only under the mutex, apart from a count.
  std::vector<RecursiveCalls> recursiveCalls;
  /// In an `(other)` node: the figures of the siblings that thinning has freed.
  std::unique_ptr<Row> summed;
  /// Whether thinning may have freed an earlier node of this path.
  bool partial = false;
  int64_t busyAtThinningNs = 0;
};

class Tree {
 public:
  Tree(SeqLock& seqLock, Warnings& warnings) : seqLock_(seqLock), warnings_(warnings) {}

  Node& root() { return root_; }
  const Node& root() const { return root_; }
  /// Each parent before its children.
  const std::vector<std::unique_ptr<Node>>& nodes() const { return nodes_; }

  /// The node for a call of `timer` under `parent`. It becomes the timer's `lastNode`.
  Node& child(Node& parent, Timer& timer);

  /// The timers must then forget their last nodes.
  void setMaxDepth(uint32_t depth) { maxDepth_ = depth; }
  uint32_t maxDepth() const { return maxDepth_; }

  /// Adds another tree under a node, merged with what is already there.
  void attach(Node& under, Forest forest);

  /// Frees every node but those given and their ancestors, and drops what was attached. Only under
  /// the mutex. The timers must then forget their last nodes.
  void clear(const std::vector<Node*>& inUse);

  // Thinning: thinning.cpp.

  bool needsThinning() const { return nodes_.size() >= thinAt_; }
  /// Sums the paths with least time in `(other)` nodes, and frees their nodes. The conditions are
  /// those of `clear`.
  void thin(std::vector<Node*> inUse, int64_t nowNs);

 private:
  /// Which nodes stay, by their place.
  using Kept = std::vector<bool>;

  struct Path {
    const Node* parent;
    Text name;
    bool each;
    bool operator==(const Path& other) const {
      return parent == other.parent && each == other.each && name == other.name;
    }
    struct Hash {
      size_t operator()(const Path& path) const noexcept {
        return path.name.hash() * 31 + std::hash<const Node*>{}(path.parent);
      }
    };
  };

  Node* find(Node* parent, const Timer& timer);
  /// The node of that name on the path to `parent`, if there is one. It counts the call there.
  Node* foldRecursion(Node* parent, const Text& name);
  Node* add(Node* parent, const Text& name, uint32_t call);
  Node* addLocked(Node* parent, const Text& name, uint32_t call);
  Node* otherUnder(const Node* parent) const;
  Kept withAncestors(const std::vector<Node*>& wanted) const;
  void keepOnly(const Kept& kept);
  void addHeaviest(std::vector<Node*>& wanted, int64_t nowNs) const;
  Row& summedUnder(Node* parent);

  SeqLock& seqLock_;
  Warnings& warnings_;
  uint32_t maxDepth_ = 64;
  size_t remoteNodes_ = 0;
  size_t thinAt_ = caps::kNodesWithFunctions;
  /// The names of all the nodes that thinning has freed.
  std::unordered_set<Text, Text::Hash> thinnedNames_;
  const Text otherName_{u"(other)"};
  Node root_;
  /// For the calls that no report shows in the tree: those below the depth limit, and hidden ones.
  Node unlisted_;
  std::vector<std::unique_ptr<Node>> nodes_;
  /// For calls that each have a node, the latest.
  std::unordered_map<Path, Node*, Path::Hash> paths_;
};

}  // namespace tickwatch
