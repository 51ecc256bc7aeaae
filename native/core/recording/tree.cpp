#include "recording/tree.h"

namespace tickwatch {

Node& Tree::child(Node& parent, Timer& timer) {
  if (timer.lastParent != &parent) {
    timer.lastNode = find(&parent, timer);
    timer.lastParent = timer.options.tree == TreeMode::Each ? nullptr : &parent;
  }
  return *timer.lastNode;
}

Node* Tree::find(Node* parent, const Timer& timer) {
  if (timer.options.tree == TreeMode::Hidden || parent == &unlisted_) return &unlisted_;
  const Text& name = timer.name->text;
  const bool each = timer.options.tree == TreeMode::Each;
  if (parent->overflow || (!each && parent != &root_ && parent->name == name)) return parent;
  if (parent->depth >= maxDepth_) {
    if (!warnings_.has(u"depth")) {
      const auto lock = seqLock_.lock();
      warnings_.add(u"depth", name,
                    "is nested deeper than maxDepth (" + std::to_string(maxDepth_) +
                        "): calls that deep are in the flat rows only");
    }
    return &unlisted_;
  }

  const auto known = paths_.find({parent, name, each});
  if (known != paths_.end() && !each) return known->second;
  if (nodes_.size() < caps::kNodes) {
    const uint32_t previous = known == paths_.end() ? 0 : known->second->call;
    return add(parent, name, each ? previous + 1 : 0);
  }

  const Text other(u"(other)");
  if (const auto found = paths_.find({parent, other, false}); found != paths_.end()) {
    return found->second;
  }
  Node* node = add(parent, other, 0);
  node->overflow = true;
  const auto lock = seqLock_.lock();
  warnings_.add(u"nodes", name,
                "found the call tree full (" + std::to_string(caps::kNodes) +
                    " nodes): new paths are summed in (other) rows");
  return node;
}

Node* Tree::add(Node* parent, const Text& name, uint32_t call) {
  auto node = std::make_unique<Node>();
  node->parent = parent;
  node->depth = parent->depth + 1;
  node->name = name;
  node->call = call;
  node->place = static_cast<uint32_t>(nodes_.size() + 1);
  const auto lock = seqLock_.lock();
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
                      " remote nodes, " + std::to_string(caps::kDepth) + " deep at most");
    return;
  }
  under.remote = std::move(merged);
  remoteNodes_ = remoteNodes;
}

void Tree::keepOnly(const std::vector<Node*>& wanted) {
  std::vector<bool> keep(nodes_.size() + 1);
  for (const Node* node : wanted) {
    for (; node->place != 0 && !keep[node->place]; node = node->parent) keep[node->place] = true;
  }
  std::vector<std::unique_ptr<Node>> kept;
  paths_ = {};
  for (auto& node : nodes_) {
    if (!keep[node->place]) continue;
    node->place = static_cast<uint32_t>(kept.size() + 1);
    node->remote = Forest();
    paths_[{node->parent, node->name, node->call != 0}] = node.get();
    kept.push_back(std::move(node));
  }
  nodes_ = std::move(kept);
  root_.remote = Forest();
  remoteNodes_ = 0;
}

}  // namespace tickwatch
