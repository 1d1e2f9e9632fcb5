// The ranks of a build without MPI: there is always one.

#include "core/launcher.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland::ranks {

void join() {}
void leave() {}
void abandon(int /*exit_status*/) {}

bool allows_threads() { return true; }

int count() { return 1; }
int index() { return 0; }
int local_index() { return 0; }

void sum(double* /*values*/, std::size_t /*size*/) {}
double largest(double value) { return value; }
double from_first(double value) { return value; }
void from_first(std::string& /*text*/) {}
void from_first(std::vector<double>& /*values*/) {}

}  // namespace ekeland::ranks
