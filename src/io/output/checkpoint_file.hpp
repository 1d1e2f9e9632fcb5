#pragma once

#include <filesystem>

#include "ekeland/io/restart.hpp"

namespace ekeland {

// The file at `path`, if any, moves to `previous`. Throws RunError, and then leaves both as they
// were.
void write_checkpoint(std::filesystem::path const& path, std::filesystem::path const& previous,
                      Checkpoint checkpoint);

// Throws DamagedFile, or another InputError for a later format.
Checkpoint read_checkpoint(std::filesystem::path const& path);

}  // namespace ekeland
