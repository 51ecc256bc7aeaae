// Figures cross into JavaScript as one array of numbers and one of strings, which is many times
// faster than building objects here. lib/record/addon/decode.ts is the other end, field for field.
#pragma once

#include <napi.h>

#include <string>
#include <vector>

#include "figures/rank.h"

namespace tickwatch::addon {

/// `[numbers, strings]`.
Napi::Value encodeRanks(Napi::Env env, std::vector<Rank> ranks);
Napi::Value encodeRow(Napi::Env env, Row row);

/// The same for another process: the numbers, the strings' lengths and their UTF-16 units, each
/// list after its length as a double. lib/exit/unpack.ts is the other end.
std::string packRanks(std::vector<Rank> ranks);

/// Throws if the input is not a well-formed forest.
Forest decodeForest(const Napi::Value& numbers, const Napi::Value& strings);

}  // namespace tickwatch::addon
