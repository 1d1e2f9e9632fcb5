#pragma once

#include <string>
#include <vector>

#include "exit_status.hpp"

namespace ekeland {

// The whole program. The words are the arguments after its name.
ExitStatus run_command_line(std::vector<std::string> const& words);

}  // namespace ekeland
