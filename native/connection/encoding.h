// Figures cross into JavaScript as one array of numbers and one of strings, which is many times
// faster than building objects here. lib/record/addon/decode.ts is the other end, field for field.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "figures/rank.h"

namespace tickwatch {

struct Encoded {
  /// Some are places in `texts`.
  std::vector<double> numbers;
  std::vector<Text> texts;
};

Encoded encodeRanks(std::vector<Rank> ranks);
Encoded encodeRow(Row row);

/// Gives the memory for a count of numbers.
using Allocate = std::function<double*(size_t)>;

/// Writes the numbers where they are wanted, and gives the texts. A large tree has a hundred
/// megabytes of numbers, so a copy would take as long as the encoding.
std::vector<Text> encodeRanks(std::vector<Rank> ranks, const Allocate& allocate);

/// Adds ranks to `bytes`, for another process: the numbers, the strings' lengths and their UTF-16
/// units, each list after its length as a double. lib/exit/unpack.ts is the other end.
std::string pack(std::vector<Rank> ranks, std::string bytes = {});

/// Refuses input that is not a well-formed forest.
Forest decodeForest(Encoded encoded);

}  // namespace tickwatch
