#include "core/reduce.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

SquareSums square_sums(Tiled const& rows, int points, int begin, int end, bool take_maximum,
                       Vector<double> const& by_point) {
  auto const sums = sum_over<2>(
      "ekeland::majorant::squares", points, KOKKOS_LAMBDA(int p, Sums<2>& sum) {
        double total = 0;
        for (int row = begin; row < end; ++row) {
          double const square = rows(row, p) * rows(row, p);
          // Written so that a NaN survives.
          total = !take_maximum                       ? total + square
                  : total >= square || total != total ? total
                                                      : square;
        }
        if (by_point.size() > 0) by_point(p) = total;
        sum[0] += total;
        sum[1] += total * total;
      });
  return {sums[0], sums[1]};
}

}  // namespace ekeland::majorant
