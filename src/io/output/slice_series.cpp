#include "slice_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "slice_samples.hpp"

namespace ekeland {
namespace {

constexpr std::size_t most_bytes_ahead = std::size_t{1} << 24;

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

void SliceSeries::write_frame(Frame const& frame, SliceSamples samples) {
  queue_.add_frame(
      manifest_.claim(frame.file_name),
      [&slice = slice_, time = frame.time, samples = std::move(samples)] {
        return vti_text(slice, time, samples);
      },
      bytes_of_samples(slice_));
}

void SliceSeries::write_series() {
  queue_.add_in_order(manifest_.claim(series_name(slice_)), pvd_text(frames_));
}

// The frame comes first, so that the series never lists a file that is not there.
void SliceSeries::add(std::vector<double> times, Solution const& solution) {
  Frame const frame{times.front(), frame_name(slice_, frames_.size())};
  if (sampled_ahead_.count(frame.time) == 0) {
    times.resize(
        std::clamp<std::size_t>(most_bytes_ahead / bytes_of_samples(slice_), 1, times.size()));
    auto samples = sample_slice(slice_, problem_, solution, times);
    sampled_ahead_.clear();
    for (std::size_t i = 0; i < times.size(); ++i) sampled_ahead_[times[i]] = std::move(samples[i]);
  }
  write_frame(frame, std::move(sampled_ahead_.extract(frame.time).mapped()));
  frames_.push_back(frame);
  write_series();
}

void SliceSeries::take_up(std::vector<double> const& times, Solution const* solution) {
  for (double const time : times) {
    Frame const frame{time, frame_name(slice_, frames_.size())};
    if (!is_whole_vtk_file(manifest_.claim(frame.file_name)))
      write_frame(frame, std::move(sample_slice(slice_, problem_, *solution, {time}).front()));
    frames_.push_back(frame);
  }
  if (frames_.empty()) {
    manifest_.remove(series_name(slice_));
  } else {
    write_series();
  }
  for (auto later = frames_.size(); manifest_.lists(frame_name(slice_, later)); ++later) {
    manifest_.remove(frame_name(slice_, later));
  }
}

}  // namespace ekeland
