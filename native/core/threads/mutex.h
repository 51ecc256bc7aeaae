// The little that the core needs of threads. WebAssembly has none: each thread there has a copy of
// the core to itself.
#pragma once

#include <mutex>
#include <thread>

namespace tickwatch {

#if defined(__wasm__)
struct Mutex {
  void lock() {}
  bool try_lock() { return true; }
  void unlock() {}
};
inline void yieldThread() {}
#else
using Mutex = std::mutex;
inline void yieldThread() { std::this_thread::yield(); }
#endif

}  // namespace tickwatch
