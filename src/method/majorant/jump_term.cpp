#include <algorithm>
#include <cmath>

#include "method/majorant/terms.hpp"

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

  KOKKOS_FUNCTION void operator()(int p) const {
    double const scale = sqrt(weight * weights(p) * discounts(p));
    if (rows.data == nullptr) return Seeder(view, p, 0, target, 0, scale).value(1);
    double const jump = Field(view, p, 0).value() - before(p);
    rows(0, p) = scale * jump;
    if (rows.rows > 1) rows(1, p) = sqrt(weights(p)) * jump;
  }
};

class JumpTerm final : public Term {
 public:
  using Term::Term;

  Traits traits() const override { return {2, false, true}; }
  Vector<double> data() const override { return before_; }

  void place(Slab const& slab, Sample const& sample, int /*times*/) override {
    before_ = before_memory_.vector(sample.size());
    discounts_ = discount_memory_.vector(sample.size());
    start_values(setting_, sample.points, before_, sites_);
    discount_near_faces(setting_, setting_.norms.jump_discount, sample.points, discounts_);
    place_sites(slab, sample, Order::value, TimeRule::instant(slab.ansatz().start));
  }

  int rows_per_point() const override { return purpose_ == Purpose::training ? 1 : 2; }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    Kokkos::parallel_for("ekeland::majorant::jump_rows", Range(first, first + count),
                         JumpKernel{sites_.view(), sample_.weights, before_, discounts_,
                                    weight(&Defects::jump), rows, target});
  }

  Buffer before_memory_{"ekeland::majorant::start_values"};
  Buffer discount_memory_{"ekeland::majorant::discounts"};
  Vector<double> before_;
  Vector<double> discounts_;
};

}  // namespace

std::unique_ptr<Term> jump_term(Setting const& setting, Purpose purpose) {
  return std::make_unique<JumpTerm>(setting, purpose);
}

void start_values(Setting const& setting, Matrix<double> const& points,
                  Vector<double> const& values, Sites& work_space) {
  if (setting.previous != nullptr) {
    return setting.previous->evaluate(setting.previous->ansatz().end, points, {values}, work_space);
  }
  setting.problem.initial_condition.tabulate({points, 0}, values);
}

}  // namespace ekeland::majorant
