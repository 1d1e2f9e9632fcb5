#include <algorithm>
#include <cmath>
#include <vector>

#include "ekeland/core/error.hpp"
#include "geometry/composite/composite.hpp"
#include "method/problems.hpp"
#include "method/random_problems.hpp"
#include "method/symbolic.hpp"

namespace ekeland::testing {
namespace {

using Point = std::vector<double>;

class ShapeGenerator {
 public:
  explicit ShapeGenerator(RandomStream random) : random_(random) {
    char const* const kinds[] = {"holes", "holes", "holes",    "holes",
                                 "round", "round", "junction", "quench"};
    kind_ = kinds[below(8)];
    length_ = decades(-2, 1);
    size_ = decades(-2, 3);
    problem_.is_steady = kind_ == "junction" || (kind_ != "quench" && chance(0.35));
    problem_.final_time = problem_.is_steady ? 1 : decades(-2, 3);
    problem_.capacity = chance(0.5) ? 1 : decades(-1, 6);
    conductivity_ = problem_.capacity * length_ * length_ / problem_.final_time * decades(-2, 0);
  }

  RandomProblem generate() {
    Symbol const u = kind_ == "holes"      ? holes()
                     : kind_ == "round"    ? round()
                     : kind_ == "junction" ? junction()
                                           : quench();
    problem_.exact_solution = parsed(u);
    std::string description =
        fmt::format("{} in {}D, shape {}, {} holes{}, faces ", kind_, d_,
                    static_cast<int>(problem_.domain.shape()), problem_.domain.hole_count(),
                    problem_.is_steady ? ", steady" : "");
    for (auto const& face : problem_.boundary) description += "DFRP"[static_cast<int>(face.type)];
    return {kind_, problem_, description};
  }

 private:
  double uniform(double low, double high) { return low + (high - low) * random_.uniform(count_++); }
  double decades(double low, double high) { return std::pow(10.0, uniform(low, high)); }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  Expression parsed(Symbol const& symbol) const { return formula(symbol.text, d_); }
  Symbol scaled(int axis) const { return (variable(axis) - center_[axis]) * (1 / length_); }

  void choose_center(int dimension) {
    d_ = dimension;
    for (int axis = 0; axis < d_; ++axis) center_.push_back(length_ * uniform(-2, 2));
  }

  Domain primitive(Point const& center, double size) {
    int const shape = below(d_ > 1 ? 3 : 2);
    if (shape == 0) return Domain::ball(center, size);
    Point lower = center;
    Point upper = center;
    for (int axis = 0; axis < d_; ++axis) {
      lower[axis] -= size * uniform(0.6, 1.4);
      upper[axis] += size * uniform(0.6, 1.4);
    }
    if (shape == 1) return Domain::box(lower, upper);
    int const axis = below(d_);
    double const beyond = size < length_ && chance(0.5) ? 3 * length_ : 0;
    return Domain::cylinder(axis, center, size, lower[axis] - beyond, upper[axis] + beyond);
  }

  // Holes and parts are drawn until they make sense together.
  void carve(Domain const& outer) {
    for (;;) {
      std::vector<Hole> holes;
      for (int count = d_ == 2 && chance(0.05) ? 20 : below(d_ == 2 ? 5 : 3); count > 0; --count) {
        Point center = center_;
        for (double& x : center) x += length_ * uniform(-1, 1) * std::min(1.0, 2.0 / d_);
        holes.push_back({fmt::format("h{}", count),
                         primitive(center, length_ * decades(d_ > 2 ? -0.8 : -2,
                                                             holes.size() > 3 ? -1 : -0.3))});
      }
      std::vector<FacePart> parts;
      if (d_ > 1 && (holes.empty() || chance(0.4))) {
        std::string const face = !holes.empty() && chance(0.3)
                                     ? holes[0].name
                                     : outer.face_name(below(outer.face_count()));
        auto const where = fmt::format("abs({} - {}) < {}", scaled(below(d_)).text,
                                       uniform(-0.5, 0.5), decades(-1.3, -0.2));
        parts.push_back({"part", face, formula(where, d_)});
      }
      try {
        problem_.domain = outer.with(holes, parts);
        return;
      } catch (InputError const&) {
        continue;
      }
    }
  }

  Symbol in_time() {
    if (problem_.is_steady) return size_;
    Symbol const time = variable(-1) * (1 / problem_.final_time);
    return size_ *
           (chance(0.6) ? exp(uniform(-3, 1) * time) : sin(uniform(1, 6) * time + uniform(0, 6)));
  }

  Symbol holes() {
    int const dimensions[] = {1, 2, 2, 2, 2, 2, 2, 3, 4, 5};
    choose_center(dimensions[below(10)]);
    carve(primitive(center_, length_));
    Symbol u = in_time();
    for (int axis = 0; axis < d_; ++axis)
      u = u * sin(uniform(0.3, 2) * scaled(axis) + uniform(0, 6));
    manufacture(u,
                conductivity_ * (chance(0.3) ? 1 + 0.5 * sin(2 * scaled(below(d_))) : Symbol(1)));
    return u;
  }

  // A cylinder, a pipe or a shell. Around a hole, the solution has a pole in it.
  Symbol round() {
    choose_center(2 + below(5));
    int const axis = d_ > 2 && chance(0.6) ? below(d_) : -1;
    double const inner = axis >= 0 && chance(0.4) ? 0 : 1 - decades(-1.7, -0.1);
    auto const solid = [&](double radius) {
      return axis < 0 ? Domain::ball(center_, radius)
                      : Domain::cylinder(axis, center_, radius, center_[axis] - length_,
                                         center_[axis] + length_);
    };
    problem_.domain =
        inner > 0 ? solid(length_).with({{"bore", solid(inner * length_)}}, {}) : solid(length_);
    Symbol square;
    for (int i = 0; i < d_; ++i) square = square + (i == axis ? Symbol() : pow(scaled(i), 2));
    Symbol u = in_time() *
               (inner > 0 ? pow(square, -uniform(0.3, 1)) : sin(uniform(1, 4) * square + 1)) *
               (axis < 0 ? Symbol(1) : sin(uniform(0.5, 2) * scaled(axis) + uniform(0, 6)));
    manufacture(u, conductivity_);
    return u;
  }

  // Where a Dirichlet part ends on an insulated face, the solution goes like a root of the
  // distance.
  Symbol junction() {
    choose_center(2);
    auto const x = scaled(0).text;
    Symbol u(
        fmt::format("{0}*sqrt(max(sqrt(({1})^2 + ({2})^2) + {1}, 0))", size_, x, scaled(1).text),
        [](int) { return Symbol(); });
    std::vector<Hole> holes;
    if (chance(0.5))
      holes.push_back({"h", Domain::ball({center_[0] + 0.2 * length_, center_[1] + 0.5 * length_},
                                         0.2 * length_)});
    problem_.domain = Domain::box({center_[0] - length_ * uniform(0.2, 1), center_[1]},
                                  {center_[0] + length_, center_[1] + length_})
                          .with(holes, {{"clamp", "x2 Lower", formula(x + " < 0", d_)}});
    problem_.conductivity = {Expression(conductivity_)};
    for (int face = 0; face < problem_.domain.face_count(); ++face) {
      auto const name = problem_.domain.face_name(face);
      if (face == 0) problem_.boundary.clear();
      problem_.boundary.push_back(
          {name == "x2 Lower" ? BoundaryType::flux : BoundaryType::dirichlet,
           name == "x2 Lower" || name == "clamp" ? Expression(0.0) : parsed(u)});
    }
    return u;
  }

  // A sphere that is suddenly heated, in or off the centre of a cold ball.
  Symbol quench() {
    choose_center(3);
    double const radius = uniform(0.15, 0.5);
    Point outer = center_;
    if (chance(0.3)) outer[below(3)] += 0.3 * length_;
    problem_.domain =
        Domain::ball(outer, length_).with({{"core", Domain::ball(center_, radius * length_)}}, {});
    auto const r = pow(pow(scaled(0), 2) + pow(scaled(1), 2) + pow(scaled(2), 2), 0.5).text;
    auto const at = [&](std::string const& distance) {
      return Symbol(
          fmt::format("{0}*{1}/{2}*erfc(({2} - {1})/sqrt({3}*t + 1e-300))", size_, radius, distance,
                      4 * conductivity_ / (problem_.capacity * length_ * length_)),
          [](int) { return Symbol(); });
    };
    problem_.conductivity = {Expression(conductivity_)};
    // No point of the wall is nearer than this, which interval arithmetic cannot tell.
    problem_.boundary = {{BoundaryType::dirichlet, parsed(at("max(" + r + ", 0.69)"))},
                         {BoundaryType::dirichlet, Expression(size_)}};
    return at(r);
  }

  void manufacture(Symbol const& u, Symbol const& conductivity) {
    Symbol source = problem_.is_steady ? Symbol() : problem_.capacity * u.derivative(-1);
    for (int axis = 0; axis < d_; ++axis)
      source = source - (conductivity * u.derivative(axis)).derivative(axis);
    problem_.conductivity = {parsed(conductivity)};
    problem_.source = parsed(source);
    Symbol start = u;
    std::replace(start.text.begin(), start.text.end(), 't', '0');
    if (!problem_.is_steady) problem_.initial_condition = parsed(start);
    problem_.boundary.clear();
    bool lacks_level = problem_.is_steady;
    // Other holes need a second solve for the eigenvalue, which is slow above two dimensions.
    bool const spares_torsion = problem_.is_steady && kind_ == "holes" && d_ > 2 && chance(0.8);
    for (int face = 0; face < problem_.domain.face_count(); ++face) {
      // In one dimension, each hole seals off a piece.
      bool const fixes_level = problem_.is_steady && (lacks_level || d_ == 1);
      lacks_level = lacks_level && !is_exposed(problem_.domain, face);
      int const type = spares_torsion && record_of(problem_.domain, face).solid > 0
                           ? 0
                           : below(fixes_level ? 2 : 3);
      Symbol const inflow = conductivity * normal_slope(u, face);
      double const transfer = conductivity_ / length_ * decades(-1, 2);
      problem_.boundary.push_back(
          type == 0   ? BoundaryCondition{BoundaryType::dirichlet, parsed(u)}
          : type == 1 ? BoundaryCondition{BoundaryType::robin, parsed(u + inflow * (1 / transfer)),
                                          transfer}
                      : BoundaryCondition{BoundaryType::flux, parsed(inflow)});
    }
  }

  // From the bounding box of the face's solid, and none of the program's normals.
  Symbol normal_slope(Symbol const& u, int face) const {
    FaceRecord const record = record_of(problem_.domain, face);
    shapes::Solid const solid = owner_of(problem_.domain, face).solid();
    double const sign = record.solid == 0 ? 1 : -1;
    if (int const axis = solid.axis_of(record.own_face); axis != shapes::Solid::curved)
      return (solid.position_of(record.own_face) > solid.center(axis) ? sign : -sign) *
             u.derivative(axis);
    Symbol slope;
    for (int axis = 0; axis < d_; ++axis) {
      if (solid.is_round(axis))
        slope = slope +
                sign / solid.radius() * (variable(axis) - solid.center(axis)) * u.derivative(axis);
    }
    return slope;
  }

  RandomStream random_;
  std::uint32_t count_ = 0;
  std::string kind_;
  Problem problem_;
  int d_ = 0;
  Point center_;
  double length_, size_, conductivity_;
};

}  // namespace

RandomProblem random_problem_with_shapes(RandomStream random) {
  return ShapeGenerator(random).generate();
}

}  // namespace ekeland::testing
