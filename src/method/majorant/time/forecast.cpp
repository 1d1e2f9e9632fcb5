#include "method/majorant/time/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {

std::vector<double> spread_out(std::vector<double> const& times) {
  constexpr std::size_t count = thresholds::most_scale_times;
  if (times.size() <= count) return times;
  std::vector<double> some;
  for (std::size_t i = 0; i + 1 < count; ++i) some.push_back(times[i * times.size() / (count - 1)]);
  some.push_back(times.back());
  return some;
}

double forecast_scale(SlabProblem& whole_run, NetworkFamily& family,
                      std::vector<double> const& times, std::function<bool()> const& has_time) {
  auto const& analysis = whole_run.analysis();
  Sample sample = whole_run.points().draw(thresholds::forecast_points, whole_run.next_stream());
  auto weights = to_host(sample.weights);
  double scale = std::sqrt(mean_square(whole_run.start_values(sample.points), weights));
  bool const may_rise = whole_run.forcing_size(sample) > scale || analysis.rates.of_reaction > 0 ||
                        analysis.problem.is_steady;
  if (!may_rise) return scale;

  if (analysis.problem.is_steady) scale = 0;
  Slab const pilot = family.pilot(whole_run, has_time);
  if (whole_run.adapt_points_to_train(pilot)) {
    sample = whole_run.points().draw(thresholds::forecast_points, whole_run.next_stream());
    weights = to_host(sample.weights);
  }
  for (double const time : spread_out(times)) {
    double const rms =
        std::sqrt(mean_square(whole_run.values(pilot, time, sample.points), weights));
    if (std::isfinite(rms)) scale = std::max(scale, thresholds::trust_in_pilot * rms);
  }
  return scale;
}

}  // namespace ekeland::majorant
