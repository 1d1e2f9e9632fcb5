// The factor is made in panels of columns. From its own term of a panel each rank subtracts what its
// share of the earlier columns contributes. So the messages that add up the terms also share the
// factorisation, and only the division by the panel's corner is repeated on every rank.

#include "core/shared_cholesky.hpp"

#include <algorithm>
#include <cstddef>

#include "core/host_lapack.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

// Wider panels make faster products and fewer messages, but more repeated work.
int panel_width(int size) { return std::clamp(size / 384 * 16, 32, 128); }

}  // namespace

bool SharedCholesky::factorize(int size, double const* own_term, double const* diagonal,
                               double* factor) {
  auto const entry = [size](int row, int column) { return std::ptrdiff_t{column} * size + row; };
  int const step = panel_width(size);
  panel_.resize(static_cast<std::size_t>(step) * size);
  for (int first = 0; first < size; first += step) {
    int const height = size - first;
    int const width = std::min(step, height);
    auto const column = [&](int j) { return panel_.data() + std::ptrdiff_t{j} * height; };
    for (int j = 0; j < width; ++j) {
      std::copy_n(own_term + entry(first, first + j), height, column(j));
    }
    auto const earlier = ranks::share_of(first);
    HostLapack::subtract_product(height, width, earlier.size, factor + entry(first, earlier.begin),
                                 size, panel_.data());
    ranks::sum(panel_.data(), static_cast<std::size_t>(height) * width);
    for (int j = 0; j < width; ++j) column(j)[j] += diagonal[first + j];
    if (!HostLapack::cholesky_panel(height, width, panel_.data())) return false;
    for (int j = 0; j < width; ++j) {
      std::copy_n(column(j), height, factor + entry(first, first + j));
    }
  }
  return true;
}

}  // namespace ekeland
