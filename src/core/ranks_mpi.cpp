// The only file that knows MPI. Its default error handler ends all ranks, so no status is checked.

#include <mpi.h>

#include "core/launcher.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland::ranks {
namespace {

struct Group {
  // A copy of the world, so that our messages cannot meet those of a calling program.
  MPI_Comm communicator = MPI_COMM_NULL;
  bool has_started_mpi = false;
  int thread_level = MPI_THREAD_FUNNELED;
  int count = 1;
  int index = 0;
  int local_index = 0;
} group;

template <class Array>
void broadcast(Array& array, MPI_Datatype type) {
  if (group.count == 1) return;
  array.resize(static_cast<std::size_t>(from_first(static_cast<double>(array.size()))));
  MPI_Bcast(array.data(), static_cast<int>(array.size()), type, 0, group.communicator);
}

}  // namespace

void join() {
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (group.communicator != MPI_COMM_NULL || (is_running == 0 && !wants_mpi())) return;
  group.has_started_mpi = is_running == 0;
  if (group.has_started_mpi) {
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &group.thread_level);
  } else {
    MPI_Query_thread(&group.thread_level);
  }
  MPI_Comm_dup(MPI_COMM_WORLD, &group.communicator);
  MPI_Comm_size(group.communicator, &group.count);
  MPI_Comm_rank(group.communicator, &group.index);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(group.communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_rank(machine, &group.local_index);
  MPI_Comm_free(&machine);
}

void leave() {
  if (group.communicator == MPI_COMM_NULL) return;
  // A launcher kills the others once one rank exits with a status, so the first must be done.
  MPI_Barrier(group.communicator);
  MPI_Comm_free(&group.communicator);
  if (group.has_started_mpi) MPI_Finalize();
  group = {};
}

void abandon(int exit_status) {
  if (group.count > 1) MPI_Abort(MPI_COMM_WORLD, exit_status);
}

bool allows_threads() { return group.thread_level >= MPI_THREAD_FUNNELED; }

int count() { return group.count; }
int index() { return group.index; }
int local_index() { return group.local_index; }

void sum(double* values, std::size_t size) {
  if (group.count == 1) return;
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(size), MPI_DOUBLE, MPI_SUM,
                group.communicator);
}

double largest(double value) {
  if (group.count > 1)
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, group.communicator);
  return value;
}

double from_first(double value) {
  if (group.count > 1) MPI_Bcast(&value, 1, MPI_DOUBLE, 0, group.communicator);
  return value;
}

void from_first(std::string& text) { broadcast(text, MPI_CHAR); }
void from_first(std::vector<double>& values) { broadcast(values, MPI_DOUBLE); }

}  // namespace ekeland::ranks
