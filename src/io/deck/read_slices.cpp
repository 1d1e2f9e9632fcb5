#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <set>

#include "ekeland/core/error.hpp"
#include "io/deck/read.hpp"
#include "io/deck/strings.hpp"
#include "io/deck/view.hpp"

namespace ekeland::deck {
namespace {

// By the number of axes.
constexpr std::array<int, 3> default_resolution{201, 101, 41};
constexpr double max_points = 5e6;
constexpr double max_coordinates = 1e8;

std::vector<int> counted_from_one(std::vector<int> axes) {
  for (int& axis : axes) ++axis;
  return axes;
}

std::vector<int> read_axes(Parameters const& parameters, std::string const& key) {
  auto axes = parameters.list<int>(key);
  if (axes.empty() || axes.size() > default_resolution.size()) {
    throw InputError(key, fmt::format("there are {} axes; give one, two or three", axes.size()));
  }
  if (std::set<int>(axes.begin(), axes.end()).size() != axes.size()) {
    throw InputError(key, "an axis appears twice; give different ones");
  }
  return axes;
}

std::vector<double> read_through(Parameters const& parameters, std::string const& key,
                                 Domain const& domain) {
  auto through = parameters.point(key);
  // A slice may pass through a hole.
  if (!domain.outer().contains(through.data())) {
    throw InputError(key, "the point is outside the domain; give one inside, or leave the key out");
  }
  return through;
}

std::vector<int> read_resolution(Parameters const& parameters, std::string const& key,
                                 std::size_t axis_count) {
  auto resolution = parameters.list<int>(key);
  if (resolution.size() == 1) resolution.resize(axis_count, int{resolution.front()});
  if (resolution.size() != axis_count) {
    throw InputError(key, fmt::format("the list has length {} but Axes has length {}; give one "
                                      "number, or one for each axis",
                                      resolution.size(), axis_count));
  }
  double points = 1;
  for (int const count : resolution) points *= count;
  double const limit = std::min(max_points, max_coordinates / parameters.dimension());
  if (points > limit) {
    throw InputError(key, fmt::format("the slice has {:.0f} points; lower the resolution to stay "
                                      "within {:.0f}",
                                      points, limit));
  }
  return resolution;
}

class SliceReader {
 public:
  SliceReader(Parameters& parameters, Problem const& problem)
      : parameters_(parameters), problem_(problem) {}

  Slice read(std::string const& name) {
    auto const path = "Output/Slices/" + name;
    Slice slice{name, {}, {}, {}};
    if (auto const key = path + "/Axes"; parameters_.has(key)) {
      slice.axes = read_axes(parameters_, key);
    } else {
      slice.axes = view().axes;
      parameters_.record(key, number_texts(counted_from_one(slice.axes)));
    }
    if (auto const key = path + "/Through"; parameters_.has(key)) {
      slice.through = read_through(parameters_, key, problem_.domain);
    } else {
      slice.through = view().through;
      parameters_.record(key, number_texts(slice.through));
    }
    if (auto const key = path + "/Resolution"; parameters_.has(key)) {
      slice.resolution = read_resolution(parameters_, key, slice.axes.size());
    } else {
      slice.resolution.assign(slice.axes.size(), default_resolution.at(slice.axes.size() - 1));
      parameters_.record(key, number_texts(slice.resolution));
    }
    return slice;
  }

 private:
  View const& view() {
    if (!view_) view_ = std::make_unique<View>(choose_view(problem_));
    return *view_;
  }

  Parameters& parameters_;
  Problem const& problem_;
  std::unique_ptr<View> view_;
};

}  // namespace

std::vector<Slice> read_slices(Parameters& parameters, Problem const& problem) {
  SliceReader reader(parameters, problem);
  std::vector<Slice> slices;
  for (auto const& name : parameters.names_in_sublist("Output/Slices")) {
    slices.push_back(reader.read(name));
  }
  return slices;
}

}  // namespace ekeland::deck
