#include <boost/math/distributions/students_t.hpp>
#include <cassert>
#include <cmath>
#include <numeric>

#include "method/majorant/bound/confidence.hpp"

namespace ekeland::majorant {

namespace {

constexpr double risk_of_a_run = 1e-4;

}  // namespace

double Confidence::upper_limit(std::vector<double> const& estimates) {
  assert(estimates.size() > 1);
  auto const count = static_cast<double>(estimates.size());
  double const mean = std::accumulate(estimates.begin(), estimates.end(), 0.0) / count;
  if (mean == 0 || !std::isfinite(mean)) return mean == 0 ? 0 : HUGE_VAL;
  double spread = 0;
  for (double const estimate : estimates) spread += std::pow(estimate / mean - 1, 2) / (count - 1);
  ++limits_given_;
  double const risk = risk_of_a_run / (limits_given_ * (limits_given_ + 1.0));
  double const factor = quantile(complement(boost::math::students_t(count - 1), risk));
  return mean * (1 + factor * std::sqrt(spread / count));
}

}  // namespace ekeland::majorant
