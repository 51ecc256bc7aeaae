// Fields that one thread writes while another may read them. See threads/seq_lock.h for the
// protocol.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "compiler.h"

namespace tickwatch {

/// A value with one writer. Loads and stores are plain moves; `+=` is not atomic as a whole.
template <typename T>
class Relaxed {
 public:
  Relaxed(T value = T{}) : value_(value) {}
  Relaxed(const Relaxed& other) : value_(other.get()) {}
  Relaxed& operator=(const Relaxed& other) {
    if (this != &other) *this = other.get();
    return *this;
  }
  ~Relaxed() = default;

  TW_INLINE T get() const { return value_.load(std::memory_order_relaxed); }
  TW_INLINE operator T() const { return get(); }
  TW_INLINE Relaxed& operator=(T value) {
    value_.store(value, std::memory_order_relaxed);
    return *this;
  }
  TW_INLINE void operator+=(T amount) { *this = get() + amount; }
  TW_INLINE void operator-=(T amount) { *this = get() - amount; }

 private:
  static_assert(std::atomic<T>::is_always_lock_free);
  std::atomic<T> value_;
};

/// The same for a struct, which is copied word by word. A reader's copy may mix two values.
template <typename T>
class RelaxedStruct {
 public:
  RelaxedStruct() { set(T{}); }

  TW_INLINE T get() const { return get(Places{}); }
  TW_INLINE void set(const T& value) { set(value, Places{}); }

 private:
  static constexpr size_t kWords = sizeof(T) / sizeof(uint64_t);
  static_assert(sizeof(T) % sizeof(uint64_t) == 0 && std::is_trivially_copyable_v<T>);
  using Words = std::array<uint64_t, kWords>;
  using Places = std::make_index_sequence<kWords>;

  template <size_t... kPlace>
  TW_INLINE T get(std::index_sequence<kPlace...> /*places*/) const {
    const Words words{words_[kPlace].get()...};
    T value;
    std::memcpy(static_cast<void*>(&value), words.data(), sizeof value);
    return value;
  }

  template <size_t... kPlace>
  TW_INLINE void set(const T& value, std::index_sequence<kPlace...> /*places*/) {
    Words words{};
    std::memcpy(words.data(), &value, sizeof value);
    ((words_[kPlace] = words[kPlace]), ...);
  }

  std::array<Relaxed<uint64_t>, kWords> words_;
};

/// A part that its one writer makes on first use, and that readers see whole or not at all.
template <typename T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { reset(); }

  TW_INLINE T* find() const { return part_.load(std::memory_order_acquire); }
  TW_INLINE T& get() {
    T* part = find();
    return TW_UNLIKELY(part == nullptr) ? make() : *part;
  }
  /// Only under the mutex.
  void reset() { delete part_.exchange(nullptr); }

 private:
  TW_NOINLINE T& make() {
    T* part = new T();
    part_.store(part, std::memory_order_release);
    return *part;
  }

  std::atomic<T*> part_{nullptr};
};

}  // namespace tickwatch
