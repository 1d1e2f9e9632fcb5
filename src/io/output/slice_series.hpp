#pragma once

#include <map>
#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "ekeland/method/solution.hpp"
#include "manifest.hpp"
#include "vtk_files.hpp"
#include "write_queue.hpp"

namespace ekeland {

// The frames of one slice, and the .pvd file that lists them. It refers to its arguments.
class SliceSeries {
 public:
  SliceSeries(Slice const& slice, Problem const& problem, Manifest& manifest, WriteQueue& queue)
      : slice_(slice), problem_(problem), manifest_(manifest), queue_(queue) {}

  static std::string series_name(Slice const& slice) { return slice.name + ".pvd"; }
  static std::string frame_name(Slice const& slice, std::size_t output);

  bool is_empty() const { return frames_.empty(); }
  // The frame of the first time. The others are those of the next frames, as far as the solution
  // has reached; they are sampled along with it.
  void add(std::vector<double> times, Solution const& solution);
  // For a resumed run: keeps the frames of these times, writes anew those that are missing or cut
  // short, and removes any later ones. The solution may be null if there are no times.
  void take_up(std::vector<double> const& times, Solution const* solution);

 private:
  void write_frame(Frame const& frame, SliceSamples samples);
  void write_series();

  Slice const& slice_;
  Problem const& problem_;
  Manifest& manifest_;
  WriteQueue& queue_;
  std::vector<Frame> frames_;
  // By their times.
  std::map<double, SliceSamples> sampled_ahead_;
};

}  // namespace ekeland
