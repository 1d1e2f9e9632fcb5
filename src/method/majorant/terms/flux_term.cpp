#include <cmath>

#include "geometry/shapes/kernels.hpp"
#include "method/majorant/terms/face_term.hpp"

namespace ekeland::majorant {
namespace {

struct FluxKernel {
  DeviceProblem problem;
  SiteView view;
  Sample sample;
  Vector<double> data;
  double weight;
  double robin_discount;
  Tiled rows;
  SeedTarget target;
  Vector<double> absolute;

  KOKKOS_FUNCTION void operator()(int p) const {
    if (absolute.size() > 0) absolute(p) = 0;
    for (int q = 0; q < view.times; ++q) {
      shapes::visit(problem.domain.shape, [&](auto shape) { write_row(shape, p, q); });
    }
  }

  template <class AnyShape>
  KOKKOS_FUNCTION void write_row(AnyShape shape, int p, int q) const {
    int const face = sample.faces(p);
    bool const is_robin = problem.faces(face).type == BoundaryType::robin;
    double const transfer = is_robin ? problem.faces(face).coefficient : 0;
    Field const field(view, p, q);
    double const measure =
        weight * sample.weights(p) * field.weight() * problem.faces(face).area_over_volume;
    double const scale =
        sqrt(measure / (1 + transfer * robin_discount)) / sqrt(field.capacity_factor());
    Column<double> const x(sample.points, p);
    Jet const outflow = problem.has_outflows ? problem.outflows.jet(face, Variable::solution(),
                                                                    field.time(), x, field.value())
                                             : Jet{0, 0, 0};
    auto const axes = shapes::normal_axes(shape, problem.domain, face);
    if (rows.data == nullptr) {
      Seeder const seed(view, p, q, target, q, scale);
      seed.value(transfer + problem.inverse_capacity * outflow.first);
      for (int axis = axes.begin; axis < axes.end; ++axis)
        seed.flux(axis, shapes::outward_normal(shape, problem.domain, face, x, axis));
      return;
    }
    double const given = data(p * view.times + q);
    double residual = is_robin ? transfer * (field.value() - given)
                               : problem.inverse_capacity * (outflow.value - given);
    for (int axis = axes.begin; axis < axes.end; ++axis)
      residual += shapes::outward_normal(shape, problem.domain, face, x, axis) * field.flux(axis);
    rows(q, p) = scale * residual;
    if (absolute.size() > 0) absolute(p) += measure * fabs(residual);
  }
};

class FluxTerm final : public FaceTerm {
 public:
  FluxTerm(TermContext const& context, Purpose purpose)
      : FaceTerm(context, purpose,
                 {{&Defects::flux},
                  &NarrowNorms::flux,
                  {Datum::boundary},
                  context.analysis.flux_faces,
                  TermTraits::Time::integral,
                  true}) {}

  double sensitivity(Defect /*defect*/, int face) const override {
    auto const& problem = context_.analysis.problem;
    auto const& condition = problem.condition_on(face);
    double const inflow = condition.type == BoundaryType::robin ? condition.coefficient : 1;
    return problem.domain.face_area_over_volume(face) * std::pow(inflow / problem.capacity, 2);
  }

  void place(Slab const& slab, Sample const& sample, int times) override {
    place_on_faces(slab, sample, Order::gradient, stratified(times, sample));
  }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    Kokkos::parallel_for("ekeland::majorant::flux_rows", Range(first, first + count),
                         FluxKernel{context_.problem, sites_.view(), sample_, data(),
                                    weight(&Defects::flux) * slab_->ansatz().length(),
                                    context_.norms.robin_discount, rows, target, absolute_values_});
  }
};

}  // namespace

std::unique_ptr<DefectTerm> flux_term(TermContext const& context, Purpose purpose) {
  if (context.analysis.flux_faces.empty()) return nullptr;
  return std::make_unique<FluxTerm>(context, purpose);
}

}  // namespace ekeland::majorant
