#include "method/majorant/ansatz/slab_solution.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/ansatz/smooth_slab.hpp"
#include "method/majorant/ansatz/spline_slab.hpp"
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/ansatz/unit.hpp"

namespace ekeland::majorant {
namespace {

std::string prefix_of(std::size_t slab) { return "majorant/slab" + std::to_string(slab) + "/"; }

// The registry of stored networks. A new family tells its own by an array that only it writes.
Slab restore_slab(Archive const& archive, std::string const& prefix, Problem const& problem,
                  DeviceProblem const& on_device) {
  if (TensorSlab::is_stored(archive, prefix))
    return TensorSlab::restore(archive, prefix, problem, on_device);
  if (SplineSlab::is_stored(archive, prefix))
    return SplineSlab::restore(archive, prefix, problem, on_device);
  return SmoothSlab::restore(archive, prefix, problem, on_device);
}

}  // namespace

SlabSolution::SlabSolution(Equation const& equation, double unit, double mean_factor)
    : unit_(unit), mean_factor_(mean_factor), problem_(equation) {}

SlabSolution::SlabSolution(Problem const& problem, Archive const& archive)
    : SlabSolution({in_unit(problem, stored_unit(archive)), stored_mean_factor(archive)},
                   stored_unit(archive), stored_mean_factor(archive)) {
  restore_slabs(problem, archive);
}

void SlabSolution::restore_slabs(Problem const& problem, Archive const& archive) {
  for (std::size_t i = 0; i < array_in(archive, "majorant/ends").size(); ++i) {
    append(restore_slab(archive, prefix_of(i), problem, problem_));
  }
}

Archive SlabSolution::archive() const {
  Archive archive{{"majorant/ends", {}}};
  store_unit(unit_, archive);
  store_mean_factor(mean_factor_, archive);
  for (std::size_t i = 0; i < slabs_.size(); ++i) {
    archive["majorant/ends"].push_back(slabs_[i].ansatz().end);
    slabs_[i].store(archive, prefix_of(i));
  }
  return archive;
}

Slab const& SlabSolution::slab_at(double time) const {
  if (slabs_.empty()) throw InputError("the run ended before it had solved its first slab of time");
  return *std::partition_point(slabs_.begin(), slabs_.end() - 1,
                               [&](Slab const& slab) { return slab.ansatz().end < time; });
}

std::vector<double> SlabSolution::in_users_unit(std::vector<double> values) const {
  for (double& value : values) value *= unit_;
  return values;
}

std::vector<double> SlabSolution::values(double time, std::vector<double> const& points) const {
  auto const on_device = points_to_device(points, problem_.domain.dimension);
  auto const values = unset_vector<double>("ekeland::majorant::values", on_device.extent(1));
  Sites sites;
  slab_at(time).evaluate(time, on_device, {values}, sites);
  return in_users_unit(to_host(values));
}

Fields SlabSolution::fields(double time, std::vector<double> const& points) const {
  return std::move(fields_at_times({time}, points).front());
}

std::vector<Fields> SlabSolution::fields_at_times(std::vector<double> const& times,
                                                  std::vector<double> const& points) const {
  auto const on_device = points_to_device(points, problem_.domain.dimension);
  std::size_t const count = on_device.extent(1);
  std::vector<Fields> all;
  Sites sites;
  for (auto first = times.begin(); first != times.end();) {
    Slab const& slab = slab_at(*first);
    auto const end =
        std::find_if(first, times.end(), [&](double time) { return &slab_at(time) != &slab; });
    std::vector<SlabFields> fields(end - first);
    for (auto& own : fields) {
      own = {unset_vector<double>("ekeland::majorant::values", count),
             unset_matrix<double>("ekeland::majorant::gradients", on_device.extent(0), count),
             unset_vector<double>("ekeland::majorant::values", count)};
    }
    slab.evaluate({first, end}, on_device, fields, sites);
    for (auto const& own : fields) {
      all.push_back({in_users_unit(to_host(own.values)),
                     in_users_unit(points_to_host(own.gradients)),
                     in_users_unit(to_host(own.residuals)),
                     {}});
    }
    first = end;
  }
  return all;
}

}  // namespace ekeland::majorant
