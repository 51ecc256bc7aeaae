// Arguments and results as they cross between JavaScript and WebAssembly. Only the library can call
// the module, so their types are not checked.
#pragma once

#include "connection/methods.h"
#include "wasm/imports.h"

namespace tickwatch::wasm {

class HostArguments final : public Arguments {
 public:
  bool isGiven(uint32_t at) const override { return host::listLength(at) >= 0; }
  bool flag(uint32_t at) const override { return host::number(at) != 0; }
  std::u16string text(uint32_t at) const override { return item(at, 0); }

  std::optional<int64_t> bigint(uint32_t at) const override {
    int64_t value = 0;
    return host::copyBigint(at, &value) ? std::optional(value) : std::nullopt;
  }

  std::vector<Text> texts(uint32_t at) const override {
    std::vector<Text> texts(length(at));
    for (uint32_t i = 0; i < texts.size(); ++i) texts[i] = Text(item(at, i));
    return texts;
  }

  std::vector<double> numbers(uint32_t at) const override {
    std::vector<double> numbers(length(at));
    host::copyNumbers(at, numbers.data());
    return numbers;
  }

 private:
  double anyNumber(uint32_t at) const override { return host::number(at); }

  static size_t length(uint32_t at) { return static_cast<size_t>(host::listLength(at)); }

  static std::u16string item(uint32_t at, uint32_t item) {
    std::u16string units(host::textLength(at, item), u'\0');
    host::copyText(at, item, units.data());
    return units;
  }
};

/// Hands each sort of result to JavaScript.
struct Give {
  void operator()(std::monostate /*nothing*/) const {}
  void operator()(double number) const { host::giveNumber(number); }
  void operator()(bool flag) const { host::giveFlag(flag); }
  void operator()(int64_t bigint) const { host::giveBigint(bigint); }

  void operator()(const CpuTime& time) const {
    host::givePair(static_cast<double>(time.totalNs), static_cast<double>(time.systemNs));
  }

  void operator()(const Encoded& encoded) const {
    host::giveNumbers(encoded.numbers.data(), encoded.numbers.size());
    for (const Text& text : encoded.texts) host::giveText(text.view().data(), text.view().size());
  }

  void operator()(std::vector<Rank> ranks) const { (*this)(encodeRanks(std::move(ranks))); }
};

}  // namespace tickwatch::wasm
