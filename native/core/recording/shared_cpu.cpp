// Without running time, a call's processor time is all that the thread used while the call was
// open. It is shared if the call gave up the thread, and was open beside a call that may be neither
// its ancestor nor its descendant.
#include "recording/recording.h"

namespace tickwatch {
namespace {

/// Whether `test` holds for an ancestor in the tree, or they cannot all be found. One may have
/// closed, and a stopwatch that resumes under its own child makes a loop.
template <typename Test>
bool anyAncestor(const Call& call, Test test) {
  uint32_t depth = 0;
  for (const Call* each = &call; each->has(Call::kNested) && each->parent != nullptr;) {
    const Call& parent = *each->parent;
    if (parent.serial != each->parentSerial || ++depth > caps::kDepth || test(parent)) return true;
    each = &parent;
  }
  return false;
}

}  // namespace

void Recording::watchForSharing(Call& call) const {
  const auto hasOtherChild = [](const Call& above) { return above.children.open() > 1; };
  const bool beside =
      call.has(Call::kNested) ? anyAncestor(call, hasOtherChild) : covered_.open() > 1;
  call.sharing = {lastSerial_, yields_, beside};
}

bool Recording::sharesCpuTime(const Call& call) const {
  if (!call.countsCpuWhileOpen() || !call.isOpen()) return false;
  const Call::Sharing& since = call.sharing;
  if (since.yields == yields_) return false;
  if (since.wasBesideOthers) return true;
  if (!call.has(Call::kNested)) return since.serial != lastSerial_;
  return anyAncestor(call, [&](const Call& above) { return above.overlapSerial >= since.serial; });
}

void Recording::markShared(const Call& call) {
  call.forEachStatistics([](Statistics& it) { it.rareFigures().cpuShared = true; });
}

void Recording::markSharedCpuTime() {
  for (const auto& call : calls_) {
    if (sharesCpuTime(*call)) markShared(*call);
  }
}

}  // namespace tickwatch
