// Keeps a tree of functions small. Which paths matter is known only after they have run, so each
// gets a node, and those with least time are summed later.
#include <algorithm>

#include "recording/tree.h"

namespace tickwatch {
namespace {

/// How many nodes stay for their time in all, and how many for their time since the last thinning.
/// Without the second, a path that begins late could never catch up.
constexpr size_t kKeptForAllTime = caps::kNodesWithFunctions / 5;
constexpr size_t kKeptForRecentTime = caps::kNodesWithFunctions / 20;

using Weighed = std::vector<std::pair<int64_t, Node*>>;

void addLargest(std::vector<Node*>& to, Weighed nodes, size_t most) {
  const auto end = nodes.begin() + static_cast<ptrdiff_t>(std::min(most, nodes.size()));
  std::nth_element(nodes.begin(), end, nodes.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : a.second->place < b.second->place;
  });
  for (auto each = nodes.begin(); each != end; ++each) to.push_back(each->second);
}

/// What a node that is freed adds to the sum. One below another such node adds only its own time.
Row shareOfSum(const Node& node, bool isTopmost) {
  Row row = node.statistics.read(0);
  if (node.summed) row.merge(*node.summed);
  Row share;
  if (isTopmost) {
    share.time = row.time;
    share.busyNs = row.busyNs;
    share.failed = row.failed;
    share.running = row.running;
  }
  share.nested = true;
  share.selfNs = row.selfNs;
  share.running.selfNs = row.running.selfNs;
  return share;
}

}  // namespace

void Tree::addHeaviest(std::vector<Node*>& wanted, int64_t nowNs) const {
  Weighed inAll;
  Weighed recently;
  for (const auto& node : nodes_) {
    const int64_t busyNs = node->statistics.busy.ns(nowNs);
    inAll.emplace_back(busyNs, node.get());
    recently.emplace_back(busyNs - std::exchange(node->busyAtThinningNs, busyNs), node.get());
    if (!node->remote.empty()) wanted.push_back(node.get());
  }
  addLargest(wanted, std::move(inAll), kKeptForAllTime);
  addLargest(wanted, std::move(recently), kKeptForRecentTime);
}

Row& Tree::summedUnder(Node* parent) {
  Node* other = otherUnder(parent);
  if (other == nullptr) other = addLocked(parent, otherName_, 0);
  if (!other->summed) other->summed = std::make_unique<Row>();
  return *other->summed;
}

void Tree::thin(std::vector<Node*> inUse, int64_t nowNs) {
  addHeaviest(inUse, nowNs);
  Kept kept = withAncestors(inUse);
  // By place: the sum that each freed node has gone into.
  std::vector<Row*> sums(kept.size());
  for (size_t place = 1; place < kept.size(); ++place) {
    const Node& node = *nodes_[place - 1];
    const bool isTopmost = kept[node.parent->place];
    if (isTopmost && node.name == otherName_) kept[place] = true;
    if (kept[place]) continue;
    sums[place] = isTopmost ? &summedUnder(node.parent) : sums[node.parent->place];
    sums[place]->merge(shareOfSum(node, isTopmost));
    thinnedNames_.insert(node.name);
  }
  warnings_.add(
      u"thinned",
      u"The call tree grew too large: its lightest paths are summed in (other). The flat rows lose "
      u"nothing. To keep more paths, time fewer files with --exclude or TICKWATCH_EXCLUDE.");
  kept.resize(nodes_.size() + 1, true);
  keepOnly(kept);
  thinAt_ = std::max(caps::kNodesWithFunctions, nodes_.size() + nodes_.size() / 2);
}

}  // namespace tickwatch
