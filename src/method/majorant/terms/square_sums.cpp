#include "core/reduce.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

Vector<double> squares_by_point(Tiled const& rows, int points, int begin, int end,
                                bool take_maximum) {
  auto by_point = unset_vector<double>("ekeland::majorant::squares", points);
  Kokkos::parallel_for(
      "ekeland::majorant::squares", Range(0, points), KOKKOS_LAMBDA(int p) {
        double total = 0;
        for (int row = begin; row < end; ++row) {
          double const square = rows(row, p) * rows(row, p);
          // Written so that a NaN survives.
          total = !take_maximum                       ? total + square
                  : total >= square || total != total ? total
                                                      : square;
        }
        by_point(p) = total;
      });
  return by_point;
}

Download<> sum_of_squares(Tiled const& rows, int points, int begin, int end) {
  return Download<>(sums_on_device<1>(
      "ekeland::majorant::sum_of_squares", points, KOKKOS_LAMBDA(int p, Sums<1>& sum) {
        for (int row = begin; row < end; ++row) sum[0] += rows(row, p) * rows(row, p);
      }));
}

}  // namespace ekeland::majorant
