#include "addon/values.h"

namespace tickwatch {

void refuse(const char* wanted) {
  throw std::invalid_argument(
      std::string("the tickwatch addon expected ") + wanted +
      "; unless attach() was given a damaged snapshot, this is a bug in tickwatch. "
      "To run without timing, set TICKWATCH_ENABLED=0");
}

namespace addon {
namespace {

/// Leaves an exception that an accessor threw pending, and so to the caller.
void requireAccess(napi_status status) { require(status == napi_ok, "access to a property"); }

std::u16string toUnits(const Napi::Value& value) {
  require(value.IsString(), "a string");
  return value.As<Napi::String>().Utf16Value();
}

/// Makes a JavaScript value of each sort of result.
struct ToValue {
  Napi::Env env;

  Napi::Value operator()(std::monostate /*nothing*/) const { return env.Undefined(); }
  Napi::Value operator()(double number) const { return Napi::Number::New(env, number); }
  Napi::Value operator()(bool flag) const { return Napi::Boolean::New(env, flag); }
  Napi::Value operator()(int64_t bigint) const { return Napi::BigInt::New(env, bigint); }

  Napi::Value operator()(const CpuTime& time) const {
    return pairOf(Napi::Number::New(env, static_cast<double>(time.totalNs)),
                  Napi::Number::New(env, static_cast<double>(time.systemNs)));
  }

  Napi::Value operator()(const Encoded& encoded) const {
    auto numbers = Napi::Float64Array::New(env, encoded.numbers.size());
    std::copy(encoded.numbers.begin(), encoded.numbers.end(), numbers.Data());
    return pairOf(numbers, stringsOf(encoded.texts));
  }

  Napi::Value operator()(std::vector<Rank> ranks) const {
    Napi::Float64Array numbers;
    const std::vector<Text> texts = encodeRanks(std::move(ranks), [&](size_t count) {
      numbers = Napi::Float64Array::New(env, count);
      return numbers.Data();
    });
    return pairOf(numbers, stringsOf(texts));
  }

  Napi::Value stringsOf(const std::vector<Text>& texts) const {
    const auto strings = Napi::Array::New(env, texts.size());
    for (uint32_t i = 0; i < texts.size(); ++i) {
      const Napi::HandleScope scope(env);
      const std::u16string_view units = texts[i].view();
      const auto text = Napi::String::New(env, units.empty() ? u"" : units.data(), units.size());
      requireAccess(napi_set_element(env, strings, i, text));
    }
    return strings;
  }

  Napi::Value pairOf(napi_value left, napi_value right) const {
    const auto pair = Napi::Array::New(env, 2);
    requireAccess(napi_set_element(env, pair, 0, left));
    requireAccess(napi_set_element(env, pair, 1, right));
    return pair;
  }
};

}  // namespace

double NodeArguments::anyNumber(uint32_t at) const {
  require(args_[at].IsNumber(), "a number");
  return args_[at].As<Napi::Number>().DoubleValue();
}

bool NodeArguments::flag(uint32_t at) const {
  require(args_[at].IsBoolean(), "a boolean");
  return args_[at].As<Napi::Boolean>().Value();
}

std::optional<int64_t> NodeArguments::bigint(uint32_t at) const {
  require(args_[at].IsBigInt(), "a bigint");
  bool exact = false;
  const int64_t value = args_[at].As<Napi::BigInt>().Int64Value(&exact);
  return exact ? std::optional(value) : std::nullopt;
}

std::u16string NodeArguments::text(uint32_t at) const { return toUnits(args_[at]); }

std::vector<Text> NodeArguments::texts(uint32_t at) const {
  require(args_[at].IsArray(), "an array of strings");
  const auto array = args_[at].As<Napi::Array>();
  std::vector<Text> texts;
  for (uint32_t i = 0, length = array.Length(); i < length; ++i) {
    const Napi::HandleScope scope(array.Env());
    napi_value item = nullptr;
    requireAccess(napi_get_element(array.Env(), array, i, &item));
    texts.emplace_back(toUnits({array.Env(), item}));
  }
  return texts;
}

std::vector<double> NodeArguments::numbers(uint32_t at) const {
  const Napi::Value value = args_[at];
  require(
      value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == napi_float64_array,
      "a Float64Array");
  const auto array = value.As<Napi::Float64Array>();
  return {array.Data(), array.Data() + array.ElementLength()};
}

Napi::Value toValue(Napi::Env env, Result result) {
  return std::visit(ToValue{env}, std::move(result));
}

void throwInJavaScript(napi_env env, const std::exception& error) noexcept {
  // Fails, harmlessly, if an exception is already pending or JavaScript can no longer run.
  napi_throw_error(env, "ERR_TICKWATCH_NATIVE", error.what());
}

void put(const Napi::Object& object, const char* name, napi_value value) {
  requireAccess(napi_set_named_property(object.Env(), object, name, value));
}

}  // namespace addon
}  // namespace tickwatch
