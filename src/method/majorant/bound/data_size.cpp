#include "method/majorant/bound/data_size.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "ekeland/core/random.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/energy_of.hpp"
#include "method/majorant/ansatz/equation.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

constexpr int size_points = 64;
// Data above this size, or below its inverse, get another unit.
constexpr double size_range = 1e30;

std::vector<double> random_point(Domain const& domain, RandomStream random) {
  std::vector<double> x(domain.dimension());
  // The smaller cube lies within a ball.
  double const reach = geometry_of(domain).is_product() ? 1 : 1 / std::sqrt(x.size());
  for (int axis = 0; axis < domain.dimension(); ++axis)
    x[axis] = domain.center(axis) + reach * domain.half_width(axis) * random.symmetric(axis);
  return x;
}

double random_value(Problem const& problem, Datum datum, int number) {
  RandomStream const random = RandomStream().fork(number);
  auto const x = random_point(problem.domain, random);
  double const time = problem.final_time * random.uniform(0, 1);
  if (datum == Datum::initial_condition) return problem.initial_condition(0, x.data());
  if (datum == Datum::source) return problem.source(time, x.data());
  if (datum == Datum::conductivity)
    return problem.conductivity_along(number % problem.dimension())(0, x.data());
  int const face = number % problem.domain.face_count();
  return problem.condition_on(face).value(
      time, geometry_of(problem.domain).nearest_on_face(face, x).data());
}

double sampled_size(Problem const& problem, std::vector<Peak> const& peaks) {
  return std::max({size_of(problem, peaks, Datum::initial_condition),
                   size_of(problem, peaks, Datum::source) * problem.final_time / problem.capacity,
                   size_of(problem, peaks, Datum::boundary)});
}

double largest_possible_value(Problem const& problem) {
  auto const box = bounding_box(problem.domain);
  auto const largest_of = [&](Expression const& formula) {
    return arithmetic::abs(formula.enclose({0, problem.final_time}, box.data())).upper;
  };
  double largest = std::max(largest_of(problem.initial_condition), largest_of(problem.source));
  for (auto const& condition : problem.boundary)
    largest = std::max(largest, largest_of(condition.value));
  return largest;
}

double nearest_in_range(double size) { return std::clamp(size, 1 / size_range, size_range); }

}  // namespace

double size_of(Problem const& problem, std::vector<Peak> const& peaks, Datum datum) {
  int const count =
      std::max(size_points, datum == Datum::boundary ? problem.domain.face_count() : 0);
  double size = 0;
  for (int number = 0; number < count; ++number) {
    double const value = random_value(problem, datum, number);
    if (std::isfinite(value)) size = std::hypot(size, value / std::sqrt(count));
  }
  for (Peak const& peak : peaks) {
    if (peak.datum == datum) size = std::max({size, peak.root_mean_square, DBL_MIN});
  }
  return size;
}

double size_of_data(Problem const& problem, std::vector<Peak> const& peaks) {
  double const size = sampled_size(problem, peaks);
  // The points may have seen only the far tail of a feature that is no peak, such as a ring.
  if (size >= 1 / size_range || !peaks.empty()) return size;
  return std::min(largest_possible_value(problem), 1.0);
}

// The one nearest to 1 that brings the data into range, since their peaks can be far larger.
double unit_for(Problem const& problem) {
  double size = sampled_size(problem, {});
  if (depends_on_solution(problem) || !energy_of(problem)->is_quadratic() ||
      size == nearest_in_range(size))
    return 1;
  size = size_of_data(problem, find_peaks(problem).peaks);
  return size > 0 && std::isfinite(size)
             ? std::ldexp(1.0, std::ilogb(size / nearest_in_range(size)))
             : 1;
}

}  // namespace ekeland::majorant
