#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "ekeland/method/solution.hpp"
#include "manifest.hpp"
#include "vtk_files.hpp"
#include "write_queue.hpp"

namespace ekeland {

// The frames of one slice in one form, and the .pvd file that lists them. It refers to its
// arguments.
class SliceSeries {
 public:
  // ParaView's default view would paint the hidden points of a grid, so a plane that the domain
  // does not fill is also written as a surface.
  enum class Form { grid, surface };

  SliceSeries(Slice const& slice, Form form, Problem const& problem, Manifest& manifest,
              WriteQueue& queue)
      : slice_(slice), form_(form), problem_(problem), manifest_(manifest), queue_(queue) {}

  // The one to look at comes last.
  static std::vector<Form> forms_of(Slice const& slice, Domain const& domain);
  static std::string series_name(Slice const& slice, Form form, Domain const& domain);
  static std::string frame_name(Slice const& slice, Form form, std::size_t output);

  bool is_empty() const { return frames_.empty(); }
  bool is_to_look_at() const { return form_ == forms_of(slice_, problem_.domain).back(); }
  std::string series_name() const { return series_name(slice_, form_, problem_.domain); }
  // The frame of the first time. The others are those of the next frames, as far as the solution
  // has reached; they are sampled along with it.
  void add(std::vector<double> times, Solution const& solution);
  // For a resumed run: keeps the frames of these times, writes anew those that are missing or cut
  // short, and removes any later ones. The solution may be null if there are no times.
  void take_up(std::vector<double> const& times, Solution const* solution);

 private:
  std::vector<SliceSamples> sample(std::vector<double> const& times, Solution const& solution);
  void write_frame(Frame const& frame, SliceSamples samples);
  void write_series();

  Slice const& slice_;
  Form form_;
  Problem const& problem_;
  Manifest& manifest_;
  WriteQueue& queue_;
  std::shared_ptr<CutSurface const> surface_;
  std::vector<Frame> frames_;
  // By their times.
  std::map<double, SliceSamples> sampled_ahead_;
};

}  // namespace ekeland
