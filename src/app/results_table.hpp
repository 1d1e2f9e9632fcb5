#pragma once

#include <string>
#include <vector>

#include "ekeland/method/observer.hpp"
#include "ekeland/method/options.hpp"

namespace ekeland {

// A row for each output time. A column that would be empty is left out.
std::string results_table(std::vector<OutputReport> const& outputs, MajorantOptions const& options,
                          bool is_steady = false);

}  // namespace ekeland
