// Finds Node-API in whatever program loads the addon. An import library would name `node.exe`,
// which Electron and single executables are not. node-gyp's builds have a delay-load hook for this,
// so only zig's use this file. They define `TW_NODE_API(each)` as `each(name)` for every function.
#include "platform/platform.h"

// The compiler calls an imported function through a pointer of this name.
#define TW_IMPORT(name) \
  tickwatch::platform::AnyFunction __imp_##name = tickwatch::platform::findInHost(#name);
extern "C" {
TW_NODE_API(TW_IMPORT)
}
