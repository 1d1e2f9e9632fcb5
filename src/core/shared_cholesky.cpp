// The factor is made in panels of columns. From its own term of a panel each rank subtracts what
// its share of the earlier columns contributes. So the messages that add up the terms also share
// the factorisation, and only the division by the panel's corner is repeated on every rank.

#include "core/shared_cholesky.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "core/host_lapack.hpp"
#include "core/simd.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

using Pack = simd::Pack<double>;
constexpr int strip_packs = 4;
constexpr int strip_rows = strip_packs * simd::lanes<double>;
constexpr int widest_panel = 96;

// Wider panels make faster products and fewer messages, but more repeated work.
int panel_width(int size) { return std::clamp(size / 160 * 8, 24, widest_panel); }

// Multiplies some rows of a panel by L^-T, for the factor L in its corner. On so few columns
// OpenBLAS's dtrsm is several times slower. A whole strip is read, however few rows are written.
void divide_strip(double const* panel, std::ptrdiff_t height, int width, int first_row, double* to,
                  std::ptrdiff_t stride) {
  Pack done[widest_panel][strip_packs];
  for (int j = 0; j < width; ++j) {
    Pack rest[strip_packs];
    std::memcpy(rest, panel + j * height + first_row, sizeof rest);
    for (int k = 0; k < j; ++k) {
      for (int i = 0; i < strip_packs; ++i) rest[i] -= panel[k * height + j] * done[k][i];
    }
    double const inverse = 1 / panel[j * height + j];
    for (int i = 0; i < strip_packs; ++i) done[j][i] = inverse * rest[i];
  }
  std::size_t const rows = std::min<std::ptrdiff_t>(strip_rows, height - first_row);
  for (int j = 0; j < width; ++j) {
    std::memcpy(to + j * stride + first_row, done[j], rows * sizeof(double));
  }
}

}  // namespace

bool SharedCholesky::factorize(int size, double const* own_term, double const* diagonal,
                               double* factor) {
  auto const entry = [size](int row, int column) { return std::ptrdiff_t{column} * size + row; };
  int const step = panel_width(size);
  panel_.resize(static_cast<std::size_t>(step) * size + strip_rows);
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
    if (!HostLapack::cholesky_of_corner(width, panel_.data(), height)) return false;
    for (int j = 0; j < width; ++j) std::copy_n(column(j), width, factor + entry(first, first + j));
    for (int row = width; row < height; row += strip_rows) {
      divide_strip(panel_.data(), height, width, row, factor + entry(first, first), size);
    }
  }
  return true;
}

}  // namespace ekeland
