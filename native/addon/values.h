// Arguments, results and errors as they cross Node-API.
#pragma once

#include <napi.h>

#include <stdexcept>

#include "connection/methods.h"

namespace tickwatch::addon {

class NodeArguments final : public Arguments {
 public:
  explicit NodeArguments(const Napi::CallbackInfo& args) : args_(args) {}

  Napi::Env env() const { return args_.Env(); }

  bool isGiven(uint32_t at) const override { return !args_[at].IsUndefined(); }
  bool flag(uint32_t at) const override;
  std::optional<int64_t> bigint(uint32_t at) const override;
  std::u16string text(uint32_t at) const override;
  std::vector<Text> texts(uint32_t at) const override;
  std::vector<double> numbers(uint32_t at) const override;

 private:
  double anyNumber(uint32_t at) const override;

  const Napi::CallbackInfo& args_;
};

Napi::Value toValue(Napi::Env env, Result result);

/// Raises a C++ exception in JavaScript, unless the thread is being terminated.
void throwInJavaScript(napi_env env, const std::exception& error) noexcept;

/// Gives what `act` returns, or raises what it throws.
template <typename Act>
Napi::Value raisingErrors(napi_env env, Act act) {
  try {
    return act();
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::exception& error) {
    throwInJavaScript(env, error);
  }
  return {};
}

/// Use it in place of `Set`. An accessor can run JavaScript, and if a timeout of node:vm ends it
/// there, node-addon-api aborts the process while it builds its Napi::Error.
void put(const Napi::Object& object, const char* name, napi_value value);

}  // namespace tickwatch::addon
