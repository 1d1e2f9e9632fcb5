#include <algorithm>
#include <cmath>

#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {
namespace {

struct JumpKernel {
  SiteView view;
  Vector<double> weights;
  Vector<double> before;
  Vector<double> discounts;
  double weight;
  Tiled rows;
  SeedTarget target;
  Vector<double> absolute;

  KOKKOS_FUNCTION void operator()(int p) const {
    double const measure = weights(p) * Site(view, p, 0).capacity_factor();
    double const scale = sqrt(weight * measure * discounts(p));
    if (rows.data == nullptr) return Seeder(view, p, 0, target, 0, scale).value(1);
    double const jump = Field(view, p, 0).value() - before(p);
    rows(0, p) = scale * jump;
    if (rows.rows > 1) rows(1, p) = sqrt(measure) * jump;
    if (absolute.size() > 0) absolute(p) = measure * fabs(jump);
  }
};

class JumpTerm final : public DefectTerm {
 public:
  JumpTerm(TermContext const& context, Purpose purpose)
      : DefectTerm(
            context, purpose,
            {{&Defects::jump, &Defects::plain_jump},
             &NarrowNorms::jump,
             std::vector<Datum>(context.previous == nullptr ? 1 : 0, Datum::initial_condition),
             {},
             TermTraits::Time::start,
             false,
             false,
             &NarrowNorms::layered_jump}) {}

  Vector<double> data() const override { return before_; }

  void place(Slab const& slab, Sample const& sample, int /*times*/) override {
    before_ = before_memory_.vector(sample.size());
    start_values(context_, sample.points, before_, sites_);
    discount_near_faces(context_.norms.jump_discount, sample.points);
    place_sites(slab, sample, Order::value, TimeRule::instant(slab.ansatz().start));
  }

  int rows_per_point() const override { return purpose_ == Purpose::training ? 1 : 2; }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    Kokkos::parallel_for("ekeland::majorant::jump_rows", Range(first, first + count),
                         JumpKernel{sites_.view(), sample_.weights, before_, discounts(),
                                    weight(&Defects::jump), rows, target, absolute_values_});
  }

  Buffer before_memory_{"ekeland::majorant::start_values"};
  Vector<double> before_;
};

}  // namespace

std::unique_ptr<DefectTerm> jump_term(TermContext const& context, Purpose purpose) {
  if (context.analysis.problem.is_steady) return nullptr;
  return std::make_unique<JumpTerm>(context, purpose);
}

void start_values(TermContext const& context, Matrix<double> const& points,
                  Vector<double> const& values, Sites& work_space) {
  if (context.previous != nullptr) {
    return context.previous->evaluate(context.previous->ansatz().end, points, {values}, work_space);
  }
  context.problem.initial_condition.tabulate({points, 0}, values);
}

}  // namespace ekeland::majorant
