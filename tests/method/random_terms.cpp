// Random problems with the terms beyond heat and a potential.

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "method/random_problems.hpp"
#include "method/symbolic.hpp"

namespace ekeland::testing {
namespace {

std::vector<std::string> const term_kinds{"reaction", "radiation", "coefficient",
                                          "capacity", "density",   "drift",
                                          "timed",    "table",     "steady"};

class TermGenerator {
 public:
  explicit TermGenerator(RandomStream random) : random_(random) {
    kind_ = chance(0.4) ? "mixed" : term_kinds[below(static_cast<int>(term_kinds.size()))];
    for (auto const& kind : term_kinds) {
      if (kind == kind_ || (kind_ == "mixed" && chance(kind == "density" ? 0.1 : 0.35)))
        terms_ += kind + " ";
    }
    int const dimensions[] = {1, 1, 1, 1, 2, 2, 2, 2, 3, 4};
    d_ = dimensions[below(has("density") ? 8 : has("timed") ? 9 : 10)];
    scope_.dimension = d_;
    scope_.has_solution = true;
    length_ = decades(-2, 2);
    size_ = decades(-2, 3);
    // A density conducts too little at its walls for a steady state to be proven unique.
    problem_.is_steady = has("steady") && !has("density");
    if (!problem_.is_steady) problem_.final_time = decades(-2, 3);
    problem_.capacity = decades(-1, 6);
    diffusivity_ = length_ * length_ / problem_.final_time * decades(-1.5, -0.3);
    rate_ =
        problem_.is_steady ? 0.03 * diffusivity_ / (length_ * length_) : 1 / problem_.final_time;
    offset_ = has("radiation") && !problem_.is_steady ? 300 * size_ : 0;
    std::vector<double> lower(d_);
    std::vector<double> upper(d_);
    for (int axis = 0; axis < d_; ++axis) {
      lower[axis] = length_ * uniform(-2, 2);
      upper[axis] = lower[axis] + length_ * uniform(0.6, 1.6);
    }
    problem_.domain = chance(0.2) ? Domain::ball(lower, 0.5 * length_) : Domain::box(lower, upper);
    is_periodic_ = !is_ball() && d_ > 1 && !has("density") && chance(0.2);
  }

  RandomProblem generate() {
    choose_coefficients();
    Symbol const u = solution();
    Symbol source = capacity_ * (u.derivative(-1) + drift_along(u));
    for (int axis = 0; axis < d_; ++axis) {
      fluxes_.push_back(conductivity_ * u.derivative(axis));
      source = source - fluxes_.back().derivative(axis);
    }
    Symbol const reacting = reaction(unknown(), u);
    problem_.source = parsed(source + capacity_ * reacting);
    problem_.exact_solution = parsed(u);
    Symbol start = u;
    std::replace(start.text.begin(), start.text.end(), 't', '0');
    problem_.initial_condition = problem_.is_steady ? Expression(offset_) : parsed(start);
    problem_.boundary.clear();
    std::string faces;
    for (int face = 0; face < problem_.domain.face_count(); ++face) {
      problem_.boundary.push_back(condition(face, u));
      faces += "DFRP"[static_cast<int>(problem_.boundary.back().type)];
    }
    return {kind_, problem_,
            fmt::format("{}in {}D, {}, faces {}", terms_, d_, is_ball() ? "ball" : "box", faces)};
  }

 private:
  double uniform(double low, double high) { return low + (high - low) * random_.uniform(count_++); }
  double decades(double low, double high) { return std::pow(10.0, uniform(low, high)); }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  bool has(char const* term) const { return terms_.find(term) != std::string::npos; }
  bool is_ball() const { return problem_.domain.shape() == Shape::ball; }
  Expression parsed(Symbol const& symbol) const { return Expression::parse(symbol.text, scope_); }
  static Symbol unknown() {
    return {"u", [](int) { return Symbol(); }};
  }
  // From 0 to 1 across the domain, or the run.
  Symbol unit(int axis) const {
    return (variable(axis) - problem_.domain.lower()[axis]) *
           (0.5 / problem_.domain.half_width(axis));
  }
  Symbol time() const {
    return problem_.is_steady ? Symbol(0.3) : variable(-1) * (1 / problem_.final_time);
  }
  Symbol wave(int axis) {
    double const wavenumber = is_periodic_ && axis == d_ - 1 ? 2 * M_PI : uniform(0.5, 3.5);
    return sin(wavenumber * unit(axis) + uniform(0, 6));
  }

  // With knots from -reach to reach, and values from low to high.
  Symbol table(std::vector<Symbol> const& arguments, double reach, double low, double high) {
    std::vector<LookupTable::Axis> axes(arguments.size());
    std::size_t count = 1;
    std::string call;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      axes[i].knots = {-reach, uniform(-0.9, -0.1), uniform(0.1, 0.45), uniform(0.55, 0.9), reach};
      count *= axes[i].knots.size();
      call += (i == 0 ? "" : ",") + arguments[i].text;
    }
    std::vector<double> values(count);
    for (double& value : values) value = uniform(low, high);
    auto const name = fmt::format("g{}", scope_.tables.size());
    scope_.tables[name] = std::make_shared<LookupTable const>(name, axes, values);
    return {name + "(" + call + ")", [](int) { return Symbol(); }};
  }

  void choose_coefficients() {
    Symbol factor = 1;
    conductivity_ = diffusivity_ * problem_.capacity;
    if (has("density")) {
      Symbol exponent;
      for (int axis = 0; axis < d_; ++axis)
        exponent = exponent - uniform(40, 60) * pow(unit(axis) - uniform(0.3, 0.45), 2);
      if (d_ > 1) exponent = exponent - uniform(0, 20) * pow(unit(0) - unit(1), 2);
      factor = exp(exponent);
      conductivity_ = 0.1 * conductivity_ * factor;
    } else if (has("capacity")) {
      // A capacity must not jump along a drift.
      factor = chance(0.5) && !has("drift") ? where(unit(0).text + "<0.4", 1, decades(-1, 1))
                                            : 1 + 0.7 * wave(0) * wave(d_ - 1);
    }
    if (has("timed"))
      conductivity_ = conductivity_ * (1 + 0.6 * sin(uniform(1, 5) * time() + uniform(0, 6)) *
                                               (chance(0.5) ? wave(0) : 1));
    capacity_ = problem_.capacity * factor;
    problem_.capacity_factor = parsed(factor);
    problem_.conductivity = {parsed(conductivity_)};
    for (int axis = 0; has("drift") && axis < d_; ++axis) {
      Symbol const shape = chance(0.4)   ? 1
                           : chance(0.5) ? wave(below(d_))
                                         : 1 + 0.5 * sin(3 * time());
      drift_.push_back(uniform(-1, 1) * length_ * rate_ * (has("density") ? 0.01 : 0.5) * shape);
      problem_.drift.push_back(parsed(drift_.back()));
    }
  }

  Symbol drift_along(Symbol const& u) const {
    Symbol sum;
    for (int axis = 0; axis < static_cast<int>(drift_.size()); ++axis)
      sum = sum + drift_[axis] * u.derivative(axis);
    return sum;
  }

  Symbol solution() {
    Symbol product =
        chance(0.6) ? exp(uniform(-3, 0.5) * time()) : sin(uniform(1, 6) * time() + uniform(0, 6));
    for (int axis = 0; axis < d_; ++axis) product = product * wave(axis);
    return offset_ + size_ * product;
  }

  // It is 0 at the solution.
  Symbol reaction(Symbol const& v, Symbol const& u) {
    auto const scaled = [&](Symbol const& value) { return (value - offset_) * (1 / size_); };
    Symbol sum;
    if (has("reaction")) {
      Symbol const strength = chance(0.5)   ? 1
                              : chance(0.5) ? 1 + wave(0) * sin(2 * time())
                                            : where(unit(0).text + "<0.6", 1, 0.2);
      double const linear = uniform(-2, 2);
      double const cubic = chance(0.6) ? uniform(0, 1) : 0;
      double const wavy = chance(0.3) ? 0.5 : 0;
      auto const of = [&](Symbol const& s) {
        return linear * s - cubic * pow(s, 3) + wavy * sin(2 * s);
      };
      sum = strength * (of(scaled(v)) - of(scaled(u)));
    }
    if (has("table")) sum = sum + table({unit(0), time()}, 2, -2, 1) * (scaled(v) - scaled(u));
    return rate_ * size_ * sum;
  }

  BoundaryCondition condition(int face, Symbol const& u) {
    if (is_periodic_ && face / 2 == d_ - 1) return {BoundaryType::periodic};
    bool const is_dirichlet =
        problem_.is_steady ? face == 0 || chance(has("drift") ? 1 : 0.3) : chance(0.3);
    if (is_dirichlet) return {BoundaryType::dirichlet, parsed(u)};
    Symbol inflow = is_ball() ? 0 : face % 2 == 0 ? -1 * fluxes_[face / 2] : fluxes_[face / 2];
    for (int axis = 0; is_ball() && axis < d_; ++axis)
      inflow = inflow + (2 * unit(axis) - 1) * fluxes_[axis];
    double const transfer = diffusivity_ * problem_.capacity / length_ * decades(-1, 2);
    Symbol const weight = has("density") ? capacity_ * (1 / problem_.capacity) : 1;
    if (has("radiation")) {
      int const power = offset_ > 0 ? 4 : 3;
      double const strength = transfer / std::pow(offset_ + size_, power - 1);
      return {BoundaryType::flux,
              parsed(inflow + strength * weight * (pow(u, power) - pow(unknown(), power)))};
    }
    if (has("density") || chance(0.3)) return {BoundaryType::flux, parsed(inflow)};
    Symbol factor = 1;
    if (has("coefficient"))
      factor = chance(0.3) ? where(time().text + "<0.5", 1, 3)
                           : 1 + 0.8 * wave(below(d_)) * sin(3 * time() + 1);
    if (has("table")) factor = factor * table({time()}, 2, 0.5, 2);
    Symbol const ambient = u + inflow * (1 / transfer) * pow(factor, -1);
    return {BoundaryType::robin, parsed(ambient), transfer, parsed(factor)};
  }

  RandomStream random_;
  std::uint32_t count_ = 0;
  std::string kind_;
  std::string terms_;
  Scope scope_;
  Problem problem_;
  int d_;
  bool is_periodic_;
  double length_, size_, diffusivity_, rate_, offset_;
  Symbol capacity_, conductivity_;
  std::vector<Symbol> drift_;
  std::vector<Symbol> fluxes_;
};

}  // namespace

RandomProblem random_problem_with_terms(RandomStream random) {
  return TermGenerator(random).generate();
}

}  // namespace ekeland::testing
