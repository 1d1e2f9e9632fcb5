#pragma once

#include <string>
#include <vector>

#include "io/output/temporary_folder.hpp"

namespace ekeland {

struct Outcome {
  // 128 + n after signal n, as a shell reports it.
  int status = 0;
  std::string out;
  std::string err;
};

// Runs the real ekeland, without a shell, in the given working folder.
Outcome run_program(TemporaryFolder const& folder, std::vector<std::string> arguments);

}  // namespace ekeland
