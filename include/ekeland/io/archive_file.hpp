#pragma once

#include <filesystem>

#include "ekeland/core/archive.hpp"

namespace ekeland {

// Writes each array as a checksummed HDF5 dataset. The file is replaced whole or not at all.
// Throws RunError, naming the file.
void write_archive(std::filesystem::path const& path, Archive const& archive);

// Throws InputError, naming the file, if it is missing, damaged or of another format.
Archive read_archive(std::filesystem::path const& path);

}  // namespace ekeland
