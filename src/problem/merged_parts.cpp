#include "problem/merged_parts.hpp"

#include <utility>

#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"

namespace ekeland {

Problem with_merged_parts(Problem problem) {
  if (!problem.domain.has_parts() || problem.domain.hole_count() > 0) return problem;
  Composite const& composite = *composite_of(problem.domain);
  Domain const whole = problem.domain.outer();
  std::vector<BoundaryCondition> merged;
  for (int face = 0; face < composite.face_count(); ++face) {
    BoundaryCondition const& own = problem.condition_on(face);
    if (face < whole.face_count()) {
      merged.push_back(own);
      continue;
    }
    FaceRecord const& record = composite.record(face);
    BoundaryCondition& base = merged[record.own_face];
    if (own.type != base.type || own.coefficient != base.coefficient ||
        own.coefficient_factor != base.coefficient_factor)
      return problem;
    base.value = selection(composite.parts()[record.part].where, own.value, base.value);
  }
  problem.boundary = std::move(merged);
  problem.domain = whole;
  return problem;
}

}  // namespace ekeland
