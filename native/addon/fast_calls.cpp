#include "addon/fast_calls.h"

#include <atomic>

#include "addon/values.h"
#include "connection/fast_calls.h"

namespace tickwatch::addon {
namespace {

/// The first connection of the process, which as a rule is the main thread's. Its callbacks find it
/// here. The others ask Node-API, which adds a tenth to the cost of a call.
std::atomic<Connection*> first{nullptr};

template <void (*kAction)(Connection&), bool kIsFirst>
napi_value callback(napi_env env, napi_callback_info info) noexcept {
  void* connection = kIsFirst ? first.load(std::memory_order_relaxed) : nullptr;
  if (!kIsFirst && napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &connection) != napi_ok) {
    return nullptr;
  }
  try {
    kAction(*static_cast<Connection*>(connection));
  } catch (const std::exception& error) {
    throwInJavaScript(env, error);
  }
  return nullptr;
}

template <void (*kAction)(Connection&)>
void add(Napi::Object& target, const char* name, Connection& connection, napi_value buffer) {
  const Napi::Env env = target.Env();
  const auto action = first == &connection ? callback<kAction, true> : callback<kAction, false>;
  napi_value function = nullptr;
  NAPI_THROW_IF_FAILED_VOID(
      env, napi_create_function(env, name, NAPI_AUTO_LENGTH, action, &connection, &function));
  Napi::Object(env, function).DefineProperty(Napi::PropertyDescriptor::Value("slots", buffer));
  put(target, name, function);
}

}  // namespace

void addFastCalls(Napi::Object& target, Connection& connection, napi_value buffer) {
  Connection* none = nullptr;
  first.compare_exchange_strong(none, &connection);
  add<fast::start>(target, "start", connection, buffer);
  add<fast::stop>(target, "stop", connection, buffer);
  add<fast::open>(target, "open", connection, buffer);
  add<fast::close>(target, "close", connection, buffer);
  add<fast::addDelta>(target, "addDelta", connection, buffer);
  add<fast::switchTo>(target, "switchTo", connection, buffer);
  add<fast::startBlock>(target, "startBlock", connection, buffer);
}

}  // namespace tickwatch::addon
