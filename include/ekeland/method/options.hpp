#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace ekeland {

enum class Method { majorant, minimax };
enum class Precision { single_precision, double_precision };
enum class Termination { count, stagnation };
enum class NetworkType { automatic, mlp, separable, tensor, spline };

// rates[i] holds through outer iteration last_iterations[i]; the last rate holds from then on.
struct LearningRateSchedule {
  std::vector<double> rates;
  std::vector<int> last_iterations;

  double at(int iteration) const {
    std::size_t i = 0;
    while (i < last_iterations.size() && iteration > last_iterations[i]) ++i;
    return rates.at(i);
  }
};

struct MinimaxNetworkOptions {
  int width;
  // Activated layers, between the linear first layer and the linear output.
  int depth;
  // Slope of the leaky ReLU for negative arguments.
  double leak;
  int epochs;
  LearningRateSchedule learning_rate;

  // Functions, because nvcc 11.8 crashes on nested lists in a default member initialiser.
  static MinimaxNetworkOptions primal_of_paper() {
    return {60, 3, 0.03, 50, {{1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10}, {5, 50, 120, 140, 180}}};
  }
  static MinimaxNetworkOptions dual_of_paper() { return {30, 3, 0.03, 500, {{1e-5}, {}}}; }
};

// The defaults are the paper's.
struct MinimaxOptions {
  int time_steps = 10;
  // If not empty, the end of each step, increasing to the final time; replaces time_steps.
  std::vector<double> step_times;
  int interior_points = 10000;
  int boundary_points = 400;
  double penalty = 100;
  Precision precision = Precision::single_precision;

  int outer_iterations = 200;
  // Stagnation ends a step early, once the mean functional of the last window of outer iterations
  // differs from that of the window before by less than the relative tolerance.
  Termination termination = Termination::count;
  double stagnation_tolerance = 1e-3;
  int stagnation_window = 10;

  int initial_epochs = 5000;
  double initial_learning_rate = 1e-3;
  MinimaxNetworkOptions primal = MinimaxNetworkOptions::primal_of_paper();
  MinimaxNetworkOptions dual = MinimaxNetworkOptions::dual_of_paper();

  double adam_beta1 = 0.9;
  double adam_beta2 = 0.999;
  double adam_epsilon = 1e-8;

  // The paper takes more points and a longer initial fit in higher dimensions.
  static MinimaxOptions for_dimension(int dimension) {
    MinimaxOptions options;
    options.interior_points = dimension <= 2 ? 10000 : 100000;
    options.boundary_points = 200 * dimension;
    options.initial_epochs = dimension <= 3 ? 5000 : 50000;
    return options;
  }
};

struct MajorantOptions {
  // The target for the error bound, relative to the largest root mean square of the solution.
  double tolerance = 1e-3;
  // Seconds.
  double time_budget = 300;
  NetworkType network = NetworkType::automatic;
  // Ends training as a spent time budget does, but repeatably.
  int iteration_limit = 1000000;
  // In the units of u. Both tolerances must be met, and one of them may be infinite.
  double absolute_tolerance = std::numeric_limits<double>::infinity();

  double allowed_error(double scale) const {
    return tolerance * scale < absolute_tolerance ? tolerance * scale : absolute_tolerance;
  }
};

struct SolverOptions {
  Method method = Method::majorant;
  std::uint64_t seed = 1;
  // Empty for the method's default. The final time is always added.
  std::vector<double> output_times;
  MinimaxOptions minimax;
  MajorantOptions majorant;
};

}  // namespace ekeland
