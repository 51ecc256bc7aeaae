// What bounds one thread's memory, whatever the program does. docs/limits.md states the same.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tickwatch::caps {

constexpr size_t kNodes = 200'000;
/// A tree that has functions in it is thinned whenever it reaches this size.
constexpr size_t kNodesWithFunctions = 5000;
constexpr size_t kRemoteNodes = 200'000;
constexpr uint32_t kDepth = 1000;
constexpr uint32_t kOpenCallsOfOneName = 100'000;
constexpr size_t kOpenCalls = 200'000;
constexpr size_t kWarnings = 100;
constexpr uint32_t kTimelineCalls = 10'000'000;
/// A timeline keeps as many stretches of resumed calls as it keeps calls, and at least this many.
constexpr size_t kLeastTimelineStretches = 100'000;
/// The largest count that a double holds exactly.
constexpr int64_t kCount = int64_t{1} << 53;
/// The largest sample whose square, times any count, is still finite.
constexpr double kSample = 1e100;

}  // namespace tickwatch::caps
