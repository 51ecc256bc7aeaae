// What Linux and macOS do alike.
#include <dlfcn.h>

#include "platform/platform.h"

namespace tickwatch::platform {

void keepLibraryLoaded() {
  Dl_info self{};
  if (dladdr(reinterpret_cast<void*>(&keepLibraryLoaded), &self) != 0) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  }
}

AnyFunction findInHost(const char* name) noexcept {
  return reinterpret_cast<AnyFunction>(dlsym(RTLD_DEFAULT, name));
}

}  // namespace tickwatch::platform
