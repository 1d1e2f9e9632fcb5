#pragma once

#include <cstddef>
#include <string>
#include <vector>

// The processes that share the points of one run. There is one until join() finds more, so a
// program that uses MPI for its own ends is left alone. All ranks must make the same calls.
namespace ekeland::ranks {

// Takes in all of MPI_COMM_WORLD if MPI is running, or starts MPI if a launcher started this
// process. Does nothing in a build without MPI. Call it before Kokkos starts.
void join();
// After join(): whether a launcher started processes that were not joined, or MPI allows no
// threads.
std::vector<std::string> warnings();
// Ends MPI if join() started it.
void leave();
// For a failure that the other ranks may not share: ends them all. Returns only if there are none.
void abandon(int exit_status);

int count();
int index();
// Among those on this machine.
int local_index();
inline bool is_first() { return index() == 0; }

// This rank's part of 0 to total. Its ends are multiples of the granule, or the total.
struct Share {
  int begin;
  int size;
};
Share share_of(int total, int granule = 1);

// In place. The memory must be one that MPI can read.
void sum(double* values, std::size_t size);
double sum(double value);
double largest(double value);

// Gives all ranks the first one's value.
double from_first(double value);
void from_first(std::string& text);
void from_first(std::vector<double>& values);

// Throws RunError unless all ranks have the same value of `what`.
void check_agreement(double value, std::string const& what);

}  // namespace ekeland::ranks
