#include "ekeland/problem/curvature.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "ekeland/expression/interpreter.hpp"

namespace ekeland {
namespace {

using Code = std::vector<Instruction>;

constexpr int per_decade = 100;
constexpr double slack = 1e-9;
// In instructions, for the search among the parts of a formula.
constexpr double work_limit = 1e8;

Jet jet_of(Code const& code, double u) {
  double const* const no_point = nullptr;
  return arithmetic::interpret(
      code.data(), static_cast<int>(code.size()),
      arithmetic::JetInputs<double const*>{Variable::solution(), 0, no_point, u});
}

// Outwards from 0, so that what is found first is nearest to it.
std::vector<double> half_grid(double sign) {
  std::vector<double> grid{0};
  for (int step = -12 * per_decade; step <= 12 * per_decade; ++step) {
    grid.push_back(sign * std::pow(10.0, 1.0 * step / per_decade));
  }
  return grid;
}

// The code up to an instruction leaves the part that ends there. For a choice between two operands,
// their difference tells where it switches.
Code part_ending_at(Code const& code, std::size_t last) {
  Code part(code.begin(), code.begin() + static_cast<std::ptrdiff_t>(last) + 1);
  Opcode& opcode = part.back().opcode;
  if (opcode == Opcode::min || opcode == Opcode::max || opcode == Opcode::less ||
      opcode == Opcode::less_equal) {
    opcode = Opcode::subtract;
  }
  return part;
}

void add_sign_changes(Code const& part, std::vector<double> const& grid,
                      std::vector<double>& roots) {
  constexpr std::size_t most_of_one_part = 16;
  std::size_t const before = roots.size();
  Jet previous = jet_of(part, grid[0]);
  for (std::size_t i = 1; i < grid.size() && roots.size() < before + most_of_one_part; ++i) {
    Jet const next = jet_of(part, grid[i]);
    for (double Jet::*const member : {&Jet::value, &Jet::first}) {
      if ((previous.*member < 0) == (next.*member < 0)) continue;
      double near = grid[i - 1];
      double far = grid[i];
      for (int halving = 0; halving < 50; ++halving) {
        double const middle = 0.5 * (near + far);
        ((jet_of(part, middle).*member < 0) == (previous.*member < 0) ? near : far) = middle;
      }
      roots.push_back(near);
    }
    previous = next;
  }
}

// A kink, a jump or a narrow bump lies where some part of the formula has a zero or an extremum.
// So the grid closes in on all those.
std::vector<double> search_points(Code const& code, double sign) {
  auto const grid = half_grid(sign);
  std::vector<double> roots;
  double work = 0;
  for (std::size_t last = 0; last < code.size() && work < work_limit; ++last) {
    add_sign_changes(part_ending_at(code, last), grid, roots);
    work += 1.0 * last * grid.size();
  }
  auto points = grid;
  for (double const root : roots) {
    for (int level = 5; level < 45; ++level) {
      points.insert(points.end(),
                    {root * (1 - std::ldexp(1.0, -level)), root * (1 + std::ldexp(1.0, -level))});
    }
  }
  std::sort(points.begin(), points.end(), [&](double a, double b) { return sign * a < sign * b; });
  return points;
}

// Says how F(u) - curvature u^2 / 2 fails to be convex between two neighbours. Terms of `size` may
// cancel in the potential, as in 1 - cos(u) near 0.
std::optional<std::string> fault_between(Jet const& a, Jet const& b, double u, double step,
                                         double curvature, double size) {
  // Overflow says nothing about convexity.
  if (std::isinf(a.value) || std::isinf(b.value)) return std::nullopt;
  if (std::isnan(a.value) || std::isnan(b.value)) return "it has no value";
  double const rounding =
      1e-14 * size + slack * (std::abs(curvature) + std::abs(a.first) / std::max(std::abs(u), 1.0));
  if (a.second < curvature - rounding)
    return fmt::format("its second derivative is {:.6g}, which is less by {:.3g}", a.second,
                       curvature - a.second);

  double const slopes = std::abs(a.first) + std::abs(b.first);
  double const turn = (b.first - a.first - curvature * step) * std::copysign(1.0, step);
  if (turn < -slack * (slopes + std::abs(curvature * u)) - 1e-12 * size) {
    return "it has a concave kink or a smaller second derivative";
  }
  double const rise = b.value - a.value;
  double const bend = 0.5 * curvature * step * step;
  double const noise =
      1e-12 * (std::abs(a.value) + std::abs(b.value) + std::abs(u) * slopes + size) +
      slack * (std::abs(bend) + std::abs(step) * slopes);
  if (rise < a.first * step + bend - noise || rise > b.first * step - bend + noise) {
    return "it has a jump or a smaller second derivative";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> curvature_objection(Problem const& problem) {
  if (!problem.potential) return std::nullopt;
  if (!problem.potential_curvature) {
    return "a potential needs Problem/Potential Curvature, a lower bound on its second derivative "
           "for all u";
  }
  Code const& code = problem.potential->code();
  double const curvature = *problem.potential_curvature;
  double const size = std::min(1e100, std::abs(jet_of(code, 1).value) +
                                          std::abs(jet_of(code, -1).value) + std::abs(curvature));
  for (double const sign : {1.0, -1.0}) {
    auto const points = search_points(code, sign);
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      double const u = points[i];
      auto const fault = fault_between(jet_of(code, u), jet_of(code, points[i + 1]), u,
                                       points[i + 1] - u, curvature, size);
      if (!fault) continue;
      return fmt::format(
          "Potential Curvature {} must bound the potential's second derivative for all u, "
          "but near u = {:.6g} {}; lower it, or leave it out",
          curvature, u, *fault);
    }
  }
  return std::nullopt;
}

}  // namespace ekeland
