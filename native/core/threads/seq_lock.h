// A sequence lock: how other threads read a thread's figures while it records without waiting.
//
// The owner is the thread that records. It changes figures inside a Write, which makes the sequence
// number odd and then even again. It adds or frees memory that readers walk only while it holds the
// mutex, and never waits for the mutex inside a Write.
//
// A reader holds the mutex, copies the figures, and tries again if the sequence number has moved.
// A busy owner would make it try for ever, so the reader also sets `hasRequests`. An owner that
// sees this waits for the mutex, and so for the copy to be done.
#pragma once

#include <atomic>
#include <cstdint>

#include "compiler.h"
#include "threads/mutex.h"

namespace tickwatch {

class SeqLock {
 public:
  /// If `hasRequests` is false once a Write has begun, a reader that sets it later sees the odd
  /// number, however long the owner stalls. There is no processor fence, which would cost more than
  /// the rest of a call: that reader has the whole length of its copy for the store to reach it.
  class Write {
   public:
    TW_INLINE explicit Write(SeqLock& seqLock)
        : sequence_(seqLock.sequence_), before_(sequence_.load(std::memory_order_relaxed)) {
      sequence_.store(before_ + 1, std::memory_order_relaxed);
      std::atomic_thread_fence(std::memory_order_release);
      std::atomic_signal_fence(std::memory_order_seq_cst);
    }
    Write(const Write&) = delete;
    Write& operator=(const Write&) = delete;
    TW_INLINE ~Write() { sequence_.store(before_ + 2, std::memory_order_release); }

   private:
    std::atomic<uint64_t>& sequence_;
    uint64_t before_;
  };

  /// One try at a copy.
  class Attempt {
   public:
    explicit Attempt(const SeqLock& seqLock)
        : sequence_(seqLock.sequence_), before_(sequence_.load(std::memory_order_acquire)) {}

    /// Whether a Write has overlapped it. A busy owner begins one before it sees `hasRequests`, and
    /// then waits for the mutex, so a long copy should ask as it goes and give up.
    bool hasFailed() const {
      return before_ % 2 != 0 || sequence_.load(std::memory_order_relaxed) != before_;
    }

   private:
    const std::atomic<uint64_t>& sequence_;
    uint64_t before_;
  };

  std::lock_guard<Mutex> lock() { return std::lock_guard(mutex_); }

  /// Whether a reader would have to wait just now.
  bool isLocked() {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    return !lock.owns_lock() || Attempt(*this).hasFailed();
  }

  /// Whether another thread wants the owner to take the mutex before it changes any figure.
  TW_INLINE bool hasRequests() const { return hasRequests_.load(std::memory_order_relaxed); }
  /// Only under the mutex.
  void setHasRequests(bool has) { hasRequests_.store(has); }

  /// Gives what `copy(attempt)` returned on a run that no Write overlapped. Only under the mutex.
  template <typename Copy>
  auto read(Copy copy) {
    const bool hadRequests = hasRequests_.exchange(true);
    for (;; yieldThread()) {
      const Attempt attempt(*this);
      if (attempt.hasFailed()) continue;
      auto result = copy(attempt);
      std::atomic_thread_fence(std::memory_order_acquire);
      if (attempt.hasFailed()) continue;
      setHasRequests(hadRequests);
      return result;
    }
  }

 private:
  std::atomic<uint64_t> sequence_{0};
  std::atomic<bool> hasRequests_{false};
  Mutex mutex_;
};

}  // namespace tickwatch
