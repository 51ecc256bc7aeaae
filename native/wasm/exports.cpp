// The WebAssembly module's entry. An instance holds one connection.
//
// JavaScript cannot keep a view of this memory, since growing it detaches the buffer. So the fast
// calls take the slots as arguments, and return the one that they change.
#include "connection/fast_calls.h"
#include "threads/registry.h"
#include "wasm/stack_room.h"
#include "wasm/values.h"

#define TW_EXPORT(name) __attribute__((export_name(#name))) name

namespace tickwatch {

void refuse(const char* wanted) { host::refuse(wanted); }

namespace wasm {
namespace {

Slots slots;
Connection* connection = nullptr;
const std::vector<Method> methods = Methods().list();

template <void (*kAction)(Connection&), void (*kNeedRoom)() = needStackRoom>
TW_INLINE const Slots& run(const Slots& given) {
  kNeedRoom();
  slots = given;
  kAction(*connection);
  return slots;
}

}  // namespace

void TW_EXPORT(connect)(uint32_t threadId, bool isNode) {
  std::set_new_handler([] { host::outOfMemory(); });
  const auto loopIdleNs = [] { return static_cast<int64_t>(host::idleMs() * 1e6); };
  connection = new Connection(threadId, slots, isNode ? loopIdleNs : LoopIdleNs());
  Registry::ofProcess().add(connection->recorder);
}

uint32_t TW_EXPORT(start)(uint32_t id) {
  return run<fast::start, needStackRoomToOpen>({id, 0, 0, 0, 0}).id;
}

double TW_EXPORT(stop)(uint32_t id) { return run<fast::stop>({id, 0, 0, 0, 0}).value; }

uint32_t TW_EXPORT(open)(uint32_t id, uint32_t parent, uint32_t flags, uint32_t running,
                         double value) {
  return run<fast::open, needStackRoomToOpen>({id, parent, flags, running, value}).id;
}

double TW_EXPORT(close)(uint32_t id, uint32_t flags, uint32_t running) {
  return run<fast::close>({id, 0, flags, running, 0}).value;
}

void TW_EXPORT(addDelta)(uint32_t id, uint32_t parent, uint32_t flags, double value) {
  run<fast::addDelta>({id, parent, flags, 0, value});
}

void TW_EXPORT(switchTo)(uint32_t running) { run<fast::switchTo>({0, 0, 0, running, 0}); }

void TW_EXPORT(startBlock)(uint32_t running) { run<fast::startBlock>({0, 0, 0, running, 0}); }

/// For a `start` or an `open` that gave 0.
double TW_EXPORT(untrackedStart)() { return slots.value; }

/// Null past the last method.
const char* TW_EXPORT(methodName)(uint32_t place) {
  return place < methods.size() ? methods[place].name : nullptr;
}

void TW_EXPORT(runMethod)(uint32_t place) {
  needStackRoom();
  std::visit(Give{}, methods[place].run(*connection, HostArguments()));
}

}  // namespace wasm
}  // namespace tickwatch
