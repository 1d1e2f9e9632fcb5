#pragma once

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
};

struct EvalArguments {
  std::string folder;
  double time = 0;
  std::string points;
};

ExitStatus run_command(RunArguments const& arguments, std::vector<std::string> const& kokkos_flags);
ExitStatus check_command(DeckArguments const& arguments);
ExitStatus eval_command(EvalArguments const& arguments,
                        std::vector<std::string> const& kokkos_flags);

}  // namespace ekeland
