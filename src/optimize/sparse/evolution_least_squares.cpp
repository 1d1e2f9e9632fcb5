#include "optimize/sparse/evolution_least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "core/host_lapack.hpp"
#include "core/tensor/host_factorizations.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "optimize/sparse/frontal_cholesky.hpp"

namespace ekeland::sparse {
namespace {

// Of the largest diagonal entry of a group. It only slows the iteration, and changes no solution.
constexpr double least_ridge = 1e-13;
constexpr double ridge_growth = 100;
constexpr int most_iterations = 300;
// The iteration ends once so many steps together gain less than this share of the loss.
constexpr std::size_t gain_window = 5;
constexpr double least_gain = 0.03;
// Or one step less than this, as the second does if there is a single mode.
constexpr double exact_gain = 1e-4;
// Of the first loss: below it, a loss that is kept by subtraction is rounding.
constexpr double loss_rounding = 1e-14;

using Vector = std::vector<Modes>;
using Square = std::array<Modes, most_modes>;

// Written as a loop, it would be vectorised across the calls, with shuffles.
void add(Modes& sum, double factor, Modes const& term) {
  using Half __attribute__((vector_size(sizeof(Modes) / 2))) = double;
  for (int k = 0; k < most_modes; k += most_modes / 2) {
    Half a;
    Half b;
    std::memcpy(&a, &sum[k], sizeof a);
    std::memcpy(&b, &term[k], sizeof b);
    a += factor * b;
    std::memcpy(&sum[k], &a, sizeof a);
  }
}

double dot(Vector const& a, Vector const& b) {
  Modes sums{};
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (int k = 0; k < most_modes; ++k) sums[k] += a[i][k] * b[i][k];
  }
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

// The sum of a b^T over the times.
Square products(std::vector<Modes> const& a, std::vector<Modes> const& b) {
  Square sum{};
  for (std::size_t q = 0; q < a.size(); ++q) {
    for (int k = 0; k < most_modes; ++k) add(sum[k], a[q][k], b[q]);
  }
  return sum;
}

// The sum of the rows, each times its factor.
Modes combined(Square const& rows, Modes const& factors) {
  Modes sum{};
  for (int k = 0; k < most_modes; ++k) add(sum, factors[k], rows[k]);
  return sum;
}

// Row k has the share of P_k in each new mode. The new modes are orthonormal, and nearly so are
// their rates and starts together.
Square decoupling_basis(EvolutionProblem const& problem) {
  double of_rates = 0;
  double of_starts = 0;
  for (ElementRows const& rows : problem.rows) {
    of_rates =
        std::inner_product(rows.rates.begin(), rows.rates.end(), rows.rates.begin(), of_rates);
    of_starts =
        std::inner_product(rows.starts.begin(), rows.starts.end(), rows.starts.begin(), of_starts);
  }
  TimeNodes const& times = problem.times;
  Square const mass = products(times.values, times.values);
  Square const stiffness = products(times.rates, times.rates);
  std::vector<double> a;
  std::vector<double> b;
  for (int k = 0; k < times.modes; ++k) {
    for (int l = 0; l < times.modes; ++l) {
      a.push_back(of_rates * stiffness[k][l] + of_starts * times.start[k] * times.start[l]);
      b.push_back(mass[k][l]);
    }
  }
  tensor::host::eigenpairs(times.modes, a.data(), b.data());
  Square basis{};
  for (int i = 0; i < times.modes * times.modes; ++i)
    basis[i % times.modes][i / times.modes] = a[i];
  return basis;
}

TimeNodes in_basis(TimeNodes times, Square const& basis) {
  for (Modes& values : times.values) values = combined(basis, values);
  for (Modes& rates : times.rates) rates = combined(basis, rates);
  times.start = combined(basis, times.start);
  return times;
}

class NormalEquations {
 public:
  NormalEquations(EvolutionProblem const& problem, Square const& basis)
      : problem_(problem),
        times_(in_basis(problem.times, basis)),
        value_rate_(products(times_.values, times_.rates)),
        rate_value_(products(times_.rates, times_.values)),
        rate_rate_(products(times_.rates, times_.rates)),
        factors_(times_.modes) {}

  Vector right_side() const {
    return sum_over_elements(
        [&](ElementRows const& rows, Vector& own, Vector const& /*given*/) {
          double const* target = rows.targets.data();
          for (std::size_t first = 0; first < rows.plain.size(); first += own.size()) {
            Modes moments{};
            for (Modes const& values : times_.values) add(moments, *target++, values);
            spread(&rows.plain[first], moments, own);
          }
          for (std::size_t pair = 0; pair < rows.rates.size(); ++pair) {
            Modes of_a{};
            Modes of_v{};
            for (std::size_t q = 0; q < times_.values.size(); ++q, ++target) {
              add(of_a, *target, times_.values[q]);
              add(of_v, rows.rates[pair] * *target, times_.rates[q]);
            }
            add(of_v, rows.starts[pair] * *target++, times_.start);
            spread(&rows.pairs[2 * pair * own.size()], of_a, own);
            spread(&rows.pairs[(2 * pair + 1) * own.size()], of_v, own);
          }
        },
        {});
  }

  Vector applied(Vector const& x) const {
    return sum_over_elements(
        [&](ElementRows const& rows, Vector& own, Vector const& given) {
          for (std::size_t first = 0; first < rows.plain.size(); first += own.size())
            spread(&rows.plain[first], gathered(&rows.plain[first], given), own);
          for (std::size_t pair = 0; pair < rows.rates.size(); ++pair) {
            double const* const a = &rows.pairs[2 * pair * own.size()];
            double const* const v = a + own.size();
            double const rate = rows.rates[pair];
            Modes of_a = gathered(a, given);
            Modes const values = gathered(v, given);
            Modes of_v{};
            add(of_v, rate, combined(value_rate_, of_a));
            add(of_v, rate * rate, combined(rate_rate_, values));
            add(of_v,
                rows.starts[pair] * rows.starts[pair] *
                    std::inner_product(values.begin(), values.end(), times_.start.begin(), 0.0),
                times_.start);
            add(of_a, rate, combined(rate_value_, values));
            spread(a, of_a, own);
            spread(v, of_v, own);
          }
        },
        x);
  }

  void factorize(Dissection const& dissection) {
    std::vector<double> ridges(times_.modes, least_ridge);
    auto const factorize_mode = [&](int mode) {
      std::vector<double> work;
      double& ridge = ridges[mode];
      while (ridge < 1 && !factors_[mode].factorize(
                              dissection, problem_.patterns, [&](int element, double* matrix) {
                                write_block(problem_.rows[element], mode, ridge, work, matrix);
                              }))
        ridge *= ridge_growth;
    };
    // Alone, it leaves the threads to the BLAS.
    times_.modes == 1 ? factorize_mode(0) : spread_over_host_threads(times_.modes, factorize_mode);
    if (*std::max_element(ridges.begin(), ridges.end()) >= 1)
      throw RunError("the equations of the splines are not finite; the data may be singular");
  }

  Vector preconditioned(Vector const& x) const {
    // Apart, since threads that write into one cache line would wait for each other.
    std::vector<std::vector<double>> columns(times_.modes, std::vector<double>(x.size()));
    spread_over_host_threads(times_.modes, [&](int mode) {
      for (std::size_t i = 0; i < x.size(); ++i) columns[mode][i] = x[i][mode];
      factors_[mode].solve_in_place(columns[mode].data());
    });
    Vector result(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (int mode = 0; mode < times_.modes; ++mode) result[i][mode] = columns[mode][i];
    }
    return result;
  }

 private:
  static Modes gathered(double const* row, Vector const& x) {
    // Several sums, because one would wait on the latency of each addition.
    constexpr std::size_t ways = 4;
    Modes sums[ways]{};
    std::size_t i = 0;
    for (; i + ways <= x.size(); i += ways) {
      for (std::size_t way = 0; way < ways; ++way) add(sums[way], row[i + way], x[i + way]);
    }
    for (; i < x.size(); ++i) add(sums[0], row[i], x[i]);
    for (std::size_t way = 1; way < ways; ++way) add(sums[0], 1, sums[way]);
    return sums[0];
  }
  static void spread(double const* row, Modes const value, Vector& sums) {
    for (Modes& sum : sums) add(sum, *row++, value);
  }

  // `work(rows, own, given)` adds to the entries of an element's own unknowns, given those of x.
  template <class Work>
  Vector sum_over_elements(Work const& work, Vector const& x) const {
    int const threads = thread_count();
    std::vector<Vector> sums(threads, Vector(problem_.unknown_count));
    spread_over_host_threads(threads, [&](int thread) {
      Vector own;
      Vector given;
      for (std::size_t element = thread; element < problem_.rows.size(); element += threads) {
        auto const& unknowns = problem_.patterns[element].unknowns;
        own.assign(unknowns.size(), {});
        given.resize(x.empty() ? 0 : unknowns.size());
        for (std::size_t i = 0; i < given.size(); ++i) given[i] = x[unknowns[i]];
        work(problem_.rows[element], own, given);
        for (std::size_t i = 0; i < own.size(); ++i) add(sums[thread][unknowns[i]], 1, own[i]);
      }
    });
    for (int thread = 1; thread < threads; ++thread) {
      for (std::size_t i = 0; i < sums[0].size(); ++i) add(sums[0][i], 1, sums[thread][i]);
    }
    return std::move(sums[0]);
  }

  // What couples one mode with itself.
  void write_block(ElementRows const& rows, int mode, double ridge, std::vector<double>& work,
                   double* matrix) const {
    std::size_t const size = rows.groups.size();
    work = rows.plain;
    work.insert(work.end(), rows.pairs.begin(), rows.pairs.end());
    double const along = value_rate_[mode][mode];
    double const across = std::sqrt(std::max(rate_rate_[mode][mode] - along * along, 0.0));
    for (std::size_t pair = 0; pair < rows.rates.size(); ++pair) {
      double* const a = &work[rows.plain.size() + 2 * pair * size];
      double const factor =
          std::hypot(rows.rates[pair] * across, rows.starts[pair] * times_.start[mode]);
      for (std::size_t i = 0; i < size; ++i) {
        a[i] += rows.rates[pair] * along * a[size + i];
        a[size + i] *= factor;
      }
    }
    if (work.empty()) return;
    HostLapack::add_outer_products(static_cast<int>(size), static_cast<int>(work.size() / size),
                                   work.data(), matrix);
    for (std::size_t first = 0, end = 0; first < size; first = end) {
      double largest = 0;
      for (; end < size && rows.groups[end] == rows.groups[first]; ++end)
        largest = std::max(largest, matrix[end * (size + 1)]);
      for (std::size_t i = first; i < end; ++i) matrix[i * (size + 1)] += ridge * largest;
    }
  }

  EvolutionProblem const& problem_;
  TimeNodes times_;
  Square value_rate_;
  Square rate_value_;
  Square rate_rate_;
  std::vector<FrontalCholesky> factors_;
};

}  // namespace

EvolutionSolution solve(EvolutionProblem const& problem, Dissection const& dissection,
                        double enough, std::function<bool()> const& may_go_on) {
  Square const basis = decoupling_basis(problem);
  NormalEquations equations(problem, basis);
  equations.factorize(dissection);
  std::vector<double> losses{0};
  for (ElementRows const& rows : problem.rows)
    losses[0] = std::inner_product(rows.targets.begin(), rows.targets.end(), rows.targets.begin(),
                                   losses[0]);

  Vector x(problem.unknown_count);
  Vector residual = equations.right_side();
  Vector direction(x.size());
  double earlier_product = HUGE_VAL;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Vector const corrected = equations.preconditioned(residual);
    double const product = dot(residual, corrected);
    if (!(product > 0)) break;
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (int k = 0; k < most_modes; ++k)
        direction[i][k] = corrected[i][k] + product / earlier_product * direction[i][k];
    }
    earlier_product = product;
    Vector const image = equations.applied(direction);
    double const step = product / dot(direction, image);
    for (std::size_t i = 0; i < x.size(); ++i) {
      add(x[i], step, direction[i]);
      add(residual[i], -step, image[i]);
    }
    losses.push_back(losses.back() - step * product);
    double const loss = std::max(losses.back(), loss_rounding * losses[0]);
    bool const has_stalled =
        step * product < exact_gain * loss ||
        (losses.size() > gain_window &&
         losses.end()[-1 - static_cast<int>(gain_window)] - losses.back() < least_gain * loss);
    if (has_stalled || loss <= enough || !may_go_on()) break;
  }

  EvolutionSolution solution{{}, losses[0], std::max(losses.back(), 0.0)};
  for (Modes const& own : x) {
    for (int k = 0; k < problem.times.modes; ++k)
      solution.coefficients.push_back(
          std::inner_product(own.begin(), own.end(), basis[k].begin(), 0.0));
  }
  return solution;
}

}  // namespace ekeland::sparse
