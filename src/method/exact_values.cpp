#include "method/exact_values.hpp"

#include "ekeland/expression/device_expression.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland {

std::vector<std::vector<double>> exact_values(Problem const& problem,
                                              std::vector<double> const& times,
                                              std::vector<double> const& points) {
  std::vector<std::vector<double>> all(times.size());
  if (!problem.exact_solution) return all;
  if (!Kokkos::is_initialized()) {
    for (std::size_t i = 0; i < times.size(); ++i)
      all[i] = problem.exact_at(times[i]).tabulate(times[i], points, problem.dimension());
    return all;
  }
  auto const on_device = points_to_device(points, problem.dimension());
  auto const values = unset_vector<double>("ekeland::method::exact_values", on_device.extent(1));
  for (std::size_t i = 0; i < times.size(); ++i) {
    DeviceExpression(problem.exact_at(times[i])).tabulate({on_device, times[i]}, values);
    all[i] = to_host(values);
  }
  return all;
}

}  // namespace ekeland
