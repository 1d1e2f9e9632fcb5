#include "python/solved_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/evaluation.hpp"
#include "app/process.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/method/solve.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland::python {

// It is never finalised, so a solution may be freed at any stage of the interpreter's shutdown.
void start_kokkos() {
  static Runtime const* const runtime = [] {
    keep_vtk_on_one_thread();
    return new Runtime();
  }();
  static_cast<void>(runtime);
}

SolvedRun::SolvedRun(Problem problem, std::unique_ptr<Solution> solution)
    : problem_(std::move(problem)), solution_(std::move(solution)) {}

SolvedRun::SolvedRun(std::filesystem::path const& folder) {
  auto stored = read_output_folder(folder);
  problem_ = std::move(stored.deck.problem);
  start_kokkos();
  solution_ = restore_solution(problem_, stored.archive);
}

void SolvedRun::check_points(double const* points, std::size_t count) const {
  for (std::size_t p = 0; p < count; ++p) {
    double const* const x = points + p * dimension();
    if (!std::all_of(x, x + dimension(), [](double value) { return std::isfinite(value); }))
      throw InputError(fmt::format("point {} has a coordinate that is not finite", p));
    if (!problem_.domain.contains(x)) {
      throw InputError(fmt::format("point {} is outside the domain: {}", p,
                                   geometry_of(problem_.domain).why_outside(x)));
    }
  }
}

std::vector<double> SolvedRun::evaluate(std::optional<double> time, double const* points,
                                        std::size_t count, bool wants_gradient) const {
  double const valid_time = time_of_evaluation(problem_, time, reached_time(), "the time");
  check_points(points, count);
  std::vector<double> all;
  all.reserve(count * (wants_gradient ? dimension() : 1));
  for (std::size_t first = 0; first < count; first += points_in_a_batch) {
    std::vector<double> const batch(
        points + first * dimension(),
        points + std::min(first + points_in_a_batch, count) * dimension());
    auto const own = wants_gradient ? solution_->fields(valid_time, batch).gradient
                                    : solution_->values(valid_time, batch);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

}  // namespace ekeland::python
