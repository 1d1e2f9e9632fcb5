#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "ekeland/method/solution.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::python {

// Starts Kokkos, once. All later use of it must be from the same thread.
void start_kokkos();

// A solution that checks its arguments, as `ekeland eval` does.
class SolvedRun {
 public:
  SolvedRun(Problem problem, std::unique_ptr<Solution> solution);
  explicit SolvedRun(std::filesystem::path const& folder);

  int dimension() const { return problem_.dimension(); }
  double reached_time() const { return solution_->reached_time(); }

  // One number for each point, or d for a gradient.
  std::vector<double> evaluate(std::optional<double> time, double const* points, std::size_t count,
                               bool wants_gradient) const;

 private:
  void check_points(double const* points, std::size_t count) const;

  Problem problem_;
  std::unique_ptr<Solution> solution_;
};

}  // namespace ekeland::python
