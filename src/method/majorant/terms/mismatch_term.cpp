#include <cmath>

#include "method/majorant/terms/face_term.hpp"

namespace ekeland::majorant {
namespace {

struct MismatchKernel {
  SiteView view;
  Vector<double> weights;
  Vector<double> data;
  double weight;
  Tiled rows;
  SeedTarget target;

  KOKKOS_FUNCTION void operator()(int p) const {
    for (int q = 0; q < view.times; ++q) {
      double const scale = sqrt(weight * weights(p) * Site(view, p, q).weight());
      if (rows.data == nullptr) {
        Seeder(view, p, q, target, q, scale).value(1);
      } else {
        // Where a point has missed, the data may have no value.
        rows(q, p) =
            scale == 0 ? 0 : scale * (Field(view, p, q).value() - data(p * view.times + q));
      }
    }
  }
};

class MismatchTerm final : public FaceTerm {
 public:
  MismatchTerm(TermContext const& context, Purpose purpose)
      : FaceTerm(context, purpose,
                 {{&Defects::mismatch},
                  &NarrowNorms::mismatch,
                  {Datum::boundary, Datum::part},
                  context.analysis.dirichlet_faces,
                  TermTraits::Time::maximum,
                  false,
                  context.analysis.mismatch == Mismatch::maximum}) {}

  void place(Slab const& slab, Sample const& sample, int times) override {
    place_on_faces(slab, sample, Order::value,
                   purpose_ == Purpose::certificate ? TimeRule::grid(times, sample.phases)
                                                    : stratified(times, sample));
  }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    Kokkos::parallel_for("ekeland::majorant::mismatch_rows", Range(first, first + count),
                         MismatchKernel{sites_.view(), sample_.weights, data(),
                                        weight(&Defects::mismatch), rows, target});
  }
};

}  // namespace

std::unique_ptr<DefectTerm> mismatch_term(TermContext const& context, Purpose purpose) {
  if (context.analysis.mismatch == Mismatch::none) return nullptr;
  return std::make_unique<MismatchTerm>(context, purpose);
}

}  // namespace ekeland::majorant
