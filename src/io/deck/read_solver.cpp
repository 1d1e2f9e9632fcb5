#include <fmt/core.h>

#include <cmath>

#include "ekeland/core/error.hpp"
#include "io/deck/read.hpp"

namespace ekeland::deck {
namespace {

// So that 3*0.1 counts as a Final Time of 0.3.
double snapped(double time, double final_time) {
  return std::abs(time - final_time) <= 1e-12 * final_time ? final_time : time;
}

template <class T>
void check_rising(std::vector<T> const& values, std::string const& key) {
  T before = 0;
  for (T const value : values) {
    if (value <= before) {
      throw InputError(key, fmt::format("{} does not come after {}; list values that rise from "
                                        "above 0",
                                        value, before));
    }
    before = value;
  }
}

void read_time_steps(Parameters const& parameters, double final_time, MinimaxOptions& options) {
  std::string const key = "Solver/Time Steps";
  if (parameters.entry(key).isType<int>()) {
    options.time_steps = parameters.get<int>(key);
    return;
  }
  auto& times = options.step_times = parameters.list<double>(key);
  if (times.front() == 0) throw InputError(key, "the list holds the end of each step; leave out 0");
  times.back() = snapped(times.back(), final_time);
  check_rising(times, key);
  if (times.back() != final_time) {
    throw InputError(key, fmt::format("the last step ends at {} but Final Time is {}; end the list "
                                      "there, or give a number of steps without brackets",
                                      times.back(), final_time));
  }
  options.time_steps = static_cast<int>(times.size());
}

LearningRateSchedule read_schedule(Parameters& parameters, std::string const& network) {
  auto const rates_key = network + "/Learning Rate";
  auto const schedule_key = network + "/Schedule";
  auto const rates = parameters.list<double>(rates_key);
  if (rates.empty()) throw InputError(rates_key, "the list is empty; give at least one rate");
  bool const is_given = parameters.is_given(schedule_key);
  if (rates.size() == 1 && !is_given) {
    parameters.record(schedule_key, {});
    return {rates, {}};
  }
  auto const last_iterations = parameters.list<int>(schedule_key);
  if (last_iterations.size() + 1 != rates.size()) {
    throw InputError(is_given ? schedule_key : rates_key,
                     fmt::format("Learning Rate has length {} and Schedule has length {}; give a "
                                 "Schedule with the last outer iteration of each rate but the last",
                                 rates.size(), last_iterations.size()));
  }
  check_rising(last_iterations, schedule_key);
  return {rates, last_iterations};
}

std::vector<double> read_output_times(Parameters const& parameters, double final_time) {
  std::string const key = "Output/Times";
  auto times = parameters.list<double>(key);
  if (!times.empty() && parameters.get<std::string>("Problem/Steady") == "true")
    throw InputError(key, "a steady problem has no times; remove this");
  for (double& time : times) {
    time = snapped(time, final_time);
    if (time > final_time) {
      throw InputError(key, fmt::format("{0} is after Final Time, {1}; give times from 0 to {1}",
                                        time, final_time));
    }
  }
  return times;
}

}  // namespace

SolverOptions read_solver(Parameters& parameters, double final_time) {
  SolverOptions options;
  options.minimax = MinimaxOptions::for_dimension(parameters.dimension());
  for (Key const& key : parameters.keys()) {
    if (key.store && parameters.has(key.path)) key.store(parameters.entry(key.path), options);
  }
  if (std::string const key = "Solver/Absolute Tolerance"; parameters.has(key)) {
    options.majorant.absolute_tolerance = parameters.get<double>(key);
    if (!parameters.has("Solver/Tolerance")) options.majorant.tolerance = HUGE_VAL;
  }
  if (options.method == Method::minimax) {
    read_time_steps(parameters, final_time, options.minimax);
    options.minimax.primal.learning_rate = read_schedule(parameters, "Solver/Primal");
    options.minimax.dual.learning_rate = read_schedule(parameters, "Solver/Dual");
  }
  options.output_times = read_output_times(parameters, final_time);
  return options;
}

}  // namespace ekeland::deck
