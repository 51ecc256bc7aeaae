#include "process_exit.h"

#include <cstdlib>
#include <stdexcept>

namespace tickwatch::mpi {
namespace {

void (*exitAction)() = nullptr;
bool failureExpected = false;

}  // namespace

void atSuccessfulExit(void (*action)()) {
  exitAction = action;
#ifdef __GLIBC__
  // JavaScript cannot know the final code: a later exit listener may change it, and Node sets 13
  // for an unsettled top-level await after the last listener. glibc passes it to this handler.
  const auto handler = [](int status, void* /*unused*/) {
    // The parent process sees the lowest byte only.
    if (status % 256 == 0) exitAction();
  };
  const int error = on_exit(handler, nullptr);
#else
  const int error = std::atexit([] {
    if (!failureExpected) exitAction();
  });
#endif
  if (error != 0) {
    throw std::runtime_error(
        "cannot add a handler for the exit of the process: no memory is left; give the program "
        "more");
  }
}

void expectFailure() { failureExpected = true; }

}  // namespace tickwatch::mpi
