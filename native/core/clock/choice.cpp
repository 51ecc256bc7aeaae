// The counter is read where the system keeps its own time by it. The rules come from these sources:
//
// - Linux x86-64: a kernel that has found the TSC unstable has moved to another clocksource.
// - arm64: Arm's guide to the Generic Timer gives the counter a fixed frequency, typically 1 to
//   50 MHz, and one value for all cores. So there is no test like that for an invariant TSC.
// - Linux arm64: the vDSO reads the same register after an `isb`. On a processor whose counter has
//   a known fault, the kernel traps the read and gives a corrected value (arm_arch_timer.c,
//   traps.c). A reading is then right, but it enters the kernel.
// - macOS: in XNU, mach_absolute_time on x86-64 always reads the TSC, which Rosetta only emulates.
//   On arm64 the kernel lets user code read the virtual counter (machine_routines.c), and
//   mach_continuous_time reads it or a form of it that needs no fence. This is what the source
//   does, not a documented promise.
// - Windows x86-64: Microsoft's "Acquiring high-resolution time stamps" says that
//   QueryPerformanceCounter needs a system call unless it is built on the TSC.
//   NtQuerySystemInformation tells whether it needs one; with no answer, the OS clock is read. The
//   same page advises against reading the TSC, which may vary in rate, differ between cores, or
//   jump when a virtual machine migrates. These rules cover the first two, and the jump check the
//   third.
// - Windows arm64: a read is not known to be allowed, and a forbidden one would end the process.
// - Other libraries: quanta asks for an invariant TSC, and on Linux for the kernel's approval. It
//   accepts arm64's counter everywhere but on iOS. Abseil reads both counters with no check at run
//   time, but by default not on Apple's systems, and never in ARM64EC code.
#include "clock/choice.h"

#include "clock/tsc.h"

namespace tickwatch {
namespace {

constexpr const char* kNoCounter =
    "no processor counter is known to be safe to read on this system";

ClockChoice chooseOnLinux(Counter counter, const std::string& source) {
  if (source.empty()) return {false, "the kernel's clocksource cannot be read"};
  const std::string clocksource = "the kernel's clocksource (" + source + ")";
  if (counter == Counter::Virtual) {
    if (source == "arch_sys_counter") return {true, clocksource + " uses the virtual counter"};
  } else if (source == "tsc" || source == "kvm-clock" || source == "hyperv_clocksource_tsc_page") {
    return {true, "the TSC is invariant and " + clocksource + " uses it"};
  }
  return {false, clocksource + " does not use " + nameOf(counter)};
}

// macOS has no other source of time to fall back on.
ClockChoice chooseOnMacos(Counter counter) {
  return {true, counter == Counter::Virtual
                    ? "macOS keeps time by the same timer as the virtual counter"
                    : "the TSC is invariant and macOS keeps time by it"};
}

// Every source of QueryPerformanceCounter but the TSC needs a system call.
ClockChoice chooseOnWindows(std::optional<bool> needsSystemCall) {
  if (!needsSystemCall.has_value()) {
    return {false, "Windows does not say whether QueryPerformanceCounter uses the TSC"};
  }
  if (*needsSystemCall) return {false, "QueryPerformanceCounter does not read the TSC directly"};
  return {true, "the TSC is invariant and QueryPerformanceCounter uses it"};
}

}  // namespace

const Machine& thisMachine() {
  // Never destroyed: a worker may still be running while the process exits.
  static const auto* machine =
      new Machine{counter::kKind, tsc::isInvariant(), platform::timekeeping()};
  return *machine;
}

ClockChoice chooseClock(ClockSetting setting, const Machine& machine) {
  if (setting == ClockSetting::Monotonic) return {false, "the clock setting asks for it"};
  if (machine.counter == Counter::None) return {false, kNoCounter};
  if (setting == ClockSetting::Tsc) return {true, "the clock setting asks for it"};

  const Timekeeping& timekeeping = machine.timekeeping;
  if (machine.counter == Counter::Tsc) {
    if (timekeeping.emulated) return {false, "the TSC is emulated on an arm64 processor"};
    if (!machine.invariantTsc) return {false, "the CPU does not report an invariant TSC"};
  }
  switch (timekeeping.system) {
    case System::Linux:
      return chooseOnLinux(machine.counter, timekeeping.clocksource);
    case System::Macos:
      return chooseOnMacos(machine.counter);
    case System::Windows:
      return chooseOnWindows(timekeeping.needsSystemCall);
    case System::Other:
      break;
  }
  return {false, kNoCounter};
}

}  // namespace tickwatch
