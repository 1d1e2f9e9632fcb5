#include "ekeland/geometry/tails.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/shapes/geometry.hpp"

namespace ekeland {
namespace {

using Numbers = std::vector<double>;

constexpr int most_directions = 2;
constexpr int power_iterations = 30;
// A sum of fewer coordinates has no long tails.
constexpr double least_axes = 4;
// Of the variation of the function; a direction that has less is no ridge.
constexpr double least_share = 0.2;

double dot(Numbers const& a, double const* b) {
  return std::inner_product(a.begin(), a.end(), b, 0.0);
}

// Removes from the rows their leading singular vector, and returns it times its singular value.
Numbers remove_leading_direction(Numbers& rows, std::size_t d) {
  Numbers direction(d);
  for (std::size_t i = 0; i < d; ++i) direction[i] = std::cos(static_cast<double>(i * i));
  double eigenvalue = 0;
  for (int iteration = 0; iteration < power_iterations; ++iteration) {
    Numbers image(d);
    for (std::size_t row = 0; row < rows.size(); row += d) {
      double const along = dot(direction, &rows[row]);
      for (std::size_t i = 0; i < d; ++i) image[i] += along * rows[row + i];
    }
    eigenvalue = std::sqrt(dot(image, image.data()));
    for (std::size_t i = 0; i < d; ++i) direction[i] = image[i] / eigenvalue;
  }
  for (std::size_t row = 0; row < rows.size(); row += d) {
    double const along = dot(direction, &rows[row]);
    for (std::size_t i = 0; i < d; ++i) rows[row + i] -= along * direction[i];
  }
  for (double& entry : direction) entry *= std::sqrt(eigenvalue);
  return direction;
}

double effective_axes(Numbers const& unit_vector) {
  double fourth = 0;
  for (double const entry : unit_vector) fourth += std::pow(entry, 4);
  return 1 / fourth;
}

// An exponential along the direction, which moves the points by about `deviations`.
ProductDensity tilted(Numbers const& unit_vector, double deviations) {
  constexpr int cells = 16;
  ProductDensity density;
  for (double const entry : unit_vector) {
    Numbers profile(cells);
    for (int cell = 0; cell < cells; ++cell) {
      profile[cell] =
          std::exp(std::sqrt(3.0) * deviations * entry * ((2 * cell + 1.0) / cells - 1));
    }
    density.emplace_back(profile);
  }
  return density;
}

}  // namespace

std::vector<ProductDensity> tail_densities(Domain const& domain, std::vector<double> gradients) {
  std::size_t const d = domain.dimension();
  std::vector<ProductDensity> densities;
  for (std::size_t i = 0; i < gradients.size(); ++i) {
    gradients[i] *= domain.half_width(static_cast<int>(i % d));
  }
  double const length = std::sqrt(dot(gradients, gradients.data()));
  if (!geometry_of(domain).is_product() || !(length > 0) || !std::isfinite(length))
    return densities;
  for (double& entry : gradients) entry /= length;

  for (int count = 0; count < most_directions; ++count) {
    Numbers direction = remove_leading_direction(gradients, d);
    double const share = dot(direction, direction.data());
    if (!(share > std::max(least_share, 2.0 / static_cast<double>(d)))) break;
    for (double& entry : direction) entry /= std::sqrt(share);
    if (effective_axes(direction) < least_axes) continue;
    for (double const deviations : {-2, 2, -4, 4})
      densities.push_back(tilted(direction, deviations));
  }
  return densities;
}

}  // namespace ekeland
