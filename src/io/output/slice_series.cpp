#include "slice_series.hpp"

#include <fmt/core.h>

#include <fstream>

#include "slice_samples.hpp"

namespace ekeland {
namespace {

bool is_whole_vtk_file(std::filesystem::path const& path) {
  std::string tail(16, ' ');
  auto const size = static_cast<std::streamsize>(tail.size());
  std::ifstream(path, std::ios::binary).seekg(-size, std::ios::end).read(tail.data(), size);
  return tail.find("</VTKFile>") != std::string::npos;
}

}  // namespace

std::string SliceSeries::frame_name(Slice const& slice, std::size_t output) {
  return fmt::format("{}_{:04}.vti", slice.name, output);
}

void SliceSeries::write_frame(Frame const& frame, Solution const& solution) {
  write_vti(manifest_.claim(frame.file_name), slice_, frame.time,
            sample_slice(slice_, problem_, solution, frame.time));
}

// The frame comes first, so that the series never lists a file that is not there.
void SliceSeries::add(double time, Solution const& solution) {
  Frame const frame{time, frame_name(slice_, frames_.size())};
  write_frame(frame, solution);
  frames_.push_back(frame);
  write_pvd(manifest_.claim(series_name(slice_)), frames_);
}

void SliceSeries::take_up(std::vector<double> const& times, Solution const* solution) {
  for (double const time : times) {
    Frame const frame{time, frame_name(slice_, frames_.size())};
    if (!is_whole_vtk_file(manifest_.claim(frame.file_name))) write_frame(frame, *solution);
    frames_.push_back(frame);
  }
  if (frames_.empty()) {
    manifest_.remove(series_name(slice_));
  } else {
    write_pvd(manifest_.claim(series_name(slice_)), frames_);
  }
  for (auto later = frames_.size(); manifest_.lists(frame_name(slice_, later)); ++later) {
    manifest_.remove(frame_name(slice_, later));
  }
}

}  // namespace ekeland
