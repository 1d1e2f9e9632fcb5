#pragma once

#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

// A term that compares the solution with the boundary values on some faces.
class FaceTerm : public DefectTerm {
 public:
  using DefectTerm::DefectTerm;

  Vector<double> data() const override { return values_; }

 protected:
  void place_on_faces(Slab const& slab, Sample const& sample, Order order, TimeRule const& rule) {
    place_sites(slab, sample, order, rule);
    values_ = memory_.vector(static_cast<std::size_t>(sample.size()) * rule.count);
    sites_.copy_times(values_);
    context_.problem.boundary_values.tabulate(sample.faces, {sample.points, 0, values_}, values_);
  }

 private:
  Buffer memory_{"ekeland::majorant::boundary_data"};
  Vector<double> values_;
};

}  // namespace ekeland::majorant
