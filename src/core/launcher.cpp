#include "core/launcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "ekeland/core/ranks.hpp"

namespace ekeland::ranks {
namespace {

// 1 starts MPI under any launcher, and 0 under none.
constexpr char const* choice = "EKELAND_START_MPI";

// The first of these that is set counts the processes of a launch.
constexpr char const* sizes[] = {
    "OMPI_COMM_WORLD_SIZE", "PMI_SIZE",      "MV2_COMM_WORLD_SIZE", "MPIRUN_NPROCS",
    "JSM_NAMESPACE_SIZE",   "FLUX_JOB_SIZE", "PALS_LOCAL_SIZE",     "SLURM_STEP_NUM_TASKS"};

bool is_set(char const* name) { return std::getenv(name) != nullptr; }

}  // namespace

bool wants_mpi() {
  if (is_set(choice)) return std::string_view(std::getenv(choice)) != "0";
  auto const names = {"OMPI_COMM_WORLD_SIZE",
                      "PMI_RANK",
                      "PMI_ID",
                      "PMI_FD",
                      "PMI_PORT",
                      "PMIX_RANK",
                      "PALS_RANKID",
                      "ALPS_APP_PE",
                      "MV2_COMM_WORLD_RANK",
                      "MPIRUN_RANK"};
  return std::any_of(names.begin(), names.end(), is_set);
}

std::vector<std::string> warnings() {
  if (!allows_threads()) {
    return {
        "this MPI allows no threads beside the one that calls it; use one that provides "
        "MPI_THREAD_FUNNELED, or set OMP_NUM_THREADS=1"};
  }
  auto const* const size = std::find_if(std::begin(sizes), std::end(sizes), is_set);
  if (count() > 1 || size == std::end(sizes) || std::atoi(std::getenv(*size)) <= 1 ||
      (is_set(choice) && !wants_mpi()))
    return {};
  return {
      fmt::format("{} is {}, but this process runs alone, and so does each of the others. To share "
                  "one run, build "
                  "with EKELAND_MPI, use the launcher of that MPI (with Slurm, srun --mpi=pmix or "
                  "pmi2), and set {}=1 if "
                  "that is not enough. {}=0 says that separate runs are meant",
                  *size, std::getenv(*size), choice, choice)};
}

}  // namespace ekeland::ranks
