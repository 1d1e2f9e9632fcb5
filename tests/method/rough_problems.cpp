#include "method/rough_problems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "method/problems.hpp"
#include "method/unit_ball.hpp"

namespace ekeland::testing {
namespace {

using Point = RoughProblem::Point;

// The mean over the unit ball of a function of the radius.
double radial_mean(int dimension, std::function<double(double)> const& function) {
  constexpr int shells = 4000;
  double sum = 0;
  for (int shell = 0; shell < shells; ++shell) {
    double const r = (shell + 0.5) / shells;
    sum += function(r) * dimension * std::pow(r, dimension - 1) / shells;
  }
  return sum;
}

double first_bessel_zero(double order) {
  double low = order + 1;
  while (std::cyl_bessel_j(order, low + 1) > 0) low += 1;
  double high = low + 1;
  for (int halving = 0; halving < 50; ++halving) {
    double const middle = 0.5 * (low + high);
    (std::cyl_bessel_j(order, middle) > 0 ? low : high) = middle;
  }
  return low;
}

class RoughGenerator {
 public:
  explicit RoughGenerator(RandomStream random) : random_(random) {
    rough_.length = decades(-2, 1);
    size_ = decades(-1, 2);
    offset_ = chance(0.5) ? 0 : size_ * decades(0, 1.5);
    rough_.problem.final_time = decades(-2, 3);
    rough_.problem.capacity = chance(0.5) ? 1 : decades(0, 6);
  }

  RoughProblem generate() {
    int const kind = below(12);
    if (kind < 3) {
      patch();
    } else if (kind < 5) {
      step_in_ball();
    } else if (kind < 7) {
      ring();
    } else if (kind < 9) {
      spike();
    } else if (kind < 11) {
      bump();
    } else {
      heater();
    }
    auto const& problem = rough_.problem;
    rough_.description =
        fmt::format("{} in a {}D {}, u0 = {:.150}, f = {:.150}, first face {:.150}", rough_.kind,
                    d_, is_ball_ ? "ball" : "box", problem.initial_condition.text(),
                    problem.source.text(), problem.boundary[0].value.text());
    return rough_;
  }

 private:
  double uniform(double low, double high) { return low + (high - low) * random_.uniform(count_++); }
  double decades(double low, double high) { return std::pow(10.0, uniform(low, high)); }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  int one_of(std::vector<int> const& choices) { return choices[below(choices.size())]; }

  std::string y(int axis) const {
    return fmt::format("((x{} - ({}))/{})", axis + 1, rough_.origin[axis], rough_.length);
  }
  double conductivity() const { return rough_.problem.conductivity[0].constant(); }
  Expression scaled(double factor, std::string const& text) const {
    return formula(fmt::format("({})*({})", factor, text), d_);
  }
  void set_source(double height, std::string const& text) {
    rough_.problem.source = scaled(height * conductivity() / std::pow(rough_.length, 2), text);
  }
  Expression flux(double height, std::string const& text) const {
    return scaled(height * conductivity() / rough_.length, text);
  }
  void set_balance(std::function<double(double)> mean) {
    rough_.modes.push_back({[](Point const&) { return 1.0; }, std::move(mean)});
  }

  // With insulated or periodic faces, and a uniform state.
  void set_up(char const* kind, int dimension, bool is_ball, double fourier_number,
              bool is_periodic = false) {
    rough_.kind = kind;
    d_ = dimension;
    is_ball_ = is_ball;
    is_periodic_ = is_periodic;
    rough_.fourier_number = fourier_number;
    Point upper;
    for (int axis = 0; axis < d_; ++axis) {
      rough_.origin.push_back(chance(0.5) ? 0 : rough_.length * uniform(-2, 2));
      upper.push_back(rough_.origin.back() + rough_.length);
    }
    Problem& problem = rough_.problem;
    problem.domain =
        is_ball ? Domain::ball(rough_.origin, rough_.length) : Domain::box(rough_.origin, upper);
    problem.conductivity = {Expression(fourier_number * problem.capacity *
                                       std::pow(rough_.length, 2) / problem.final_time)};
    problem.boundary.assign(problem.domain.face_count(),
                            {is_periodic ? BoundaryType::periodic : BoundaryType::flux});
    problem.initial_condition = Expression(offset_);
    rough_.known = [offset = offset_](double, Point const&) { return offset; };
  }

  void add_state(std::string const& text, std::function<double(double, Point const&)> const& part) {
    state_ += " + " + text;
    rough_.problem.initial_condition = formula(fmt::format("{}{}", offset_, state_), d_);
    rough_.known = [before = rough_.known, part](double s, Point const& at) {
      return before(s, at) + part(s, at);
    };
  }

  // A decaying wave along the last axes of a box, or a steady slope in a ball.
  void add_background() {
    double const height = size_;
    if (is_ball_) {
      rough_.problem.boundary[0].value = flux(height, y(d_ - 1));
      return add_state(fmt::format("{}*{}", height, y(d_ - 1)),
                       [=](double, Point const& at) { return height * at.back(); });
    }
    int const axes = 1 + below(std::min(d_, 3));
    double const k = is_periodic_ ? 2 * M_PI : M_PI;
    std::string text = fmt::format("{}", height);
    for (int axis = d_ - axes; axis < d_; ++axis) text += fmt::format("*cos({}*{})", k, y(axis));
    add_state(text, [=](double s, Point const& at) {
      double product = height * std::exp(-axes * k * k * s);
      for (auto x = at.end() - axes; x != at.end(); ++x) product *= std::cos(k * *x);
      return product;
    });
  }

  std::string squared_distance(Point const& center, int first_axis = 0) const {
    std::string text = "0";
    for (int i = 0; i < static_cast<int>(center.size()); ++i) {
      text += fmt::format(" + ({} - ({}))^2", y(first_axis + i), center[i]);
    }
    return "(" + text + ")";
  }

  // A ball or a cube of this measure along some axes: its indicator, or a steep smooth one.
  std::string region(Point const& center, int first_axis, double measure) {
    int const k = static_cast<int>(center.size());
    if (chance(0.5)) {
      rough_.width = std::pow(measure / unit_ball_volume(k), 1.0 / k);
      return fmt::format("where({} < {}^2, 1, 0)", squared_distance(center, first_axis),
                         rough_.width);
    }
    rough_.width = 0.5 * std::pow(measure, 1.0 / k);
    double const edge = chance(0.6) ? 0 : rough_.width * decades(-5, -1.5);
    std::string text = "1";
    for (int i = 0; i < k; ++i) {
      auto const offset = fmt::format("{} - ({})", y(first_axis + i), center[i]);
      text += edge == 0 ? fmt::format("*(abs({}) < {})", offset, rough_.width)
                        : fmt::format("*(tanh(({0} + {1})/{2}) - tanh(({0} - {1})/{2}))/2", offset,
                                      rough_.width, edge);
    }
    return text;
  }

  Point point_near_the_middle(int axes, double reach) {
    Point point(axes);
    for (double& entry : point) entry = (is_ball_ ? 0 : 0.5) + uniform(-reach, reach);
    return point;
  }

  // A small part of the first face is heated, or held hot.
  void patch() {
    bool const is_cap = chance(0.1);
    set_up("patch", is_cap ? 3 : one_of({2, 3, 3, 3, 4, 6, 10, 20}), is_cap, decades(-1.5, 0));
    BoundaryCondition& face = rough_.problem.boundary[0];
    double const size = size_;
    if (is_cap) {
      double const share = decades(-2.4, -1);
      face.value = flux(size / share, fmt::format("{} > {}", y(0), 1 - 2 * share));
      return set_balance([=](double s) { return 3 * size * s; });
    }
    if (chance(0.3)) add_background();
    double const share = chance(0.6) ? decades(-2.5, -2) : decades(-5, -1.7);
    auto const shape =
        region(point_near_the_middle(1 + below(std::min(d_ - 1, 3)), 0.25), 1, share);
    if (!state_.empty() || chance(0.7)) {
      face.value = flux(size / share, shape);
      return set_balance([=](double s) { return size * s; });
    }
    // The mean along the face is the temperature of a rod with one hot end.
    face = {BoundaryType::dirichlet, formula(fmt::format("{} + {}*{}", offset_, size, shape), d_)};
    set_balance([=](double s) {
      double mean = s > 0 ? 1 : 0;
      for (int n = 1; s > 0 && n < 400; n += 2) {
        mean -= 8 / std::pow(n * M_PI, 2) * std::exp(-std::pow(n * M_PI_2, 2) * s);
      }
      return share * size * mean;
    });
  }

  // One half of a ball with a cold surface is heated. The slowest even and odd modes judge it.
  void step_in_ball() {
    int const d = one_of({2, 2, 2, 2, 3, 3, 5, 10});
    set_up("ball step", d, true, decades(-1.3, -0.5) * 2 / d);
    rough_.problem.boundary = {{BoundaryType::dirichlet, Expression(offset_)}};
    double const height = size_ / rough_.fourier_number;
    set_source(height, fmt::format("1 + tanh({}/{})", y(0), decades(-9, -5)));
    // The mean of the absolute first coordinate on the unit sphere.
    double const mean_cosine = std::tgamma(0.5 * d) / std::tgamma(0.5 * d + 0.5) / std::sqrt(M_PI);
    for (int const parity : {0, 1}) {
      double const order = 0.5 * d - 1 + parity;
      double const k = first_bessel_zero(order);
      auto const radial = [=](double r) {
        return std::cyl_bessel_j(order, k * r) / std::pow(r, 0.5 * d - 1);
      };
      double const norm = std::sqrt(
          radial_mean(d, [&](double r) { return std::pow(radial(r), 2); }) / (parity == 0 ? 1 : d));
      double const load = height * radial_mean(d, radial) * (parity == 0 ? 1 : mean_cosine) / norm;
      rough_.modes.push_back({[=](Point const& at) {
                                double const r = std::sqrt(squared_length(at));
                                return radial(r) * (parity == 0 ? 1 : at[0] / r) / norm;
                              },
                              [=](double s) { return -load * std::expm1(-k * k * s) / (k * k); }});
    }
  }

  // A stretch of a periodic axis, with steep ends, is heated or starts hot.
  void ring() {
    set_up("ring", one_of({1, 1, 1, 1, 1, 2, 3, 8}), false, decades(-1.7, -0.7), true);
    if (chance(0.2)) add_background();
    double const from = uniform(0.1, 0.4);
    double const to = from + uniform(0.05, 0.45);
    double const edge = decades(-9, -6);
    auto const text =
        fmt::format("(tanh(({0} - {1})/{3}) - tanh(({0} - {2})/{3}))/2", y(0), from, to, edge);
    bool const is_source = chance(0.75);
    double const height = is_source ? size_ / rough_.fourier_number : size_;
    auto const solution = [=](double s, Point const& at) {
      if (s == 0 && is_source) return 0.0;
      if (s == 0) return height * (tanh((at[0] - from) / edge) - tanh((at[0] - to) / edge)) / 2;
      // The steady profile of the source is a difference of Bernoulli polynomials.
      auto const bernoulli = [](double x) {
        x -= std::floor(x);
        return x * (x - 0.5) * (x - 1) / 6;
      };
      double sum =
          is_source ? (to - from) * s + bernoulli(at[0] - from) - bernoulli(at[0] - to) : to - from;
      for (double k = 2 * M_PI; k * k * s < 40; k += 2 * M_PI) {
        double const wave = 2 * (std::sin(k * (at[0] - from)) - std::sin(k * (at[0] - to))) / k;
        sum += wave * std::exp(-k * k * s) * (is_source ? -1 / (k * k) : 1);
      }
      return height * sum;
    };
    if (!is_source) return add_state(fmt::format("{}*{}", height, text), solution);
    set_source(height, text);
    add_state("0", solution);
  }

  // In a box with its images, which keep the faces insulated or periodic.
  void add_gaussian(double rms, bool has_images) {
    Point const center = rough_.center;
    double const square = rough_.width * rough_.width;
    int const k = static_cast<int>(center.size());
    double const height = rms / std::pow(M_PI_2 * square, 0.25 * k);
    auto const images = [=, is_periodic = is_periodic_](double c) {
      if (!has_images) return Point{c};
      return is_periodic ? Point{c, c - 1, c + 1} : Point{c, -c, 2 - c};
    };
    auto text = fmt::format("{}*exp(-{}/{})", height, squared_distance(center), square);
    if (has_images) text = fmt::format("{}", height);
    for (int axis = 0; has_images && axis < k; ++axis) {
      text += "*(0";
      for (double const c : images(center[axis])) {
        text += fmt::format(" + exp(-({} - ({}))^2/{})", y(axis), c, square);
      }
      text += ")";
    }
    add_state(text, [=](double s, Point const& at) {
      double product = height;
      for (int axis = 0; axis < k; ++axis) {
        double sum = 0;
        for (double const c : images(center[axis])) {
          sum += std::exp(-std::pow(at[axis] - c, 2) / (square + 4 * s));
        }
        product *= sum * std::sqrt(square / (square + 4 * s));
      }
      return product;
    });
  }

  // A Gaussian that is narrow along a few axes, and far from the boundary. In a ball its flux
  // through the sphere is smaller than itself by the square of its width.
  void spike() {
    bool const is_ball = chance(0.6);
    int const d = is_ball ? one_of({3, 5, 10, 15, 20, 20}) : one_of({1, 2, 3, 5, 10, 20});
    rough_.width = decades(-4.5, -3);
    set_up("spike", d, is_ball, std::pow(rough_.width, 2) * decades(-1, 0.3),
           !is_ball && chance(0.5));
    if (chance(0.7)) add_background();
    rough_.center = point_near_the_middle(1 + below(std::min(d, 3)), is_ball ? 0 : 0.3);
    add_gaussian(size_ * decades(-1.5, 0), false);
  }

  // A Gaussian that is wide along every axis, and yet of tiny measure.
  void bump() {
    bool const has_images = chance(0.5);
    rough_.width = has_images ? uniform(0.12, 0.22) : uniform(0.06, 0.08);
    set_up("bump", one_of({4, 6, 10, 15, 20}), false, std::pow(rough_.width, 2) * decades(-2.5, -1),
           chance(0.3));
    add_background();
    rough_.center = point_near_the_middle(d_, has_images ? 0.15 : 0.05);
    add_gaussian(size_ * decades(-1.5, 0), has_images);
  }

  // A small source in an insulated body.
  void heater() {
    bool const is_ball = chance(0.4);
    set_up("heater", is_ball ? one_of({2, 3}) : one_of({1, 2, 3, 5, 10}), is_ball,
           decades(-2, -0.5), !is_ball && chance(0.3));
    if (chance(0.4)) add_background();
    int const axes = is_ball ? d_ : 1 + below(std::min(d_, 4));
    double const measure = decades(-6, -2);
    rough_.center = point_near_the_middle(axes, 0.25);
    double const power = size_ / rough_.fourier_number;
    set_source(power / measure * (is_ball ? unit_ball_volume(d_) : 1),
               region(rough_.center, 0, measure));
    set_balance([=](double s) { return power * s; });
  }

  RandomStream random_;
  std::uint32_t count_ = 0;
  RoughProblem rough_;
  int d_ = 1;
  bool is_ball_ = false;
  bool is_periodic_ = false;
  double size_, offset_;
  std::string state_;
};

}  // namespace

RoughProblem rough_problem(RandomStream random) { return RoughGenerator(random).generate(); }

}  // namespace ekeland::testing
