#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "slice_samples.hpp"

namespace ekeland {

struct Frame {
  double time = 0;
  // Relative to the .pvd file, so that the folder can be moved.
  std::string file_name;
};

void write_vti(std::filesystem::path const& path, Slice const& slice, double time,
               SliceSamples const& samples);
void write_pvd(std::filesystem::path const& path, std::vector<Frame> const& frames);

}  // namespace ekeland
