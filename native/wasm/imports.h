// What the WebAssembly module asks of JavaScript. lib/wasm/instance.ts provides it.
#pragma once

#include <cstddef>
#include <cstdint>

#define TW_IMPORT(name) __attribute__((import_module("host"), import_name(#name))) name

namespace tickwatch::host {

/// Milliseconds since `originNs`.
double TW_IMPORT(nowMs)();
/// On the time base of `process.hrtime`.
int64_t TW_IMPORT(originNs)();
/// How long the event loop has waited.
double TW_IMPORT(idleMs)();
/// Writes two numbers: the total and the system's part.
void TW_IMPORT(cpuTimeNs)(double* pair);
void TW_IMPORT(cpuResolutionNs)(double* pair);

// The arguments of the method that is running. A string counts as a list of one.

/// A boolean is 0 or 1, and an argument that is not given is NaN.
double TW_IMPORT(number)(uint32_t at);
/// False if it needs more than 64 bits.
bool TW_IMPORT(copyBigint)(uint32_t at, int64_t* to);
/// -1 for an argument that is not given.
int32_t TW_IMPORT(listLength)(uint32_t at);
void TW_IMPORT(copyNumbers)(uint32_t at, double* to);
size_t TW_IMPORT(textLength)(uint32_t at, uint32_t item);
void TW_IMPORT(copyText)(uint32_t at, uint32_t item, char16_t* to);

// Its result.

void TW_IMPORT(giveNumber)(double number);
void TW_IMPORT(giveFlag)(bool flag);
void TW_IMPORT(giveBigint)(int64_t bigint);
void TW_IMPORT(givePair)(double first, double second);
/// Begins `[numbers, strings]`, to which `giveText` adds.
void TW_IMPORT(giveNumbers)(const double* numbers, size_t count);
void TW_IMPORT(giveText)(const char16_t* units, size_t count);

/// Throws in JavaScript. No destructor runs on the way there.
[[noreturn]] void TW_IMPORT(refuse)(const char* wanted);
/// The same, when the module's memory cannot grow.
[[noreturn]] void TW_IMPORT(outOfMemory)();

}  // namespace tickwatch::host
