#include "slice_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "geometry/composite/composite.hpp"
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

std::vector<SliceSeries::Form> SliceSeries::forms_of(Slice const& slice, Domain const& domain) {
  if (needs_cut(slice, domain)) return {Form::grid, Form::surface};
  return {Form::grid};
}

// For a whole ball, programs rely on finding the grids under the plain name.
std::string SliceSeries::series_name(Slice const& slice, Form form, Domain const& domain) {
  bool const prefers_surface = needs_cut(slice, domain) && composite_of(domain) != nullptr;
  if ((form == Form::surface) == prefers_surface) return slice.name + ".pvd";
  return slice.name + (form == Form::grid ? ".grid.pvd" : ".surface.pvd");
}

std::string SliceSeries::frame_name(Slice const& slice, Form form, std::size_t output) {
  return fmt::format("{}_{:04}.{}", slice.name, output, form == Form::grid ? "vti" : "vtp");
}

std::vector<SliceSamples> SliceSeries::sample(std::vector<double> const& times,
                                              Solution const& solution) {
  if (form_ == Form::grid) return sample_slice(slice_, problem_, solution, times);
  if (!surface_)
    surface_ = std::make_shared<CutSurface const>(cut_surface(slice_, problem_.domain));
  return sample_points(surface_->points, problem_, solution, times);
}

void SliceSeries::write_frame(Frame const& frame, SliceSamples samples) {
  queue_.add_frame(
      manifest_.claim(frame.file_name),
      [&slice = slice_, surface = surface_, time = frame.time, samples = std::move(samples)] {
        return surface ? vtp_text(slice, time, *surface, samples) : vti_text(slice, time, samples);
      },
      bytes_of_samples(slice_));
}

void SliceSeries::write_series() {
  queue_.add_in_order(manifest_.claim(series_name()), pvd_text(frames_));
}

// The frame comes first, so that the series never lists a file that is not there.
void SliceSeries::add(std::vector<double> times, Solution const& solution) {
  Frame const frame{times.front(), frame_name(slice_, form_, frames_.size())};
  if (sampled_ahead_.count(frame.time) == 0) {
    times.resize(
        std::clamp<std::size_t>(most_bytes_ahead / bytes_of_samples(slice_), 1, times.size()));
    auto samples = sample(times, solution);
    sampled_ahead_.clear();
    for (std::size_t i = 0; i < times.size(); ++i) sampled_ahead_[times[i]] = std::move(samples[i]);
  }
  write_frame(frame, std::move(sampled_ahead_.extract(frame.time).mapped()));
  frames_.push_back(frame);
  write_series();
}

void SliceSeries::take_up(std::vector<double> const& times, Solution const* solution) {
  for (double const time : times) {
    Frame const frame{time, frame_name(slice_, form_, frames_.size())};
    if (!is_whole_vtk_file(manifest_.claim(frame.file_name)))
      write_frame(frame, std::move(sample({time}, *solution).front()));
    frames_.push_back(frame);
  }
  if (frames_.empty()) {
    manifest_.remove(series_name());
  } else {
    write_series();
  }
  for (auto later = frames_.size(); manifest_.lists(frame_name(slice_, form_, later)); ++later) {
    manifest_.remove(frame_name(slice_, form_, later));
  }
}

}  // namespace ekeland
