// The registry of network families.

#include "geometry/composite/composite.hpp"
#include "method/majorant/training/family.hpp"
#include "method/majorant/training/smooth/smooth_family.hpp"
#include "method/majorant/training/spline/spline_family.hpp"
#include "method/majorant/training/tensor/capacity_profile.hpp"
#include "method/majorant/training/tensor/tensor_family.hpp"

namespace ekeland::majorant {

namespace {

// On a cylinder or a shell, the tensor product is that of the Spline network.
bool asks_for_splines(Problem const& problem, MajorantOptions const& options) {
  return options.network == NetworkType::spline ||
         (options.network == NetworkType::tensor && composite_of(problem.domain) != nullptr);
}

}  // namespace

void check_family(Problem const& problem, MajorantOptions const& options) {
  if (asks_for_splines(problem, options)) return check_spline_family(problem);
  if (options.network == NetworkType::tensor) return check_tensor_family(problem);
  check_smooth_family(problem, options);
}

TrainDensities densities_of_capacity(Problem const& problem) { return capacity_trains(problem); }

std::unique_ptr<NetworkFamily> choose_family(ProblemAnalysis& analysis,
                                             MajorantOptions const& options,
                                             Archive const& checkpoint) {
  if (checkpoint.empty()
          ? asks_for_splines(analysis.problem, options) || options.network == NetworkType::automatic
          : has_spline_family(checkpoint)) {
    if (auto family = make_spline_family(analysis, options)) return family;
  }
  bool const may_be_tensor = checkpoint.empty() ? options.network == NetworkType::tensor ||
                                                      options.network == NetworkType::automatic
                                                : has_tensor_family(checkpoint);
  auto family = may_be_tensor ? make_tensor_family(analysis, options, checkpoint) : nullptr;
  return family ? std::move(family) : make_smooth_family(analysis, options);
}

}  // namespace ekeland::majorant
