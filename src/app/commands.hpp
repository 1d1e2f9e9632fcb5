#pragma once

#include <optional>
#include <string>
#include <vector>

#include "exit_status.hpp"

// The subcommands. They throw on failure, and leave message and exit status to the caller.
namespace ekeland {

struct DeckArguments {
  std::string path;
  std::vector<std::string> overrides;
};

struct RunArguments {
  DeckArguments deck;
  // Empty for output/<deck name>.
  std::string output;
  bool overwrite = false;
  std::optional<double> stop_after;
};

struct ResumeArguments {
  std::string folder;
  std::vector<std::string> overrides;
  std::optional<double> stop_after;
};

struct LandscapeArguments {
  std::string folder;
  std::string network = "primal";
  // Empty if not given.
  std::string frozen;
  int step = 1;
  std::vector<std::string> weights;
  double from = -1;
  double to = 1;
  int count = 101;
};

struct BenchArguments {
  bool is_quick = false;
};

struct EvalArguments {
  std::string folder;
  std::optional<double> time;
  std::string points;
};

ExitStatus run_command(RunArguments const& arguments, std::vector<std::string> const& kokkos_flags);
ExitStatus resume_command(ResumeArguments const& arguments,
                          std::vector<std::string> const& kokkos_flags);
ExitStatus landscape_command(LandscapeArguments const& arguments,
                             std::vector<std::string> const& kokkos_flags);
ExitStatus bench_command(BenchArguments const& arguments,
                         std::vector<std::string> const& kokkos_flags);
ExitStatus check_command(DeckArguments const& arguments);
ExitStatus eval_command(EvalArguments const& arguments,
                        std::vector<std::string> const& kokkos_flags);

}  // namespace ekeland
