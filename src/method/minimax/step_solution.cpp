#include "method/minimax/step_solution.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland::minimax {
namespace {

std::vector<double> stored_shape(LeakyShape const& shape) {
  return {static_cast<double>(shape.width), static_cast<double>(shape.depth), shape.leak};
}

LeakyShape restored_shape(int dimension, Archive const& archive, std::string const& name) {
  auto const& stored = array_in(archive, name, 3);
  return {dimension, static_cast<int>(stored[0]), static_cast<int>(stored[1]), stored[2]};
}

std::string name_in_step(std::size_t step, char const* array) {
  return fmt::format("minimax/step{}/{}", step, array);
}

Fields evaluate(LeakyShape const& shape, std::vector<double> const& parameters,
                Matrix<double> const& points, bool with_gradient) {
  LeakyMlp<double> const network(shape);
  copy_to_device(network.parameters(), parameters);
  Vector<double> const values("ekeland::minimax::values", points.extent(1));
  Matrix<double> const gradients("ekeland::minimax::gradients",
                                 with_gradient ? points.extent(0) : 0, points.extent(1));
  network.evaluate(points, values, gradients);
  return {to_host(values), points_to_host(gradients), {}, {}};
}

void blend(std::vector<double>& later, std::vector<double> const& earlier, double share) {
  for (std::size_t i = 0; i < later.size(); ++i) later[i] += share * (earlier[i] - later[i]);
}

}  // namespace

StepSolution::StepSolution(int dimension, Archive const& archive)
    : primal_(restored_shape(dimension, archive, "minimax/primal_shape")),
      dual_(restored_shape(dimension, archive, "minimax/dual_shape")) {
  for (double const time : array_in(archive, "minimax/times")) {
    std::size_t const n = steps_.size();
    Step step{
        time, array_in(archive, name_in_step(n, "primal"), primal_.parameter_count()), {}, {}};
    if (n > 0) {
      step.previous_iterate =
          array_in(archive, name_in_step(n, "previous_iterate"), primal_.parameter_count());
      step.dual = array_in(archive, name_in_step(n, "dual"), dual_.parameter_count());
    }
    append(std::move(step));
  }
}

Archive StepSolution::archive() const {
  Archive archive{{"minimax/primal_shape", stored_shape(primal_)},
                  {"minimax/dual_shape", stored_shape(dual_)},
                  {"minimax/times", {}}};
  for (std::size_t n = 0; n < steps_.size(); ++n) {
    archive["minimax/times"].push_back(steps_[n].time);
    archive[name_in_step(n, "primal")] = steps_[n].primal;
    if (n == 0) continue;
    archive[name_in_step(n, "previous_iterate")] = steps_[n].previous_iterate;
    archive[name_in_step(n, "dual")] = steps_[n].dual;
  }
  return archive;
}

std::size_t StepSolution::step_at(double time) const {
  if (steps_.empty()) throw InputError("the run ended before it had fitted the initial condition");
  return std::partition_point(steps_.begin(), steps_.end() - 1,
                              [&](Step const& step) { return step.time < time; }) -
         steps_.begin();
}

Fields StepSolution::interpolate(double time, Matrix<double> const& points,
                                 bool with_gradient) const {
  std::size_t const n = step_at(time);
  Fields fields = evaluate(primal_, steps_[n].primal, points, with_gradient);
  if (n == 0 || time >= steps_[n].time) return fields;
  Fields const earlier = evaluate(primal_, steps_[n - 1].primal, points, with_gradient);
  double const share = (steps_[n].time - time) / (steps_[n].time - steps_[n - 1].time);
  blend(fields.u, earlier.u, share);
  blend(fields.gradient, earlier.gradient, share);
  return fields;
}

std::vector<double> StepSolution::values(double time, std::vector<double> const& points) const {
  return interpolate(time, points_to_device(points, primal_.dimension), false).u;
}

Fields StepSolution::fields(double time, std::vector<double> const& points) const {
  auto const inputs = points_to_device(points, primal_.dimension);
  Fields fields = interpolate(time, inputs, true);
  // No step ends at time 0, but ParaView wants the same fields at every time.
  std::size_t const n = step_at(time);
  fields.dual = n == 0 ? std::vector<double>(fields.u.size())
                       : evaluate(dual_, steps_[n].dual, inputs, false).u;
  return fields;
}

}  // namespace ekeland::minimax
