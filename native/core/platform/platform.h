// All that the core asks of the operating system.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tickwatch {

/// The processor time of one thread.
struct CpuTime {
  int64_t totalNs = 0;
  /// The kernel's part of the total. Most systems apportion it by sampling.
  int64_t systemNs = 0;
};

enum class System : uint8_t { Other, Linux, Macos, Windows };

/// What the system tells of the hardware behind its monotonic clock.
struct Timekeeping {
  System system = System::Other;
  /// On Linux, the kernel's current clocksource; empty if it cannot be read.
  std::string clocksource;
  /// On macOS and Windows, whether this is x86-64 code that runs on an arm64 processor.
  bool emulated = false;
  /// On Windows, whether reading the clock enters the kernel; nothing if the system does not say.
  std::optional<bool> needsSystemCall;
};

namespace platform {

/// The clock behind `process.hrtime`.
int64_t monotonicNs();

CpuTime threadCpuTime();

/// The finest steps that the system states for the two figures of `threadCpuTime`.
CpuTime threadCpuResolution();

Timekeeping timekeeping();

/// Whether the process began with this thread; false where the system does not say.
bool isFirstThread();

/// Node unloads an addon with the last worker that loaded it, which would lose the figures of
/// the threads that have exited.
void keepLibraryLoaded();

using AnyFunction = void (*)();

/// A function that the program which loaded the addon exports, or null.
AnyFunction findInHost(const char* name) noexcept;

}  // namespace platform
}  // namespace tickwatch
