#include <algorithm>
#include <cmath>

#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {
namespace {

// Of a typical gradient. With a lower floor the weights of degenerate points lock training.
constexpr double small_gradient = 0.6;

// The gradient and the flux in units in which the conductivity is 1 along every axis.
class Stretched {
 public:
  KOKKOS_FUNCTION Stretched(Field const& field, DeviceProblem const& problem,
                            Column<double> const& x)
      : field_(field), problem_(problem), x_(x), first_(conductivity(0)) {}

  KOKKOS_FUNCTION double first_conductivity() const { return first_; }
  KOKKOS_FUNCTION double stretch(int axis) const {
    return axis == 0 || problem_.conductivity.size() == 1 ? 1 : sqrt(conductivity(axis) / first_);
  }
  KOKKOS_FUNCTION double flux_unit(int axis) const { return 1 / (stretch(axis) * first_); }
  KOKKOS_FUNCTION double gradient(int axis) const { return stretch(axis) * field_.slope(axis); }
  KOKKOS_FUNCTION double flux(int axis) const { return flux_unit(axis) * field_.flux(axis); }
  // The derivative of the logarithm of the conductivity with respect to u.
  KOKKOS_FUNCTION double softening(int axis) const {
    Jet const jet = problem_.conductivity.jet(entry(axis), Variable::solution(), field_.time(), x_,
                                              field_.value());
    return jet.first / jet.value;
  }

 private:
  KOKKOS_FUNCTION int entry(int axis) const { return problem_.conductivity.size() > 1 ? axis : 0; }
  KOKKOS_FUNCTION double conductivity(int axis) const {
    double const value =
        problem_.conductivity_changes
            ? problem_.inverse_capacity *
                  problem_.conductivity(entry(axis), field_.time(), x_, field_.value())
            : field_.conductivity(axis);
    return problem_.has_steep_capacity && value < least_capacity_factor ? least_capacity_factor
                                                                        : value;
  }

  Field const& field_;
  DeviceProblem const& problem_;
  Column<double> x_;
  double first_;
};

struct InteriorKernel {
  DeviceProblem problem;
  SiteView view;
  Sample sample;
  Vector<double> sources;
  Vector<double> discounts;
  EnergyArrays energy;
  double const* gap_weights;
  double residual_weight;
  double gap_weight;
  double flux_limit;
  Purpose purpose;
  Tiled rows;
  SeedTarget target;
  Vector<double> absolute;

  KOKKOS_FUNCTION void operator()(int p) const {
    if (absolute.size() > 0) absolute(p) = 0;
    for (int q = 0; q < view.times; ++q) {
      Field field(view, p, q);
      field.confine_flux(flux_limit);
      double const weight = sample.weights(p) * field.weight();
      residual(field, p, q, weight * residual_weight * field.capacity_factor());
      if (!view.network_flux) continue;
      Stretched const unit(field, problem, Column<double>(sample.points, p));
      double const of_gap = weight * gap_weight * unit.first_conductivity();
      if (purpose == Purpose::certificate) {
        rows(view.times + q, p) = sqrt(of_gap * true_gap(unit, p * view.times + q));
      } else {
        flux_misfit(unit, p, q, sqrt(of_gap * gap_weights[p * view.times + q]));
      }
    }
  }

  KOKKOS_FUNCTION void residual(Field const& field, int p, int q, double measure) const {
    double const scale = sqrt(measure * discounts(p));
    Column<double> const x(sample.points, p);
    if (rows.data != nullptr) {
      double const value = residual_of(field, problem, x, sources(p * view.times + q));
      rows(q, p) = scale * value;
      if (absolute.size() > 0) absolute(p) += measure * fabs(value);
      return;
    }
    Seeder const seed(view, p, q, target, q, scale);
    seed.rate(1);
    seed.divergence(-1 / field.capacity_factor());
    for (int axis = 0; problem.drift.size() > 0 && axis < view.dimension(); ++axis)
      seed.slope(axis, problem.drift_along(axis, field.time(), x));
    if (!problem.has_reaction) return;
    double const rate =
        problem.reaction.jet(Variable::solution(), field.time(), x, field.value()).first;
    // A potential such as |u|^1.5 has no second derivative at one point.
    if (fabs(rate) < HUGE_VAL)
      seed.value(problem.inverse_capacity * rate / field.capacity_factor());
  }

  // The gap of the lengths plus that of the directions: neither is a difference of large terms.
  KOKKOS_FUNCTION double true_gap(Stretched const& unit, int i) const {
    double const g = energy.gradient_length[i];
    double const s = energy.flux_length[i];
    double turn = 0;
    for (int axis = 0; g * s > 0 && axis < view.dimension(); ++axis) {
      double const difference = unit.gradient(axis) / g - unit.flux(axis) / s;
      turn += difference * difference;
    }
    return energy.gap[i] + 0.5 * g * s * turn;
  }

  // sigma - D psi(grad w), with a weight that is frozen while the points stay.
  KOKKOS_FUNCTION void flux_misfit(Stretched const& unit, int p, int q, double scale) const {
    int const i = p * view.times + q;
    int const d = view.dimension();
    double const g = energy.gradient_length[i];
    double const modulus = energy.modulus[i];
    double const radial = g > 0 ? (energy.curvature[i] - modulus) / g / g : 0;
    for (int axis = 0; axis < d; ++axis) {
      int const row = view.times + q * d + axis;
      double const gradient = unit.gradient(axis);
      if (rows.data != nullptr) {
        rows(row, p) = scale * (unit.flux(axis) - modulus * gradient);
        continue;
      }
      Seeder const seed(view, p, q, target, row, scale);
      seed.flux(axis, unit.flux_unit(axis));
      if (problem.conductivity_changes) seed.value(-unit.softening(axis) * unit.flux(axis));
      seed.slope(axis, -modulus * unit.stretch(axis));
      for (int other = 0; radial != 0 && other < d; ++other) {
        seed.slope(other, -radial * gradient * unit.gradient(other) * unit.stretch(other));
      }
    }
  }
};

void measure_lengths(DeviceProblem const& problem, Matrix<double> const& points,
                     SiteView const& view, double flux_limit, int count, double* gradient_length,
                     double* flux_length) {
  Kokkos::parallel_for(
      "ekeland::majorant::lengths", Range(0, count), KOKKOS_LAMBDA(int i) {
        Field field(view, i / view.times, i % view.times);
        field.confine_flux(flux_limit);
        Stretched const unit(field, problem, Column<double>(points, i / view.times));
        double gradient = 0;
        double flux = 0;
        for (int axis = 0; axis < view.dimension(); ++axis) {
          gradient += unit.gradient(axis) * unit.gradient(axis);
          flux += unit.flux(axis) * unit.flux(axis);
        }
        gradient_length[i] = sqrt(gradient);
        flux_length[i] = sqrt(flux);
      });
}

std::vector<Defect> defects_of(ProblemAnalysis const& analysis) {
  if (analysis.network_flux) return {&Defects::residual, &Defects::gap};
  return {&Defects::residual};
}

class InteriorTerm final : public DefectTerm {
 public:
  InteriorTerm(TermContext const& context, Purpose purpose)
      : DefectTerm(context, purpose,
                   {defects_of(context.analysis),
                    &NarrowNorms::residual,
                    {Datum::source, Datum::conductivity},
                    {},
                    TermTraits::Time::integral,
                    true,
                    false,
                    &NarrowNorms::layered_residual}) {}

  double sensitivity(Defect defect, int /*face*/) const override {
    return defect == &Defects::residual ? std::pow(context_.problem.inverse_capacity, 2) : 0;
  }
  Vector<double> data() const override { return sources_; }

  void place(Slab const& slab, Sample const& sample, int times) override {
    place_sites(slab, sample, slab.interior_order(), stratified(times, sample));
    sources_ = source_memory_.vector(static_cast<std::size_t>(sample.size()) * times);
    sites_.copy_times(sources_);
    context_.problem.source.tabulate({sample.points, 0, sources_}, sources_);
    discount_near_faces(context_.norms.residual_discount, sample.points);
    has_gap_weights_ = false;
  }

  int rows_per_point() const override {
    auto const& view = sites_.view();
    if (!view.network_flux) return view.times;
    return view.times * (1 + (purpose_ == Purpose::training ? view.dimension() : 1));
  }

 private:
  void take_outputs() override {
    if (!sites_.view().network_flux) return;
    std::size_t const count = sources_.size();
    double* const memory = energy_memory_.vector(7 * count).data();
    gap_weights_ = memory + 6 * count;
    energy_ = {static_cast<int>(count),
               memory,
               memory + count,
               small_gradient * slab_->ansatz().gradient_scale,
               memory + 2 * count,
               memory + 3 * count,
               memory + 4 * count,
               memory + 5 * count,
               has_gap_weights_ ? nullptr : gap_weights_};
    has_gap_weights_ = true;
    measure_lengths(context_.problem, sample_.points, sites_.view(), flux_limit(), energy_.count,
                    memory, memory + count);
    context_.analysis.energy->evaluate(energy_);
  }

  // Training needs no confinement, since it pulls the flux towards that of the gradient.
  double flux_limit() const {
    double const limit = context_.analysis.energy->flux_limit();
    if (purpose_ == Purpose::training || std::isinf(limit)) return HUGE_VAL;
    return limit * context_.analysis.least_diffusivity[0];
  }

  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    double const length = slab_->ansatz().length();
    Kokkos::parallel_for(
        "ekeland::majorant::interior_rows", Range(first, first + count),
        InteriorKernel{context_.problem, sites_.view(), sample_, sources_, discounts(), energy_,
                       gap_weights_, length * weight(&Defects::residual),
                       length * weight(&Defects::gap), flux_limit(), purpose_, rows, target,
                       absolute_values_});
  }

  Buffer source_memory_{"ekeland::majorant::sources"};
  Buffer energy_memory_{"ekeland::majorant::energy"};
  Vector<double> sources_;
  EnergyArrays energy_;
  double* gap_weights_ = nullptr;
  bool has_gap_weights_ = false;
};

}  // namespace

std::unique_ptr<DefectTerm> interior_term(TermContext const& context, Purpose purpose) {
  return std::make_unique<InteriorTerm>(context, purpose);
}

}  // namespace ekeland::majorant
