#include "network/tensor/cell_polynomials.hpp"

namespace ekeland::tensor {

CellPolynomials cell_polynomials(Knots const& knots, std::vector<Table>& memory) {
  constexpr int width = CellPolynomials::width;
  int const degree = knots.degree;
  std::vector<double> firsts;
  int passed = 0;
  for (int cell = 0; cell < knots.cell_count(); ++cell) {
    passed += knots.multiplicities[cell];
    firsts.push_back(passed - degree - 1);
  }
  Table const sequence = column_of(knots.sequence());
  Table const first_splines = column_of(firsts);
  Table const coefficients = filled(width * (degree + 1), knots.cell_count(), 0);
  // The recursion of Cox and de Boor, on polynomials.
  Kokkos::parallel_for(
      "ekeland::tensor::cell_polynomials", Range(0, knots.cell_count()), KOKKOS_LAMBDA(int cell) {
        double const* const span = &sequence(static_cast<int>(first_splines(cell)) + degree);
        double const half = 0.5 * (span[1] - span[0]);
        double* const powers = &coefficients(0, cell);
        powers[0] = 1;
        for (int level = 1; level <= degree; ++level) {
          for (int j = level - 1; j >= 0; --j) {
            double const inverse = 1 / (span[1 + j] - span[1 + j - level]);
            double const below = span[0] - span[1 + j - level] + half;
            double const above = span[1 + j] - span[0] - half;
            for (int power = level; power >= 0; --power) {
              double const own = powers[power * width + j] * inverse;
              double const lower = power > 0 ? powers[(power - 1) * width + j] * inverse * half : 0;
              powers[power * width + j + 1] += below * own + lower;
              powers[power * width + j] = above * own - lower;
            }
          }
        }
      });
  Table const edges = column_of(knots.edges);
  memory.insert(memory.end(), {edges, first_splines, coefficients});
  return {degree, knots.cell_count(), edges.entries.data(), first_splines.entries.data(),
          coefficients.entries.data()};
}

}  // namespace ekeland::tensor
