#include "io/deck/view.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "geometry/shapes/geometry.hpp"

namespace ekeland::deck {
namespace {

// Points here are offsets from the centre, in units of the half widths.
using Point = std::vector<double>;
using Field = std::function<double(Point const&)>;

constexpr int probe_count = 400;
constexpr int probes_per_face = 4;
// Lines are scanned at multiples of 1/20, boundary excluded.
constexpr int line_steps = 20;
// A slice through the rim of a curved shape would be a speck.
constexpr double curved_reach = 0.8;
// Instructions of formulas. Costly data get the best view found within this work.
constexpr double max_work = 3e7;

Point position(Domain const& domain, Point point) {
  for (int i = 0; i < domain.dimension(); ++i) {
    point[i] = domain.center(i) + point[i] * domain.half_width(i);
  }
  return point;
}

// The centre, then a Kronecker sequence: fixed points, so that the seed does not move the slice.
std::vector<Point> make_probes(Domain const& domain) {
  int const d = domain.dimension();
  std::vector<Point> probes(probe_count, Point(d, 0.0));
  for (int k = 1; k < probe_count; ++k) {
    Point& point = probes[k];
    for (int i = 0; i < d; ++i) {
      point[i] = 1.9 * (std::fmod(k * std::sqrt(M_PI * (i + 1) + 1), 1.0) - 0.5);
    }
    if (geometry_of(domain).is_product()) continue;
    auto const [low, high] = std::minmax_element(point.begin(), point.end());
    double const scale = curved_reach * std::max(-*low, *high) / geometry_of(domain).gauge(point);
    for (double& offset : point) offset *= scale;
  }
  return probes;
}

// Evaluates the data of a problem, and counts the work.
class Data {
 public:
  explicit Data(Problem const& problem) : problem_(problem) {}
  Problem const& problem() const { return problem_; }
  Domain const& domain() const { return problem_.domain; }
  bool is_spent() const { return work_ > max_work; }

  double value(Expression const& formula, double time, Point const& point) {
    if (formula.is_constant()) return formula.constant();
    work_ += static_cast<double>(formula.code().size() + point.size());
    double const value = formula(time, position(domain(), point).data());
    return std::isfinite(value) ? value : 0;
  }

  // The larger in size of the values at two times, lest the datum pass through zero at one.
  double strength(Expression const& formula, Point const& point, double rest) {
    double const early = value(formula, 0.37 * problem_.final_time, point) - rest;
    double const late = value(formula, problem_.final_time, point) - rest;
    return std::abs(early) > std::abs(late) ? early : late;
  }

 private:
  Problem const& problem_;
  double work_ = 0;
};

// How far a face drives the solution from its initial value, fading with the distance from it.
Field face_field(Data& data, int face) {
  return [&data, face](Point point) {
    Problem const& problem = data.problem();
    Geometry const& geometry = geometry_of(problem.domain);
    double nearness = geometry.gauge(point);
    if (geometry.is_flat(face)) {
      FacePlane const plane = geometry.plane_of(face);
      nearness = (1 - plane.inwards * point[plane.axis]) / 2;
      point[plane.axis] = -plane.inwards;
    } else {
      if (nearness == 0) return 0.0;
      for (double& offset : point) offset /= nearness;
    }
    auto const& condition = problem.condition_on(face);
    if (condition.type == BoundaryType::periodic) return 0.0;
    double const rest =
        condition.type == BoundaryType::flux ? 0 : data.value(problem.initial_condition, 0, point);
    // The fourth power keeps the median low, so that the search heads for the face.
    return std::pow(nearness, 4) * std::abs(data.strength(condition.value, point, rest));
  };
}

Field strongest_face(Data& data, std::vector<Point> const& probes) {
  int const faces = data.domain().face_count();
  int const count = std::max(probes_per_face, probe_count / faces);
  int strongest = 0;
  double largest = 0;
  for (int face = 0; face < faces; ++face) {
    auto const field = face_field(data, face);
    for (int k = 0; k < count && !data.is_spent(); ++k) {
      double const value = field(probes[k]);
      if (value > largest) strongest = face;
      largest = std::max(largest, value);
    }
  }
  return face_field(data, strongest);
}

// Moves the point along an axis to where the score is highest. Returns the spread on that line.
double climb(Field const& score, Domain const& domain, int axis, Point& point) {
  Geometry const& geometry = geometry_of(domain);
  Point trial = point;
  double highest = score(point);
  double lowest = highest;
  for (int step = 1 - line_steps; step < line_steps; ++step) {
    trial[axis] = static_cast<double>(step) / line_steps;
    if (!geometry.is_product() && geometry.gauge(trial) > curved_reach) continue;
    double const value = score(trial);
    if (value > highest) point[axis] = trial[axis];
    highest = std::max(highest, value);
    lowest = std::min(lowest, value);
  }
  return highest - lowest;
}

// The first axes among those that show much, so that equal axes give x1 and x2.
std::vector<int> liveliest_axes(std::vector<double> spreads) {
  std::vector<int> axes;
  while (axes.size() < std::min<std::size_t>(2, spreads.size())) {
    double const enough = *std::max_element(spreads.begin(), spreads.end()) / 2;
    auto const lively = std::find_if(spreads.begin(), spreads.end(),
                                     [=](double spread) { return spread >= enough; });
    axes.push_back(static_cast<int>(lively - spreads.begin()));
    *lively = -1;
  }
  std::sort(axes.begin(), axes.end());
  return axes;
}

// Empty if the field is the same at all probes.
std::optional<View> view_of(Field const& field, Data const& data,
                            std::vector<Point> const& probes) {
  Domain const& domain = data.domain();
  std::vector<double> values{field(probes.front())};
  while (values.size() < probes.size() && !data.is_spent()) {
    values.push_back(field(probes[values.size()]));
  }
  auto sorted = values;
  std::sort(sorted.begin(), sorted.end());
  if (sorted.front() == sorted.back()) return std::nullopt;

  // The largest value in size, unless the other extreme is a spot: a cold one in a hot body, say.
  constexpr double spot_contrast = 3;
  double const level = sorted[sorted.size() / 2];
  double extreme = sorted.back();
  double other = sorted.front();
  if (std::abs(other) > std::abs(extreme)) std::swap(extreme, other);
  if (std::abs(other - level) > spot_contrast * std::abs(extreme - level)) extreme = other;
  Point point = probes[std::find(values.begin(), values.end(), extreme) - values.begin()];
  Field const score = [&](Point const& at) {
    return std::copysign(1.0, extreme - level) * field(at);
  };

  // Only the second sweep sees all axes at the same height.
  std::vector<double> spreads(point.size());
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int i = 0; i < domain.dimension() && !data.is_spent(); ++i) {
      spreads[i] = climb(score, domain, i, point);
    }
  }
  return View{position(domain, point), liveliest_axes(spreads)};
}

}  // namespace

View choose_view(Problem const& problem) {
  Domain const& domain = problem.domain;
  auto const probes = make_probes(domain);
  Data data(problem);
  Field const initial = [&](Point const& at) {
    return data.value(problem.initial_condition, 0, at);
  };
  Field const source = [&](Point const& at) { return data.strength(problem.source, at, 0); };

  if (auto view = view_of(initial, data, probes)) return *view;
  if (auto view = view_of(source, data, probes)) return *view;
  if (auto view = view_of(strongest_face(data, probes), data, probes)) return *view;
  return {position(domain, probes.front()), liveliest_axes(Point(domain.dimension(), 0.0))};
}

}  // namespace ekeland::deck
