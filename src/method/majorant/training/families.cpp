// The registry of network families.

#include "method/majorant/training/family.hpp"
#include "method/majorant/training/smooth/smooth_family.hpp"
#include "method/majorant/training/tensor/tensor_family.hpp"

namespace ekeland::majorant {

void check_family(Problem const& problem, MajorantOptions const& options) {
  if (options.network == NetworkType::tensor) return check_tensor_family(problem);
  check_smooth_family(problem, options);
}

std::unique_ptr<NetworkFamily> choose_family(ProblemAnalysis& analysis,
                                             MajorantOptions const& options,
                                             Archive const& checkpoint) {
  bool const is_tensor = checkpoint.empty() ? options.network == NetworkType::tensor ||
                                                  (options.network == NetworkType::automatic &&
                                                   tensor_family_suits(analysis))
                                            : has_tensor_family(checkpoint);
  return is_tensor ? make_tensor_family(analysis, options) : make_smooth_family(analysis, options);
}

}  // namespace ekeland::majorant
