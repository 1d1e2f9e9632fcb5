#pragma once

// What the environment tells of the program that started this process, and what MPI provides.

namespace ekeland::ranks {

// Whether MPI is to be started. That is slow without a launcher, and fails on many login nodes.
bool wants_mpi();
// Whether the MPI that was joined, if any, allows threads that do not call it.
bool allows_threads();

}  // namespace ekeland::ranks
