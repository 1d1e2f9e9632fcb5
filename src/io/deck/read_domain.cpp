#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ekeland/core/error.hpp"
#include "geometry/shapes/geometry.hpp"
#include "io/deck/names.hpp"
#include "io/deck/read.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

using Point = std::vector<double>;

constexpr char const* holes_path = "Problem/Domain/Holes";
constexpr char const* boundary_path = "Problem/Boundary";

// A centre that is given takes the place of the one in the sublist.
Domain read_shape(Parameters const& parameters, std::string const& path,
                  std::optional<Point> const& center = {}) try {
  auto const& shape = parameters.get<std::string>(path + "/Shape");
  if (shape == "Box") {
    Point lower = parameters.point(path + "/Lower");
    Point upper = parameters.point(path + "/Upper");
    for (std::size_t axis = 0; center && axis < lower.size(); ++axis) {
      double const half = 0.5 * (upper[axis] - lower[axis]);
      lower[axis] = (*center)[axis] - half;
      upper[axis] = (*center)[axis] + half;
    }
    return Domain::box(std::move(lower), std::move(upper));
  }
  Point const own = center ? *center : parameters.point(path + "/Center");
  auto const radius = parameters.get<double>(path + "/Radius");
  if (shape == "Ball") return Domain::ball(own, radius);
  int const axis = parameters.get<int>(path + "/Axis");
  return Domain::cylinder(axis, own, radius, parameters.point(path + "/Lower")[axis],
                          parameters.point(path + "/Upper")[axis]);
} catch (InputError const& error) {
  throw InputError(child_path(path, last_name(error.key())), error.what());
}

std::vector<Hole> read_holes(Parameters const& parameters) {
  std::vector<Hole> holes;
  for (auto const& name : parameters.names_in_sublist(holes_path)) {
    auto const path = child_path(holes_path, name);
    if (!parameters.has(path + "/Centers")) {
      holes.push_back({name, read_shape(parameters, path)});
      continue;
    }
    if (parameters.has(path + "/Center"))
      throw InputError(path + "/Center", "Centers is given too; keep one of the two");
    auto const centers = parameters.list<double>(path + "/Centers");
    for (auto x = centers.begin(); x != centers.end(); x += parameters.dimension())
      holes.push_back({name, read_shape(parameters, path, Point(x, x + parameters.dimension()))});
  }
  return holes;
}

void check_face_exists(std::string const& face, std::string const& key, Domain const& outer,
                       std::vector<std::string> const& holes) {
  if (face == "All" || std::find(holes.begin(), holes.end(), face) != holes.end()) return;
  if (!standard_face_name(face)) {
    auto const nearest = suggestion(face, holes);
    throw InputError(
        key, nearest ? "there is no such hole; did you mean " + *nearest + "?" : no_such_face);
  }
  shapes::Solid const solid = geometry_of(outer).solid();
  auto const axis = axis_named(face.substr(0, face.find(' ')));
  if (!axis) {
    if (solid.round_axes() > 0) return;
    throw InputError(key, "a box has no Side; name a face like x2, x2 Lower or x2 Upper");
  }
  if (solid.round_axes() == solid.dimension)
    throw InputError(key, "a ball has no such face; write All");
  if (*axis < 1 || *axis > outer.dimension()) {
    throw InputError(
        key, fmt::format("there is no such axis when Dimension is {0}; name one from x1 to x{0}",
                         outer.dimension()));
  }
  if (solid.is_round(*axis - 1)) {
    throw InputError(key,
                     fmt::format("the faces of this cylinder are Side, x{0} Lower and x{0} Upper",
                                 solid.flat_begin + 1));
  }
}

std::vector<FacePart> read_parts(Parameters const& parameters, Domain const& outer) {
  auto const holes = parameters.names_in_sublist(holes_path);
  std::vector<FacePart> parts;
  for (auto const& name : parameters.names_in_sublist(boundary_path)) {
    auto const path = child_path(boundary_path, name);
    if (!parameters.has(path + "/Face") && !parameters.has(path + "/Where")) {
      check_face_exists(name, path, outer, holes);
      continue;
    }
    if (standard_face_name(name) || std::find(holes.begin(), holes.end(), name) != holes.end()) {
      throw InputError(
          path, fmt::format(
                    "a part needs a name of its own; write as in heater: {{Face: {}, Where: ...}}",
                    name));
    }
    if (!parameters.has(path + "/Face"))
      throw InputError(path + "/Face", "missing key; give the face that the part lies on");
    if (!parameters.has(path + "/Where"))
      throw InputError(path + "/Where",
                       "missing key; give a formula in x that is not 0 on the part");
    auto const& written = parameters.get<std::string>(path + "/Face");
    auto const face = standard_face_name(written).value_or(written);
    check_face_exists(face, path + "/Face", outer, holes);
    parts.push_back({name, face, parameters.formula(path + "/Where")});
  }
  return parts;
}

}  // namespace

Domain read_domain(Parameters const& parameters) {
  Domain const outer = read_shape(parameters, "Problem/Domain");
  return outer.with(read_holes(parameters), read_parts(parameters, outer));
}

}  // namespace ekeland::deck
