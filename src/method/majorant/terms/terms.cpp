// The registry of terms.

#include <utility>

#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

Defects Defects::weighted(Defects const& by) const {
  Defects product;
  for (Defect const defect : all_defects) product.*defect = by.*defect * this->*defect;
  return product;
}

double Defects::total() const {
  double sum = 0;
  for (Defect const defect : all_defects) sum += defect == &Defects::plain_jump ? 0 : this->*defect;
  return sum;
}

std::vector<Term> named(Defects const& loss) {
  return {{"jump", loss.jump},
          {"residual", loss.residual},
          {"gap", loss.gap},
          {"boundary", loss.flux + loss.mismatch}};
}

std::vector<std::unique_ptr<DefectTerm>> terms_of(TermContext const& context, Purpose purpose) {
  std::vector<std::unique_ptr<DefectTerm>> terms;
  for (auto* const make : {jump_term, interior_term, flux_term, mismatch_term}) {
    if (auto term = make(context, purpose)) terms.push_back(std::move(term));
  }
  return terms;
}

}  // namespace ekeland::majorant
