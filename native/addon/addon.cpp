// The addon's entry: `connect(threadId, slots, isNode)` makes a connection that lasts until its
// thread ends.
#include "addon/exit_methods.h"
#include "addon/fast_calls.h"
#include "addon/values.h"
#include "threads/registry.h"

namespace tickwatch::addon {
namespace {

void disconnect(void* data) noexcept {
  const std::unique_ptr<Connection> connection(static_cast<Connection*>(data));
  try {
    Registry::ofProcess().retire(connection->recorder);
  } catch (const std::bad_alloc&) {
    // The registry has forgotten the recorder. Losing its figures is better than an abort.
  }
}

/// The memory of a Float64Array on a SharedArrayBuffer. An ArrayBuffer could be detached and freed,
/// and some runtimes forbid a buffer whose memory is the addon's.
Slots& toSlots(const Napi::Value& value, napi_value& buffer) {
  auto type = napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  const bool found = napi_get_typedarray_info(value.Env(), value, &type, &length, &data, &buffer,
                                              nullptr) == napi_ok;
  const bool fits = found && type == napi_float64_array && length * sizeof(double) >= sizeof(Slots);
  require(fits && !Napi::Value(value.Env(), buffer).IsArrayBuffer(),
          "a Float64Array on a SharedArrayBuffer");
  return *static_cast<Slots*>(data);
}

/// Whether Node-API refuses to run JavaScript, though no exception is pending.
bool isBeingTerminated(Napi::Env env) {
  bool equal = false;
  return !env.IsExceptionPending() &&
         napi_strict_equals(env, env.Null(), env.Null(), &equal) != napi_ok;
}

/// A worker that is being terminated runs on for a moment, and a method can then fail with no error
/// to stop it. Its figures end there, or it could record with options that were never set.
Napi::Value runMethod(const Method& method, Connection& connection,
                      const Napi::CallbackInfo& args) {
  try {
    return toValue(args.Env(), method.run(connection, NodeArguments(args)));
  } catch (...) {
    if (isBeingTerminated(args.Env())) Registry::ofProcess().retire(connection.recorder);
    throw;
  }
}

void addMethods(Napi::Object& target, Connection& connection) {
  Methods methods;
  addExitMethods(methods);
  for (const Method& method : methods.list()) {
    const auto callback = [&connection, method](const Napi::CallbackInfo& args) {
      return raisingErrors(args.Env(), [&] { return runMethod(method, connection, args); });
    };
    put(target, method.name, Napi::Function::New(target.Env(), callback, method.name));
  }
}

/// Asks libuv, which is no part of Node-API. So the function is looked for, not linked.
LoopIdleNs findLoopIdleNs(napi_env env) {
  const auto read =
      reinterpret_cast<uint64_t (*)(uv_loop_s*)>(platform::findInHost("uv_metrics_idle_time"));
  uv_loop_s* loop = nullptr;
  if (read == nullptr || napi_get_uv_event_loop(env, &loop) != napi_ok) return {};
  return [read, loop] { return static_cast<int64_t>(read(loop)); };
}

Napi::Value connect(const Napi::CallbackInfo& args) {
  const Napi::Env env = args.Env();
  napi_value buffer = nullptr;
  // Bun has that function too, as one that ends the process.
  const bool isNode = args[2].ToBoolean();
  auto made = std::make_unique<Connection>(NodeArguments(args).whole(0), toSlots(args[1], buffer),
                                           isNode ? findLoopIdleNs(env) : LoopIdleNs());
  NAPI_THROW_IF_FAILED(env, napi_add_env_cleanup_hook(env, disconnect, made.get()), {});
  Connection& connection = *made.release();
  Registry::ofProcess().add(connection.recorder);

  auto result = Napi::Object::New(env);
  addFastCalls(result, connection, buffer);
  addMethods(result, connection);
  return result;
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  platform::keepLibraryLoaded();
  const auto callback = [](const Napi::CallbackInfo& args) {
    return raisingErrors(args.Env(), [&] { return connect(args); });
  };
  exports.Set("connect", Napi::Function::New(env, callback, "connect"));
  exports.Set("onFirstThread", platform::isFirstThread());
  return exports;
}

}  // namespace

NODE_API_MODULE(tickwatch, init)

}  // namespace tickwatch::addon
