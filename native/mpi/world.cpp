#include "world.h"

#include <mpi.h>

#include <array>

#include "process_exit.h"

namespace tickwatch::mpi {
namespace {

/// What a rank has come to a meeting for.
enum Purpose : int { kBarrier, kGather, kExit };
constexpr std::array<const char*, 3> kDoing{"is at a barrier", "is in gatherSnapshot()",
                                            "has reached its end"};

/// The layout of MPI_2INT.
struct Claim {
  int purpose;
  int rank;
};

void check(int status, const char* call) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> reason{};
  int length = 0;
  MPI_Error_string(status, reason.data(), &length);
  throw std::runtime_error(std::string(call) + " failed: " + reason.data() +
                           "; check whether another rank has crashed, and that \"tickwatch "
                           "build-mpi\" used the same MPI as mpirun");
}

bool isFinalized() {
  int finalized = 0;
  MPI_Finalized(&finalized);
  return finalized != 0;
}

bool waitForAllToEnd() noexcept;

/// MPI_Finalize begins by deleting the attributes of MPI_COMM_SELF, whoever calls it and whenever.
void waitAtFinalize() {
  const auto onDelete = [](MPI_Comm, int, void*, void*) -> int {
    waitForAllToEnd();
    return MPI_SUCCESS;
  };
  int key = MPI_KEYVAL_INVALID;
  check(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, onDelete, &key, nullptr),
        "MPI_Comm_create_keyval");
  check(MPI_Comm_set_attr(MPI_COMM_SELF, key, nullptr), "MPI_Comm_set_attr");
}

/// A communicator of our own, so that no message of ours meets one of the program's.
MPI_Comm ours() {
  static MPI_Comm communicator = [] {
    MPI_Comm copy = MPI_COMM_NULL;
    check(MPI_Comm_dup(MPI_COMM_WORLD, &copy), "MPI_Comm_dup");
    check(MPI_Comm_set_errhandler(copy, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler");
    // Not earlier: only now is it certain that every rank uses tickwatch, and will come to meet.
    waitAtFinalize();
    return copy;
  }();
  return communicator;
}

/// Waits for all ranks, and gives the first ranks with the lowest and the highest purpose. Every
/// collective call begins with this same one, so ranks that disagree find out instead of hanging.
std::array<Claim, 2> meet(Purpose purpose) {
  const int own = rank();
  const std::array<Claim, 2> claims{{{purpose, own}, {-purpose, own}}};
  std::array<Claim, 2> extremes{};
  check(MPI_Allreduce(claims.data(), extremes.data(), 2, MPI_2INT, MPI_MINLOC, ours()),
        "MPI_Allreduce");
  extremes[1].purpose = -extremes[1].purpose;
  return extremes;
}

std::string describe(const Claim& claim) {
  return "rank " + std::to_string(claim.rank) + " " + kDoing.at(static_cast<size_t>(claim.purpose));
}

void agree(Purpose purpose) {
  const auto [lowest, highest] = meet(purpose);
  if (lowest.purpose == highest.purpose) return;
  throw OutOfStep(
      "the MPI ranks are out of step: " + describe(lowest) + ", but " + describe(highest) +
      "; every rank must call barrier(), synchronized() and gatherSnapshot() in the same order");
}

/// Tells each rank that still comes to a meeting that this one has ended, until all have. It does
/// so once, and gives false if MPI failed.
bool waitForAllToEnd() noexcept {
  static const bool allEnded = [] {
    try {
      while (meet(kExit)[0].purpose != kExit) {
      }
      return true;
    } catch (const std::exception&) {
      return false;  // The job is broken, and its launcher will say so.
    }
  }();
  return allEnded;
}

void finalize() {
  if (!isFinalized() && waitForAllToEnd()) MPI_Finalize();
}

void start() {
  if (isFinalized()) {
    throw std::runtime_error(
        "the program has already called MPI_Finalize; make every call to tickwatch/mpi before "
        "that");
  }
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0) return;
  int provided = 0;
  check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided), "MPI_Init_thread");
  // A rank that fails must not wait for the others: leaving at once makes mpirun end the job.
  atSuccessfulExit(finalize);
}

std::string receive(int from) {
  MPI_Status status;
  int bytes = 0;
  check(MPI_Probe(from, 0, ours(), &status), "MPI_Probe");
  check(MPI_Get_count(&status, MPI_BYTE, &bytes), "MPI_Get_count");
  std::string text(static_cast<size_t>(bytes), '\0');
  check(MPI_Recv(text.data(), bytes, MPI_BYTE, from, 0, ours(), &status), "MPI_Recv");
  return text;
}

}  // namespace

int rank() {
  start();
  int own = 0;
  check(MPI_Comm_rank(MPI_COMM_WORLD, &own), "MPI_Comm_rank");
  return own;
}

int size() {
  start();
  int ranks = 0;
  check(MPI_Comm_size(MPI_COMM_WORLD, &ranks), "MPI_Comm_size");
  return ranks;
}

void barrier() { agree(kBarrier); }

std::vector<std::string> gather(const std::string& text) {
  agree(kGather);
  // One message a rank, since MPI_Gatherv counts the bytes of all ranks in one int. A single
  // JavaScript string always fits in one.
  if (rank() != 0) {
    check(MPI_Send(text.data(), static_cast<int>(text.size()), MPI_BYTE, 0, 0, ours()), "MPI_Send");
    return {};
  }
  std::vector<std::string> texts{text};
  for (int from = 1, ranks = size(); from < ranks; ++from) texts.push_back(receive(from));
  return texts;
}

}  // namespace tickwatch::mpi
