#include <cmath>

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
  Vector<double> trace_weights;
  Tiled rows;
  SeedTarget target;
  Vector<double> absolute;

  KOKKOS_FUNCTION void operator()(int p) const {
    if (absolute.size() > 0) absolute(p) = 0;
    for (int q = 0; q < view.times; ++q) {
      // Where a point has missed, the data may have no value.
      if (sample.weights(p) != 0) {
        write_row(p, q);
      } else if (rows.data != nullptr) {
        rows(q, p) = 0;
      }
    }
  }

  KOKKOS_FUNCTION void write_row(int p, int q) const {
    int const face = sample.faces(p);
    bool const is_robin = problem.faces(face).type == BoundaryType::robin;
    double const transfer = is_robin ? problem.faces(face).coefficient : 0;
    Field const field(view, p, q);
    double const measure =
        weight * sample.weights(p) * field.weight() * problem.faces(face).area_over_volume;
    double const of_trace = trace_weights.size() > 0 ? trace_weights(p) : 1;
    double const scale =
        sqrt(measure / (of_trace + transfer * robin_discount)) / sqrt(field.capacity_factor());
    Column<double> const x(sample.points, p);
    Jet const outflow = problem.has_outflows ? problem.outflows.jet(face, Variable::solution(),
                                                                    field.time(), x, field.value())
                                             : Jet{0, 0, 0};
    FaceRecord const& record = problem.faces(face).record;
    shapes::Solid const& solid = problem.domain.solid(record.solid);
    int const across = solid.axis_of(record.own_face);
    int const begin = across == shapes::Solid::curved ? 0 : across;
    int const end = across == shapes::Solid::curved ? solid.dimension : across + 1;
    if (rows.data == nullptr) {
      Seeder const seed(view, p, q, target, q, scale);
      seed.value(transfer + problem.inverse_capacity * outflow.first);
      for (int axis = begin; axis < end; ++axis)
        seed.flux(axis, record.orientation() * solid.outward_normal(record.own_face, x, axis));
      return;
    }
    double const given = data(p * view.times + q);
    double residual = is_robin ? transfer * (field.value() - given)
                               : problem.inverse_capacity * (outflow.value - given);
    for (int axis = begin; axis < end; ++axis)
      residual +=
          record.orientation() * solid.outward_normal(record.own_face, x, axis) * field.flux(axis);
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
                  {Datum::boundary, Datum::part},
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
    trace_weights_ = trace_weights(context_, sample);
  }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    Kokkos::parallel_for(
        "ekeland::majorant::flux_rows", Range(first, first + count),
        FluxKernel{context_.problem, sites_.view(), sample_, data(),
                   weight(&Defects::flux) * slab_->ansatz().length(), context_.norms.robin_discount,
                   trace_weights_, rows, target, absolute_values_});
  }

  Vector<double> trace_weights_;
};

}  // namespace

std::unique_ptr<DefectTerm> flux_term(TermContext const& context, Purpose purpose) {
  if (context.analysis.flux_faces.empty()) return nullptr;
  return std::make_unique<FluxTerm>(context, purpose);
}

}  // namespace ekeland::majorant
