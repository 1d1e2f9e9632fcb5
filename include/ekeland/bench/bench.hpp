#pragma once

// Checks the kernels of this back end against the host, and times them.

#include <functional>
#include <optional>
#include <string>

namespace ekeland::bench {

struct Measurement {
  std::string kernel;
  std::string precision;
  // 0 where it does not apply.
  int dimension = 0;
  int width = 0;
  int points = 0;
  int parameters = 0;

  // The relative difference from the host's result, and the most that rounding explains.
  double deviation = 0;
  double allowed_deviation = 0;

  // A kernel that fails its check is not timed.
  std::optional<double> best_seconds{};
  std::optional<double> median_seconds{};
  // Operations that one call needs, padding not counted.
  std::optional<double> flops{};
  // Operations a second, in the best of the trials of the FMA peak that alternated with the calls.
  std::optional<double> peak{};
  // The fastest rank-k update and Cholesky factorisation of the same size, alone.
  std::optional<double> blas_seconds{};
  // The largest of a tensor train.
  int rank = 0;
  // Operations a second in the products of a whole solve.
  std::optional<double> contraction_rate{};

  bool is_correct() const { return deviation <= allowed_deviation; }
};

// The quick sizes are too small to say anything about speed.
enum class Sizes { full, quick };

// Kokkos must be initialised.
void measure_all(Sizes sizes, std::function<void(Measurement const&)> const& report);

// What Kokkos says of its build and its devices.
std::string kokkos_configuration();

}  // namespace ekeland::bench
