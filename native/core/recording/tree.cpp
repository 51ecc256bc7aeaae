#include "recording/tree.h"

namespace tickwatch {

Node& Tree::child(Node& parent, Timer& timer) {
  if (timer.lastParent != &parent) {
    const TreeMode mode = timer.options.tree;
    timer.lastNode = find(&parent, timer);
    // Each of these calls has to be counted by `find`.
    const bool isFolded = mode == TreeMode::Function && timer.lastNode->parent != &parent;
    timer.lastParent = mode == TreeMode::Each || isFolded ? nullptr : &parent;
  }
  return *timer.lastNode;
}

Node* Tree::find(Node* parent, const Timer& timer) {
  if (timer.options.tree == TreeMode::Hidden || parent == &unlisted_) return &unlisted_;
  const Text& name = timer.name->text;
  const bool each = timer.options.tree == TreeMode::Each;
  if (parent->overflow) return parent;
  const auto known = paths_.find({parent, name, each});
  if (timer.options.tree == TreeMode::Function && known == paths_.end()) {
    if (Node* ancestor = foldRecursion(parent, name)) return ancestor;
  }
  if (!each && parent != &root_ && parent->name == name) return parent;
  if (parent->depth >= maxDepth_) {
    if (!warnings_.has(u"depth")) {
      const auto lock = seqLock_.lock();
      warnings_.add(u"depth", name,
                    "is nested deeper than maxDepth (" + std::to_string(maxDepth_) +
                        "): calls that deep are in the flat rows only; check that every section "
                        "ends, or raise maxDepth (TICKWATCH_MAX_DEPTH), which can be up to " +
                        std::to_string(caps::kDepth));
    }
    return &unlisted_;
  }

  if (known != paths_.end() && !each) return known->second;
  if (nodes_.size() < caps::kNodes) {
    const uint32_t previous = known == paths_.end() ? 0 : known->second->call;
    return add(parent, name, each ? previous + 1 : 0);
  }

  if (Node* other = otherUnder(parent)) return other;
  Node* node = add(parent, otherName_, 0);
  node->overflow = true;
  const auto lock = seqLock_.lock();
  warnings_.add(u"nodes", name,
                "found the call tree full (" + std::to_string(caps::kNodes) +
                    " nodes): new paths are summed in (other) rows; use fewer different names, "
                    "lower maxDepth, or drop { tree: 'each' } from frequent calls");
  return node;
}

Node* Tree::foldRecursion(Node* parent, const Text& name) {
  Node* node = parent;
  while (node != &root_ && !(node->name == name)) node = node->parent;
  if (node == &root_) return nullptr;
  for (RecursiveCalls& calls : node->recursiveCalls) {
    if (!(calls.caller == parent->name)) continue;
    calls.count += 1;
    return node;
  }
  const auto lock = seqLock_.lock();
  node->recursiveCalls.push_back({parent->name, Relaxed<int64_t>(1)});
  return node;
}

Node* Tree::otherUnder(const Node* parent) const {
  const auto found = paths_.find({parent, otherName_, false});
  return found == paths_.end() ? nullptr : found->second;
}

Node* Tree::add(Node* parent, const Text& name, uint32_t call) {
  const bool partial =
      parent->partial || (thinnedNames_.count(name) != 0 && otherUnder(parent) != nullptr);
  const auto lock = seqLock_.lock();
  Node* node = addLocked(parent, name, call);
  node->partial = partial;
  return node;
}

Node* Tree::addLocked(Node* parent, const Text& name, uint32_t call) {
  auto node = std::make_unique<Node>();
  node->parent = parent;
  node->depth = parent->depth + 1;
  node->name = name;
  node->call = call;
  node->place = static_cast<uint32_t>(nodes_.size() + 1);
  nodes_.push_back(std::move(node));
  return paths_[{parent, name, call != 0}] = nodes_.back().get();
}

void Tree::attach(Node& under, Forest forest) {
  if (forest.empty()) return;
  std::vector<uint32_t> depths{under.depth};
  uint32_t deepest = 0;
  for (TreeRow& node : forest) {
    node.remote = true;
    depths.push_back(depths[node.parent] + 1);
    deepest = std::max(deepest, depths.back());
  }
  const Text name = forest.front().row.name;
  Forest merged = under.remote;
  mergeForest(merged, forest);
  const size_t remoteNodes = remoteNodes_ + merged.size() - under.remote.size();

  const auto lock = seqLock_.lock();
  if (deepest > caps::kDepth || remoteNodes > caps::kRemoteNodes) {
    warnings_.add(u"remote", name,
                  "was not attached: the tree holds " + std::to_string(caps::kRemoteNodes) +
                      " remote nodes, " + std::to_string(caps::kDepth) +
                      " deep at most; attach smaller trees, or save and clear the figures more "
                      "often with clearAll()");
    return;
  }
  under.remote = std::move(merged);
  remoteNodes_ = remoteNodes;
}

Tree::Kept Tree::withAncestors(const std::vector<Node*>& wanted) const {
  Kept kept(nodes_.size() + 1);
  kept[0] = true;
  for (const Node* node : wanted) {
    for (; !kept[node->place]; node = node->parent) kept[node->place] = true;
  }
  return kept;
}

void Tree::keepOnly(const Kept& kept) {
  std::vector<std::unique_ptr<Node>> left;
  paths_ = {};
  for (auto& node : nodes_) {
    if (!kept[node->place]) continue;
    node->place = static_cast<uint32_t>(left.size() + 1);
    paths_[{node->parent, node->name, node->call != 0}] = node.get();
    left.push_back(std::move(node));
  }
  nodes_ = std::move(left);
}

void Tree::clear(const std::vector<Node*>& inUse) {
  keepOnly(withAncestors(inUse));
  for (const auto& node : nodes_) node->remote = Forest();
  root_.remote = Forest();
  remoteNodes_ = 0;
  thinAt_ = caps::kNodesWithFunctions;
  thinnedNames_.clear();
}

}  // namespace tickwatch
