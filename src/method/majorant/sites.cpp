#include "method/majorant/sites.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {
namespace {

constexpr double unbounded = HUGE_VAL;

// A built-in Dirichlet value depends on no axis but that of its face.
struct OnFace {
  double coordinate;
  KOKKOS_FUNCTION double operator[](int /*axis*/) const { return coordinate; }
};

struct PlaceKernel {
  DeviceProblem problem;
  SiteView view;
  Matrix<double> points;
  Vector<double> face_widths;
  bool insulated;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(points, lesser(p, points.extent_int(1) - 1));
    if (view.channels.axes > 0) set_conductivity(p, x);
    problem.domain.shape == Shape::ball ? set_ball_envelope(p, x) : set_box_envelope(p, x);
    for (int axis = 0; view.network_flux && axis < view.channels.axes; ++axis) {
      Jet const factor = flux_factor(axis, x[axis]);
      view.places(SiteView::flux_factor(axis), p) = factor.value;
      view.places(SiteView::flux_factor_slope(axis), p) = factor.first;
    }
  }

  KOKKOS_FUNCTION double& conductivity(int axis, int p) const {
    return view.inputs(view.input_rows.weight(axis), p);
  }

  KOKKOS_FUNCTION void set_conductivity(int p, Column<double> const& x) const {
    bool const is_tensor = problem.conductivity.size() > 1;
    for (int axis = 0; axis < view.dimension(); ++axis) {
      int const entry = is_tensor ? axis : 0;
      if (view.channels.has_laplacian && problem.conductivity_varies) {
        Jet const jet = problem.conductivity.jet(entry, Variable::axis(axis), 0, x);
        conductivity(axis, p) = problem.inverse_capacity * jet.value;
        view.places(SiteView::conductivity_slope(axis), p) = problem.inverse_capacity * jet.first;
      } else {
        conductivity(axis, p) = entry == axis
                                    ? problem.inverse_capacity * problem.conductivity(entry, 0, x)
                                    : conductivity(0, p);
        view.places(SiteView::conductivity_slope(axis), p) = 0;
      }
    }
  }

  // Sine waves have a root mean square of 1, so that their product has too in any dimension.
  KOKKOS_FUNCTION Jet box_factor(int axis, double x) const {
    double const below = face_widths(2 * axis);
    double const above = face_widths(2 * axis + 1);
    return below == 0 && above == 0 ? Jet{1, 0, 0} : vanishing_factor(axis, x, below, above);
  }

  KOKKOS_FUNCTION Jet vanishing_factor(int axis, double x, double below, double above) const {
    double const lower = problem.domain.lower(axis);
    double const upper = problem.domain.upper(axis);
    Jet factor{1, 0, 0};
    if (below == unbounded || above == unbounded) {
      double const width = (upper - lower) / (below == above ? M_PI : M_PI_2);
      bool const from_lower = below == above ? x - lower < upper - x : below == unbounded;
      factor = Jet{M_SQRT2, 0, 0} * Input{Input::Kind::sine, axis, from_lower ? lower : upper,
                                          from_lower ? width : -width}(x);
    }
    if (below > 0 && below < unbounded)
      factor = factor * Input{Input::Kind::front, axis, lower, below}(x);
    if (above > 0 && above < unbounded)
      factor = factor * Input{Input::Kind::front, axis, upper, -above}(x);
    return factor;
  }

  // Running products from both ends, because a factor is 0 on its face.
  KOKKOS_FUNCTION void set_box_envelope(int p, Column<double> const& x) const {
    double product = 1;
    double laplacian = 0;
    for (int axis = 0; axis < view.dimension(); ++axis) {
      Jet const factor = box_factor(axis, x[axis]);
      if (view.channels.axes > 0) {
        view.places(SiteView::envelope_slope(axis), p) = product * factor.first;
        // The flux factor is set later, so its row is free.
        view.places(SiteView::flux_factor(axis), p) = factor.value;
        laplacian = laplacian * factor.value + product * conductivity(axis, p) * factor.second;
      }
      product *= factor.value;
    }
    view.places(SiteView::envelope, p) = product;
    view.places(SiteView::envelope_laplacian, p) = laplacian;
    double after = 1;
    for (int axis = view.channels.axes - 1; axis >= 0; --axis) {
      view.places(SiteView::envelope_slope(axis), p) *= after;
      after *= view.places(SiteView::flux_factor(axis), p);
    }
  }

  KOKKOS_FUNCTION void set_ball_envelope(int p, Column<double> const& x) const {
    int const d = view.dimension();
    double const radius = problem.domain.half_width(0);
    double const depth = depth_in_ball(x, problem.domain.center.data(), radius, d);
    double const width = face_widths(0);
    Jet const factor = width == 0 ? Jet{1, 0, 0}
                       : width == unbounded
                           ? Input{Input::Kind::linear, d, 0, 1.4 * radius / (d + 2)}(depth)
                           : Input{Input::Kind::front, d, 0, width}(depth);
    double laplacian = 0;
    for (int axis = 0; axis < view.channels.axes; ++axis) {
      double const slope = (problem.domain.center(axis) - x[axis]) / radius;
      view.places(SiteView::envelope_slope(axis), p) = factor.first * slope;
      laplacian += conductivity(axis, p) * (factor.second * slope * slope - factor.first / radius);
    }
    view.places(SiteView::envelope, p) = factor.value;
    view.places(SiteView::envelope_laplacian, p) = laplacian;
  }

  KOKKOS_FUNCTION Jet flux_factor(int axis, double x) const {
    Jet factor{1, 0, 0};
    if (!insulated) return factor;
    double const half = problem.domain.half_width(axis);
    if (problem.faces(2 * axis).is_insulated) {
      factor = factor * Jet{(x - problem.domain.lower(axis)) / half, 1 / half, 0};
    }
    if (problem.faces(2 * axis + 1).is_insulated) {
      factor = factor * Jet{(problem.domain.upper(axis) - x) / half, -1 / half, 0};
    }
    return factor;
  }
};

struct MomentKernel {
  DeviceProblem problem;
  SiteView view;
  Matrix<double> points;
  TimeRule rule;
  double start;
  double length;
  double offset;
  int lift_face;
  int opposite_face;

  KOKKOS_FUNCTION void operator()(int p) const {
    for (int q = 0; q < view.times; ++q) {
      int const row = view.moment(q);
      double share = (rule.time - start) / length;
      double weight = 1;
      if (rule.kind == TimeRule::Kind::stratified) {
        double const angle = M_PI * (q + rule.phases(p)) / rule.count;
        share = 0.5 - 0.5 * cos(angle);
        weight = M_PI_2 * sin(angle) / rule.count;
      } else if (rule.kind == TimeRule::Kind::grid) {
        // Just inside the slab, because the data may jump at its ends.
        int const nodes = rule.count - TimeRule::probes;
        share = q < nodes ? 0.5 - (0.5 - 1e-9) * cos(M_PI * q / (nodes - 1))
                          : (q - nodes + rule.phases(p)) / TimeRule::probes;
      }
      double const time = start + share * length;
      view.moments(row + SiteView::time, p) = time;
      view.moments(row + SiteView::weight, p) = weight;
      set_lift(row, p, time);
      set_modes(row + SiteView::moment_rows, p, 2 * share - 1);
    }
  }

  KOKKOS_FUNCTION Jet face_value(int face, double time) const {
    auto const& bounds = face % 2 == 0 ? problem.domain.lower : problem.domain.upper;
    return problem.boundary_values.jet(face, Variable::time(), time, OnFace{bounds(face / 2)});
  }

  KOKKOS_FUNCTION void set_lift(int row, int p, double time) const {
    Jet lift = lift_face == Ansatz::no_face ? Jet{offset, 0, 0} : face_value(lift_face, time);
    double slope = 0;
    if (opposite_face != Ansatz::no_face) {
      int const axis = view.lift_axis;
      double const extent = 2 * problem.domain.half_width(axis);
      Jet const rise = face_value(opposite_face, time) - lift;
      lift = lift + rise * Jet{(points(axis, p) - problem.domain.lower(axis)) / extent, 0, 0};
      slope = rise.value / extent;
    }
    view.moments(row + SiteView::lift, p) = lift.value;
    view.moments(row + SiteView::lift_rate, p) = lift.first;
    view.moments(row + SiteView::lift_slope, p) = slope;
  }

  KOKKOS_FUNCTION void set_modes(int row, int p, double s) const {
    double before = 0;
    double value = 1;
    double slope = 0;
    for (int k = 0; k < view.modes; ++k) {
      view.moments(row + k, p) = value;
      view.moments(row + view.modes + k, p) = 2 * slope / length;
      double const next = ((2 * k + 1) * s * value - k * before) / (k + 1);
      slope = (k + 1) * value + s * slope;
      before = value;
      value = next;
    }
  }
};

std::vector<Expression> boundary_values_of(Problem const& problem) {
  std::vector<Expression> values;
  values.reserve(problem.domain.face_count());
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    values.push_back(problem.condition_on(face).value);
  }
  return values;
}

std::vector<FaceData> faces_of(Problem const& problem) {
  std::vector<FaceData> faces;
  faces.reserve(problem.domain.face_count());
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    faces.push_back({condition.type, condition.coefficient / problem.capacity,
                     problem.domain.face_area_over_volume(face), condition.is_insulated()});
  }
  return faces;
}

}  // namespace

DeviceProblem::DeviceProblem(Problem const& problem)
    : domain(problem.domain),
      inverse_capacity(1 / problem.capacity),
      initial_condition(problem.initial_condition),
      source(problem.source),
      potential(problem.potential.value_or(Expression(0.0))),
      conductivity(problem.conductivity),
      boundary_values(boundary_values_of(problem)),
      faces(to_device<FaceData>("ekeland::majorant::faces", faces_of(problem))),
      has_potential(problem.potential.has_value()),
      conductivity_varies(
          !std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                       [](Expression const& entry) { return entry.is_constant(); })) {}

void Sites::place(DeviceProblem const& problem, Ansatz const& ansatz, SmoothNetwork const& network,
                  Matrix<double> const& points, Order order, TimeRule const& rule) {
  int const d = problem.domain.dimension;
  count_ = points.extent_int(1);
  order_ = order;
  view_.input_rows = network.input_rows();
  view_.channels = Channels(order, d);
  view_.modes = ansatz.modes();
  view_.lift_axis = ansatz.opposite_lift_face == Ansatz::no_face ? -1 : ansatz.lift_face / 2;
  view_.amplitude = ansatz.amplitude;
  view_.flux_scale = ansatz.flux_scale;
  view_.network_flux = ansatz.network_flux;
  view_.inputs = inputs_.tiled(view_.input_rows.count(), count_);
  view_.places = places_.tiled(SiteView::envelope_slope(view_.channels.axes), count_);
  view_.outputs = outputs_.tiled(network.output_count() * view_.channels.count(), count_);

  auto const face_widths = face_widths_.vector(ansatz.face_widths.size());
  copy_to_device(face_widths, ansatz.face_widths);
  Kokkos::parallel_for("ekeland::majorant::places", Range(0, round_up(count_, tile_points)),
                       PlaceKernel{problem, view_, points, face_widths, ansatz.insulated});
  evaluate_inputs(network.inputs(), problem.domain, points, view_.inputs);
  set_times(problem, ansatz, points, rule);
}

void Sites::set_times(DeviceProblem const& problem, Ansatz const& ansatz,
                      Matrix<double> const& points, TimeRule const& rule) {
  view_.times = rule.count;
  view_.moments = moments_.tiled(view_.moment(rule.count), count_);
  Kokkos::parallel_for("ekeland::majorant::moments", Range(0, count_),
                       MomentKernel{problem, view_, points, rule, ansatz.start, ansatz.length(),
                                    ansatz.offset, ansatz.lift_face, ansatz.opposite_lift_face});
}

}  // namespace ekeland::majorant
