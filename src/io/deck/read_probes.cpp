#include <set>

#include "ekeland/core/error.hpp"
#include "geometry/shapes/geometry.hpp"
#include "io/deck/read.hpp"

namespace ekeland::deck {

std::vector<Probe> read_probes(Parameters const& parameters, Problem const& problem) {
  std::vector<Probe> probes;
  std::set<std::string> columns{"time"};
  for (auto const& name : parameters.names_in_sublist("Output/Probes")) {
    auto const key = "Output/Probes/" + name;
    if (!columns.insert(name).second || !columns.insert(name + " exact").second) {
      throw InputError(key, "probes.csv has another column of this name; rename the probe");
    }
    probes.push_back({name, parameters.point(key)});
    if (!problem.domain.contains(probes.back().point.data())) {
      throw InputError(key,
                       "the point is outside the domain: " +
                           geometry_of(problem.domain).why_outside(probes.back().point.data()) +
                           "; give one inside");
    }
  }
  return probes;
}

}  // namespace ekeland::deck
