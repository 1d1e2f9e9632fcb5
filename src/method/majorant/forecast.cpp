#include "method/majorant/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {

double forecast_scale(Setting const& setting, Schedule schedule, Focus& focus, Design const& design,
                      std::vector<double> const& times, RandomStream random,
                      std::function<bool()> const& has_time) {
  auto const& problem = setting.model.problem;
  schedule.fit_to(HUGE_VAL, HUGE_VAL, times);
  Stage stage(setting, schedule, {0, problem.final_time, false, false}, focus, random);
  Sample const sample = focus.draw(2080, stage.next_stream());
  auto const weights = to_host(sample.weights);
  double scale = std::sqrt(mean_square(stage.start_values(sample.points), weights));
  bool const may_rise =
      stage.forcing_size(sample) > scale || (problem.potential && setting.model.growth > 0);
  if (!may_rise) return scale;

  LevenbergMarquardt optimizer;
  Workshop workshop{stage, Objective(stage.setting()), optimizer};
  Contender pilot(workshop, design, 4);
  pilot.begin_equation();
  for (int iteration = 0; iteration < 10 && pilot.work() < 1 && has_time(); ++iteration)
    pilot.iterate();
  for (double const time : times) {
    double const rms =
        std::sqrt(mean_square(stage.values(pilot.slab(), time, sample.points), weights));
    if (std::isfinite(rms)) scale = std::max(scale, 0.8 * rms);
  }
  return scale;
}

}  // namespace ekeland::majorant
