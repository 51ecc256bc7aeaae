#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include "platform/platform.h"
#include "platform/scale.h"

namespace tickwatch::platform {
namespace {

/// The unit of FILETIME and of the clock interrupt's period.
constexpr int64_t kUnitNs = 100;

#ifdef _M_X64
constexpr bool kX64 = true;
#else
constexpr bool kX64 = false;
#endif

int64_t toNs(const FILETIME& time) {
  const uint64_t units = (uint64_t{time.dwHighDateTime} << 32U) | time.dwLowDateTime;
  return static_cast<int64_t>(units) * kUnitNs;
}

int64_t readFrequencyHz() {
  LARGE_INTEGER frequency{};
  QueryPerformanceFrequency(&frequency);
  return frequency.QuadPart;
}

/// A function that not every Windows has, from a library that every process has; or null.
template <typename Function>
Function* findFunction(const wchar_t* library, const char* name) {
  HMODULE handle = GetModuleHandleW(library);
  if (handle == nullptr) return nullptr;
  // Compilers warn of a cast between function types unless it goes through this one.
  return reinterpret_cast<Function*>(reinterpret_cast<void (*)()>(GetProcAddress(handle, name)));
}

bool isArm64Host() {
  // A Windows that lacks this function is too old to emulate x86-64.
  auto* const ask =
      findFunction<BOOL WINAPI(HANDLE, USHORT*, USHORT*)>(L"kernel32.dll", "IsWow64Process2");
  USHORT process = 0;
  USHORT host = 0;
  if (ask == nullptr || ask(GetCurrentProcess(), &process, &host) == FALSE) return false;
  return host == IMAGE_FILE_MACHINE_ARM64;
}

std::optional<bool> counterNeedsSystemCall() {
  // Microsoft documents this query, but its headers do not declare it.
  constexpr ULONG kSystemQueryPerformanceCounterInformation = 124;
  constexpr ULONG kKernelTransition = 1;
  struct Answer {
    ULONG version = 1;
    ULONG flags = 0;
    ULONG validFlags = 0;
  } answer;
  auto* const ask = findFunction<LONG WINAPI(ULONG, void*, ULONG, ULONG*)>(
      L"ntdll.dll", "NtQuerySystemInformation");
  if (ask == nullptr ||
      ask(kSystemQueryPerformanceCounterInformation, &answer, sizeof(answer), nullptr) < 0 ||
      (answer.validFlags & kKernelTransition) == 0) {
    return std::nullopt;
  }
  return (answer.flags & kKernelTransition) != 0;
}

}  // namespace

int64_t monotonicNs() {
  // The counter that libuv reads. Its frequency is fixed at boot.
  static const int64_t frequencyHz = readFrequencyHz();
  LARGE_INTEGER counter{};
  QueryPerformanceCounter(&counter);
  return scale(counter.QuadPart, 1'000'000'000, frequencyHz);
}

CpuTime threadCpuTime() {
  FILETIME created{};
  FILETIME exited{};
  FILETIME kernel{};
  FILETIME user{};
  GetThreadTimes(GetCurrentThread(), &created, &exited, &kernel, &user);
  return {toNs(user) + toNs(kernel), toNs(kernel)};
}

CpuTime threadCpuResolution() {
  // Each clock interrupt charges its whole period to the thread that it finds running.
  DWORD adjustment = 0;
  DWORD period = 156'250;
  BOOL disabled = FALSE;
  GetSystemTimeAdjustment(&adjustment, &period, &disabled);
  return {period * kUnitNs, period * kUnitNs};
}

Timekeeping timekeeping() {
  Timekeeping facts;
  facts.system = System::Windows;
  facts.emulated = kX64 && isArm64Host();
  facts.needsSystemCall = counterNeedsSystemCall();
  return facts;
}

void keepLibraryLoaded() {
  // Any address inside this library names it.
  static const wchar_t inside = 0;
  HMODULE self = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &inside, &self);
}

AnyFunction findInHost(const char* name) noexcept {
  // A program that embeds Node may have it in a library.
  for (const wchar_t* host : {static_cast<const wchar_t*>(nullptr), L"libnode.dll", L"node.dll"}) {
    HMODULE module = GetModuleHandleW(host);
    const FARPROC function = module != nullptr ? GetProcAddress(module, name) : nullptr;
    if (function != nullptr) return reinterpret_cast<AnyFunction>(function);
  }
  return nullptr;
}

bool isFirstThread() { return false; }

}  // namespace tickwatch::platform
