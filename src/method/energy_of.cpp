#include "method/energy_of.hpp"

#include "ekeland/problem/energies.hpp"

namespace ekeland {

std::shared_ptr<Energy const> energy_of(Problem const& problem) {
  if (problem.energy) return problem.energy;
  return problem.exponent == 2 ? make_energy(Heat{}) : make_energy(PLaplace{problem.exponent});
}

}  // namespace ekeland
