#pragma once

#include <string>
#include <vector>

#include "cut_surface.hpp"
#include "ekeland/io/deck.hpp"
#include "slice_samples.hpp"

namespace ekeland {

struct Frame {
  double time = 0;
  // Relative to the .pvd file, so that the folder can be moved.
  std::string file_name;
};

std::string vti_text(Slice const& slice, double time, SliceSamples const& samples);
// The samples are those at the points of the surface.
std::string vtp_text(Slice const& slice, double time, CutSurface const& surface,
                     SliceSamples const& samples);
std::string pvd_text(std::vector<Frame> const& frames);

}  // namespace ekeland
