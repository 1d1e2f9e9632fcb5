// The registry of network families.

#include "method/majorant/training/family.hpp"
#include "method/majorant/training/smooth/smooth_family.hpp"

namespace ekeland::majorant {

void check_family(Problem const& problem, MajorantOptions const& options) {
  check_smooth_family(problem, options);
}

std::unique_ptr<NetworkFamily> choose_family(ProblemAnalysis const& analysis,
                                             MajorantOptions const& options) {
  return make_smooth_family(analysis, options);
}

}  // namespace ekeland::majorant
