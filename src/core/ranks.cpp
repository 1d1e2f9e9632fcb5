// What follows from the few calls in ranks_mpi.cpp or ranks_alone.cpp.

#include "ekeland/core/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "ekeland/core/error.hpp"

namespace ekeland::ranks {

Share share_of(int total, int granule) {
  std::int64_t const granules = (total + std::int64_t{granule} - 1) / granule;
  auto const begin_of = [&](int rank) {
    return static_cast<int>(std::min<std::int64_t>(granules * rank / count() * granule, total));
  };
  return {begin_of(index()), begin_of(index() + 1) - begin_of(index())};
}

double sum(double value) {
  sum(&value, 1);
  return value;
}

void check_agreement(double value, std::string const& what) {
  double const first = from_first(value);
  bool const agrees = value == first || (std::isnan(value) && std::isnan(first));
  if (largest(agrees ? 0 : 1) == 0) return;
  throw RunError("the ranks differ in " + what +
                 "; give all the same program, kind of processor and number of threads");
}

}  // namespace ekeland::ranks
