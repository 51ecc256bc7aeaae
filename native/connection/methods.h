// A connection's methods off the hot path. lib/record/addon/connection.ts says what each takes and
// gives.
#pragma once

#include <variant>
#include <vector>

#include "connection/connection.h"
#include "connection/encoding.h"

namespace tickwatch {

/// In JavaScript: undefined, a number, a boolean, a bigint, two numbers, or for the last two
/// `[numbers, strings]`.
using Result =
    std::variant<std::monostate, double, bool, int64_t, CpuTime, Encoded, std::vector<Rank>>;

using Args = const Arguments&;

struct Method {
  const char* name;
  Result (*run)(Connection&, Args);
};

class Methods {
 public:
  /// Starts with those that both back ends have.
  Methods();

  /// The lambda has no captures, and may return a value or nothing.
  template <typename Lambda>
  void add(const char* name, Lambda lambda) {
    // C++17 cannot make such a lambda from its type alone.
    static const Lambda kept = lambda;
    const auto run = [](Connection& connection, Args args) -> Result {
      if constexpr (std::is_void_v<decltype(kept(connection, args))>) {
        kept(connection, args);
        return {};
      } else {
        return kept(connection, args);
      }
    };
    list_.push_back({name, run});
  }

  const std::vector<Method>& list() const { return list_; }

 private:
  std::vector<Method> list_;
};

}  // namespace tickwatch
