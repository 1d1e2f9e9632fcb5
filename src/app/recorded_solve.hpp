#pragma once

#include "ekeland/io/output_folder.hpp"

namespace ekeland {

// Solves into the files, which also record how it ended. The user's observer hears every report
// too, and may ask for a stop.
Result solve_and_record(Deck const& deck, Archive const& checkpoint, OutputFolder& files,
                        Observer& user);

}  // namespace ekeland
