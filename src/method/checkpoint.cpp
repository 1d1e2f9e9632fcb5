#include "method/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace ekeland {

// An array for each figure, with NaN where it does not exist.
void store_result(Method method, Result const& result, Archive& checkpoint) {
  checkpoint["scale"] = {result.scale};
  auto const add = [&](std::string const& name, std::optional<double> value) {
    checkpoint["outputs/" + name].push_back(value.value_or(NAN));
  };
  for (auto const& output : result.outputs) {
    auto const errors = output.errors.value_or(Errors{NAN, NAN, {}});
    add("time", output.time);
    add("functional", output.functional);
    add("error_bound", output.error_bound);
    add("rms", output.rms);
    add("energy", output.energy);
    add("mse", errors.mse);
    add("max_error", errors.max_error);
    add("relative_error", errors.relative_error);
    for (auto const& name : term_names(method))
      add("terms/" + name, term_value(output.terms, name));
  }
}

std::vector<OutputReport> stored_outputs(Method method, Archive const& checkpoint) {
  auto const times = checkpoint.find("outputs/time");
  std::vector<OutputReport> outputs(times == checkpoint.end() ? 0 : times->second.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    auto const get = [&](std::string const& name) {
      double const value = array_in(checkpoint, "outputs/" + name, outputs.size())[i];
      return std::isnan(value) ? std::nullopt : std::optional(value);
    };
    auto& output = outputs[i];
    output.time = times->second[i];
    output.functional = get("functional");
    output.error_bound = get("error_bound");
    output.rms = get("rms").value_or(NAN);
    output.energy = get("energy");
    if (auto const mse = get("mse")) {
      output.errors = Errors{*mse, get("max_error").value_or(NAN), get("relative_error")};
    }
    for (auto const& name : term_names(method)) {
      if (auto const value = get("terms/" + name)) output.terms.push_back({name, *value});
    }
  }
  return outputs;
}

Result restore_result(Method method, Archive const& checkpoint) {
  Result result;
  result.scale = array_in(checkpoint, "scale", 1)[0];
  result.outputs = stored_outputs(method, checkpoint);
  return result;
}

std::vector<double> continued_output_times(Result const& earlier, double reached,
                                           std::vector<double> const& wanted) {
  std::vector<double> times;
  times.reserve(earlier.outputs.size() + wanted.size());
  for (auto const& output : earlier.outputs) times.push_back(output.time);
  // A time that differs from the last one by rounding alone is that one.
  double const last = times.empty() ? reached : std::max(reached, times.back() * (1 + 1e-12));
  std::copy_if(wanted.begin(), wanted.end(), std::back_inserter(times),
               [&](double time) { return time > last; });
  return times;
}

void check_final_time(Problem const& problem, double end_of_work) {
  if (end_of_work <= problem.final_time) return;
  throw InputError(
      "Problem/Final Time",
      fmt::format("the run has already worked up to {0}; give at least {0}", end_of_work));
}

}  // namespace ekeland
