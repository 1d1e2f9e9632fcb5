#pragma once

#include <map>
#include <string>
#include <vector>

#include "ekeland/core/error.hpp"

namespace ekeland {

// Named arrays of numbers: how state leaves a solver without the solver knowing any file format.
// A "/" in a name groups arrays. Doubles hold floats and counters exactly.
using Archive = std::map<std::string, std::vector<double>>;

inline std::vector<double> const& array_in(Archive const& archive, std::string const& name) {
  auto const found = archive.find(name);
  if (found == archive.end()) throw InputError("the stored solution lacks the array " + name);
  return found->second;
}

inline std::vector<double> const& array_in(Archive const& archive, std::string const& name,
                                           std::size_t size) {
  auto const& array = array_in(archive, name);
  if (array.size() != size) {
    throw InputError("the stored array " + name + " has " + std::to_string(array.size()) +
                     " entries instead of " + std::to_string(size));
  }
  return array;
}

}  // namespace ekeland
