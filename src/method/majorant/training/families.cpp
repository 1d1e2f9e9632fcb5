// The registry of network families.

#include "method/majorant/training/family.hpp"
#include "method/majorant/training/smooth/smooth_family.hpp"
#include "method/majorant/training/tensor/capacity_profile.hpp"
#include "method/majorant/training/tensor/tensor_family.hpp"

namespace ekeland::majorant {

void check_family(Problem const& problem, MajorantOptions const& options) {
  if (options.network == NetworkType::tensor) return check_tensor_family(problem);
  check_smooth_family(problem, options);
}

TrainDensities densities_of_capacity(Problem const& problem) { return capacity_trains(problem); }

std::unique_ptr<NetworkFamily> choose_family(ProblemAnalysis& analysis,
                                             MajorantOptions const& options,
                                             Archive const& checkpoint) {
  bool const may_be_tensor = checkpoint.empty() ? options.network == NetworkType::tensor ||
                                                      options.network == NetworkType::automatic
                                                : has_tensor_family(checkpoint);
  auto family = may_be_tensor ? make_tensor_family(analysis, options, checkpoint) : nullptr;
  return family ? std::move(family) : make_smooth_family(analysis, options);
}

}  // namespace ekeland::majorant
