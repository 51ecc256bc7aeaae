#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "platform/platform.h"
#include "platform/posix_thread.h"
#include "platform/signals.h"

namespace tickwatch::platform {
namespace {

using Action = struct sigaction;

/// The first signal of its kind since the last was settled.
struct Arrival {
  std::atomic<int> number{0};
  std::atomic<int64_t> atNs{0};

  /// Gives whether this is the first, in which case the caller sets `number`.
  bool begin() {
    int64_t never = 0;
    return atNs.compare_exchange_strong(never, monotonicNs());
  }
};

std::array<Action, NSIG> previousActions;
std::array<std::atomic<Interest>, NSIG> interests;
/// A pipe, since a handler may not touch a condition variable.
std::array<int, 2> bell;
Arrival fatalArrival;
Arrival otherArrival;
std::atomic<int64_t> latestOtherNs{0};
std::atomic<pthread_t> mainThread{};
std::atomic<int64_t> heldUntilNs{0};
/// How many threads are held. Only the main thread is, if it is known.
std::atomic<int> heldThreads{0};

bool wantsReport(int number) { return interests[static_cast<size_t>(number)] == Interest::Report; }

bool hasFlag(const Action& action, unsigned flag) {
  return (static_cast<unsigned>(action.sa_flags) & flag) != 0;
}

/// Whether it is Node's own handler, which restores the terminal and raises the signal again.
bool isNodesLastHandler(const Action& action) {
#ifdef __APPLE__
  // macOS never reports SA_RESETHAND. libuv's handler, which calls the listeners, has SA_RESTART.
  return !hasFlag(action, SA_RESTART);
#else
  return hasFlag(action, SA_RESETHAND);
#endif
}

/// Whether the program may end, without running any listener, once `action` has the signal.
bool isFatal(int number, const Action& action) {
  // The handler of `--trace-sigint` prints a stack and then ends the program. Unlike libuv's, it
  // lacks SA_RESTART.
  const bool traces = number == SIGINT && !hasFlag(action, SA_RESTART);
  return action.sa_handler == SIG_DFL || isNodesLastHandler(action) || traces ||
         hasFlag(action, SA_NODEFER);
}

void ringBell() {
  // A full pipe has woken the watcher already.
  [[maybe_unused]] const ssize_t written = write(bell[1], "", 1);
}

bool mustWait() { return monotonicNs() < heldUntilNs; }

void waitForReport(int64_t atLeastUntilNs = 0) {
  while (mustWait() || monotonicNs() < atLeastUntilNs) poll(nullptr, 0, 1);
}

void onSignal(int number, siginfo_t* info, void* context);

bool isInFront(int number) {
  Action present{};
  sigaction(number, nullptr, &present);
  return present.sa_sigaction == onSignal;
}

/// Sends the signal again, so that its handler holds the main thread, unless that is held already.
void interruptMainThread(int number) {
  if (heldThreads != 0 || !isInFront(number)) return;
  if (const pthread_t main = mainThread; main != pthread_t{}) {
    pthread_kill(main, number);
  } else {
    kill(getpid(), number);
  }
}

/// Holds the main thread. Another thread may have got the signal, since the main thread blocks
/// signals whenever it starts a child. Other threads go on, since reading may need their locks.
void onFatalSignal(int number, bool fromThisProcess) {
  const bool first = fatalArrival.begin();
  if (first) {
    heldUntilNs = fatalArrival.atNs + kFirstHoldNs;
    fatalArrival.number = number;
  }
  const pthread_t main = mainThread;
  const bool onOther = main != pthread_t{} && pthread_equal(main, pthread_self()) == 0;
  // The bell comes last, since the watcher may take this thread's place on the processor.
  if (onOther || heldThreads != 0) {
    interruptMainThread(number);
    ringBell();
  } else {
    // `holdProgram` sends no signal while this thread counts as held. So the time is checked once
    // more after the count has dropped.
    do {
      ++heldThreads;
      ringBell();
      waitForReport();
      --heldThreads;
    } while (heldThreads == 0 && mustWait());
  }
  // A thread that has called `abort` would end the process if it went on. A later signal on the
  // main thread comes from `interruptMainThread` instead.
  const bool aborts = number == SIGABRT && fromThisProcess && (first || onOther);
  if (aborts) waitForReport(fatalArrival.atNs + kFirstHoldNs);
}

void onSignal(int number, siginfo_t* info, void* context) {
  const int savedErrno = errno;
  const Action& previous = previousActions[static_cast<size_t>(number)];
  // Some native libraries call the handler that they replaced. Had they found the default action
  // there, they would have called nothing, and the program would go on.
  if (previous.sa_handler == SIG_DFL && !isInFront(number)) return;
  if (isFatal(number, previous)) {
    onFatalSignal(number, info != nullptr && info->si_pid == getpid());
  } else {
    latestOtherNs = monotonicNs();
    if (wantsReport(number) && otherArrival.begin()) otherArrival.number = number;
    ringBell();
    if ((previous.sa_flags & SA_SIGINFO) != 0) {
      previous.sa_sigaction(number, info, context);
    } else {
      previous.sa_handler(number);
    }
  }
  errno = savedErrno;
}

}  // namespace

void startSignalWatcher(void (*watch)()) {
  if (pipe(bell.data()) != 0) throw std::system_error(errno, std::generic_category());
  for (const int end : bell) fcntl(end, F_SETFD, FD_CLOEXEC);
  fcntl(bell[1], F_SETFL, O_NONBLOCK);
  startThreadWithoutSignals(watch);
}

void noteMainThread() { mainThread = pthread_self(); }

void catchSignal(int number, Interest interest) {
  // Node and V8 have uses of their own for others, such as SIGSEGV, SIGPROF and SIGUSR1.
  constexpr std::array kCaught{SIGHUP,  SIGINT,  SIGQUIT, SIGABRT,
                               SIGUSR2, SIGALRM, SIGTERM, SIGXCPU};
  if (std::find(kCaught.begin(), kCaught.end(), number) == kCaught.end()) return;
  interests.at(static_cast<size_t>(number)) = interest;
  const bool on = interest != Interest::None;
  Action present{};
  if (sigaction(number, nullptr, &present) != 0 || present.sa_handler == SIG_IGN) return;
  if (on == (present.sa_sigaction == onSignal)) return;
  Action& previous = previousActions.at(static_cast<size_t>(number));
  if (!on) {
    sigaction(number, &previous, nullptr);
    return;
  }
  previous = present;
  Action ours{};
  ours.sa_sigaction = onSignal;
  // libuv's handler counts on every signal being blocked.
  sigfillset(&ours.sa_mask);
  // Under that mask SA_NODEFER does nothing but tell a second copy of this addon what is behind.
  constexpr int kBeforeFatal = SA_RESTART | SA_NODEFER;
  // Any other handler keeps its stack, and its choice of whether system calls are interrupted.
  constexpr int kKept = SA_RESTART | SA_ONSTACK;
  ours.sa_flags = SA_SIGINFO | (isFatal(number, present) ? kBeforeFatal : present.sa_flags & kKept);
  sigaction(number, &ours, nullptr);
}

void regainInterrupt() {
  // While a fatal signal is being settled, Node's handler is in front on purpose.
  if (fatalArrival.number != 0) return;
  Action present{};
  sigaction(SIGINT, nullptr, &present);
  // Any other handler may call this addon's in turn, and then the two would never finish.
  if (isNodesLastHandler(present)) catchSignal(SIGINT, interests[SIGINT]);
}

void awaitSignal(int64_t untilNs) {
  const int64_t leftMs = std::max<int64_t>(0, untilNs - monotonicNs()) / 1'000'000 + 1;
  pollfd waiting{bell[0], POLLIN, 0};
  if (poll(&waiting, 1, untilNs == kNever ? -1 : static_cast<int>(leftMs)) <= 0) return;
  char ring = 0;
  [[maybe_unused]] const ssize_t count = ::read(bell[0], &ring, 1);
}

int64_t latestSignalNs() { return latestOtherNs; }

Signal pendingSignal() {
  if (const int number = fatalArrival.number; number != 0) {
    return {number, true, wantsReport(number), fatalArrival.atNs};
  }
  return {otherArrival.number, false, true, otherArrival.atNs};
}

void holdProgram(int64_t untilNs) {
  const int number = fatalArrival.number;
  if (number == 0) return;
  heldUntilNs = untilNs;
  interruptMainThread(number);
}

void releaseProgram() { heldUntilNs = 0; }

void settleSignal(const Signal& signal) {
  if (signal.fatal) {
    Action ours{};
    sigaction(signal.number, &previousActions.at(static_cast<size_t>(signal.number)), &ours);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal.number);
    pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
    static_cast<void>(raise(signal.number));
    pthread_sigmask(SIG_BLOCK, &only, nullptr);
    // Process 1 of a container outlives a signal that it has no handler for. Any other that is
    // still here has a handler at work, such as that of `--trace-sigint`, which is left to it.
    if (getpid() == 1) sigaction(signal.number, &ours, nullptr);
    releaseProgram();
  }
  Arrival& arrival = signal.fatal ? fatalArrival : otherArrival;
  arrival.number = 0;
  arrival.atNs = 0;
}

}  // namespace tickwatch::platform
