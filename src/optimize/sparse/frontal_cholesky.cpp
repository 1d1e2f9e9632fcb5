#include "optimize/sparse/frontal_cholesky.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>

#include "core/host_lapack.hpp"

namespace ekeland::sparse {
namespace {

// The columns from `first` to `end` of a square matrix, each from its diagonal down.
std::vector<double> packed_columns(std::vector<double> const& matrix, std::size_t size,
                                   std::size_t first, std::size_t end) {
  std::vector<double> columns;
  columns.reserve((end - first) * (2 * size - first - end + 1) / 2);
  for (std::size_t j = first; j < end; ++j)
    columns.insert(columns.end(), &matrix[j * size + j], &matrix[j * size] + size);
  return columns;
}

// Many sums, because one would wait on the latency of each addition.
double dot(double const* a, double const* b, std::size_t size) {
  constexpr std::size_t ways = 16;
  double sums[ways] = {};
  std::size_t const whole = size / ways * ways;
  for (std::size_t i = 0; i < whole; i += ways) {
    for (std::size_t j = 0; j < ways; ++j) sums[j] += a[i + j] * b[i + j];
  }
  return std::inner_product(a + whole, a + size, b + whole, std::reduce(sums, sums + ways));
}

}  // namespace

bool FrontalCholesky::factorize(Dissection const& dissection,
                                std::vector<ElementPattern> const& elements,
                                ElementMatrix const& matrix_of) {
  dissection_ = &dissection;
  auto const& fronts = dissection.fronts;
  factors_.assign(fronts.size(), {});
  std::vector<std::vector<double>> complements(fronts.size());
  std::vector<std::size_t> position_of(dissection.unknown_count);
  std::vector<std::size_t> positions;
  std::vector<double> matrix;
  std::vector<double> of_element;
  auto const locate = [&](std::vector<int> const& unknowns, int first) {
    positions.clear();
    for (auto unknown = unknowns.begin() + first; unknown != unknowns.end(); ++unknown)
      positions.push_back(position_of[*unknown]);
  };
  for (std::size_t number = 0; number < fronts.size(); ++number) {
    auto const& front = fronts[number];
    std::size_t const size = front.unknowns.size();
    for (std::size_t i = 0; i < size; ++i) position_of[front.unknowns[i]] = i;
    matrix.assign(size * size, 0.0);
    for (int const element : front.elements) {
      locate(elements[element].unknowns, 0);
      std::size_t const count = positions.size();
      of_element.assign(count * count, 0.0);
      matrix_of(element, of_element.data());
      for (std::size_t j = 0; j < count; ++j) {
        for (std::size_t i = j; i < count; ++i) {
          auto const [column, row] = std::minmax(positions[i], positions[j]);
          matrix[column * size + row] +=
              (row == column && i != j ? 2 : 1) * of_element[j * count + i];
        }
      }
    }
    for (int const child : {front.first_child, front.second_child}) {
      if (child < 0) continue;
      locate(fronts[child].unknowns, fronts[child].pivots);
      auto const complement = std::move(complements[child]);
      double const* next = complement.data();
      for (std::size_t j = 0; j < positions.size(); ++j) {
        double* const column = &matrix[positions[j] * size];
        for (std::size_t i = j; i < positions.size(); ++i) column[positions[i]] += *next++;
      }
    }
    for (int j = 0; j < front.pivots; ++j)
      matrix[j * (size + 1)] += matrix[j * (size + 1)] == 0 ? 1 : 0;
    if (!HostLapack::partial_cholesky(static_cast<int>(size), front.pivots, matrix.data()))
      return false;
    factors_[number] = packed_columns(matrix, size, 0, front.pivots);
    complements[number] = packed_columns(matrix, size, front.pivots, size);
  }
  return true;
}

void FrontalCholesky::solve_in_place(double* x) const {
  auto const& fronts = dissection_->fronts;
  std::vector<double> own;
  auto const gather = [&](std::vector<int> const& unknowns) {
    own.resize(unknowns.size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = x[unknowns[i]];
  };
  auto const scatter = [&](std::vector<int> const& unknowns, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) x[unknowns[i]] = own[i];
  };
  for (std::size_t number = 0; number < fronts.size(); ++number) {
    gather(fronts[number].unknowns);
    std::size_t const size = own.size();
    double const* column = factors_[number].data();
    for (std::size_t j = 0; static_cast<int>(j) < fronts[number].pivots; column += size - j++) {
      double const value = own[j] /= column[0];
      double* const below = &own[j];
      for (std::size_t i = 1; i < size - j; ++i) below[i] -= value * column[i];
    }
    scatter(fronts[number].unknowns, size);
  }
  for (std::size_t number = fronts.size(); number-- > 0;) {
    gather(fronts[number].unknowns);
    std::size_t const size = own.size();
    double const* column = factors_[number].data() + factors_[number].size();
    for (std::size_t j = fronts[number].pivots; j-- > 0;) {
      column -= size - j;
      own[j] = (own[j] - dot(column + 1, own.data() + j + 1, size - j - 1)) / column[0];
    }
    scatter(fronts[number].unknowns, fronts[number].pivots);
  }
}

}  // namespace ekeland::sparse
