#pragma once

// Only the first rank reads and writes files. It tells the others what to solve.

#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/io/deck.hpp"
#include "exit_status.hpp"
#include "stop.hpp"

namespace ekeland {

// On the first rank.
void brief_other_ranks(Deck const& deck, Archive checkpoint);
// On each other rank: waits for the brief, and does its share of the run.
ExitStatus assist_first_rank(StopWatch const& stop, std::vector<std::string> const& kokkos_flags);

}  // namespace ekeland
