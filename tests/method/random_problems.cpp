#include "method/random_problems.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "method/problems.hpp"
#include "method/symbolic.hpp"

namespace ekeland::testing {
namespace {

class Generator {
 public:
  explicit Generator(RandomStream random) : random_(random) {
    char const* const kinds[] = {"heat",    "heat",  "heat",      "heat",
                                 "layered", "rough", "potential", "p-Laplace"};
    kind_ = kinds[below(8)];
    // The true error takes long to integrate in high dimension, so that is drawn less often.
    int const dimensions[] = {1, 1, 1, 2, 2, 2, 3, 3, 4, 5};
    d_ = dimensions[below(kind_ == "rough" || kind_ == "layered" ? 7 : 10)];
    length_ = decades(-2, 2);
    size_ = decades(-2, 3);
    problem_.final_time = decades(-2, 3);
    problem_.capacity = chance(0.5) ? 1 : decades(-1, 6);
    conductivity_ =
        problem_.capacity * length_ * length_ / problem_.final_time * decades(-2.5, -0.3);
    offset_ = chance(0.3) && kind_ != "potential" ? 100 * size_ : 0;
    choose_domain();
  }

  RandomProblem generate() {
    kind_ == "rough" ? quench() : manufacture();
    description_ += fmt::format("{} in {}D, {}, p = {:.3g}, faces ", kind_, d_,
                                is_ball() ? "ball" : "box", problem_.exponent);
    for (auto const& face : problem_.boundary) description_ += "DFRP"[static_cast<int>(face.type)];
    return {kind_, problem_, description_};
  }

 private:
  enum class Style { free, cold, insulated, periodic };

  double uniform(double low, double high) { return low + (high - low) * random_.uniform(count_++); }
  double decades(double low, double high) { return std::pow(10.0, uniform(low, high)); }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  // The source of a product would be too long a formula.
  bool is_additive() const { return kind_ == "p-Laplace" && d_ > 2; }
  bool is_ball() const { return problem_.domain.shape() == Shape::ball; }
  Expression parsed(Symbol const& symbol) const { return formula(symbol.text, d_); }

  // From 0 to 1 across the domain.
  Symbol unit(int axis) const {
    return (variable(axis) - problem_.domain.lower()[axis]) *
           (0.5 / problem_.domain.half_width(axis));
  }

  void choose_domain() {
    std::vector<double> lower(d_);
    std::vector<double> upper(d_);
    for (int axis = 0; axis < d_; ++axis) {
      lower[axis] = length_ * uniform(-2, 2);
      upper[axis] = lower[axis] + length_ * uniform(0.6, 1.6);
    }
    bool const wants_ball = chance(0.25) && kind_ != "rough" && kind_ != "layered";
    problem_.domain = wants_ball ? Domain::ball(lower, 0.5 * length_) : Domain::box(lower, upper);
    bool const is_all_cold = chance(0.25);
    for (int axis = 0; axis < d_; ++axis) {
      styles_.push_back(is_all_cold                ? Style::cold
                        : is_ball() || chance(0.4) ? Style::free
                                                   : static_cast<Style>(below(4)));
    }
    if (kind_ == "layered") styles_[0] = Style::free;
    if (is_additive()) std::replace(styles_.begin(), styles_.end(), Style::cold, Style::free);
  }

  void choose_conductivity() {
    conductivities_.assign(d_, conductivity_);
    stretched_ = unit(0);
    double const form = uniform(0, 1);
    if (kind_ == "layered") {
      // In this coordinate the flux is continuous.
      double const contrast = decades(-1, 1);
      double const share = uniform(0.3, 0.7);
      auto const left = fmt::format(
          "x1<{}", problem_.domain.lower()[0] + 2 * share * problem_.domain.half_width(0));
      conductivities_.assign(d_, where(left, conductivity_, contrast * conductivity_));
      stretched_ = std::min(contrast, 1.0) *
                   where(left, unit(0), share + (unit(0) - share) * (1 / contrast));
    } else if (form < 0.3) {
      conductivities_.assign(
          d_, conductivity_ * (1 + 0.6 * sin(2 * M_PI * unit(below(d_)) + uniform(0, 6))));
    } else if (form < 0.5 && kind_ != "p-Laplace") {
      for (auto& entry : conductivities_) entry = conductivity_ * decades(-1, 0.3);
      problem_.conductivity.clear();
      for (auto const& entry : conductivities_) problem_.conductivity.push_back(parsed(entry));
      return;
    }
    problem_.conductivity = {parsed(conductivities_[0])};
  }

  Symbol wave(int axis) {
    Symbol const x = axis == 0 ? stretched_ : unit(axis);
    double const half_waves = 1 + below(d_ < 4 ? 2 : 1);
    if (is_ball() || styles_[axis] == Style::free)
      return sin(uniform(0.5, 3.5) * x + uniform(0, 6));
    if (styles_[axis] == Style::periodic) return sin(2 * M_PI * x + uniform(0, 6));
    return sin(M_PI * half_waves * x + (styles_[axis] == Style::cold ? 0 : M_PI_2));
  }

  Symbol solution() {
    Symbol const time = variable(-1) * (1 / problem_.final_time);
    Symbol sum;
    int const terms = is_additive() ? d_ : kind_ == "p-Laplace" ? 1 : 1 + below(2);
    for (int term = 0; term < terms; ++term) {
      Symbol product =
          chance(0.6) ? exp(uniform(-3, 1) * time) : sin(uniform(1, 6) * time + uniform(0, 6));
      for (int axis = 0; axis < d_; ++axis) {
        if (!is_additive() || axis == term) product = product * wave(axis);
      }
      sum = sum + size_ * uniform(0.3, 1) * product;
    }
    if (!is_ball() || styles_[0] != Style::cold) return offset_ + sum;
    Symbol depth = 1;
    for (int axis = 0; axis < d_; ++axis) depth = depth - pow(2 * unit(axis) - 1, 2);
    return offset_ + depth * sum;
  }

  Symbol choose_potential(Symbol const& u) {
    double const rate = problem_.capacity / problem_.final_time * uniform(0.2, 2);
    double const linear = chance(0.6) ? -rate : rate;
    double const cubic = chance(0.7) ? rate / (size_ * size_) : 0;
    problem_.potential = formula(fmt::format("({})*u^2/2 + {}*u^4/4", linear, cubic), d_);
    problem_.potential_curvature = linear;
    return linear * u + cubic * u * u * u;
  }

  void manufacture() {
    choose_conductivity();
    Symbol u = solution();
    Symbol modulus = 1;
    if (kind_ == "p-Laplace") {
      problem_.exponent = chance(0.5) ? uniform(1.65, 1.95) : uniform(2.2, 4);
      if (problem_.exponent < 2) {
        // Where the gradient vanished the source would be singular, and there would be no bound.
        std::replace(styles_.begin(), styles_.end(), Style::cold, Style::free);
        styles_[0] = Style::free;
        u = u + 20 * size_ * unit(0);
      }
      Symbol square = 1e-200;
      for (int axis = 0; axis < d_; ++axis) square = square + pow(u.derivative(axis), 2);
      modulus = pow(square, 0.5 * problem_.exponent - 1);
      for (auto& entry : conductivities_)
        entry = std::pow(length_ / size_, problem_.exponent - 2) * entry;
      problem_.conductivity = {parsed(conductivities_[0])};
    }
    Symbol source = problem_.capacity * u.derivative(-1);
    if (kind_ == "potential" || (kind_ == "p-Laplace" && offset_ == 0 && chance(0.3)))
      source = source + choose_potential(u);
    for (int axis = 0; axis < d_; ++axis) {
      fluxes_.push_back(conductivities_[axis] * modulus * u.derivative(axis));
      source = source - fluxes_.back().derivative(axis);
    }
    problem_.source = parsed(source);
    problem_.exact_solution = parsed(u);
    problem_.initial_condition = parsed(at_time_zero(u));
    problem_.boundary.clear();
    for (int face = 0; face < problem_.domain.face_count(); ++face)
      problem_.boundary.push_back(condition(face, u));
  }

  static Symbol at_time_zero(Symbol u) {
    for (char& letter : u.text) letter = letter == 't' ? '0' : letter;
    return u;
  }

  BoundaryCondition condition(int face, Symbol const& u) {
    Style const style = styles_[face / 2];
    if (style == Style::cold) return {BoundaryType::dirichlet, Expression(offset_)};
    if (style == Style::periodic) return {BoundaryType::periodic};
    if (style == Style::insulated) return {BoundaryType::flux};
    Symbol outflow = face % 2 == 0 ? -1 * fluxes_[face / 2] : fluxes_[face / 2];
    if (is_ball()) outflow = 0;
    for (int axis = 0; is_ball() && axis < d_; ++axis)
      outflow = outflow + (2 * unit(axis) - 1) * fluxes_[axis];
    int const type = kind_ == "p-Laplace" ? 0 : below(3);
    if (type == 0) return {BoundaryType::dirichlet, parsed(u)};
    if (type == 1) return {BoundaryType::flux, parsed(outflow)};
    double const transfer = conductivity_ / length_ * decades(-1, 3);
    return {BoundaryType::robin, parsed(u + outflow * (1 / transfer)), transfer};
  }

  // A uniform state between walls at another temperature, by the method of images.
  void quench() {
    problem_.conductivity = {Expression(conductivity_)};
    problem_.initial_condition = Expression(offset_ + size_);
    problem_.boundary.assign(2 * static_cast<std::size_t>(d_),
                             {BoundaryType::dirichlet, Expression(offset_)});
    std::string product = fmt::format("{}", size_);
    for (int axis = 0; axis < d_; ++axis) {
      auto const spread =
          fmt::format("sqrt({}*t + 1e-300)", conductivity_ / problem_.capacity /
                                                 std::pow(problem_.domain.half_width(axis), 2));
      auto const x = unit(axis).text;
      int const variant = below(d_ == 1 ? 3 : 2);
      if (variant == 2) {
        // The other end stays at the initial temperature.
        problem_.boundary[1].value = problem_.initial_condition;
        product += fmt::format(
            "*(1 - sum(n, 0, 8, erfc((2*n + {0})/{1}) - erfc((2*n + 2 - {0})/{1})))", x, spread);
        continue;
      }
      if (variant == 1) problem_.boundary[2 * axis + 1] = {BoundaryType::flux};
      product += fmt::format(
          "*(1 - sum(n, 0, 16, (-1)^n*(erfc(({2}*n + {0})/{1}) + erfc(({2}*(n + 1) - {0})/{1}))))",
          x, spread, 1 + variant);
    }
    problem_.exact_solution = formula(fmt::format("{} + {}", offset_, product), d_);
  }

  RandomStream random_;
  std::uint32_t count_ = 0;
  std::string kind_;
  std::string description_;
  Problem problem_;
  int d_;
  double length_, size_, conductivity_, offset_;
  std::vector<Style> styles_;
  std::vector<Symbol> conductivities_;
  std::vector<Symbol> fluxes_;
  Symbol stretched_;
};

}  // namespace

RandomProblem random_problem(RandomStream random) { return Generator(random).generate(); }

}  // namespace ekeland::testing
