#pragma once

#include <csignal>
#include <thread>
#include <utility>

namespace tickwatch::platform {

/// Starts a detached thread that takes none of the program's signals.
template <typename Work>
void startThreadWithoutSignals(Work work) {
  // A thread starts with its creator's mask.
  struct AllBlocked {
    sigset_t before{};
    AllBlocked() {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &before);
    }
    ~AllBlocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }
  } const blocked;
  std::thread(std::move(work)).detach();
}

}  // namespace tickwatch::platform
