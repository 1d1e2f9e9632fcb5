// What the data alone tell of the solution. The bound rests on none of it.

#include <algorithm>
#include <cmath>

#include "method/majorant/schedule.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

using Point = std::vector<double>;

double normal(Domain const& domain, int face, Point const& x, int axis) {
  if (domain.shape() == Shape::ball) return (x[axis] - domain.center(axis)) / domain.half_width(0);
  return axis != face / 2 ? 0 : face % 2 == 0 ? -1 : 1;
}

// Between the initial condition and the condition on one face, at one of its points.
Layer::Onset initial_contradiction(Model const& model, int face, Point const& x) {
  auto const& problem = model.problem;
  auto const& condition = problem.condition_on(face);
  double const u = problem.initial_condition(0, x.data());
  Jet const given = condition.value.jet(Variable::time(), 0, x.data());
  bool const is_dirichlet = condition.type == BoundaryType::dirichlet;
  double inflow = 0;
  double heating = problem.source(0, x.data());
  for (int axis = 0; axis < model.dimension(); ++axis) {
    double const outward = normal(problem.domain, face, x, axis);
    if (!is_dirichlet && outward == 0) continue;
    Jet const along = problem.initial_condition.jet(Variable::axis(axis), 0, x.data());
    Jet const conductivity =
        problem.conductivity_along(axis).jet(Variable::axis(axis), 0, x.data());
    inflow += outward * conductivity.value * along.first;
    heating += conductivity.value * along.second + conductivity.first * along.first;
  }
  if (problem.potential)
    heating -= problem.potential->jet(Variable::solution(), 0, x.data(), u).first;
  bool const is_heat = model.energy->is_quadratic();
  if (is_dirichlet)
    return {0, u - given.value, 0, is_heat ? heating / problem.capacity - given.first : 0};
  double const wanted = condition.type == BoundaryType::flux
                            ? given.value
                            : condition.coefficient * (given.value - u);
  return {0, 0, is_heat ? (inflow - wanted) / problem.conductivity_along(face / 2)(0, x.data()) : 0,
          0};
}

// From the jumps of the data at a later time.
Layer::Onset later_contradiction(Model const& model, int face, Point const& x, double time,
                                 double step) {
  auto const& problem = model.problem;
  auto const& condition = problem.condition_on(face);
  Jet const jump = condition.value.jet(Variable::time(), time + step, x.data()) -
                   condition.value.jet(Variable::time(), time - step, x.data());
  if (condition.type == BoundaryType::dirichlet) {
    double const heating =
        problem.source(time + step, x.data()) - problem.source(time - step, x.data());
    return {time, jump.value, 0, heating / problem.capacity - jump.first};
  }
  double const inflow =
      jump.value * (condition.type == BoundaryType::robin ? condition.coefficient : 1);
  return {time, 0, inflow / problem.conductivity_along(face / 2)(0, x.data()), 0};
}

void take_largest(double& largest, double number) {
  if (std::isfinite(number)) largest = std::max(largest, std::abs(number));
}

Layer face_layer(Model const& model, int face, std::vector<double> const& epochs) {
  auto const& domain = model.domain();
  bool const is_ball = domain.shape() == Shape::ball;
  Layer layer{Layer::Kind::spreading, is_ball ? model.dimension() : face / 2,
              is_ball ? 0 : (face % 2 == 0 ? domain.lower() : domain.upper())[face / 2], face};
  Probes const probes(domain);
  int const count = std::clamp(128 / model.dimension(), 2, 24);
  for (std::size_t e = 0; e + 1 < epochs.size(); ++e) {
    Layer::Onset largest{epochs[e], 0, 0, 0};
    for (int i = 0; i < count; ++i) {
      auto const x = probes.on_face(face, i);
      auto const at = e == 0 ? initial_contradiction(model, face, x)
                             : later_contradiction(model, face, x, epochs[e], 1e-9 * epochs.back());
      take_largest(largest.value, at.value);
      take_largest(largest.slope, at.slope);
      take_largest(largest.rate, at.rate);
    }
    layer.onsets.push_back(largest);
  }
  return layer;
}

// The ends of a periodic axis may disagree.
Layer seam_layer(Model const& model, int axis) {
  auto const& initial = model.problem.initial_condition;
  Layer layer{Layer::Kind::spreading, axis, model.domain().lower()[axis]};
  Layer::Onset largest{0, 0, 0, 0};
  for (int i = 0; i < 8; ++i) {
    auto x = Probes(model.domain()).on_face(2 * axis, i);
    Jet const below = initial.jet(Variable::axis(axis), 0, x.data());
    x[axis] = model.domain().upper()[axis];
    Jet const jump = initial.jet(Variable::axis(axis), 0, x.data()) - below;
    take_largest(largest.value, jump.value);
    take_largest(largest.slope, jump.first);
  }
  layer.onsets = {largest};
  return layer;
}

void add_break(Model const& model, Break const& at, std::vector<Layer>& layers) {
  if (at.datum == Datum::initial_condition) {
    // Beside a jump in the conductivity, a kink in the initial condition may be just what is
    // needed.
    auto const& all = model.survey.breaks;
    bool const is_interface = std::any_of(all.begin(), all.end(), [&](Break const& other) {
      return other.datum == Datum::conductivity && other.axis == at.axis &&
             other.position == at.position;
    });
    layers.push_back({Layer::Kind::spreading,
                      at.axis,
                      at.position,
                      Layer::inside,
                      at.width,
                      {{0, at.value_jump, (is_interface ? 0.1 : 1) * at.slope_jump, 0}}});
  } else if (at.width > 0 || at.datum == Datum::boundary) {
    double const width =
        std::max(at.width, 0.02 * model.domain().half_width(at.axis) * (at.width == 0));
    layers.push_back({Layer::Kind::standing, at.axis, at.position, Layer::inside, width});
  } else if (model.network_flux) {
    layers.push_back({Layer::Kind::kink, at.axis, at.position});
  }
}

void add_spot(Spot const& spot, std::vector<double> const& epochs, std::vector<Layer>& layers) {
  bool const is_initial = spot.datum == Datum::initial_condition;
  for (std::size_t axis = 0; axis < spot.width.size(); ++axis) {
    if (std::isinf(spot.width[axis])) continue;
    Layer layer{Layer::Kind::standing, static_cast<int>(axis), spot.center[axis], Layer::inside,
                2 * spot.width[axis]};
    if (!is_initial) layers.push_back(layer);
    if (spot.datum == Datum::conductivity) continue;
    layer.kind = Layer::Kind::spreading;
    double const begins = std::isinf(spot.duration) ? 0 : std::max(spot.time - spot.duration, 0.0);
    double const onset = *(std::upper_bound(epochs.begin(), epochs.end() - 1, begins) - 1);
    layer.onsets = {{onset, spot.datum == Datum::source ? 0 : spot.height, 0,
                     spot.datum == Datum::source ? spot.height : 0}};
    layers.push_back(layer);
  }
}

// The share of a function of time that Chebyshev modes above the ninth hold, squared and summed.
struct Tail {
  double tail = 0;
  double whole = 0;

  void add(Expression const& datum, Point const& x, double start, double end) {
    constexpr int nodes = 24;
    if (!datum.depends_on_time()) return;
    double values[nodes];
    for (int i = 0; i < nodes; ++i) {
      values[i] =
          datum(start + (end - start) * (0.5 - 0.5 * std::cos(M_PI * (i + 0.5) / nodes)), x.data());
      whole += values[i] * values[i] / nodes;
    }
    for (int k = 10; k < nodes; ++k) {
      double coefficient = 0;
      for (int i = 0; i < nodes; ++i)
        coefficient += 2 * values[i] * std::cos(k * M_PI * (i + 0.5) / nodes) / nodes;
      tail += coefficient * coefficient;
    }
  }
  bool exceeds(double tolerance) const { return tail > tolerance * tolerance * whole; }
};

}  // namespace

std::vector<Layer> find_layers(Model const& model) {
  std::vector<Layer> layers;
  for (int face = 0; face < model.domain().face_count(); ++face) {
    if (!model.is_periodic(face / 2)) {
      layers.push_back(face_layer(model, face, model.epoch_bounds));
    } else if (face % 2 == 0) {
      layers.push_back(seam_layer(model, face / 2));
      if (model.network_flux &&
          model.problem.conductivity_along(face / 2).depends_on_axis(face / 2)) {
        layers.push_back({Layer::Kind::kink, face / 2, layers.back().position});
      }
    }
  }
  for (auto const& at : model.survey.breaks) {
    if (at.axis != Break::time) add_break(model, at, layers);
  }
  for (auto const& spot : model.survey.spots) add_spot(spot, model.epoch_bounds, layers);
  return layers;
}

// Data that stay unresolved however short the slab are not smooth, and short slabs do not help.
double length_resolving_data(Model const& model, double start, double end, double tolerance) {
  auto const& problem = model.problem;
  Probes const probes(problem.domain);
  for (int pieces = 1; pieces <= 512; pieces *= 2) {
    double const length = (end - start) / pieces;
    int const tried = std::min(pieces, 8);
    Tail source;
    Tail boundary;
    for (int i = 0; i < 16 * tried; ++i) {
      double const from = start + (end - start) * (i % tried) / tried;
      int const face = i / tried * 7 % problem.domain.face_count();
      source.add(problem.source, probes.inside(i), from, from + length);
      boundary.add(problem.condition_on(face).value, probes.on_face(face, i), from, from + length);
    }
    if (!source.exceeds(0.1 * tolerance) && !boundary.exceeds(0.03 * tolerance)) return length;
  }
  return (end - start) / 4;
}

}  // namespace ekeland::majorant
